using System.Text.Json;
using HeleShaw.Solver.Distance;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Dense;
using HeleShaw.Verification.Studies;

namespace HeleShaw.Tests.Distance;

internal sealed class DistanceTests
{
    private static readonly Grid Line = new([512], [1.0]);

    private static double[] Bump(Grid grid, double center, double width, double height = 1) =>
        [
            .. grid.Sample(x =>
                height
                * Math.Exp(-x.Select((at, axis) => Math.Pow(at - center + (0.03 * axis), 2)).Sum() / (width * width))
            ),
        ];

    private static void AssertTight(DistanceBounds bounds, double gap = 1e-4) =>
        Assert.That(bounds.Upper - bounds.Lower, Is.InRange(0, gap * bounds.Lower));

    private static void AssertEncloses(DistanceBounds bounds, double exact)
    {
        AssertTight(bounds);
        Assert.That(exact, Is.InRange(bounds.Lower, bounds.Upper));
    }

    // The values are rounded to 9 decimals, so each stands for an interval of half-width 5e-10, which the bounds must
    // meet.
    [Test]
    public void BoundsEncloseTheReferenceValues([Values(1e-4, 1e-10)] double gap)
    {
        var rows = Repository.ReferenceData("distances.json");
        Assert.That(rows, Is.Not.Empty);
        foreach (var row in rows)
        {
            double[] Numbers(string key) => row.GetProperty(key).Deserialize<double[]>()!;
            var grid = new Grid(row.GetProperty("cells").Deserialize<int[]>()!, Numbers("size"));
            var bounds = TransportGrowthDistance.Squared(grid, Numbers("first"), Numbers("second"), gap);

            AssertTight(bounds, gap);
            Assert.That(
                row.GetProperty("squaredDistance").GetDouble(),
                Is.InRange(bounds.Lower - 5e-10, bounds.Upper + 5e-10)
            );
        }
    }

    [TestCase(1, 40, 1.0)]
    [TestCase(1, 40, 6.0)]
    [TestCase(2, 7, 3.0)]
    [TestCase(3, 4, 2.0)]
    public void AgreesWithADensePlan(int dimension, int cells, double length)
    {
        var grid = new Grid([.. Enumerable.Repeat(cells, dimension)], [.. Enumerable.Repeat(length, dimension)]);
        var random = new Random(cells);
        ImmutableArray<double> Rough() => grid.Sample(_ => Math.Max(0, random.NextDouble() - 0.3));
        var item = new DistanceCase(grid, [Rough(), Rough()], 1, 1);

        var bounds = TransportGrowthDistance.Squared(grid, item.First.AsSpan(), item.Second.AsSpan(), 1e-10);
        var dense = DenseDistance.Squared(item, 40_000);

        Assert.That(bounds.Lower, Is.InRange(dense.Upper * (1 - 1e-5), dense.Upper * (1 + 1e-12)));
        Assert.That(bounds.Upper, Is.GreaterThanOrEqualTo(dense.Lower * (1 - 1e-12)));
    }

    [Test]
    public void OverlappingBumpsOn512CellsMeetTheGapAndADensePlansBounds()
    {
        var item = new DistanceCase(
            Line,
            [
                [.. Bump(Line, 0.4, 0.1)],
                [.. Bump(Line, 0.55, 0.12, 0.8)],
            ],
            1,
            1
        );

        var bounds = TransportGrowthDistance.Squared(Line, item.First.AsSpan(), item.Second.AsSpan());
        var dense = DenseDistance.Squared(item, 600);

        AssertTight(bounds);
        Assert.That(bounds.Lower, Is.InRange(0.85 * dense.Upper, dense.Upper));
        Assert.That(bounds.Upper, Is.GreaterThanOrEqualTo(dense.Lower));
    }

    // All of a density must then pair with the atom: Ŵ² = m + m′ − 2 √(m′ ∫ ρ cos²).
    [TestCase(1.0, 1.0)]
    [TestCase(5.0, 1.0)]
    [TestCase(1.0, 1e-40)]
    [TestCase(5.0, 1e200)]
    public void MatchesTheClosedFormAgainstAnAtom(double length, double height)
    {
        var grid = new Grid([30, 20], [length, length / 1.5]);
        double[] density = Bump(grid, 0.4 * length, 0.3 * length);
        double[] atom = new double[600];
        atom[47] = height;
        var item = new DistanceCase(grid, [], 1, 1);
        double reached = density
            .Select((value, cell) => value * Math.Pow(DenseDistance.Cosine(item.Separation(cell, 47)), 2))
            .Sum();

        AssertEncloses(
            TransportGrowthDistance.Squared(grid, density, atom),
            grid.CellVolume * (density.Sum() + height - (2 * Math.Sqrt(height * reached)))
        );
    }

    [Test]
    public void MassAtOrBeyondHalfPiIsReplaced([Values(1, 1.000001, 3)] double quarterTurns)
    {
        var grid = new Grid([2], [quarterTurns * Math.PI]);

        AssertEncloses(TransportGrowthDistance.Squared(grid, [3, 0], [0, 5]), 8 * grid.CellVolume);
    }

    [Test]
    public void EqualDensitiesAreAtDistanceZeroAndAnEmptyOneAtTheOthersMass()
    {
        double[] bump = Bump(Line, 0.5, 0.1);
        double[] empty = new double[512];

        Assert.That(TransportGrowthDistance.Squared(Line, bump, bump), Is.Default);
        Assert.That(TransportGrowthDistance.Squared(Line, empty, empty), Is.Default);
        AssertEncloses(TransportGrowthDistance.Squared(Line, empty, bump), Line.Mass(bump));
    }

