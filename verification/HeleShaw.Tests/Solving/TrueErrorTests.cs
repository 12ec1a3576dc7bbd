using System.Text.Json;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Solving;
using static HeleShaw.Tests.Solving.Workspace;

namespace HeleShaw.Tests.Solving;

[Parallelizable(ParallelScope.All)]
internal sealed class TrueErrorTests
{
    [TestCase("gradient-flow")]
    [TestCase("splitting")]
    public void ARunEndsWithItsErrorFromTheFormula(string scheme)
    {
        using var work = new Workspace();
        work.SolveHere(Line($"\"tau\": 0.05, \"steps\": 2, \"scheme\": \"{scheme}\""));
        JsonElement error = work.Summary().GetProperty("trueError");
        double expected = (work.Field("density.npy").Sum() / 32 / SegmentMass(0.1)) - 1;

        // The reference is of second order. Its own estimate is no bound here: two grids happen to agree to 2e-9.
        double fineCell = 1.0 / 32 / error.GetProperty("refinement").GetInt32();
        Assert.That(error.GetProperty("massError").GetDouble(), Is.EqualTo(expected).Within(fineCell * fineCell));
        Assert.That(error.GetProperty("referenceError").GetDouble(), Is.LessThan(0.01 * Math.Abs(expected)));
        Assert.That(error.GetProperty("pressureError").GetDouble(), Is.Positive);
        Assert.That(work.Folder.Read("out", "report.html"), Does.Contain("True error at t = 0.1: mass"));
    }

    [Test]
    public void ASplittingLawHasItsTrueErrorToo()
    {
        using var work = new Workspace();
        work.SolveHere(Line("\"tau\": 0.02, \"steps\": 2, \"scheme\": \"splitting\", \"growthExponent\": 2"));
        JsonElement error = work.Summary().GetProperty("trueError");
        Assert.That(error.GetProperty("referenceMass").GetDouble(), Is.InRange(0.4, SegmentMass(0.04) - 1e-3));
        Assert.That(error.GetProperty("densityError").GetDouble(), Is.InRange(1e-4, 0.1));
    }

    [TestCase(64, 1, false, 2)]
    [TestCase(512, 1, false, 1)]
    [TestCase(1024, 20, false, null)]
    [TestCase(1024, 21, false, 1)]
    [TestCase(1023, 21, false, null)]
    [TestCase(256, 1, true, 2)]
    [TestCase(512, 1, true, null)]
    public void ItIsComputedWhereItIsCheapOrATenthOfTheFlow(int cells, int steps, bool direct, int? refinement) =>
        Assert.That(
            TrueError.Refinement(
                new Scenario
                {
                    Grid = new Grid([cells, cells], [1, 1]),
                    Initial = [],
                    Tau = 0.001,
                    Steps = steps,
                    Scheme = direct ? TimeScheme.Direct : TimeScheme.GradientFlow,
                }
            ),
            Is.EqualTo(refinement)
        );

    [Test]
    public void OtherwiseTheGradeCommandIsNamed()
    {
        using var work = new Workspace();
        ToolResult result = work.SolveInto(
                "my out",
                """
                { "domain": { "size": [1, 1, 1], "cells": [45, 45, 45] }, "initial": [],
                  "scheme": "direct", "tau": 1, "steps": 1 }
                """
            )
            .Exits(0);
        Assert.That(
            result.Output,
            Does.Match(@"heleshaw grade s\.json .my out.density\.npy. --pressure .my out.pressure\.npy.")
        );
        Assert.That(work.Summary("my out").GetProperty("trueErrorMessage").GetString(), Does.Contain("heleshaw grade"));
    }
}
