using HeleShaw.Fields.Lattices;

namespace HeleShaw.Fields.Tables;

/// <summary>
/// Decides which numbers of a table are the field. A plain table is indexed as numpy.loadtxt would: the row is x.
/// Numbers are taken as labels or coordinates only where they cannot well be data.
/// </summary>
internal static class TableLayout
{
    // A table of points has few columns and many rows.
    private const int MostColumnsOfPoints = 8;

    public static Field Arrange(NumberTable numbers, FieldInput source)
    {
        NumberTable table = WithoutNumbering(numbers, source);
        if (table.Corner is not null)
        {
            return CoordinateMargins.AroundCorner(table, source);
        }

        bool fits = source.FitsAsStored(table.Shape);
        Field? placed =
            fits && source.Domain is not null
                ? null
                : CoordinateColumns.Named(table, source)
                    ?? CoordinateMargins.Find(table, source)
                    ?? CoordinateColumns.Unnamed(table, source);
        if (placed is not null)
        {
            return placed;
        }

        if ((!fits || table.Columns == 1) && ArrayChoice.FindAmongFields(table.Names, source.Request) is not null)
        {
            table = table.Column(CoordinateColumns.ValueColumn(table, [], source));
        }

        if (table.Names is [var name])
        {
            Coordinates.RefuseAsField(table.ToField(), name, CoordinateColumns.AxisOf(name), "column", source);
        }

        CheckEmptyRow(table, source);
        CheckNarrow(table, source);
        return source.XFirst(table.ToField());
    }

    /// <summary>Drops the row and column numbers of pandas and R, and a line that counts the values.</summary>
    private static NumberTable WithoutNumbering(NumberTable table, FieldInput source)
    {
        if (table.Corner is not null)
        {
            bool numbered =
                table.Corner is ""
                && table.Columns > 1
                && table.WithoutLeft.TopCounts()
                && table.WithoutTop.LeftCounts();
            return numbered ? table.WithoutTop.WithoutLeft : table;
        }

        if (table.Names is ["", _, ..] && table.LeftCounts())
        {
            return table.WithoutLeft;
        }

        string line = $"line {table.FirstLine}";
        if (
            table.Rows > 1
            && table.Columns >= 3
            && table.TopCounts()
            && AreLabels(table, line, "column numbers", source)
        )
        {
            table = table.WithoutTop;
        }
        else if (table.Rows > 2 && table.Columns < 3 && HasNumberAsHeader(table, source))
        {
            source.Note($"took {line} as a header.");
            table = table.WithoutTop;
        }

        if (table.Rows < 3 || table.Columns == 1 || !table.LeftCounts())
        {
            return table;
        }

        int[] axes = CoordinateColumns.OfAxes(table, source);
        bool rowNumbers = axes.Contains(-1)
            ? AreLabels(table, "the first column", "row numbers", source)
            : !axes.Contains(0);
        return rowNumbers ? table.WithoutLeft : table;
    }

    /// <summary>
    /// Whether three or more numbers that count are labels. If they could as well be values, it is an error.
    /// </summary>
    private static bool AreLabels(NumberTable table, string where, string what, FieldInput source)
    {
        if (source.Request.Range.Max < 2 || !source.FitsAsStored(table.Shape))
        {
            source.Note($"took {where} as {what}.");
            return true;
        }

        if (source.Domain is null)
        {
            throw source.Error(
                $"{where} may be data or {what}. Remove the numbering, or write data with decimals, as in 1.0."
            );
        }

        return false;
    }

    /// <summary>Whether one or two columns are headed by pandas' 0 and 1, or by their own size.</summary>
    private static bool HasNumberAsHeader(NumberTable table, FieldInput source)
    {
        NumberTable rest = table.WithoutTop;
        IEnumerable<(int Row, int Column)> below =
            from row in Enumerable.Range(0, rest.Rows)
            from column in Enumerable.Range(0, rest.Columns)
            select (row, column);
        bool numbers = table.Names.IsEmpty && table[0, 0] == 0 && table.TopCounts();
        bool size = table.IsBare(0, 0) && table[0, 0] == rest.Rows && (table.Columns == 1 || table[0, 1] == 2);
        if (!numbers && !size)
        {
            return false;
        }

        // A writer that gives one whole number no decimals gives the others none.
        bool standsOut =
            !below.Any(cell => rest.IsBare(cell.Row, cell.Column))
            || (size && below.All(cell => rest[cell.Row, cell.Column] < rest.Rows));
        if (!source.FitsAsStored(table.Shape))
        {
            return standsOut || (table.Columns == 2 && source.FitsAsStored(rest.Shape));
        }

        if (standsOut && table.Columns == 1 && source.Domain is null)
        {
            throw source.Error(
                Invariant($"line {table.FirstLine} is ambiguous: {table[0, 0]} may be the first value, or ")
                    + (numbers ? "the header that pandas gives a Series. " : "the number of values. ")
                    + Invariant($"If it is a value, write {table[0, 0]}.0; if not, remove the line. Or give --cells.")
            );
        }

        return false;
    }

    /// <summary>
    /// An empty row is spacing if the grid has no place for it, but pandas writes NaN in a column as "".
    /// </summary>
    private static void CheckEmptyRow(NumberTable table, FieldInput source)
    {
        if (table.EmptyRow is not { } empty)
        {
            return;
        }

        bool fits = source.FitsAsStored(table.Shape);
        bool quoted = table.Columns == 1 && empty.Text.Contains('"', StringComparison.Ordinal);
        if (quoted || (!fits && empty.Text.Length > 0))
        {
            throw source.Error(
                $"line {empty.Number} has only empty cells, which is how pandas writes NaN. "
                    + "Write the values that are missing."
            );
        }

        // Nothing else says how long the column should be.
        if (fits && source.Domain is null && table.Columns == 1)
        {
            source.Warn(
                $"passed over line {empty.Number}, which is empty. If a value is missing there, write it: the cells "
                    + "have moved."
            );
        }
    }

    /// <summary>Refuses what may be a list of points here, before anything suggests a size that would fit it.</summary>
    private static void CheckNarrow(NumberTable table, FieldInput source)
    {
        int dimension = source.Axes.Length;
        bool narrow =
            table.Columns == dimension + 1
                ? table.Rows > table.Columns
                : table.Columns is > 1 and <= MostColumnsOfPoints && table.Rows > 2 * table.Columns;
        if (narrow && dimension > 0 && source.Domain is null && !source.FitsAsStored(table.Shape))
        {
            throw source.Error(
                $"{table.Rows} rows of {table.Columns} values do not cut a box of this --size into cubes; the row "
                    + "is x. If some columns are coordinates, name them in a first line, as "
                    + $"{string.Join(',', "xyz"[..dimension].ToArray())},density."
            );
        }
    }
}
