using System.Text.Json;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Studies;

/// <summary>A user's own convergence study against the direct solution.</summary>
internal sealed class DirectStudyTests
{
    private const string Joint = "[16, 32, 64]";
    private const string OneGrid = "48";

    private static readonly Dictionary<string, string> Scenarios = new()
    {
        ["wall"] = """
            "domain": { "size": [1, 0.5], "cells": [16, 8],
                "obstacles": [{ "shape": "box", "min": [0.5, 0], "max": [0.625, 0.25] }] },
            "initial": [{ "shape": "ball", "center": [0.27, 0], "radius": 0.22 }]
            """,
        ["patch"] = """
            "domain": { "size": [1], "cells": [16] },
            "initial": [{ "shape": "box", "min": [0], "max": [0.3] },
                { "shape": "box", "min": [0.35], "max": [0.8], "density": 0.2 }]
            """,
        ["dilute"] = """
            "domain": { "size": [1], "cells": [16] },
            "initial": [{ "shape": "box", "min": [0.3], "max": [0.7], "density": 0.1 }]
            """,
        ["full"] = """
            "domain": { "size": [1], "cells": [16] },
            "initial": [{ "shape": "box", "min": [0], "max": [1] }]
            """,
        ["empty"] = """
            "domain": { "size": [1], "cells": [16] },
            "initial": [{ "shape": "box", "min": [0], "max": [1], "density": 0 }]
            """,
    };

    private static IEnumerable<string> Names => Scenarios.Keys;

    [Test]
    public void RightSolversPass([ValueSource(nameof(Names))] string name, [Values(Joint, OneGrid)] string cells)
    {
        Rig.AssertPasses(Run(name, cells, Rig.Sound));
        Rig.AssertPasses(Run(name, cells, Stepping(exponent => exponent)));
        Rig.AssertPasses(Run(name, cells, Stepping(exponent => Math.Log(1 + exponent))));
    }

    [Test]
    public void AWrongLimitFails([Values("wall", "patch", "dilute")] string name, [Values(0.97, 1.03)] double rate) =>
        Assert.That(Run(name, Joint, Stepping(exponent => rate * exponent)).Status, Is.EqualTo(CheckStatus.Fail));

    [Test]
    public void AWrongPressureFails()
    {
        IStepSolver right = Stepping(exponent => exponent);
        StepOutput Halved(StepOutput output) => output with { Pressure = [.. output.Pressure.Select(p => p / 2)] };

        CheckResult result = Run(
            "patch",
            Joint,
            Rig.Users(problem => Halved(right.Solve(problem)), SolverScheme.Other)
        );

        Assert.That(result.Message, Does.StartWith("pressure: size of the finest error"));
    }

    [Test]
    public void OnlyTheBuiltInStudiesAreKeptFromOtherSolvers()
    {
        ICheck[] builtIn =
        [
            .. Rig
                .Suite.Studies(Profile.Deep)
                .Where(study => study.Info.Id.StartsWith("study/direct/", StringComparison.Ordinal)),
        ];

        Assert.That(builtIn.Select(study => study.IsSelfTest), Is.Not.Empty.And.All.True);
        Assert.That(Study("wall", Joint).IsSelfTest, Is.False);
    }

    [TestCase("convergence", """, "scheme": "splitting", "growthExponent": 2""", "growthExponent is 2")]
    [TestCase("sized", "", "only the kind \"convergence\"")]
    public void WhatItDoesNotCoverIsRefused(string kind, string keys, string cause) =>
        Assert.That(
            () =>
                Read(
                    $$"""
                    "kind": "{{kind}}", "steps": [4, 8], "scenario": { {{Scenarios[
                        "full"
                    ]}}, "tau": 0.1, "steps": 1 {{keys}} }
                    """
                ),
            Throws.TypeOf<InputException>().With.Message.Contains(cause)
        );

    /// <summary>A solver that steps by the direct solution, with a growth of its own in place of e^(4λτ).</summary>
    private static IStepSolver Stepping(Func<double, double> exponentFor) =>
        Rig.Users(
            problem =>
            {
                double lambda = problem.Parameters.Lambda;
                double time = exponentFor(4 * lambda * problem.Parameters.Tau) / (4 * lambda);
                var request = new DirectRequest(problem.Domain, lambda, problem.Density, time);
                return DirectMethod.Sound.Solve(request, CancellationToken.None);
            },
            SolverScheme.Other
        );

    private static CheckResult Run(string name, string cells, IStepSolver solver) =>
        CheckRunner.Run(Study(name, cells), new CheckContext(solver, 1));

    private static ICheck Study(string name, string cells) =>
        Read(
            $$"""
            "kind": "convergence", "steps": [4, 8, 16], "cells": {{cells}},
            "scenario": { {{Scenarios[name]}}, "tau": 0.25, "steps": 1 }
            """
        );

    private static ICheck Read(string keys) =>
        Suite
            .FromResolved(
                JsonElement.Parse(
                    $$"""{ "studies": [{ "id": "mine", "exact": { "solution": "direct" }, {{keys}} }] }"""
                )
            )
            .Studies(Profile.Full)
            .Single();
}
