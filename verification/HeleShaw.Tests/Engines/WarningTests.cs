using HeleShaw.Benchmarks;

namespace HeleShaw.Tests.Engines;

public class WarningTests
{
    [TestCase(0.025, 1.3, new WarningKind[0])]
    [TestCase(0.025, 0.33, new WarningKind[0])]
    [TestCase(0.003125, 0.33, new[] { WarningKind.Locking })]
    [TestCase(0.003125, 4, new[] { WarningKind.EntropicBias })]
    public void LockingAndBiasAreNamedWhereTheyRule(double tau, double width, WarningKind[] expected) =>
        Assert.That(
            Kinds(new NewtonEngine().Solve(Workloads.Ball(Workloads.Cube(256, 256), tau, width))),
            Is.EqualTo(expected)
        );

    [Test]
    public void DebiasingCuresTheBias()
    {
        StepProblem biased = Workloads.Ball(Workloads.Cube(64), 0.003, 4);
        var cured = new StepProblem(
            biased.Domain,
            biased.Density.AsSpan(),
            new StepParameters(1, 0.003, biased.Parameters.Epsilon, debias: true)
        );
        Assert.That(Kinds(new NewtonEngine().Solve(biased)), Does.Contain(WarningKind.EntropicBias));
        Assert.That(Kinds(new NewtonEngine().Solve(cured)), Is.Empty);
    }

    [TestCase(Walls.Permeable, 10, true)]
    [TestCase(Walls.Permeable, 80, false)]
    [TestCase(Walls.Solid, 1, false)]
    public void MassJumpsOnlyThinPermeableWalls(Walls walls, int thickness, bool jumps)
    {
        bool[] blocked = [.. Enumerable.Range(0, 200).Select(i => i >= 100 && i < 100 + thickness)];
        double[] density = [.. Enumerable.Range(0, 200).Select(i => i is >= 30 and < 100 ? 1.0 : 0)];
        StepResult step = new NewtonEngine().Solve(
            new StepProblem(
                new Domain(new Grid([200], [1]), blocked, walls),
                density,
                new StepParameters(1, 0.015, 2.5e-5)
            )
        );
        Assert.That(step.Density.Skip(100).Sum(), jumps ? Is.GreaterThan(0.1) : Is.Zero);
        Assert.That(Kinds(step).Contains(WarningKind.Tunnelling), Is.EqualTo(jumps));
    }

    private static WarningKind[] Kinds(StepResult step) => [.. step.Warnings.Select(warning => warning.Kind)];
}
