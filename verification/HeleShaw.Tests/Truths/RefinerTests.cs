using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Grades;
using HeleShaw.Scenarios.Shapes;
using static HeleShaw.Tests.Truths.KnownFlow;

namespace HeleShaw.Tests.Truths;

/// <summary>What the grid cannot resolve, and how <c>grade</c> refines until it does.</summary>
internal sealed class RefinerTests
{
    private const string Vessel = "5 * exp(-((x - 0.25) / 0.0005)^2)";

    private static string Model(string growth) => $$""" "model": { "growth": "{{growth}}" }""";

    private static Submission TooHigh(double factor)
    {
        ImmutableArray<double> exact = Read(1, 8, Shape($"0.001 * exp({Vessel})"), Model("0")).Draw().Density;
        return new(Read(1, 8, Shape("0.001"), Model(Vessel)), [.. exact.Select(value => factor * value)], []);
    }

    [Test]
    public void AStripThatBothGridsStepOverShowsInTheStatedError()
    {
        Submission exact = TooHigh(1);
        Grade grade = exact.Measure(2, 1, default);

        Assert.That(grade.Errors.Density, Is.InRange(0.05, grade.Truth.OwnError.Density));
        Assert.That(
            new Assessment(exact, grade, null).Doubts,
            Has.One.Match("growth does inside a cell.*--refinement 4")
        );
    }

    [Test]
    public void ItRefinesUntilItsOwnErrorIsAFifthOfTheErrorFound()
    {
        List<string> progress = [];
        Submission submission = TooHigh(1.1);

        Grade grade = Refiner.Measure(submission, Refiner.Budget, 1, progress.Add, default);

        Assert.That(grade.Truth.OwnError.Density, Is.AtMost(grade.Errors.Density / 5));
        Assert.That(grade.Errors.Density, Is.EqualTo(0.1).Within(grade.Truth.OwnError.Density));
        Assert.That(progress[^1], Does.EndWith($"on {8 * grade.Truth.Refinement} cells."));
        Assert.That(new Assessment(submission, grade, null).Doubts, Is.Empty);
    }

    [Test]
    public void WhenTheBudgetEndsItSaysWhatToPass()
    {
        Submission submission = TooHigh(1.1);

        Grade grade = Refiner.Measure(submission, budget: 0.05, 1, _ => { }, default);

        Assert.That(grade.NeedsFinerGrid);
        string cure = $"pass --refinement {2 * grade.Truth.Refinement}";
        Assert.That(new Assessment(submission, grade, null).Doubts, Has.One.Contains(cure));
    }

    [Test]
    public void AStaircaseIsCountedAndNoFinerGridIsTriedForIt()
    {
        const string Spreading = """ "model": { "growth": 0, "pressure": { "exponent": 1 } }""";
        Scenario smooth = Read(1, 16, Shape("0.5 + 0.4 * cos(2 * pi * x)"), Spreading, time: 0.02);
        Scenario steps = smooth with { Initial = [new ValuesShape([16], smooth.Draw().Density)] };
        var exact = new Submission(steps, TrueState.Of(smooth, 0.02, 32, 1, default).Density, []);

        Grade grade = Refiner.Measure(exact, Refiner.Budget, 1, Assert.Fail, default);

        Assert.That(grade.Errors.Density / grade.Truth.OwnError.Density, Is.InRange(0.5, 1.5));
        Assert.That(new Assessment(exact, grade, null).Doubts, Has.One.Contains("only by its cell averages"));
    }

    [TestCase("1 - rho", true)]
    [TestCase("1 - p", false)]
    public void AStartThinnerThanACellIsWarnedOfIfTheModelCouldTell(string growth, bool warns)
    {
        Scenario scenario = Read(1, 8, Shape("abs(x - 0.3) < 1e-3"), Model(growth));
        Assert.That(TrueFlow.Of(scenario, 1, 2, 1, default).Warnings, Has.Count.EqualTo(warns ? 1 : 0));
    }

    [Test]
    public void AStripWhoseBoundOverfillsTheRoomIsWarnedOf()
    {
        Scenario scenario = Read(1, 8, Shape("0.5"), Model("100 * (abs(x - 0.3) < 1e-4)"));
        Assert.That(TrueFlow.Of(scenario, 1, 2, 1, default).Warnings, Has.One.Contains("bounds what the growth does"));
    }

    [Test]
    public void AStripThatACentreHitsIsNotTakenForAnOverfilledRoom()
    {
        Scenario scenario = Read(1, 8, Shape("0.5"), Model("100 * (abs(x - 0.28125) < 1e-4)"));
        Assert.That(TrueFlow.Of(scenario, 1, 2, 1, default).Warnings, Has.One.Contains("at its smallest"));

        scenario = Read(1, 8, Shape("0.5"), Model("100 * (x < 0.3)"));
        Assert.That(() => TrueFlow.Of(scenario, 1, 2, 1, default), Throws.Exception.With.Message.Contains("overfills"));
    }

    [TestCase("1 - 0.99 * exp(-((rho - 0.15) / 1e-4)^2)", "near rho = 0.15.")]
    [TestCase("5 * (abs(c - 0.6) < 1e-3)", "near c = 0.")]
    [TestCase("rho * (1 - rho) * (c > 0.5) - abs(c - 0.7) * log(rho)", null)]
    public void ANarrowBandOfTheStateIsWarnedOf(string growth, string? place)
    {
        string model = $$""" "model": { "growth": "{{growth}}", "nutrient": { "diffusion": 1, "reaction": "-c" } }""";
        IReadOnlyList<string> warnings = TrueFlow.Of(Read(1, 4, Shape("0.1"), model), 1, 2, 1, default).Warnings;
        Assert.That(warnings, place is null ? Is.Empty : Has.One.Contains(place));
    }

    [TestCase("x * (1 - x) * sin(3 * x - t)")]
    [TestCase("(x > 0.5) * max(1 - p, 0)")]
    public void ALawThatTheCellsResolveCostsNoMoreFlows(string growth)
    {
        Scenario scenario = Read(1, 8, Shape("0.1"), Model(growth));
        Assert.That(
            TrueFlow.Of(scenario, 1, 2, 1, default).Comparisons.Select(pair => pair.Source),
            Has.None.Contains("inside a cell")
        );
    }
}
