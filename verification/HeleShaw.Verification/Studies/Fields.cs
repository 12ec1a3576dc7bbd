using System.Runtime.InteropServices;

namespace HeleShaw.Verification.Studies;

/// <summary>Samples, compares and draws fields on a grid.</summary>
internal static class Fields
{
    // More points than a printed figure resolves would only swell the results.
    private const int MostPoints = 320;

    public static double[] Point(this Grid grid, int cell) =>
        [.. Enumerable.Range(0, grid.Dimension).Select(axis => grid.Center(cell, axis))];

    /// <summary>How far apart, in a field, two cells are that are neighbours along an axis.</summary>
    public static int Stride(this Grid grid, int axis)
    {
        int stride = 1;
        while (++axis < grid.Dimension)
        {
            stride *= grid.Cells[axis];
        }

        return stride;
    }

    /// <summary>A function at the cells' centres. It must not keep the point, which is used again.</summary>
    public static ImmutableArray<double> Sample(this Grid grid, Func<double[], double> function)
    {
        var values = new double[grid.CellCount];
        var point = new double[grid.Dimension];
        for (int cell = 0; cell < values.Length; cell++)
        {
            for (int axis = 0; axis < point.Length; axis++)
            {
                point[axis] = grid.Center(cell, axis);
            }

            values[cell] = function(point);
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(values);
    }

    /// <summary>The difference of greatest size, with its sign.</summary>
    public static double WorstDifference(ImmutableArray<double> field, ImmutableArray<double> reference)
    {
        double worst = 0;
        for (int cell = 0; cell < field.Length; cell++)
        {
            worst = Math.MaxMagnitude(worst, field[cell] - reference[cell]);
        }

        return worst;
    }

    /// <summary>The distance in L¹, over the reference's integral.</summary>
    public static double RelativeDistance(ImmutableArray<double> field, ImmutableArray<double> reference) =>
        field.Zip(reference, (a, b) => Math.Abs(a - b)).Sum() / reference.Sum();

    /// <summary>The mean over the cells of the size of a difference.</summary>
    public static double Distance(ImmutableArray<double> one, ImmutableArray<double> other) =>
        one.Select((value, cell) => Math.Abs(value - other[cell])).Average();

    /// <summary>The sum of the sizes of the jumps between neighbouring cells.</summary>
    public static double Jumps(Grid grid, ImmutableArray<double> field) =>
        Faces(new Domain(grid)).Sum(face => Math.Abs(field[face.Upper] - field[face.Lower]));

    /// <summary>The pairs of neighbouring cells of which neither is blocked.</summary>
    public static IEnumerable<(int Lower, int Upper)> Faces(Domain domain)
    {
        Grid grid = domain.Grid;
        int stride = grid.CellCount;
        foreach (int count in grid.Cells)
        {
            stride /= count;
            for (int cell = 0; cell < grid.CellCount; cell++)
            {
                if (cell / stride % count < count - 1 && !domain.Obstacles[cell] && !domain.Obstacles[cell + stride])
                {
                    yield return (cell, cell + stride);
                }
            }
        }
    }

    /// <summary>The cells of the line along x that passes closest to a point.</summary>
    public static int[] LineThrough(this Grid grid, ImmutableArray<double> point)
    {
        int offset = Enumerable
            .Range(1, grid.Dimension - 1)
            .Aggregate(0, (flat, axis) => (flat * grid.Cells[axis]) + grid.IndexAt(point, axis));
        return [.. Enumerable.Range(0, grid.Cells[0]).Select(i => (i * (grid.CellCount / grid.Cells[0])) + offset)];
    }

    /// <summary>A field against x on some cells.</summary>
    public static Series Profile(string label, Grid grid, IReadOnlyList<int> cells, Func<int, double> value)
    {
        int[] shown = [.. cells.Chunk(1 + ((cells.Count - 1) / MostPoints)).Select(chunk => chunk[chunk.Length / 2])];
        return new Series(
            label,
            [.. shown.Select(cell => Math.Round(grid.Center(cell, 0), 7))],
            [.. shown.Select(cell => Math.Round(value(cell), 7))]
        );
    }

    /// <summary>
    /// A 2-D pressure from 0 to <paramref name="max"/>, or the plane of a 3-D one that passes closest to
    /// <paramref name="through"/>.
    /// </summary>
    public static FieldMap LevelSets(
        string title,
        string caption,
        Domain domain,
        ImmutableArray<double> field,
        double max,
        ImmutableArray<double> through = default
    )
    {
        Grid grid = domain.Grid;
        Frame frame =
            grid.Dimension == 2
                ? Frame.Of(title, field.AsSpan(), 0, max, domain.Obstacles.AsSpan())
                : Frame.Of(
                    title,
                    [.. field.Where((_, cell) => cell % grid.Cells[2] == grid.IndexAt(through, 2))],
                    0,
                    max
                );
        return Map(title, caption, grid, Palette.LevelSets, 0, max, frame);
    }

    /// <summary>A 2-D field of either sign, from −<paramref name="max"/> to <paramref name="max"/>.</summary>
    public static FieldMap Difference(string title, string caption, Grid grid, double[] field, double max) =>
        Map(title, caption, grid, Palette.Diverging, -max, max, Frame.Of(title, field, -max, max));

    /// <summary>Densities along x, on the line through the first one's densest cell.</summary>
    public static LinePlot Densities(Grid grid, IReadOnlyList<(string Label, ImmutableArray<double> Density)> fields)
    {
        int[] line = grid.LineThrough([.. grid.Point(fields[0].Density.IndexOf(fields[0].Density.Max()))]);
        return new LinePlot(
            "Density at the end",
            grid.Dimension == 1 ? "Cell averages." : "Cell averages along x, through the densest cell.",
            new Axis("x"),
            new Axis("density"),
            [.. fields.Select(field => Profile(field.Label, grid, line, cell => field.Density[cell]))]
        );
    }

    private static FieldMap Map(
        string title,
        string caption,
        Grid grid,
        Palette palette,
        double min,
        double max,
        Frame frame
    ) => new(title, caption, grid.Cells[0], grid.Cells[1], grid.Size[0], grid.Size[1], palette, min, max, [frame]);

    private static int IndexAt(this Grid grid, ImmutableArray<double> point, int axis) =>
        Math.Clamp((int)(point[axis] / grid.Spacing), 0, grid.Cells[axis] - 1);
}
