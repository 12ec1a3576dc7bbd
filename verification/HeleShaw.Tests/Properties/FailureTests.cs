using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Output;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Properties;

public class FailureTests
{
    [TestCase("optimality", "excess-growth", 2)]
    [TestCase("symmetry", "half-cell-shift", 3)]
    [TestCase("comparison", "one-nan", 1)]
    [TestCase("closed-wall", "solid-walls-ignored", 4)]
    [TestCase("growth-law", "pressure-doubled", 128)]
    public void AFailureShrinksAndReplaysWhileTheFaultIsThere(string property, string fault, int mostCells)
    {
        using var folder = new TempFolder();
        var result = RunSaving(property, Rig.Faulty(fault), folder);
        string suite = folder.PathOf("counterexamples", $"{property}.suite.json");
        var replay = Suite.Load(suite).Checks(Profile.Full).Single();
        var again = CheckRunner.Run(replay, new CheckContext(Rig.Faulty(fault), 99));
        using (Assert.EnterMultipleScope())
        {
            Assert.That(new[] { result.Status, again.Status }, Is.All.EqualTo(CheckStatus.Fail));
            Assert.That(result.Message, Does.StartWith(again.Message!));
            Assert.That(result.Findings.Replay, Does.StartWith("heleshaw verify --suite ").And.Contain(suite));
            Assert.That(
                ScenarioReader.Load(folder.PathOf("counterexamples", $"{property}.scenario.json")).Grid.CellCount,
                Is.AtMost(mostCells)
            );
            Rig.AssertPasses(CheckRunner.Run(replay, new CheckContext(Rig.Sound, 99)));
        }
    }

    [Test]
    public void AnExceptionIsAnErrorWithItsCaseSavedAndNotShrunk([Values] bool stalled)
    {
        using var folder = new TempFolder();
        int calls = 0;
        var solver = Rig.Users(_ =>
            throw (++calls > 0 && stalled ? new ConvergenceException("It broke.", 1) : new IOException("It broke."))
        );
        var result = RunSaving("optimality", solver, folder);
        using (Assert.EnterMultipleScope())
        {
            Assert.That((result.Status, result.NotConverged, calls), Is.EqualTo((CheckStatus.Error, stalled, 1)));
            Assert.That(result.Message, Does.StartWith("It broke.").And.Contain("Replay: heleshaw verify --suite"));
            Assert.That(folder.PathOf("counterexamples", "optimality.suite.json"), Does.Exist);
        }
    }

    [Test]
    public void ACrashWhileShrinkingEndsTheSearchAndKeepsTheFailure()
    {
        int calls = 0;
        var result = Rig.Run(
            "optimality",
            Rig.Users(problem => calls++ == 0 ? Rig.Faulty("no-growth").Solve(problem) : throw new IOException())
        );
        Assert.That((result.Status, calls), Is.EqualTo((CheckStatus.Fail, 2)));
    }

    [Test]
    public void TooFewNonTrivialCasesFail() =>
        Assert.That(
            Rig.Run("rescaling", Rig.Faulty("no-growth")).Message,
            Is.EqualTo("Non-trivial cases is 0 (at least 3 needed)")
        );

    [Test]
    public void TheSeedAloneDecidesTheCases()
    {
        static double Margin(ulong seed) => Rig.Run("dissipation", Rig.Sound, 6, seed).Findings.Measurements[0].Value;
        double first = Margin(5);
        Assert.That((Margin(5) == first, Margin(6) == first), Is.EqualTo((true, false)));
    }

    [TestCase("""{"replay": {"property": "property/optimalty", "case": {}}}""", "property/optimality")]
    [TestCase("""{"replay": {"property": "property/optimality", "case": {}}}""", "\"scenario\" is missing")]
    [TestCase(
        """
            {"replay": {"property": "property/symmetry", "case": {
                "scenario": {"domain": {"size": [1], "cells": [5000]}, "initial": [], "tau": 0.1, "steps": 1}}}}
            """,
        "at most 4096 cells"
    )]
    public void ABadReplayIsRefusedWithTheCause(string text, string cause)
    {
        using var folder = new TempFolder();
        Assert.That(
            () => Suite.Load(folder.Write("suite.json", text)),
            Throws.TypeOf<InputException>().With.Message.Contains(cause)
        );
    }

    private static CheckResult RunSaving(string property, IStepSolver solver, TempFolder folder)
    {
        using var output = OutputFolder.Open(folder.Path);
        return CheckRunner.Run(Rig.Named(property).Check(12), new CheckContext(solver, 1) { Output = output });
    }
}
