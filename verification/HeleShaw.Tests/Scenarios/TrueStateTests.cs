using HeleShaw.References;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Studies;

namespace HeleShaw.Tests.Scenarios;

internal sealed class TrueStateTests
{
    private const double Time = 0.2;

    private static readonly Scenario Disc = new()
    {
        Grid = new Grid([24, 24], [0.5, 0.5]),
        Initial = [new BallShape([0, 0], 0.25)],
        Tau = Time,
        Steps = 1,
    };

    [Test]
    public void ItsOwnErrorCoversTheRealOne([Range(1, 4)] int refinement)
    {
        BesselBall exact = new BesselBall(2, 1, 0.25).After(Time);
        double[] density = new BallShape([0, 0], exact.Radius).CellAverages(Disc.Grid);
        ImmutableArray<double> pressure = Disc.Grid.Sample(x => exact.PressureAt(double.Hypot(x[0], x[1])));

        TrueState truth = Of(Disc, refinement);

        // At second order the estimate is three times the error, or eight times for a refinement of 3.
        StateErrors real = truth.ErrorsOf(density, pressure.AsSpan());
        Assert.That(truth.Refinement, Is.EqualTo(refinement));
        Assert.That(truth.OwnError.Mass / Math.Abs(real.Mass), Is.InRange(1, 16));
        Assert.That(truth.OwnError.Density / real.Density, Is.InRange(0.5, 16));
        Assert.That(truth.OwnError.Pressure / real.Pressure, Is.InRange(0.5, 16));
    }

    [Test]
    public void TwoGridsThatAgreeByChanceDoNotHideTheError()
    {
        Scenario segment = Disc with { Grid = new Grid([32], [1]), Initial = [new BallShape([0.5], 0.2)] };
        double exact = 2 * new BesselBall(1, 1, 0.2).After(0.1).Radius;

        TrueState truth = TrueState.Of(segment, 0.1, 16, 1, CancellationToken.None);

        Assert.That(truth.OwnError.Mass, Is.AtLeast(Math.Abs((truth.Mass / exact) - 1)));
    }

    [Test]
    public void ABallOfOneCellDoesNotHideItsErrorBySymmetry()
    {
        Scenario ball = Disc with { Grid = new Grid([6, 6, 6], [1, 1, 1]), Initial = [new BallShape([0, 0, 0], 0.15)] };
        double[] exact = new BallShape([0, 0, 0], new BesselBall(3, 1, 0.15).After(0.41).Radius).CellAverages(
            ball.Grid
        );

        TrueState truth = TrueState.Of(ball, 0.41, 2, 1, CancellationToken.None);

        Assert.That(truth.ErrorsOf(exact, []).Density / truth.OwnError.Density, Is.InRange(0.5, 2));
    }

    [Test]
    public void ObstaclesAreTheCellsThatTheSolverSaw()
    {
        // The first wall covers under half of its cell, and blocks nothing; the second blocks the whole of its own.
        Scenario line = Disc with
        {
            Grid = new Grid([5], [1]),
            Obstacles = [new BoxShape([0.2], [0.28]), new BoxShape([0.6], [0.72])],
            Initial = [new BoxShape([0], [0.1]), new BoxShape([0.75], [0.8])],
        };

        TrueState truth = TrueState.Of(line, 100, 8, 1, CancellationToken.None);

        Assert.That(truth.Density, Is.EqualTo(new[] { 1, 1, 1, 0, 0 }));
    }

    [Test]
    public void ValuesAreConstantOnTheirCellsInThreeDimensions()
    {
        ImmutableArray<double> values = [.. Enumerable.Range(0, 2 * 3 * 4).Select(cell => cell / 100.0)];
        Scenario thin = Disc with
        {
            Grid = new Grid([2, 3, 4], [2, 3, 4]),
            Initial = [new ValuesShape([2, 3, 4], values)],
        };

        TrueState truth = Of(thin, 3);

        Assert.That(truth.Density, Is.EqualTo(values.Select(value => value * Math.Exp(4 * Time))).Within(1e-14));
    }

    [Test]
    public void AGridThatCannotBeHalvedIsRefined()
    {
        Scenario walled = Disc with { Obstacles = [new BoxShape([0.3, 0], [0.315, 0.2])] };

        Assert.That(Of(Disc.OnCells(23), 1).Refinement, Is.EqualTo(2));
        Assert.That(Of(walled, 1).Refinement, Is.EqualTo(2));
    }

    [Test]
    public void OneTruthServesAGridAtAnyRatio()
    {
        BesselBall exact = new BesselBall(2, 1, 0.25).After(Time);
        Domain domain = Disc.OnCells(17).DrawDomain();
        double[] density = new BallShape([0, 0], exact.Radius).CellAverages(domain.Grid);
        ImmutableArray<double> pressure = domain.Grid.Sample(x => exact.PressureAt(double.Hypot(x[0], x[1])));

        var truth = new TrueState(Of(Disc, 4).Flow, domain);

        StateErrors real = truth.ErrorsOf(density, pressure.AsSpan());
        Assert.That(truth.OwnError.Density / real.Density, Is.InRange(0.5, 16));
        Assert.That(truth.OwnError.Pressure / real.Pressure, Is.InRange(0.5, 16));
    }

    [Test]
    public void AModelOfThePlaceAndTimeHasItsSensitivities()
    {
        const string Json = """
            { "domain": { "size": [1], "cells": [16] }, "initial": [{ "shape": "box", "min": [0], "max": [1], "density": 0.1 }],
              "model": { "growth": "a * x + b * t", "constants": { "a": 1e-3, "b": "2 * k", "k": 1 } } }
            """;
        Scenario scenario = ScenarioReader.Read(JsonInput.Parse(Json, "s.json"), time: 1, toGrade: true);

        var nudged = TrueFlow.Of(scenario, 1, 2, 1, default).Sensitivity(default).ToConstants(default);

        // The mass's logarithm gains a/2 + b/2. A difference over 1% is half a percent from the derivative.
        Assert.That(nudged["a"].Elasticity(end => end.Mass), Is.EqualTo(0.5e-3).Within(1).Percent);
        Assert.That(nudged["k"].Elasticity(end => end.Mass), Is.EqualTo(1).Within(1).Percent);
    }

    [Test]
    public void TheRefinementFitsItsBudget()
    {
        int refinement = TruthCost.RefinementWithin(Disc, Time, 0.03);

        Assert.That(TruthCost.Seconds(Disc, Time, refinement), Is.AtMost(0.03));
        Assert.That(TruthCost.Seconds(Disc, Time, 2 * refinement), Is.GreaterThan(0.03));
    }

    [Test]
    public void AGridBeyondTheMemoryIsRefused() =>
        Assert.That(() => Of(Disc, 1 << 20), Throws.TypeOf<InsufficientMemoryException>());

    private static TrueState Of(Scenario scenario, int refinement) =>
        TrueState.Of(scenario, Time, refinement, 1, CancellationToken.None);
}
