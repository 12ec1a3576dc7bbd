using HeleShaw.Benchmarks;

namespace HeleShaw.Tests.Engines;

public class SplittingTests
{
    private static readonly NewtonEngine Engine = new();

    [Test]
    public void BothEnginesProjectAlikeAndKeepTheMass()
    {
        StepProblem ball = Workloads.Ball(Workloads.Cube(24, 20));
        double[] overfull = [.. ball.Density.Select(value => 1.2 * value)];
        StepResult newton = Engine.Project(ball.Domain, overfull, ball.Parameters);
        StepResult scaling = new ScalingEngine().Project(ball.Domain, overfull, ball.Parameters);

        // Each of some 200 pressed cells may be off by the tolerance, 1e-8.
        Assert.That(newton.Density.Sum(), Is.EqualTo(overfull.Sum()).Within(2e-6));
        Assert.That(scaling.Density, Is.EqualTo(newton.Density).Within(2e-6));
        Assert.That(scaling.Pressure, Is.EqualTo(newton.Pressure).Within(2e-6));
    }

    [Test]
    public void ASegmentIsStretchedEvenly()
    {
        // Density a on |x| < r spreads to |x| < ar, so v = −(1 − 1/a)((ar)² − x²).
        const double A = 1.25;
        const double R = 0.2;
        const double Tau = 0.01;
        var grid = new Grid([1000], [1]);
        double[] density = [.. Enumerable.Range(0, 1000).Select(i => Math.Abs(grid.Center(i, 0) - 0.5) < R ? A : 0)];
        StepResult step = Engine.Project(new Domain(grid), density, new StepParameters(1, Tau, 1e-6));

        // The front is known to a cell, 1/250 of the radius, and the pressure goes with the radius squared.
        Assert.That(step.Pressure.Max(), Is.EqualTo((1 - (1 / A)) * A * A * R * R / (2 * Tau)).Within(0.8).Percent);
    }

    [Test]
    public void GrowthThatBlowsUpInOneStepIsRefused() =>
        Assert.That(
            () =>
                new SplittingScheme(Engine, SplittingScheme.PowerLaw(1, 1)).Advance(
                    Workloads.Ball(Workloads.Cube(32), tau: 0.25),
                    []
                ),
            Throws.ArgumentException.With.Message.Contains("tau below 0.25")
        );

    [Test]
    public void MassWithNoRoomIsReported([Values] Walls walls)
    {
        var problem = new StepProblem(
            new Domain(new Grid([6], [1]), [false, false, true, false, false, false], walls),
            [1, 1, 0, 0, 0, 0],
            new StepParameters(1, 0.05, 0.02)
        );
        Assert.That(
            () => new SplittingScheme(Engine, _ => 4).Advance(problem, []),
            walls == Walls.Solid
                ? Throws.TypeOf<ConvergenceException>().With.Message.Contains("exceeds the room")
                : Throws.Nothing
        );
    }

    // With Φ′ = −4, the first eigenvalue (π/2r)² falls below 4 at r = π/4.
    [TestCase(0.5, false)]
    [TestCase(1.0, true)]
    public void AlternatingPressureIsReported(double radius, bool alternates)
    {
        var domain = new Domain(new Grid([1200], [3]));
        ImmutableArray<double> density =
        [
            .. Enumerable.Range(0, 1200).Select(i => Math.Abs(domain.Grid.Center(i, 0) - 1.5) < radius ? 1.0 : 0),
        ];
        ImmutableArray<double> pressure = [];
        var scheme = new SplittingScheme(Engine, SplittingScheme.PowerLaw(1, 1));
        bool warned = false;
        List<double> centre = [];
        for (int k = 0; k < 8; k++)
        {
            StepResult step = scheme.Advance(
                new StepProblem(domain, density.AsSpan(), new StepParameters(1, 0.01, 1e-5)),
                pressure.AsSpan()
            );
            density = step.Density;
            pressure = step.Pressure;
            warned |= step.Warnings.Any(warning => warning.Kind == WarningKind.Alternation);
            centre.Add(pressure[600]);
        }

        Assert.That(Math.Abs(centre[^1] - centre[^2]) > 0.5, Is.EqualTo(alternates));
        Assert.That(warned, Is.EqualTo(alternates));
    }
}
