using HeleShaw.Solver;
using HeleShaw.Verification;

namespace HeleShaw.Scenarios.Fields;

/// <summary>Reads any field file as one value for each cell of a domain.</summary>
internal static class CellAverages
{
    /// <summary>The endings under which to look for a field. The content decides how it is read.</summary>
    public static ImmutableArray<string> Extensions { get; } =
    [".npy", ".npz", ".csv", ".tsv", ".txt", ".dat", ".vtu", ".vtk", ".vti", ".png"];

    /// <summary>Returns the values in C order.</summary>
    /// <exception cref="InputException">The file cannot be read, or does not fit the domain.</exception>
    public static ImmutableArray<double> Read(string path, Domain domain, FieldRequest request)
    {
        int[] expected = [.. domain.Grid.Cells.Where(n => n != 1).DefaultIfEmpty(1)];
        Field field = FieldFile.Read(path, request.Range.Max, expected.Length, request.Range.Min);
        return field.Squeezed.SequenceEqual(expected)
            ? field.Values
            : throw new InputException(
                $"{path} has the shape [{string.Join(", ", field.Shape)}], but the grid has "
                    + $"[{string.Join(", ", domain.Grid.Cells)}] cells. The first index is x."
            );
    }
}
