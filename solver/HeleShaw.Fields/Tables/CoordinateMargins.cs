using HeleShaw.Fields.Lattices;

namespace HeleShaw.Fields.Tables;

/// <summary>Reads a table of values that has coordinates in its first row, its first column, or both.</summary>
internal static class CoordinateMargins
{
    /// <summary>
    /// Reads a table whose first cell is empty or a label, so that it has both margins or is damaged.
    /// </summary>
    public static Field AroundCorner(NumberTable table, FieldInput source)
    {
        if (source.Axes.Length == 1 && Math.Min(table.Rows, table.Columns) == 2)
        {
            NumberTable pairs = (table.Columns == 2 ? table : table.Transposed).WithoutTop;
            if (pairs.AsCoordinates(0) is { IsEven: true } along)
            {
                return CoordinateColumns.Read(pairs, [0], [along], source);
            }
        }

        if (table.Columns > 1 && Left(table.WithoutTop) is { } left && Top(table.WithoutLeft) is { } top)
        {
            return Both(table, left, top, rowsAreY: table.Corner is ['y' or 'Y', ..], source);
        }

        throw source.Error(
            $"line {table.FirstLine}, column 1: the cell is {(table.Corner is "" ? "empty" : "not a number")}, as "
                + "in the corner of "
                + "two margins, but the first row and column are not evenly spaced coordinates. If they are labels, "
                + "remove both; if they are data, fill in the missing value."
        );
    }

    /// <summary>Null unless a table that is all numbers has margins.</summary>
    public static Field? Find(NumberTable table, FieldInput source)
    {
        if (source.Axes.Length != 2 || table.Rows < 2 || table.Columns < 2)
        {
            return null;
        }

        if (
            Telling(Left(table.WithoutTop), source) is { } left
            && Telling(Top(table.WithoutLeft), source) is { } top
            && AreMargins(table, left, top, source)
        )
        {
            // gnuplot's matrix has x in its first row, and their number in the corner.
            return Both(table, left, top, rowsAreY: table[0, 0] == top.Count, source);
        }

        if (source.FitsAsStored(table.Shape))
        {
            return null;
        }

        int named = table.Names is [var name, ..] ? CoordinateColumns.AxisOf(name) : -1;
        bool rowsAreY = named < 0 ? IsYFirst(source) : named == source.Axes[1];
        NumberTable values = rowsAreY ? table.WithoutLeft.Transposed : table.WithoutLeft;
        if (source.Fits(values.Shape) && Telling(Left(table), source) is { } side)
        {
            source.Note($"took the first column as {(rowsAreY ? 'y' : 'x')}.");
            return rowsAreY
                ? Read(values, InOrder(values.Rows), side.InTable(source, source.Axes[1]), source)
                : Read(values, side.InTable(source, source.Axes[0]), InOrder(values.Columns), source);
        }

        if (source.FitsAsStored(table.WithoutTop.Shape) && Telling(Top(table), source) is { } line)
        {
            source.Note($"took line {table.FirstLine} as {(IsYFirst(source) ? 'x' : 'y')}.");
            Placement rows = InOrder(table.Rows - 1);
            return IsYFirst(source)
                ? Read(table.WithoutTop.Transposed, line.InTable(source, source.Axes[0]), rows, source)
                : Read(table.WithoutTop, rows, line.InTable(source, source.Axes[1]), source);
        }

        return null;
    }

    private static Field Both(NumberTable table, Coordinates left, Coordinates top, bool rowsAreY, FieldInput source)
    {
        if (source.Axes.Length != 2)
        {
            throw source.Error(
                $"the table has coordinates for 2 axes, but the domain is {source.Size.Length}-D. "
                    + "Give a field and a domain of the same dimension."
            );
        }

        // On a box that is not square, the coordinates themselves tell which axis is which.
        bool Lie(Coordinates x, Coordinates y) =>
            x.On(source, source.Axes[0], Coordinates.PrintedTolerance) is not null
            && y.On(source, source.Axes[1], Coordinates.PrintedTolerance) is not null;
        rowsAreY |= table.Corner is not ['x' or 'X', ..] && Lie(top, left) && (!Lie(left, top) || IsYFirst(source));
        NumberTable values = table.WithoutTop.WithoutLeft;
        source.Note(
            rowsAreY
                ? "took the first column as y and the first row as x."
                : "took the first column as x and the first row as y."
        );
        return Read(
            rowsAreY ? values.Transposed : values,
            (rowsAreY ? top : left).InTable(source, source.Axes[0]),
            (rowsAreY ? left : top).InTable(source, source.Axes[1]),
            source
        );
    }

    private static Field Read(NumberTable values, Placement x, Placement y, FieldInput source)
    {
        int columns = values.Columns;
        return Placement.Gather(
            [
                x with
                {
                    Coordinate = i => x.Coordinate(i / columns),
                },
                y with
                {
                    Coordinate = i => y.Coordinate(i % columns),
                },
            ],
            values.Rows * columns,
            i => values[i / columns, i % columns],
            source
        );
    }

    private static bool IsYFirst(FieldInput source) => source.GivenOrder(2) is [1, 0];

    private static Placement InOrder(int cells) => new(i => i, 0, 1, cells, AtCorners: false);

    /// <summary>The first column, if it is evenly spaced and repeats nothing.</summary>
    private static Coordinates? Left(NumberTable table) =>
        table.AsCoordinates(0) is { IsEven: true } margin && margin.Count == table.Rows ? margin : null;

    private static Coordinates? Top(NumberTable table) => Left(table.Transposed);

    // Any two numbers are evenly spaced.
    private static Coordinates? Telling(Coordinates? margin, FieldInput source) =>
        margin is not null && (margin.Count >= 3 || AreCentres(margin, source)) ? margin : null;

    private static bool AreCentres(Coordinates margin, FieldInput source) =>
        source.Axes.Any(axis => margin.AreCentresFrom(source.Start(axis)));

    /// <summary>Whether the first row and column are coordinates beyond doubt, though the corner is a number.</summary>
    private static bool AreMargins(NumberTable table, Coordinates left, Coordinates top, FieldInput source)
    {
        bool Near(double first, double second) => Math.Abs(first - second) <= Coordinates.PrintedTolerance * left.Step;
        bool IsSorted(NumberTable margin) =>
            Enumerable
                .Range(2, margin.Rows - 2)
                .All(row => Near(margin[row, 0] - margin[row - 1, 0], margin[1, 0] - margin[0, 0]));

        // In a ramp of data, the corner goes on as both of its sides do.
        double corner = table[0, 0];
        bool ramp = Near(corner, (2 * table[0, 1]) - table[0, 2]) && Near(corner, (2 * table[1, 0]) - table[2, 0]);
        bool filler = corner is 0 or double.NaN || corner == top.Count;
        bool evidence =
            AreCentres(left, source) && AreCentres(top, source)
                ? filler || Math.Min(left.Count, top.Count) > 2
                : filler && !ramp;
        return evidence
            && Near(left.Step, top.Step)
            && IsSorted(table.WithoutTop)
            && IsSorted(table.WithoutLeft.Transposed);
    }
}
