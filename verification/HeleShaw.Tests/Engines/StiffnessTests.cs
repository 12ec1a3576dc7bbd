using System.Text.Json;
using HeleShaw.Benchmarks;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Properties;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Properties.Steps;
using NUnit.Framework.Constraints;

namespace HeleShaw.Tests.Engines;

/// <summary>The step under p = ρᵐ.</summary>
public class StiffnessTests
{
    private static readonly NewtonEngine Newton = new(new SolverOptions { Threads = 1 });
    private static readonly StepParameters Plain = new(1, 0.05, 0.01);

    private static IEnumerable<double> ReferenceStiffnesses =>
        References.Select(row => row.GetProperty("stiffness").GetDouble());

    private static IEnumerable<JsonElement> References =>
        Repository.ReferenceData("soft-steps.json").Where(row => row.TryGetProperty("stiffness", out _));

    [Test]
    public void MatchesTheIndependentSolver([ValueSource(nameof(ReferenceStiffnesses))] double m, [Values] bool scaling)
    {
        JsonElement row = References.Single(each => each.GetProperty("stiffness").GetDouble() == m);
        double[] Array(string key) => row.GetProperty(key).Deserialize<double[]>()!;
        double Number(string key) => row.GetProperty(key).GetDouble();
        var domain = new Domain(new Grid([.. Array("cells").Select(n => (int)n)], Array("size")));
        var parameters = new StepParameters(Number("lambda"), Number("tau"), Number("epsilon")) { Stiffness = m };
        IEngine engine = scaling ? new ScalingEngine() : Newton;

        StepResult step = engine.Solve(new StepProblem(domain, Array("initial"), parameters));

        // A residual of 1e-8 in each of a hundred cells can add up to 1e-6.
        Assert.That(step.Density, Is.EqualTo(Array("density")).Within(1e-6));
        Assert.That(step.Pressure, Is.EqualTo(Array("pressure")).Within(1e-6));
    }

    [Test]
    public void RandomStepsDoNotStall() => AssertNoStall(500);

    [Test, Explicit("Half a minute.")]
    public void TwentyThousandRandomStepsDoNotStall() => AssertNoStall(20_000);

    // The hard step takes 5, and each of these at most 6 on x64.
    [Test]
    public void NewtonNeedsFewStepsAtAnyStiffness([Values(1, 2, 40, 1000, 1e4)] double m) =>
        Assert.That(
            Newton.Solve(Workloads.Ball(Workloads.Cube(128, 128)).WithStiffness(m)).Iterations,
            Is.InRange(1, 9)
        );

    [Test]
    public void AnyNumberOfThreadsGivesTheSameBits()
    {
        StepProblem problem = Workloads.Ball(Workloads.Cube(160, 160)).WithStiffness(5);
        StepResult one = Newton.Solve(problem);
        StepResult three = new NewtonEngine(new SolverOptions { Threads = 3 }).Solve(problem);
        Assert.That(three.Density.SequenceEqual(one.Density) && three.Pressure.SequenceEqual(one.Pressure), Is.True);
    }

    [Test]
    public void NoMassGetsBehindASolidWall()
    {
        var domain = new Domain(new Grid([5], [0.5]), [false, false, true, false, false], Walls.Solid);
        StepResult step = Newton.Solve(new StepProblem(domain, [3, 2, 0, 0, 0], Plain with { Stiffness = 1 }));
        Assert.That(step.Density[..2], Has.All.GreaterThan(1));
        Assert.That(step.Density[2..].Concat(step.Pressure[2..]), Has.All.Zero);
    }

    [Test]
    public void AStiffnessOutOfRangeIsRefused(
        [Values(0.99, 0, -2, 10_001, double.NaN, double.PositiveInfinity)] double m
    ) =>
        Assert.That(
            () => Plain with { Stiffness = m },
            Throws.ArgumentException.With.Message.Contains("from 1 to 10000")
        );

    [Test]
    public void SchemesWithoutAStiffnessRefuseOne()
    {
        var domain = new Domain(new Grid([2], [1]));
        var problem = new StepProblem(domain, [1, 0], Plain with { Stiffness = 2 });
        static Constraint Refused() => Throws.ArgumentException.With.Message.Contains("has no stiffness");
        Assert.That(() => new SplittingScheme(Newton, _ => 1).Advance(problem, []), Refused());
        Assert.That(() => new ScalingEngine().Project(domain, [1, 0], problem.Parameters), Refused());
        Assert.That(
            () =>
                new PartitionEngine().Solve(
                    new Partition(
                        [
                            [0.25],
                            [0.75],
                        ],
                        [0.5, 0.5]
                    ),
                    [1, 0],
                    problem.Parameters
                ),
            Refused()
        );
    }

    // The properties' widest cases, and one in four with a density of up to 10, where αᵐ may overflow.
    private static void AssertNoStall(int count)
    {
        var cases = new SoftSteps(RandomSteps.Widest);
        int most = 0;
        double closest = 0;
        for (int index = 0; index < count; index++)
        {
            StepCase item = PropertyCheck<StepCase>.Draw(cases, index, seed: 7, Rig.Sound.Info);
            double factor = index % 4 == 1 ? Math.Pow(10, item.Choices().NextDouble()) : 1;
            StepProblem problem = item.Problem.WithDensity((alpha, _) => factor * alpha);

            StepResult result = Newton.Solve(problem);

            var step = new Step(problem, new StepOutput(result.Density, result.Pressure));
            Bound[] bounds = LargeOptimality.Bounds(step, null, CancellationToken.None);
            Assert.That(bounds.Where(bound => !bound.Holds), Is.Empty, $"case {index}");
            most = Math.Max(most, result.Iterations);
            closest = Math.Max(closest, bounds[0].Share);
        }

        // A quarter of the engine's limit.
        Assert.That(most, Is.LessThan(100));
        TestContext.Out.WriteLine($"At most {most} Newton steps, and {closest:P0} of the residual's slack.");
    }
}