    [Test]
    public void DensitiesOneRoundingErrorApartKeepTheRelativeGap()
    {
        double[] ones = [.. Enumerable.Repeat(1.0, 512)];

        AssertEncloses(
            TransportGrowthDistance.Squared(Line, ones, [.. ones.Select(Math.BitIncrement)]),
            Math.ScaleB(1, -106)
        );
    }

    [Test]
    public void TailsDownToUnderflowKeepTheGap()
    {
        double[] narrow = Bump(Line, 0.3, 0.02);
        Assert.That(narrow, Has.Some.InRange(double.Epsilon, 1e-300));

        AssertTight(TransportGrowthDistance.Squared(Line, narrow, Bump(Line, 0.7, 0.025)));
        AssertTight(TransportGrowthDistance.Squared(Line, narrow, [.. narrow.Select(value => (double)(float)value)]));
    }

    // Neighbours differ by up to 80 orders of magnitude, and some grids put them exactly π/2 apart.
    [Test]
    public void WildDensitiesConvergeToTheSameValueBothWays()
    {
        for (int seed = 0; seed < 2000; seed++)
        {
            var random = new Random(seed);
            int[] cells = [random.Next(1, 12), random.Next(1, 6)];
            double h = seed % 4 == 0 ? Math.PI / 2 / random.Next(1, 4) : Math.Pow(10, -3 * random.NextDouble());
            var grid = new Grid(cells, [h * cells[0], h * cells[1]]);
            double[] Wild(double orders) => [.. grid.Sample(_ => Math.Pow(10, -orders * random.NextDouble()))];
            double[] first = Wild(80);
            double[] second = Wild(seed % 3 * 40);

            var there = TransportGrowthDistance.Squared(grid, first, second);
            var back = TransportGrowthDistance.Squared(grid, second, first);

            Assert.That(
                Math.Max(there.Lower, back.Lower),
                Is.LessThanOrEqualTo(Math.Min(there.Upper, back.Upper)),
                $"seed {seed}"
            );
        }
    }

    [TestCase(1, 4096, 10)]
    [TestCase(2, 64, 150)]
    [TestCase(3, 12, 150)]
    public void SmoothFieldsTakeFewRounds(int dimension, int cells, int most)
    {
        var grid = new Grid([.. Enumerable.Repeat(cells, dimension)], [.. Enumerable.Repeat(1.0, dimension)]);
        var pair = new MassPair(
            TransportGrowthDistance.LatticeOf(grid),
            Bump(grid, 0.4, 0.15),
            Bump(grid, 0.6, 0.2, 0.8)
        );

        var outcome = ActiveSetMethod.Solve(pair, 1e-4, CancellationToken.None);

        AssertTight(outcome.Bounds);
        Assert.That(outcome.Rounds, Is.LessThanOrEqualTo(most));
    }

    [Test]
    public void TheBoxSearchFindsWhatTryingEveryPairFinds(
        [Values(0.5, 4)] double length,
        [Values(0, 0.01, 1)] double roughness
    )
    {
        var grid = new Grid([13, 9, 5], [length, length * 9 / 13, length * 5 / 13]);
        var random = new Random(1);
        double[] Sparse() => [.. grid.Sample(_ => random.Next(2))];
        var pair = new MassPair(TransportGrowthDistance.LatticeOf(grid), Sparse(), Sparse());
        double[] potentials =
        [
            .. pair.Sites.Select(site => (0.02 * length * (site.X - site.Y)) + (roughness * random.NextDouble())),
        ];
        var search = new PartnerSearch(pair, 0, pair.SourceCount);
        search.Load(potentials);

        for (int target = pair.SourceCount; target < pair.Count; target++)
        {
            double least = Enumerable
                .Range(0, pair.SourceCount)
                .Min(source => pair.Cost(source, target) - potentials[source]);
            Assert.That(search.Minimize(pair.Sites[target], 100).Value, Is.InRange(least - 1e-14, least));
        }
    }

    [Test]
    public void AGapBelowRoundingIsRefusedWithTheBoundsReached() =>
        Assert.That(
            () => TransportGrowthDistance.Squared(Line, Bump(Line, 0.4, 0.1), Bump(Line, 0.6, 0.1), 1e-17),
            Throws.TypeOf<ConvergenceException>().With.Message.Match(@"between 0\.\d+ and 0\.\d+")
        );

    [Test]
    public void RefusesBadArgumentsAndHonoursCancellation()
    {
        var grid = new Grid([2], [1.0]);

        Assert.That(() => TransportGrowthDistance.Squared(grid, [1, -1], [1, 1]), Throws.ArgumentException);
        Assert.That(() => TransportGrowthDistance.Squared(grid, [1, 1], [1, double.NaN]), Throws.ArgumentException);
        Assert.That(() => TransportGrowthDistance.Squared(grid, [1, 1], [1]), Throws.ArgumentException);
        Assert.That(() => TransportGrowthDistance.Squared(grid, [1, 0], [0, 1], 0), Throws.ArgumentException);
        Assert.That(
            () => TransportGrowthDistance.Squared(new Grid([2], [1e3]), [1e308, 0], [0, 0]),
            Throws.TypeOf<OverflowException>()
        );
        Assert.That(
            () =>
                TransportGrowthDistance.Squared(
                    grid,
                    [1, 0],
                    [0, 1],
                    cancellationToken: new CancellationToken(canceled: true)
                ),
            Throws.TypeOf<OperationCanceledException>()
        );
    }
}
