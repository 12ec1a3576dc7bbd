using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Input;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies;

namespace HeleShaw.Tests.Studies;

internal sealed class MassStudy(StudyEntry entry) : ICheck
{
    private readonly Refinement runs = Refinement.InBoth(entry.Keys("scenario", "steps", "cells"), entry.Scenario());

    public CheckInfo Info { get; } = entry.Info("Mass", "The mass converges at first order.", "Section 1.2");

    public double Cost => runs.Cost;

    public Findings Run(CheckContext context)
    {
        var truth = TrueState.Of(runs[^1], runs[^1].FinalTime, refinement: 2, threads: 1, context.Cancellation);
        double mass = runs[^1].Grid.Mass(truth.Density.AsSpan());
        Trend error = runs.Follow("mass", runs.Ends(context).Select(end => (end.Mass / mass) - 1));
        return new Findings
        {
            Measurements = [error.FirstOrder("order", "the scheme is of first order")],
            Tables = [Table.Of("Errors", runs.StepsColumn, error.Column(), error.OrderColumn())],
            Figures = [runs.Plot("The mass's error.", [error.Sizes().Curve()], order: 1, start: 0.1)],
        };
    }
}

/// <summary>The kind of study that docs/contributing.md shows.</summary>
internal sealed class NewKindTests
{
    private const string Entry = """
        { "id": "mass", "steps": [4, 8, 16], "cells": [128, 256, 512],
          "scenario": { "domain": { "size": [0.5], "cells": [128] }, "tau": 0.1, "steps": 1, "debias": true,
                        "initial": [{ "shape": "ball", "center": [0], "radius": 0.2 }] } }
        """;

    [Test]
    public void ItPassesOurSolverAndFailsAWrongOne()
    {
        var study = new MassStudy(new StudyEntry(JsonInput.Parse(Entry, "entry")));
        Rig.AssertPasses(CheckRunner.Run(study, new(Rig.Sound, 1)));
        Assert.That(CheckRunner.Run(study, new(Rig.Faulty("double-step"), 1)).Status, Is.EqualTo(CheckStatus.Fail));
    }

    [Test]
    public void TheManualShowsThisCode()
    {
        string code = File.ReadAllText(
            Repository.PathOf("verification", "HeleShaw.Tests", "Studies", "NewKindTests.cs")
        );
        string sample = File.ReadAllText(Repository.PathOf("docs", "contributing.md")).Split("```cs")[1];
        Assert.That(code, Does.Contain(sample.Split("```")[0]));
    }
}
