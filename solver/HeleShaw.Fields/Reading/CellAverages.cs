using HeleShaw.Fields.Workspaces;

namespace HeleShaw.Fields.Reading;

/// <summary>Reads any field file as one value for each cell of a domain.</summary>
internal static class CellAverages
{
    /// <summary>Returns the values in C order.</summary>
    /// <exception cref="InputException">The file cannot be read, or does not fit the domain.</exception>
    public static ImmutableArray<double> Read(string path, Domain domain, FieldRequest request)
    {
        var source = new FieldInput(path, request, domain);
        Field field = FieldFile.Read(source);
        ImmutableArray<int> cells = domain.Grid.Cells;
        string turned = source is { Request.Axes: { } order, UsedAxes: true }
            ? $" once the order {order.Letters} is applied"
            : "";
        return source.Fits(field.Shape)
            ? field.Values
            : throw new InputException(
                $"{path} has the shape {Field.Show(field.Shape)}{turned}, "
                    + $"but the grid has {Field.Show(cells)} cells. "
                    + Cure(Field.Squeeze(field.Shape), Field.Squeeze(cells), source)
            );
    }

    private static string Cure(ImmutableArray<int> shape, ImmutableArray<int> cells, FieldInput source) =>
        shape switch
        {
            _ when shape.Reverse().SequenceEqual(cells) || shape.Reverse().SequenceEqual(cells.Select(n => n + 1)) =>
                source is { Request.Axes: not null, UsedAxes: true }
                    ? "Check that order."
                    : $"Transpose it{(source.UsedAxes ? source.OrGiveAxes() : "")}: x is the first index of an array, "
                        + "the row of a table, and the width of a picture.",
            [int count] when count == cells.Aggregate(1, (product, n) => product * n) =>
                "The order of its values would be a guess. Reshape it so that the first index is x: in NumPy, with "
                    + "order='F' if x varies fastest.",
            _ when shape.Length == cells.Length + 1 =>
                "If it is a series, save it in a MAT, HDF5 or NPZ file beside a vector t, with one time for each "
                    + $"frame{FrameStack.OrGiveAxes(source)}.",
            _ when shape.SequenceEqual(cells.Select(n => n + 2)) =>
                "If it has a layer of ghost cells, remove that, or save its coordinates beside it.",
            _ => "Give one value for each cell of this grid. Columns of coordinates need a header, as x,y,density.",
        };
}
