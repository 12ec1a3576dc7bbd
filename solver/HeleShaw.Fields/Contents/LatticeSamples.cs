using HeleShaw.Fields.Meshes;

namespace HeleShaw.Fields.Contents;

/// <summary>Values on a lattice. Points, cells and values are all numbered with the first axis fastest.</summary>
/// <param name="Axes">The coordinates of its points along x, y and z.</param>
/// <param name="Unmapped">Refuses it for this reason, with the cure that suits its format.</param>
internal sealed record LatticeSamples(double[][] Axes, Func<string, InputException> Unmapped) : PlacedSamples
{
    // Of the extent along an axis: a rounding in single precision.
    private const double Straight = 2e-7;

    /// <summary>The cells that are no part of the data; null if there are none.</summary>
    public bool[]? HiddenCells { get; init; }

    /// <summary>Likewise for the values.</summary>
    public bool[]? HiddenValues { get; init; }

    public int[] PointShape => [.. Axes.Select(axis => axis.Length)];

    public int[] CellShape => [.. Axes.Select(axis => Math.Max(1, axis.Length - 1))];

    public int[] ValueShape => OnPoints ? PointShape : CellShape;

    public static double[] EvenAxis(double origin, double spacing, double first, int points) =>
        [.. Enumerable.Range(0, points).Select(i => origin + ((first + i) * spacing))];

    /// <summary>
    /// Axes that only count the points, for a lattice that is then put in its place by <see cref="At"/>.
    /// </summary>
    public static double[][] Counting(IEnumerable<int> points) => [.. points.Select(n => EvenAxis(0, 1, 0, n))];

    /// <summary>The index along an axis of a point, a cell or a value, given the shape that they make.</summary>
    public static int Index(int position, int[] shape, int axis) => position / Stride(shape, axis) % shape[axis];

    public static int Stride(int[] shape, int axis) =>
        axis switch
        {
            0 => 1,
            1 => shape[0],
            _ => shape[0] * shape[1],
        };

    public static int Count(int[] shape) => shape[0] * shape[1] * shape[2];

    /// <summary>Hides these cells, and the values that only they have or that lie on these points.</summary>
    public LatticeSamples Without(bool[] cells, bool[] points)
    {
        var used = new bool[points.Length];
        var hidden = new bool[cells.Length];
        int[] cellShape = CellShape;
        int[] pointShape = PointShape;
        int[] corners = [0];
        foreach (int axis in Enumerable.Range(0, 3).Where(axis => pointShape[axis] > 1))
        {
            corners = [.. corners, .. corners.Select(corner => corner + Stride(pointShape, axis))];
        }

        for (int cell = 0; cell < cells.Length; cell++)
        {
            int first = Renumber(cell, cellShape, pointShape, (_, index) => index);
            hidden[cell] = cells[cell];
            foreach (int corner in corners)
            {
                used[first + corner] |= !cells[cell];
                hidden[cell] |= points[first + corner];
            }
        }

        return this with
        {
            HiddenCells = hidden,
            HiddenValues = OnPoints ? [.. points.Select((gone, point) => gone || !used[point])] : hidden,
        };
    }

    /// <summary>The position in one shape of a position in another, whose index on each axis is mapped.</summary>
    public static int Renumber(int position, int[] from, int[] to, Func<int, int, int> map)
    {
        int result = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            result += map(axis, Index(position, from, axis)) * Stride(to, axis);
        }

        return result;
    }

    /// <summary>
    /// Moves each point to coordinates of its own. The result is a lattice if its lines run along the axes, in any
    /// order, and otherwise a mesh.
    /// </summary>
    /// <param name="coordinate">That of a point along an axis.</param>
    public PlacedSamples At(Func<int, int, double> coordinate)
    {
        int[] shape = PointShape;
        int[][] orders =
        [
            [0, 1, 2],
            [1, 0, 2],
            [0, 2, 1],
            [2, 0, 1],
            [1, 2, 0],
            [2, 1, 0],
        ];
        foreach (int[] order in orders)
        {
            double[] Line(int axis) =>
                [
                    .. Enumerable
                        .Range(0, shape[order[axis]])
                        .Select(i => coordinate(i * Stride(shape, order[axis]), axis)),
                ];
            double[][] axes = [Line(0), Line(1), Line(2)];
            double slack = Straight * axes.Max(axis => axis.Max() - axis.Min());
            bool IsStraight(int axis) =>
                Enumerable
                    .Range(0, Count(shape))
                    .All(point =>
                        Math.Abs(coordinate(point, axis) - axes[axis][Index(point, shape, order[axis])]) <= slack
                    );
            if (
                axes.All(axis => axis.Length == 1 || axis[0] != axis[^1])
                && IsStraight(0)
                && IsStraight(1)
                && IsStraight(2)
            )
            {
                return this with
                {
                    Axes = axes,
                    Values = Turn(Values, ValueShape, order),
                    HiddenValues = HiddenValues is null ? null : Turn(HiddenValues, ValueShape, order),
                    HiddenCells = HiddenCells is null ? null : Turn(HiddenCells, CellShape, order),
                };
            }
        }

        MeshSamples mesh = (this with { Axes = Counting(shape.OrderBy(n => n == 1)) }).ToMesh();
        for (int i = 0; i < mesh.Mesh.Points.Length; i++)
        {
            mesh.Mesh.Points[i] = coordinate(i / 3, i % 3);
        }

        return mesh;
    }

    public MeshSamples ToMesh()
    {
        if (Axes[2].Length > 1 || Axes[0].Length == 1)
        {
            throw Unmapped("the file is on a 3-D grid of its own");
        }

        if (Count(PointShape) > Mesh.MaxCount)
        {
            throw Unmapped($"the file has {Count(PointShape)} points to map, and the limit is {Mesh.MaxCount}");
        }

        var mesh = Mesh.OfLattice(Axes[0], Axes[1]);
        mesh.LeaveOut(cell => HiddenCells?[cell] == true);
        return new MeshSamples(mesh) { Values = Values, OnPoints = OnPoints };
    }

    /// <summary>Reorders the axes: the new axis k is the old axis order[k].</summary>
    private static T[] Turn<T>(T[] items, int[] shape, int[] order)
    {
        int[] turned = [.. order.Select(axis => shape[axis])];
        var result = new T[items.Length];
        for (int i = 0; i < items.Length; i++)
        {
            int position = 0;
            for (int axis = 0; axis < 3; axis++)
            {
                position += Index(i, shape, order[axis]) * Stride(turned, axis);
            }

            result[position] = items[i];
        }

        return result;
    }
}
