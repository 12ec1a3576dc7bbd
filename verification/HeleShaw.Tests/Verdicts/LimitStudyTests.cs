using System.Text.Json;
using HeleShaw.Results.Verdicts;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Faults.Controls;
using HeleShaw.Verification.Studies.Limits;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Verdicts;

/// <summary>The limit studies on real solvers, and what a solver's first line does to them.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class LimitStudyTests
{
    private static readonly IReadOnlyList<ICheck> All = LimitStudies.All;
    private static readonly SolverInfo Line = new("mine", SolverScheme.Other, [1], MaxCells: 256);

    private static CheckResult Run(string name, IStepSolver solver) =>
        CheckRunner.Run(All.Single(study => study.Info.Id == $"study/limit/{name}"), new CheckContext(solver, 1));

    private static IStepSolver Scaled(IStepSolver solver, double factor) =>
        OutsideMistakes.Growth("scaled", "λ is off by a factor.", _ => factor).Plant(solver);

    [TestCase(1, 0, CheckStatus.Pass)]
    [TestCase(1.01, 0, CheckStatus.Fail)]
    [TestCase(1.01, 0.01, CheckStatus.Pass)]
    [TestCase(0.99, 0.01, CheckStatus.Pass)]
    [TestCase(1.015, 0.01, CheckStatus.Fail)]
    public void ADeclaredErrorWidensTheBandByThatMuch(double factor, double declared, CheckStatus status)
    {
        CheckResult result = Run(
            "growth-1d",
            Scaled(Control.Explicit.Make(Line with { ModelError = declared }), factor)
        );

        Assert.That(result.Status, Is.EqualTo(status), result.Message);
        // The limit is good to a tenth of the narrowest band, and its unit is linear in the error to 2%.
        double tolerance = 1e-4 + (0.02 * Math.Abs(factor - 1));
        Assert.That(
            result.Findings.Limits!.Where(one => one.Across is null).Select(one => one.Value),
            Is.All.EqualTo(Math.Log(factor)).Within(tolerance)
        );
    }

    // On these grids, the errors of a start that is sampled at the centres happen to lie on a line.
    [TestCase(1, true, CheckStatus.Pass)]
    [TestCase(1.02, true, CheckStatus.Fail)]
    [TestCase(1.02, false, CheckStatus.Fail)]
    [TestCase(0.98, false, CheckStatus.Fail)]
    public void ASampledStartExplainsOnlyItsOwnErrors(double factor, bool samples, CheckStatus status)
    {
        IStepSolver solver = Scaled(
            new ComplementarityScheme(Line with { MaxCells = 328 }, GrowthRule.Exponential),
            factor
        );
        CheckResult result = Run(
            "walls-1d",
            samples ? new TamperedFlows(solver, RightSolvers.Sampled(0, 0, handsIn: false)) : solver
        );

        Assert.That(result.Status, Is.EqualTo(status), result.Message);
        Assert.That(result.Findings.Notes.Contains(SampledStart.Note), Is.EqualTo(status == CheckStatus.Pass));
    }

    [Test]
    public void TheStatedSharpnessIsTrue([Values(1, -1)] int sign)
    {
        IStepSolver solver = Control.Explicit.Make(Line);
        double caught = Power.Of([Run("growth-1d", solver)], Coefficient.Growth)!.Value;

        Assert.That(Run("growth-1d", Scaled(solver, 1 + (sign * caught))).Status, Is.EqualTo(CheckStatus.Fail));
        Rig.AssertPasses(Run("growth-1d", Scaled(solver, 1 + (sign * 0.35 * caught))));
    }

    [Test]
    public void TheSharpnessOfAFeatureIsTrue(
        [Values(Coefficient.Feedback, Coefficient.FluxX)] Coefficient coefficient,
        [Values(1, -1)] int sign
    )
    {
        IStepSolver solver = Control.Explicit.Make(Line);
        double factor = 1 + (sign * Power.Of([Run("feedback-1d", solver)], coefficient)!.Value);
        PlantedFault fault =
            coefficient == Coefficient.Feedback
                ? OutsideMistakes.Coefficients("feedback", "", feedback: factor, mobility: 1)
                : OutsideMistakes.Flux("flux", 0, factor);

        Assert.That(Run("feedback-1d", fault.Plant(solver)).Status, Is.EqualTo(CheckStatus.Fail));
    }

    [Test]
    public void AFirstOrderSchemeMayNotDeclareTheSecond()
    {
        CheckResult result = Run("growth-1d", Control.Explicit.Make(Line with { Order = 2 }));

        Assert.That($"{result.Status}: {result.Message}", Does.StartWith("Fail: The solver declares order 2"));
        Rig.AssertPasses(Run("growth-1d", Control.SecondOrder.Make(Line)));
    }

    [TestCase(8, 8, CheckStatus.Pass)]
    [TestCase(8, 9, CheckStatus.Fail)]
    [TestCase(null, 8, CheckStatus.Fail)]
    public void ASolverIsJudgedAgainstTheStiffnessThatItDeclares(double? declared, double real, CheckStatus status)
    {
        CheckResult result = Run("feedback-1d", new PorousMediumScheme(Line with { Stiffness = declared }, _ => real));
        Assert.That(result.Status, Is.EqualTo(status), result.Message);
    }

    [TestCase("growth-2d", new[] { 1 }, 8192, SkipCause.OtherDimension, "2-D")]
    [TestCase("growth-2d", new[] { 2 }, 400, SkipCause.TooLarge, "takes 400")]
    [TestCase("dilute-1d", new[] { 1 }, 400, SkipCause.Declined, "saturated segments only")]
    public void ASkipNamesItsCause(string name, int[] dimensions, int maxCells, SkipCause cause, string words)
    {
        var info = Line with { Dimensions = [.. dimensions], MaxCells = maxCells };
        CheckResult result = Run(name, new Verification.Faults.Controls.FrontTracker(info));

        Assert.That((result.Status, result.SkipCause), Is.EqualTo((CheckStatus.Skip, cause)));
        Assert.That(result.Message, Does.Contain(words));
    }

    [TestCase("growth-1d", 300)]
    [TestCase("sides-2d", 2500)]
    [TestCase("mobility-y-2d", 600)]
    public void TheRunsFitTheSolver(string name, int maxCells)
    {
        HashSet<int> sizes = [];
        IStepSolver right = Control.Explicit.Solver(maxCells, 1, 2);
        StepOutput Counted(StepProblem problem)
        {
            sizes.Add(problem.Density.Length);
            return right.Solve(problem);
        }

        Rig.AssertPasses(Run(name, Rig.Users(Counted, SolverScheme.Other, [1, 2], maxCells)));
        Assert.That(sizes, Has.Count.EqualTo(4));
        Assert.That(sizes.Max(), Is.InRange(0.75 * maxCells, maxCells));
    }

    // With the bias taken out, the limit is that of a debiased flow. Left in, it moves the limit by 4e-4.
    [Test]
    public void TheEntropicBiasIsTakenOut()
    {
        double Limit(bool debias) => Own(Rig.Sound, debias: debias).Findings.Limits![0].Value;
        Assert.That(Limit(debias: false), Is.EqualTo(Limit(debias: true)).Within(3e-4));
    }

    [Test]
    public void AStudyWithoutFeaturesFollowsAllThatTheSolverGives([Values] bool pressure)
    {
        CheckResult result = Own(new Whole(Control.Explicit.Make(Line), pressure));

        Rig.AssertPasses(result);
        Assert.That(result.Covers, Is.Null);
        Assert.That(
            result.Findings.Limits!.Select(limit => limit.Quantity),
            Is.EquivalentTo(new[] { "mass", "conserved moment along x", "shape", "pressure" }.Take(pressure ? 4 : 3))
        );
    }

    [Test]
    public void WithoutAPressureOnlyItsOwnStudiesAreDeclined()
    {
        var solver = new Whole(Control.Explicit.Make(Line), GivesPressure: false);

        Assert.That(Run("pressure-1d", solver).SkipCause, Is.EqualTo(SkipCause.Declined));
        Rig.AssertPasses(Run("feedback-1d", solver));
    }

    [Test]
    public void AFlowInWhichNothingHappensIsNoPass() =>
        Assert.That(Own(Rig.Sound, density: 0).Status, Is.EqualTo(CheckStatus.Fail));

    [TestCase("growth-1d", true)]
    [TestCase("merging-1d", false)]
    public void TheOrderIsClaimedAndMeasuredOnSmoothFlowsAlone(string name, bool smooth)
    {
        CheckResult result = Run(name, Control.Explicit.Make(Line));

        Assert.That(result.Claim.Contains("order", StringComparison.Ordinal), Is.EqualTo(smooth));
        Assert.That(result.Findings.Measurements.Any(one => one.Name == "mass: last change"), Is.EqualTo(smooth));
    }

    [TestCase(false, 0.02, 0.5)]
    [TestCase(true, 0.001, 0.007)]
    public void ItsOwnStartTakesASolversNoiseOut(bool handsIn, double least, double most)
    {
        FlowTampering noise = RightSolvers.Sampled(seed: 1, jitter: 0, handsIn);
        CheckResult result = Run("growth-1d", new TamperedFlows(Control.Explicit.Make(Line), noise));

        Rig.AssertPasses(result);
        Assert.That(Power.Of([result], Coefficient.Growth), Is.InRange(least, most));
    }

    [Test]
    public void UnderAPressureLawTheDataStartBelowLambdaAndStayOffTheWalls(
        [Values("growth-1d", "growth-2d", "lambda-2d")] string name
    )
    {
        var info = Line with { Dimensions = [1, 2], MaxCells = 1600, Stiffness = 2 };
        FlowProblem flow = FlowSurvey
            .Of(All.Single(study => study.Info.Id == $"study/limit/{name}"), info, default)[^1]
            .Flow;
        StepOutput end = new PorousMediumScheme(info, _ => 2).TakeSteps(flow.First, flow.Steps);

        Assert.That(Math.Pow(flow.First.Density.Max(), 2), Is.LessThan(flow.First.Parameters.Lambda));
        Assert.That(
            end.Density.Where((_, cell) => flow.First.Domain.Grid.IndexAlong(cell, 0) == 0),
            Is.All.LessThan(1e-6)
        );
    }

    [Test]
    public void LongFlowsAreLongAndCostNoMoreThanOthers([Values("long-1d", "long-2d")] string name)
    {
        var info = new SolverInfo("mine", SolverScheme.Other, [1, 2]);
        FlowProblem flow = FlowSurvey
            .Of(All.Single(study => study.Info.Id == $"study/limit/{name}"), info, default)
            .Select(problem => problem.Flow)
            .MaxBy(one => one.Steps)!;

        Assert.That(flow.Steps, Is.AtLeast(256));
        Assert.That(flow.Steps * flow.First.Parameters.Tau * flow.First.Parameters.Lambda, Is.AtLeast(1));
        Assert.That(flow.First.Domain.Grid.Size.Max(), Is.AtLeast(8));
        Assert.That(flow.Steps * flow.First.Density.Length, Is.AtMost(250_000));
    }

    [Test]
    public void AFailureShowsSharesAndTheTrueField()
    {
        CheckResult result = Run(
            "thin-1d",
            new TamperedFlows(Control.Explicit.Make(Line), (flow, _) =>
                new([.. flow.First.Density.Select(_ => 0.0)], [])
            )
        );

        Assert.That(result.Message, Does.StartWith("The errors do not vanish").And.Contains("mass −100"));
        Assert.That(result.Findings.Figures[^1].Title, Is.EqualTo("Computed and true density"));
    }

    private static CheckResult Own(IStepSolver solver, bool debias = false, int density = 1)
    {
        string suite = $$"""
            { "studies": [{ "id": "mine", "kind": "limit", "scenario": {
              "domain": { "size": [1], "cells": [256] }, "lambda": 2, "tau": 0.003, "steps": 32,
              "initial": [{ "shape": "ball", "center": [0.47], "radius": 0.15, "density": {{density}} }],
              "debias": {{(debias ? "true" : "false")}} } }] }
            """;
        ICheck study = Suite.FromResolved(JsonElement.Parse(suite)).Studies(Profile.Full).Single();
        return Rig.Run(study, solver);
    }

    private sealed record Whole(IStepSolver Steps, bool GivesPressure) : IFlowSolver
    {
        public SolverInfo Info => Steps.Info;

        public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken)
        {
            StepOutput state = Steps.TakeSteps(flow.First, flow.Steps);
            return GivesPressure ? state : state with { Pressure = [] };
        }
    }
}
