namespace HeleShaw.Fields.Meshes;

/// <summary>Lines, triangles and quadrilaterals in space.</summary>
/// <param name="Points">x, y and z of each point.</param>
/// <param name="Corners">
/// <see cref="MostCorners"/> entries for each element: its points in order around it, and then −1.
/// </param>
internal sealed record Mesh(double[] Points, int[] Corners)
{
    public const int MostCorners = 4;

    /// <summary>The most points, and the most elements.</summary>
    public const int MaxCount = 1 << 24;

    public int Elements => Corners.Length / MostCorners;

    /// <summary>The mesh of the cells between these coordinates, along x or along x and y. x varies fastest.</summary>
    public static Mesh OfLattice(double[] x, double[] y)
    {
        var points = new double[3 * x.Length * y.Length];
        for (int point = 0; 3 * point < points.Length; point++)
        {
            points[3 * point] = x[point % x.Length];
            points[(3 * point) + 1] = y[point / x.Length];
        }

        int columns = x.Length - 1;
        var corners = new int[MostCorners * columns * Math.Max(1, y.Length - 1)];
        for (int element = 0; MostCorners * element < corners.Length; element++)
        {
            int low = element + (element / columns);
            ReadOnlySpan<int> around =
                y.Length == 1 ? [low, low + 1, -1, -1] : [low, low + 1, low + 1 + x.Length, low + x.Length];
            around.CopyTo(corners.AsSpan(MostCorners * element));
        }

        return new Mesh(points, corners);
    }

    public ReadOnlySpan<int> CornersOf(int element)
    {
        ReadOnlySpan<int> corners = Corners.AsSpan(MostCorners * element, MostCorners);
        return corners.IndexOf(-1) is >= 0 and int end ? corners[..end] : corners;
    }

    /// <summary>Empties the elements that are no part of the data, in place. The others keep their numbers.</summary>
    public void LeaveOut(Func<int, bool> isLeftOut)
    {
        foreach (int element in Enumerable.Range(0, Elements).Where(isLeftOut))
        {
            Corners.AsSpan(MostCorners * element, MostCorners).Fill(-1);
        }
    }

    /// <summary>0 for a vertex or an element that is left out, 1 for a line, and otherwise 2.</summary>
    public int DimensionOf(int element) => Math.Clamp(CornersOf(element).Length - 1, 0, 2);

    public double Coordinate(int point, int axis) => Points[(3 * point) + axis];
}
