using System.Text.Json;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Studies;

internal sealed class RefinementStudyTests
{
    private const string Mixed = "\"scenario\": \"builtin:mixed-1d\"";

    private static ICheck Study(string keys) =>
        Suite
            .FromResolved(JsonElement.Parse($$"""{ "studies": [{ "id": "mine", {{keys}} }] }"""))
            .Studies(Profile.Quick)
            .Single();

    private static CheckResult Run(string keys) => Rig.Run(Study(keys), Rig.Sound);

    private static double Value(CheckResult result, string name) =>
        result.Findings.Measurements.Single(one => one.Name == name).Value;

    [TestCase("evi/dilute", "short-step")]
    [TestCase("evi/1d", "short-step")]
    [TestCase("evi/2d", "double-step")]
    [TestCase("contraction/dilute", "short-step")]
    [TestCase("contraction/1d", "double-step")]
    [TestCase("contraction/2d", "double-step")]
    [TestCase("holder/1d", "double-step")]
    [TestCase("holder/2d", "double-step")]
    [TestCase("richardson/1d", "no-growth")]
    [TestCase("richardson/2d", "half-cell-shift")]
    public void APlantedFaultBreaksABound(string id, string fault)
    {
        var study = Rig.Study(id);

        var result = Rig.Run(study, Rig.Faulty(fault));

        Assert.That(result.Status, Is.EqualTo(CheckStatus.Fail), result.Message);
        Assert.That(result.Findings.Measurements.Any(one => one.IsBounded && !one.Holds), result.Message);
    }

    [Test]
    public void ExtrapolationFindsTheExactMassOfADiluteFlowWithinItsIndex()
    {
        var result = Run(
            """
            "kind": "richardson", "scenario": "builtin:dilute-1d", "steps": [4, 8, 16], "cells": [128, 256, 512], "quantities": ["mass"]
            """
        );

        double exact = 0.14 * Math.Exp(0.8);
        double error = Math.Abs((Value(result, "mass: finest value") / exact) - 1);
        Assert.That(result.Status, Is.EqualTo(CheckStatus.Pass), result.Message);
        Assert.That(Value(result, "mass: extrapolated value"), Is.EqualTo(exact).Within(error * exact / 5));
        Assert.That(Value(result, "mass: grid convergence index"), Is.InRange(error, 1.5 * error));
    }

    [Test]
    public void AProbeFindsTheExactPressureOfASegment()
    {
        var result = Run(
            """
            "kind": "richardson", "steps": [2, 4, 8], "probes": [[0.1]],
            "scenario": { "domain": { "size": [0.5], "cells": [2048] }, "initial": [{ "shape": "ball", "center": [0], "radius": 0.2 }],
                          "tau": 0.1, "steps": 1 }
            """
        );

        double exact = 1 - (Math.Cosh(0.2) / double.Hypot(1, Math.Exp(0.4) * Math.Sinh(0.4)));
        Assert.That(Value(result, "pressure at (0.1): extrapolated value"), Is.EqualTo(exact).Within(1).Percent);
    }

    [TestCase("\"steps\": [4, 8, 16]", null)]
    [TestCase("\"cells\": [256, 512, 1024]", null)]
    [TestCase("\"steps\": [4, 8, 16], \"maxIndex\": 0.001", "grid convergence index")]
    [TestCase("\"steps\": [4, 8, 16], \"order\": 2", "non-asymptotic")]
    [TestCase("\"steps\": [64, 128, 256]", "diverging")]
    public void RefinesTheStepOrTheGrid(string keys, string? failure)
    {
        var result = Run($"\"kind\": \"richardson\", {Mixed}, \"quantities\": [\"mass\"], {keys}");

        Assert.That(result.Status, Is.EqualTo(failure is null ? CheckStatus.Pass : CheckStatus.Fail), result.Message);
        Assert.That(result.Message, Does.Contain(failure ?? "extrapolated"));
    }

    [Test]
    public void AStudyThatShowsNothingFails()
    {
        var coarse = Run($"\"kind\": \"evi\", {Mixed}, \"steps\": [4, 8], \"cells\": [8, 16]");
        var constant = Run(
            "\"kind\": \"richardson\", \"scenario\": \"builtin:dilute-1d\", \"steps\": [4, 8, 16], "
                + "\"quantities\": [\"peak-pressure\"]"
        );

        Assert.That((coarse.Status, constant.Status), Is.EqualTo((CheckStatus.Fail, CheckStatus.Fail)));
        Assert.That(coarse.Message, Does.Contain("allowance of the finest run"));
        Assert.That(constant.Message, Does.Contain("No quantity changes"));
    }

    [TestCase("richardson", "\"order\": 1", "nothing is refined")]
    [TestCase("richardson", "\"steps\": [4, 8]", "three or more")]
    [TestCase("richardson", "\"cells\": [100, 101, 200]", "a tenth larger")]
    [TestCase("richardson", "\"steps\": [4, 8, 16], \"cells\": [8, 16, 32, 64]", "for each entry")]
    [TestCase("richardson", "\"steps\": [4, 8, 16], \"quantities\": [\"center-y\"]", "center-y")]
    [TestCase("richardson", "\"steps\": [4, 8, 16], \"probes\": [[0.1, 0.2]]", "one coordinate")]
    [TestCase("evi", "\"steps\": [4, 6], \"cells\": [64, 128]", "multiples of 4")]
    [TestCase("holder", "\"steps\": [4, 8], \"cells\": [64, 64]", "rising order")]
    [TestCase(
        "contraction",
        "\"steps\": [4, 8], \"cells\": [64, 128], \"other\": \"builtin:mixed-1d\"",
        "same density"
    )]
    [TestCase("contraction", "\"steps\": [4, 8], \"cells\": [64, 128], \"other\": \"builtin:mixed-2d\"", "domain size")]
    public void RefusesAnEntryWithTheCause(string kind, string keys, string cause) =>
        Assert.That(
            () => Study($"\"kind\": \"{kind}\", {Mixed}, {keys}"),
            Throws.TypeOf<InputException>().With.Message.Contains(cause)
        );
}
