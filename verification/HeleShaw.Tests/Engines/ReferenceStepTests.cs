using System.Text.Json;

namespace HeleShaw.Tests.Engines;

public class ReferenceStepTests
{
    private static readonly JsonElement[] Cases = Repository.ReferenceData("steps.json");

    private static IEnumerable<string> Names => Cases.Select(row => row.GetProperty("name").GetString()!);

    [Test]
    public void MatchesTheIndependentSolver(
        [ValueSource(nameof(Names))] string name,
        [Values("newton", "scaling")] string engineName
    )
    {
        JsonElement row = Cases.Single(each => each.GetProperty("name").GetString() == name);
        double[] Array(string key) => row.GetProperty(key).Deserialize<double[]>()!;
        double Number(string key) => row.GetProperty(key).GetDouble();
        var grid = new Grid([.. Array("cells").Select(n => (int)n)], Array("size"));
        var domain = new Domain(
            grid,
            row.TryGetProperty("obstacle", out _) ? [.. Array("obstacle").Select(value => value > 0)] : []
        );
        var parameters = new StepParameters(Number("lambda"), Number("tau"), Number("epsilon"));
        IEngine engine = engineName == "newton" ? new NewtonEngine() : new ScalingEngine();

        StepResult step = engine.Solve(new StepProblem(domain, Array("initial"), parameters));
        for (int k = 1; k < Number("steps"); k++)
        {
            step = engine.Solve(new StepProblem(domain, step.Density.AsSpan(), parameters));
        }

        // A residual of 1e-8 in each of a hundred cells can add up to 1e-6 at the front.
        Assert.That(step.Density, Is.EqualTo(Array("density")).Within(1e-6));
        Assert.That(step.Pressure, Is.EqualTo(Array("pressure")).Within(1e-6));
        Assert.That(step.Residual, Is.LessThanOrEqualTo(1e-8));
        Assert.That(step.History[^1].Residual, Is.EqualTo(step.Residual));
    }
}
