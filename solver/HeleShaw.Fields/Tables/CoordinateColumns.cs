using System.Globalization;
using System.Text.RegularExpressions;
using HeleShaw.Fields.Lattices;

namespace HeleShaw.Fields.Tables;

/// <summary>Reads a table with one row for each cell, and columns for its coordinates and its values.</summary>
internal static partial class CoordinateColumns
{
    /// <summary>Null if the header does not name coordinates.</summary>
    public static Field? Named(NumberTable table, FieldInput source)
    {
        int[] columns = OfAxes(table, source);
        if (columns.All(column => column < 0) || table.Columns == 1 || table.Rows == 1)
        {
            return null;
        }

        int missing = Array.IndexOf(columns, -1);
        if (missing < 0 && table.Columns > columns.Length)
        {
            return Read(table, columns, [.. columns.Select(table.AsCoordinates)], source);
        }

        if (missing < 0 && !source.FitsAsStored(table.Shape))
        {
            throw source.Error("the table has only coordinates. Add a column of values.");
        }

        // With x beside many columns of values, as in x,y1,y2, it is a margin.
        return missing >= 0 && ArrayChoice.Find(table.Names, source.Request) is not null
            ? throw source.Error(
                $"the table has no column for {"xyz"[source.Axes[missing]]}, but the domain is {source.Size.Length}-D. "
                    + "Give a field and a domain of the same dimension."
            )
            : null;
    }

    /// <summary>Null unless the first columns, or else the last, run through the points of a lattice.</summary>
    public static Field? Unnamed(NumberTable table, FieldInput source)
    {
        int dimension = source.Axes.Length;
        if (dimension == 1 && table.Rows == 2 && table.Columns > 2 && table.Names.IsEmpty)
        {
            table = table.Transposed;
        }

        if (dimension == 0 || table.Columns <= dimension || table.Rows < 2)
        {
            return null;
        }

        int? named = ArrayChoice.FindAmongFields(table.Names, source.Request);
        var lattices =
            from start in new[] { 0, table.Columns - dimension }
            let columns = Enumerable.Range(start, dimension).ToArray()
            where !columns.Any(column => column == named)
            let axes = Array.ConvertAll(columns, table.AsCoordinates)
            let centres = axes.Index().All(axis => axis.Item.AreCentresFrom(source.Start(source.Axes[axis.Index])))
            let points = axes.Aggregate(1L, (product, axis) => product * axis.Count)
            where
                axes.All(axis => axis.IsEven)
                && (
                    points == table.Rows
                    || (centres && dimension > 1 && points > table.Rows && table.Rows > table.Columns)
                )

            // A table that fits as it is stays data, unless its columns are unmistakable.
            where
                source.FitsAsStored(table.Shape)
                    ? centres && dimension > 1 && points == table.Rows
                    : centres || start == 0
            orderby centres descending
            select (Columns: columns, Axes: axes);
        if (lattices.ToArray() is not [var lattice, ..])
        {
            return null;
        }

        IEnumerable<string> taken = lattice.Columns.Select(
            (column, i) => $"column {column + 1} as {"xyz"[source.Axes[i]]}"
        );
        source.Note($"took {string.Join(" and ", taken)}.");
        return Read(table, lattice.Columns, lattice.Axes, source);
    }

    /// <summary>Reads the values beside the given columns of coordinates.</summary>
    public static Field Read(NumberTable table, int[] columns, Coordinates[] axes, FieldInput source)
    {
        Placement[] placements = [.. axes.Select((axis, i) => axis.InTable(source, source.Axes[i]))];
        int values = ValueColumn(table, columns, source);
        int clock = table.Names.ToList().FindIndex(TimeChoice.IsTime);
        if (clock < 0 || clock == values)
        {
            return Placement.Gather(placements, table.Rows, row => table[row, values], source);
        }

        int[] rows = TimeChoice.Keep([.. Enumerable.Range(0, table.Rows)], row => table[row, clock], source);
        TimeChoice.Check(table[rows[0], clock], source);
        Placement[] atTime = [.. placements.Select(axis => axis with { Coordinate = i => axis.Coordinate(rows[i]) })];
        return Placement.Gather(atTime, rows.Length, i => table[rows[i], values], source);
    }

    /// <summary>The column of the field, among those that are not coordinates.</summary>
    public static int ValueColumn(NumberTable table, int[] coordinates, FieldInput source)
    {
        string NameOf(int column) =>
            table.Names.IsEmpty ? (column + 1).ToString(CultureInfo.InvariantCulture) : table.Names[column];

        // ParaView gives three coordinates in any dimension, and gnuplot calls the value y or z.
        int[] others = [.. Enumerable.Range(0, table.Columns).Except(coordinates)];
        int[] candidates =
            others.Length == 1 || source.Request.Array is not null
                ? others
                : [.. others.Where(column => AxisOf(NameOf(column)) < 0)];
        string[] names = [.. candidates.Select(NameOf)];
        int chosen = ArrayChoice.Pick(names, "column", source);
        if (others.Length > 1)
        {
            ArrayChoice.Announce(names[chosen], "column", source);
        }

        return candidates[chosen];
    }

    /// <summary>
    /// The column of each axis, or −1. Coordinates come before cell numbers, which are called i, j and k.
    /// </summary>
    public static int[] OfAxes(NumberTable table, FieldInput source) =>
        [
            .. source.Axes.Select(axis =>
                Enumerable
                    .Range(0, table.Names.Length)
                    .Where(column => AxisOf(table.Names[column]) == axis)
                    .OrderBy(column => AxisName().Match(table.Names[column]).Groups["number"].Success)
                    .FirstOrDefault(-1)
            ),
        ];

    /// <summary>The axis whose coordinate has this name, or −1.</summary>
    public static int AxisOf(string name) =>
        AxisName().Match(name) is { Success: true } match
            ? "xyzijk012".IndexOf(match.Groups["axis"].Value, StringComparison.OrdinalIgnoreCase) % 3
            : -1;

    [GeneratedRegex(
        """
            ^( (?<axis>[xyz]) [ _-]? (c|cent(er|re)|coord(inate)?|pos(ition)?)?
             | (points|coordinates|coords|cell\ ?cent(er|re)s?) [:_\ ]? (?<axis>[xyz012])
             | (?<number> (?<axis>[ijk]) | i(?<axis>[xyz]) | structured\ coordinates[:_](?<axis>[012]) ) )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex AxisName();
}
