using FsCheck;
using FsCheck.Fluent;

namespace HeleShaw.Verification.Properties.Cases;

/// <summary>
/// Steps of every sort. The dimension, the kind of density, the band of ε, the obstacles and the size cycle with
/// periods that share no factor, so a short run meets each of them and a long one meets every combination.
/// </summary>
/// <param name="leastEpsilon">The smallest ε, if that is above h²/100.</param>
/// <param name="mostCells">The largest grid.</param>
/// <param name="stepSizes">The values of 2τλ.</param>
internal sealed class RandomSteps(double leastEpsilon, int mostCells, Gen<double> stepSizes) : StepCases
{
    private const int EpsilonBands = 5;

    // With h²/100 below 2.5e-7, rounding magnified by 1/ε would itself exceed the default tolerance.
    private const double LeastSpacing = 0.005;

    // A solver that sets a lower limit than this is taken to be slow, and is spared the large cases.
    private const int LargeCells = 1024;

    private static readonly Func<Grid, Gen<double[]>>[] Densities =
    [
        Saturated,
        Rough,
        Dilute,
        Saturated,
        Full,
        Rough,
        Saturated,
        Empty,
        Dilute,
        Rough,
        Saturated,
    ];

    public static RandomSteps Widest { get; } =
        new(
            0,
            LargeCells,
            Gen.Frequency((1, Gen.Constant(0.95)), (6, Draw.Uniform(0.05, 0.95)), (5, Draw.LogUniform(0.005, 0.3)))
        );

    /// <summary>
    /// Cases that the scaling algorithm, which needs about 1/ε sweeps, finishes in milliseconds. So large an ε loses
    /// much mass, and only a long step saturates any cell.
    /// </summary>
    public static RandomSteps Blurred { get; } = new(0.01, 48, Draw.Uniform(0.25, 0.95));

    public override Gen<StepCase> Generate(int index, SolverInfo solver) =>
        from grid in Grids(index, solver)
        from domain in Domains(grid, index)
        from density in Densities[index % Densities.Length](grid)
        from lambda in Draw.Lambda
        from stepSize in stepSizes
        from epsilon in Epsilons(grid, index)
        from debias in Draw.OneIn(6)
        from variant in Draw.Variant
        select new StepCase(Draw.Problem(domain, density, lambda, stepSize, epsilon, debias), variant);

    private static Gen<Domain> Domains(Grid grid, int index)
    {
        if (index % 7 is not (1 or 3 or 5))
        {
            return Gen.Constant(new Domain(grid));
        }

        var scattered = Draw.OneIn(6).ArrayOf(grid.CellCount);
        var lump = Draw.Ball(grid, 0.1, 0.25).Select(ball => ball.Select(share => share > 0.5).ToArray());
        return Gen.OneOf(scattered, lump)
            .Select(blocked => new Domain(grid, blocked, index % 7 == 3 ? Walls.Solid : Walls.Permeable));
    }

    private static Gen<double[]> Empty(Grid grid) => Gen.Constant(new double[grid.CellCount]);

    private static Gen<double[]> Full(Grid grid) => Gen.Constant(1.0).ArrayOf(grid.CellCount);

    private static Gen<double[]> Saturated(Grid grid) =>
        from first in Draw.Ball(grid, 0.15, 0.4)
        from second in Draw.Ball(grid, 0, 0.2)
        select first.Zip(second, Math.Max).ToArray();

    // The faint values are the tails that earlier steps of a flow leave behind.
    private static Gen<double[]> Rough(Grid grid) =>
        Gen.Frequency(
                (2, Gen.Constant(0.0)),
                (2, Gen.Constant(1.0)),
                (6, Draw.Uniform(0, 1)),
                (1, Draw.LogUniform(1e-300, 1e-3))
            )
            .ArrayOf(grid.CellCount);

    private static Gen<double[]> Dilute(Grid grid) =>
        from shape in Gen.OneOf(Saturated(grid), Rough(grid))
        from level in Draw.LogUniform(1e-9, 0.1)
        select shape.Select(value => level * value).ToArray();

    private Gen<Grid> Grids(int index, SolverInfo solver)
    {
        int dimension = solver.Dimensions[index % solver.Dimensions.Length];
        int limit = Math.Min(mostCells, solver.MaxCells ?? int.MaxValue);
        bool large = index % 13 == 12 && limit >= LargeCells;
        var (least, most) = (dimension, large) switch
        {
            (1, false) => (3, 64),
            (2, false) => (2, 11),
            (_, false) => (2, 5),
            (1, true) => (65, 400),
            (2, true) => (12, 28),
            (_, true) => (6, 9),
        };
        return from drawn in Gen.Frequency((1, Gen.Choose(1, 2)), (15, Gen.Choose(least, most))).ArrayOf(dimension)
            from side in Gen.Frequency((3, Draw.LogUniform(0.3, 1.5)), (1, Draw.Uniform(1.6, 4)))
            let cells = Lattice.Fit(drawn, limit)
            select Lattice.GridOf(cells, Math.Max(LeastSpacing, side / cells.Max()));
    }

    private Gen<double> Epsilons(Grid grid, int index)
    {
        double least = Math.Max(leastEpsilon, grid.Spacing * grid.Spacing / 100);

        // The bands overhang the range a little, so that its two ends are drawn too.
        return Draw.Uniform(0, 1)
            .Select(within => (1.06 * ((index % EpsilonBands) + within) / EpsilonBands) - 0.03)
            .Select(share => Math.Pow(least, 1 - Math.Clamp(share, 0, 1)));
    }
}
