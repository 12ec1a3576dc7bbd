namespace HeleShaw.Fields.Lattices;

/// <summary>The coordinates that a file gives along one axis, in any order, and each any number of times.</summary>
internal sealed class Coordinates
{
    /// <summary>
    /// In cells: lets coordinates be printed with few digits, and is far from the half cell to a corner.
    /// </summary>
    public const double PrintedTolerance = 0.05;

    // The widest stencils in use need four layers.
    private const int MostGhostLayers = 4;

    private readonly double[] distinct;

    public Coordinates(int count, Func<int, double> at)
    {
        At = at;
        var sorted = new double[count];
        for (int i = 0; i < count; i++)
        {
            sorted[i] = at(i);
        }

        Array.Sort(sorted);
        double widest = sorted.Skip(1).Select((value, i) => value - sorted[i]).DefaultIfEmpty().Max();
        distinct = [.. sorted.Where((value, i) => i == 0 || value - sorted[i - 1] > PrintedTolerance * widest / 4)];
        Step = Count > 1 ? (Last - First) / (Count - 1) : 0;
        IsEven = Step > 0 && Match(First, Step, Count, 2 * PrintedTolerance);
    }

    /// <summary>The coordinate of each of the file's values.</summary>
    public Func<int, double> At { get; }

    /// <summary>The number of different coordinates.</summary>
    public int Count => distinct.Length;

    public double First => distinct[0];

    public double Last => distinct[^1];

    /// <summary>The mean distance between neighbours.</summary>
    public double Step { get; }

    /// <summary>Whether there are two or more, at equal distances.</summary>
    public bool IsEven { get; }

    /// <summary>
    /// Refuses a file's only array or column if it has both the name and the values of a coordinate. The name alone
    /// would not do, since R calls any vector x.
    /// </summary>
    public static void RefuseAsField(Field field, string name, int axis, string kind, FieldInput source)
    {
        if (!source.Axes.Contains(axis))
        {
            return;
        }

        var values = new Coordinates(field.Values.Length, i => field.Values[i]);
        bool onGrid =
            values.Count > 1 && values.On(source, axis, PrintedTolerance) is { } on && on.Points == values.Count;
        int least = Math.Max(3, source.Domain?.Grid.Cells[axis] ?? 0);
        if (onGrid || (values.IsEven && values.Count >= least && values.Count == field.Values.Length))
        {
            throw ArrayChoice.NoneIsPlain([name], kind, source);
        }
    }

    /// <summary>Whether they are the centres of equal cells that start there.</summary>
    public bool AreCentresFrom(double start) =>
        IsEven && Math.Abs(First - start - (Step / 2)) <= PrintedTolerance * Step;

    /// <summary>
    /// How many of them lie beyond each end of the box, if those are ghosts: a few, as many at both ends, and at the
    /// same distances as the rest. Otherwise it is 0.
    /// </summary>
    public int GhostLayers(FieldInput source, int axis)
    {
        (double start, double slack) = (source.Start(axis), PrintedTolerance * Step);
        int below = distinct.Count(value => value < start - slack);
        int above = distinct.Count(value => value > start + source.Size[axis] + slack);
        return IsEven && below == above && below <= Math.Min(MostGhostLayers, Count / 4) ? below : 0;
    }

    /// <summary>
    /// Where they lie on an axis of the grid, to within so many cells; null if neither at centres nor corners. Ghosts
    /// lie beyond the points of the placement.
    /// </summary>
    public Placement? On(FieldInput source, int axis, double tolerance)
    {
        if (GhostLayers(source, axis) is > 0 and int layers)
        {
            Placement? inner = new Coordinates(Count - (2 * layers), i => distinct[layers + i]).On(
                source,
                axis,
                tolerance
            );
            return inner?.Points == Count - (2 * layers) ? inner with { Coordinate = At } : null;
        }

        int cells = source.Domain?.Grid.Cells[axis] ?? Count;
        double spacing = source.Size[axis] / cells;
        double start = source.Start(axis);
        if (Match(start + (spacing / 2), spacing, cells, tolerance))
        {
            return new Placement(At, start + (spacing / 2), spacing, cells, AtCorners: false);
        }

        // Without a grid, numbers from 0 to the size could also be careless labels of as many cells.
        if (source is { Domain: null, Survey: not null } && Count > 1)
        {
            (cells, spacing) = (Count - 1, source.Size[axis] / (Count - 1));
        }

        return Count == cells + 1 && Match(start, spacing, Count, tolerance)
            ? new Placement(At, start, spacing, Count, AtCorners: true)
            : null;
    }

    /// <summary>
    /// As <see cref="On"/> for a table, which may also number its cells from 0 or 1. A misfit is an error.
    /// </summary>
    public Placement InTable(FieldInput source, int axis)
    {
        if (On(source, axis, PrintedTolerance) is { } placement)
        {
            return placement;
        }

        bool numbers = First is 0 or 1 && Match(First, 1, Count, 0);
        if (
            numbers
            && (source.Domain is null ? Last - First != source.Size[axis] : Count == source.Domain.Grid.Cells[axis])
        )
        {
            source.Note(Invariant($"took {"xyz"[axis]}, from {First} to {Last}, as the numbers of the cells."));
            return new Placement(At, First, 1, Count, AtCorners: false);
        }

        throw source.Error(Misfit(source, axis));
    }

    /// <summary>Says how they differ from the centres of the grid's cells.</summary>
    public string Misfit(FieldInput source, int axis)
    {
        double length = source.Size[axis];
        int cells = source.Domain?.Grid.Cells[axis] ?? Count;
        double start = source.Start(axis);
        double covered = First + Last - (2 * start);
        double half = length / cells / 2;
        bool Near(double first, double second) => Math.Abs(first - second) <= 2 * PrintedTolerance * Step;
        string cause = this switch
        {
            { Count: > 1, IsEven: false } =>
                "They are unevenly spaced: rows are missing, or these are the points of a mesh, which a .vtu file "
                    + "can hold.",
            _ when AreCentresFrom(start) && Near(covered, length) =>
                $"The file is on another grid, of {Count} cells along this axis.",
            _ when AreCentresFrom(start) => Invariant(
                $"They are those of another domain, of length {covered:G6}, or rows are missing."
            ),
            _ when source.Domain is null && Near(First, start) && Near(Last, start + length) =>
                $"If they are the corners of {Count - 1} cells, say so with --cells.",
            _ => Invariant($"The domain starts at {start:G6}, and a cell's value belongs at its centre."),
        };
        return Invariant(
                $"{"xyz"[axis]} takes {Count} values from {First:G6} to {Last:G6}, but the centres of {cells} cells "
            )
            + Invariant(
                $"on a length of {length:G6} run from {start + half:G6} to {start + length - half:G6}. {cause}"
            );
    }

    /// <summary>Whether each lies near one of so many points at equal distances.</summary>
    private bool Match(double origin, double step, int points, double tolerance) => Array.TrueForAll(distinct, value =>
        {
            double index = (value - origin) / step;
            return Math.Abs(index - Math.Clamp(Math.Round(index), 0, points - 1)) <= tolerance;
        });
}
