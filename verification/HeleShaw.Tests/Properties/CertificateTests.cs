using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Dense;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Tests.Properties;

public class CertificateTests
{
    [TestCase(false)]
    [TestCase(true)]
    public void MatchesTheDefinitionsTermByTerm(bool debias)
    {
        const double W = 0.25;
        const double Epsilon = 0.1;
        const double Tau = 0.2;
        const double Kappa = 0.4;
        double[] alpha = [1, 0.5, 0];
        double[] nu = [1, 0.9, 0.3];
        double[] pressure = [0.4, 0.1, 0];
        var problem = new StepProblem(
            new Domain(Lattice.GridOf([3], W)),
            alpha,
            new StepParameters(1.5, Tau, Epsilon, debias)
        );
        int[] sources = [0, 1];
        int[] cells = [0, 1, 2];

        static double Cost(int gap) => -2 * Math.Log(Math.Cos(W * gap));
        static double H(double a, double b) => (a * Math.Log(a / b)) - a + b;
        double shift = debias
            ? Epsilon * Math.Log(Enumerable.Range(-6, 13).Sum(gap => W * Math.Exp(-Cost(gap) / Epsilon)))
            : 0;
        double V(int j) => -Math.Log(Kappa + (2 * Tau * pressure[j]));
        double Kernel(int i, int j) => Math.Exp(-(Cost(i - j) + shift) / Epsilon);
        double U(int i) =>
            Epsilon / (1 + Epsilon) * Math.Log(alpha[i] / cells.Sum(j => W * Math.Exp(V(j) / Epsilon) * Kernel(i, j)));
        double Gamma(int i, int j) => Math.Exp((U(i) + V(j)) / Epsilon) * Kernel(i, j);
        double OverPlan(Func<int, int, double> term) =>
            sources.Sum(i => cells.Sum(j => W * W * Gamma(i, j) * term(i, j)));
        double Second(int j) => sources.Sum(i => W * Gamma(i, j));
        double cost =
            OverPlan((i, j) => Cost(i - j))
            + sources.Sum(i => W * H(alpha[i] * Math.Exp(-U(i)), alpha[i]))
            + cells.Sum(j => W * H(Second(j), nu[j]));
        double resting = sources.Sum(i => W * alpha[i] * (Math.Log(alpha[i] / W) - 1));
        double delta =
            (Epsilon * (resting - OverPlan((i, j) => Math.Log(Gamma(i, j)) - 1)))
            + (shift * ((W * 1.5) - OverPlan((_, _) => 1)));
        double power = 1 / (1 + Epsilon);
        double free =
            Math.Pow(Kappa, -1 - power)
            * sources.Sum(i => W * Math.Pow(alpha[i], power) * Math.Pow(cells.Sum(j => W * Kernel(i, j)), 1 - power));
        double gap = cells.Sum(j =>
            W * (H(Second(j), nu[j]) + (V(j) * Second(j)) - ((1 - Kappa) * nu[j]) + (2 * Tau * pressure[j]))
        );

        var certificate = new Step(problem, new StepOutput([.. nu], [.. pressure])).Certificate;

        using (Assert.EnterMultipleScope())
        {
            Assert.That(
                certificate.Residual,
                Is.EqualTo(cells.Max(j => Math.Abs(Second(j) - (nu[j] * Math.Exp(-V(j)))))).Within(1e-13)
            );
            Assert.That(certificate.EntropicSlack, Is.EqualTo(delta).Within(1e-13));
            Assert.That(certificate.FreeMass, Is.EqualTo(free).Within(1e-13));

            // These three see the density after it has moved by the allowed residual.
            Assert.That(certificate.Cost, Is.EqualTo(cost).Within(1e-6));
            Assert.That(certificate.DualityGap, Is.EqualTo(gap).Within(1e-6));
            Assert.That(certificate.MatchedMass, Is.EqualTo(W * 2.2).Within(1e-6));
        }
    }

    [Test]
    public void ATailRoundedToZeroCostsNothing()
    {
        var problem = new StepProblem(
            new Domain(Lattice.GridOf([12], 0.05)),
            [0.1, .. new double[11]],
            new StepParameters(1, 0.05, 0.003)
        );
        var exact = Rig.Sound.Solve(problem);
        var rounded = exact with { Density = [.. exact.Density.Select(nu => nu < 1e-9 ? 0 : nu)] };
        Assert.That(
            new Step(problem, rounded).Certificate.Cost,
            Is.EqualTo(new Step(problem, exact).Certificate.Cost).Within(1e-13)
        );
    }

    [Test]
    public void TheCostIsInfiniteFromAQuarterTurn() =>
        Assert.That(
            new[] { Math.PI / 3, Math.PI / 2, 7 }.Select(DenseCost.Of),
            Is.EqualTo(new[] { Math.Log(4), double.PositiveInfinity, double.PositiveInfinity }).Within(1e-15)
        );

    [Test]
    public void DebiasingSumsTheWholeLatticeInEachDimension([Range(1, 3)] int dimension)
    {
        // With h² ≪ ε ≪ 1, Z is a Gaussian integral, up to a relative error of the order of ε.
        const double Epsilon = 1e-3;
        double shift = DenseCost.Shift(
            Lattice.GridOf([.. Enumerable.Repeat(2, dimension)], 0.015),
            new StepParameters(1, 0.1, Epsilon, debias: true)
        );
        Assert.That(shift / Epsilon, Is.EqualTo(dimension / 2.0 * Math.Log(Math.PI * Epsilon)).Within(Epsilon));
    }

    [Test]
    public void LineOfSightAgreesWithWalkingAlongTheSegment()
    {
        // On this grid a segment enters and leaves a cell at multiples of 1/12 of its length, so 12 strides miss
        // nothing.
        int[][] cells = Lattice.Indices(Lattice.GridOf([4, 3, 3], 1));
        static bool Walk(int[] from, int[] to, int[] cell) =>
            Enumerable
                .Range(0, 13)
                .Any(k =>
                    Enumerable.Range(0, 3).All(a => Math.Abs((12 * (from[a] - cell[a])) + (k * (to[a] - from[a]))) <= 6)
                );
        var triples = from a in cells from b in cells from cell in cells select (a, b, cell);
        Assert.That(triples.Count(t => LineOfSight.Touches(t.a, t.b, t.cell) != Walk(t.a, t.b, t.cell)), Is.Zero);
    }

    [TestCase(Walls.Permeable, true)]
    [TestCase(Walls.Solid, false)]
    public void ADiagonalOfBlockedCellsClosesOnlyASolidWall(Walls walls, bool open)
    {
        double[][] cost = DenseCost.Matrix(
            new Domain(Lattice.GridOf([2, 2], 0.1), [false, true, true, false], walls),
            DenseCost.Of
        );
        Assert.That(cost[0].Select(double.IsFinite), Is.EqualTo(new[] { true, false, false, open }));
    }
}
