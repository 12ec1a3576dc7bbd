using HeleShaw.References.Laws;
using MathNet.Numerics.Integration;

namespace HeleShaw.Scenarios.Shapes;

/// <summary>
/// The averages of a formula of the place over the cells of a grid. Gauss's rule takes them where the formula is smooth.
/// Any other cell is integrated along lines, which are halved wherever its <see cref="Roughness"/> could matter.
/// </summary>
internal sealed class Quadrature
{
    // Rough cells share about this many tests of roughness, so that a fine grid spends less on each.
    private const double Tests = 1e6;
    private const double TestsPerLine = 50;

    // A roughness below this share of the formula's mean size is never followed.
    private const double Negligible = 1e-10;
    private const double ShortestPiece = 1e-13;

    private static readonly (double Place, double Weight)[][] Rules = [.. Enumerable.Range(0, 13).Select(Rule)];

    private readonly Expression formula;
    private readonly Rate value;
    private readonly Grid grid;
    private readonly ImmutableArray<double> origin;
    private readonly int[] axes;
    private double tolerance;

    // How often the halving may go on in both halves of a piece: along a line, and across the lines.
    private int forksAlong;
    private int forksAcross;

    private Quadrature(Expression formula, Rate value, Grid grid, ImmutableArray<double> origin)
    {
        this.formula = formula;
        this.value = value;
        this.grid = grid;
        this.origin = origin;
        axes = [.. Enumerable.Range(0, grid.Dimension)];
    }

    /// <param name="formula">Of the place.</param>
    /// <param name="value">Its value, which may check it too.</param>
    /// <param name="grid">The cells.</param>
    /// <param name="origin">The grid's lower corner; empty for 0.</param>
    public static double[] Averages(Expression formula, Rate value, Grid grid, ImmutableArray<double> origin) =>
        new Quadrature(formula, value, grid, origin).Averages();

    private static (double, double)[] Rule(int points)
    {
        if (points < 2)
        {
            return [(0.5, 1)];
        }

        var rule = new GaussLegendreRule(0, 1, points);
        return [.. rule.Abscissas.Zip(rule.Weights)];
    }

    private double[] Averages()
    {
        var averages = new double[grid.CellCount];
        for (int cell = 0; cell < averages.Length; cell++)
        {
            averages[cell] = Gauss(Cell(cell), 0, points: 1);
        }

        double mean = averages.Average(Math.Abs);
        List<int> rough = [];
        foreach (
            (CellBlock block, Roughness found) in Roughness.Blocks(formula, grid, origin, default, Negligible * mean)
        )
        {
            if (found.Size > 0)
            {
                rough.AddRange(block.Cells);
            }
            else if (found.Range.Width > 0)
            {
                // A formula that is smooth over many cells needs few points in each.
                int points = block.Side < 4 || grid.Dimension == 1 ? Points(level: 0) : (block.Side < 64 ? 3 : 2);
                foreach (int cell in block.Cells)
                {
                    averages[cell] = Gauss(Cell(cell), 0, points);
                }
            }
        }

        double share = Tests / Math.Max(1, rough.Count);
        tolerance = mean * Math.Clamp(1 / (share * share), Negligible, 1e-4);
        forksAlong = (int)Math.Clamp(Math.Log2(share), 3, 12);
        forksAcross = (int)Math.Clamp((Math.Log2(share / TestsPerLine) / Math.Max(1, grid.Dimension - 1)) - 1, 1, 6);
        foreach (int cell in rough)
        {
            // The lines run across the feature.
            Region region = Cell(cell);
            int along = axes.MaxBy(axis => Roughness.Of(formula, Line(region, axis)).Size);
            (axes[Array.IndexOf(axes, along)], axes[^1]) = (axes[^1], along);
            averages[cell] = Mean(region, 0);
        }

        return averages;
    }

    /// <summary>For a piece that is only just smooth. A line can afford more than a square or a cube.</summary>
    private int Points(int level) => level == axes.Length - 1 ? 12 : 6;

    private Region Cell(int cell)
    {
        Span<int> from = stackalloc int[3];
        Span<int> to = stackalloc int[3];
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            from[axis] = grid.IndexAlong(cell, axis);
            to[axis] = from[axis] + 1;
        }

        return default(Region).OfCells(grid, origin, from, to);
    }

    private Region Line(Region region, int along) =>
        axes.Where(axis => axis != along).Aggregate(region, (line, axis) => line.Part(axis, 0.5, 0.5));

    /// <summary>The mean over a region whose first <paramref name="level"/> axes are fixed.</summary>
    private double Mean(in Region region, int level) =>
        level == axes.Length
            ? value(region.Low)
            : Mean(region, Roughness.Of(formula, region), level, level == axes.Length - 1 ? forksAlong : forksAcross);

    private double Mean(in Region region, Roughness found, int level, int forks)
    {
        int axis = axes[level];
        double length = region.Length(axis) / grid.Spacing;
        if (found.Size * length <= tolerance || length < ShortestPiece)
        {
            return Gauss(region, level, found.Range.Width == 0 ? 1 : (found.Size == 0 ? Points(level) : 2));
        }

        (Region low, Region high) = (region.Part(axis, 0, 0.5), region.Part(axis, 0.5, 1));
        (Roughness inLow, Roughness inHigh) = (Roughness.Of(formula, low), Roughness.Of(formula, high));
        bool isFork = Math.Min(inLow.Size, inHigh.Size) * length / 2 > tolerance;
        if ((isFork && forks == 0) || !(low.Length(axis) > 0 && high.Length(axis) > 0))
        {
            double sum = 0;
            foreach ((double place, double weight) in Rules[2])
            {
                sum += weight * Mean(region.Part(axis, place, place), level + 1);
            }

            return sum;
        }

        forks -= isFork ? 1 : 0;
        return (Mean(low, inLow, level, forks) + Mean(high, inHigh, level, forks)) / 2;
    }

    private double Gauss(in Region region, int level, int points)
    {
        if (level == axes.Length)
        {
            return value(region.Low);
        }

        double sum = 0;
        foreach ((double place, double weight) in Rules[points])
        {
            sum += weight * Gauss(region.Part(axes[level], place, place), level + 1, points);
        }

        return sum;
    }
}
