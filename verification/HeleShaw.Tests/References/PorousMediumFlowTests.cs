using HeleShaw.References.Direct;
using HeleShaw.References.Porous;

namespace HeleShaw.Tests.References;

public class PorousMediumFlowTests
{
    // With no gradient, p = ρᵐ grows logistically at the rate 4λm.
    [Test]
    public void AUniformDensityConvergesAtSecondOrder([Values(1, 3, 20)] double m)
    {
        double start = Math.Pow(0.9, m);
        double exact = Math.Pow(2 / (1 + (((2 / start) - 1) * Math.Exp(-8 * m * 0.03))), 1 / m);
        var data = new DirectProblem([2, 2], [1, 1], 2, [0.9, 0.9, 0.9, 0.9]);
        double Error(int steps) => new PorousMediumFlow(data, m, 0.03, steps).Density[3] - exact;
        Assert.That(Error(100) / Error(200), Is.EqualTo(4).Within(0.3));
    }

    // Barenblatt's solution for m = 1 is (a − y²/6)₊/∛t with y = x/∛t. In so short a time, growth is 1e-6.
    [Test]
    public void ASmallSourceSpreadsAsBarenblattsDoes()
    {
        const int Cells = 400;
        const double Length = 1e-3;
        static double[] At(double time) =>
            [
                .. Enumerable
                    .Range(0, Cells)
                    .Select(cell => (cell + 0.5) / Cells / Math.Cbrt(time))
                    .Select(x => Math.Max(0, 0.02 - (x * x / 6)) / Math.Cbrt(time)),
            ];

        var flow = new PorousMediumFlow(new DirectProblem([Cells], [Length], 0, At(1)), 1, 7 * Length * Length, 100);

        // The front's kink costs up to half a cell's rise, which is 7e-5, against a peak of 1e-2.
        double[] errors = [.. flow.Density.Zip(At(8), (found, exact) => Math.Abs(found - exact))];
        Assert.That(errors.Max(), Is.LessThan(3.6e-5));
    }

    [Test]
    public void AGreatStiffnessGivesTheDirectSolutionAroundAWall()
    {
        bool[] wall = [.. Enumerable.Range(0, 24 * 20).Select(cell => cell / 20 == 9 && cell % 20 < 8)];
        double[] density = [.. wall.Select((_, cell) => cell / 20 < 9 && cell % 20 < 10 ? 1.0 : 0)];
        var data = new DirectProblem([24, 20], [0.6, 0.5], 1, density, wall);

        var flow = new PorousMediumFlow(data, 1e7, 0.15, 8);

        // Full cells lack |log p|/m, about 5e-7, and what a hundred of them lack arrives in the front's few.
        Assert.That(flow.Density, Is.EqualTo(data.Solve(0.15).Density).Within(2e-5));
    }

    [TestCase(0.5, 1, 1, "stiffness")]
    [TestCase(double.NaN, 1, 1, "stiffness")]
    [TestCase(2, 0, 1, "time")]
    [TestCase(2, 1, 0, "steps")]
    public void BadArgumentsAreNamed(double m, double time, int steps, string name) =>
        Assert.That(
            () => new PorousMediumFlow(new DirectProblem([1], [1], 1, [1]), m, time, steps),
            Throws.InstanceOf<ArgumentException>().With.Message.StartsWith(name)
        );
}
