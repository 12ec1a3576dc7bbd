using System.Text.Json;
using HeleShaw.References;
using HeleShaw.References.Direct;

namespace HeleShaw.Tests.References;

/// <summary>The exact solutions against values that other programs computed.</summary>
internal sealed class ReferenceDataTests
{
    [TestCaseSource(nameof(Rows), new object[] { "bessel.json" })]
    public void BallMatchesFortyDigitArithmetic(JsonElement row)
    {
        var ball = Start(row).After(row.GetProperty("t").GetDouble());

        AssertClose(row, "radius", ball.Radius, 1e-12);
        AssertClose(row, "pressureAtCentre", ball.PressureAt(0), 1e-12);
        AssertClose(row, "pressureAtHalfRadius", ball.PressureAt(ball.Radius / 2), 1e-12);
    }

    [TestCaseSource(nameof(Rows), new object[] { "exact-step.json" })]
    public void SteppedBallMatchesAnotherIntegrator(JsonElement row)
    {
        var ball = new SteppedBall(Start(row), row.GetProperty("tau").GetDouble());
        for (int step = 1; step < row.GetProperty("steps").GetInt32(); step++)
        {
            ball = ball.Next();
        }

        AssertClose(row, "radius", ball.Radius, 1e-8);
        AssertClose(row, "pressureAtCentre", ball.PressureAt(0), 1e-8);
    }

    [TestCaseSource(nameof(Rows), new object[] { "direct.json" })]
    public void DirectSolutionMatchesSparseElimination(JsonElement row)
    {
        double[] Values(string key) => [.. row.GetProperty(key).EnumerateArray().Select(value => value.GetDouble())];
        var problem = new DirectProblem(
            [.. Values("cells").Select(n => (int)n)],
            Values("size"),
            row.GetProperty("lambda").GetDouble(),
            Values("initial"),
            [.. Values("obstacle").Select(value => value > 0)]
        );

        DirectSolution solution = problem.Solve(row.GetProperty("time").GetDouble());

        // The stored values are good to 1e-9.
        Assert.That(solution.Density, Is.EqualTo(Values("density")).Within(1e-9));
    }

    private static IEnumerable<TestCaseData> Rows(string file) =>
        Repository
            .ReferenceData(file)
            .Select((row, index) => new TestCaseData(row).SetArgDisplayNames($"row {index + 1}"));

    private static BesselBall Start(JsonElement row) =>
        new(
            row.GetProperty("dimension").GetInt32(),
            row.GetProperty("lambda").GetDouble(),
            row.GetProperty("r0").GetDouble()
        );

    private static void AssertClose(JsonElement row, string key, double actual, double relative)
    {
        double error = Math.Abs((actual / row.GetProperty(key).GetDouble()) - 1);
        TestContext.Out.WriteLine(FormattableString.Invariant($"{key}: relative error {error:E1}"));
        Assert.That(error, Is.LessThanOrEqualTo(relative), key);
    }
}
