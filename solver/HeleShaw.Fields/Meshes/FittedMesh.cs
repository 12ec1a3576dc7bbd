namespace HeleShaw.Fields.Meshes;

/// <summary>A mesh that is known to lie in a grid's box, seen in units of its cells. A line is one cell high.</summary>
internal sealed class FittedMesh
{
    /// <summary>Of the box's longest side: what coordinates printed with six digits can be off by.</summary>
    public const double Tolerance = 1e-5;

    private readonly Mesh mesh;
    private readonly Grid grid;
    private readonly string path;
    private readonly double[] start;
    private readonly double[] low = [double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity];
    private readonly double[] high = [double.NegativeInfinity, double.NegativeInfinity, double.NegativeInfinity];
    private readonly double[] origin = new double[2];
    private readonly double[] scale = new double[2];

    /// <param name="mesh">In the file's coordinates.</param>
    /// <param name="grid">The cells.</param>
    /// <param name="path">The file.</param>
    /// <param name="corner">The box's lower corner in those coordinates; null or empty for 0.</param>
    /// <exception cref="InputException">The mesh is of another dimension or domain.</exception>
    public FittedMesh(Mesh mesh, Grid grid, string path, IReadOnlyList<double>? corner = null)
    {
        this.mesh = mesh;
        this.grid = grid;
        this.path = path;
        start = [.. corner ?? [], 0, 0, 0];
        int dimension = Enumerable.Range(0, mesh.Elements).Select(mesh.DimensionOf).DefaultIfEmpty().Max();
        if (dimension != grid.Dimension)
        {
            string[] kinds = ["only points", "lines", "triangles or quadrilaterals"];
            throw Error(
                $"the mesh has {kinds[dimension]}, but the domain is {grid.Dimension}-D. Give a mesh of this domain."
            );
        }

        Measure();
        double slack = Tolerance * grid.Size.Max();
        RequireInside(slack);

        // Stretching the mesh by its rounding puts its sides on the box's, so that no mass falls outside.
        for (int axis = 0; axis < dimension; axis++)
        {
            origin[axis] = Math.Abs(low[axis] - start[axis]) <= slack ? low[axis] : start[axis];
            double end = Math.Abs(high[axis] - End(axis)) <= slack ? high[axis] : End(axis);
            scale[axis] = grid.Cells[axis] / (end - origin[axis]);
        }
    }

    /// <summary>Told of a piece of an element.</summary>
    public delegate void Visitor(in Piece piece);

    /// <summary>Its extent and the domain's, as a sentence.</summary>
    public string Extents =>
        $"The mesh spans {Box(axis => low[axis], axis => high[axis])}, and the domain "
        + $"{Box(axis => start[axis], End)}.";

    private IEnumerable<int> Axes => Enumerable.Range(0, grid.Dimension);

    /// <summary>Those of the domain's dimension. FreeFEM and Gmsh also write the lines of the boundary.</summary>
    private IEnumerable<int> Elements =>
        Enumerable.Range(0, mesh.Elements).Where(element => mesh.DimensionOf(element) == grid.Dimension);

    /// <summary>Cuts a function into the pieces of its elements in the grid's cells.</summary>
    /// <param name="value">The value on an element at one of its points.</param>
    /// <param name="visit">Told of each piece.</param>
    public void Cut(Func<int, int, double> value, Visitor visit)
    {
        var overlay = new Overlay(grid.Cells[0], grid.CellCount / grid.Cells[0]);
        Span<Vertex> corners = stackalloc Vertex[Mesh.MostCorners];
        Span<double> values = stackalloc double[Mesh.MostCorners];
        double area = 0;
        foreach (int element in Elements)
        {
            int count = Load(element, value, corners, values);
            int dent = count == 4 ? Dent(corners, element) : -1;
            if (dent < 0)
            {
                Visit(corners[..count], values[..count]);
                continue;
            }

            // Bilinear coordinates fold over on a quadrilateral with a dent, so it is taken as two triangles.
            int opposite = (dent + 2) % 4;
            for (int side = (dent + 1) % 2; side < 4; side += 2)
            {
                Visit(
                    [corners[dent], corners[side], corners[opposite]],
                    [values[dent], values[side], values[opposite]]
                );
            }
        }

        void Visit(ReadOnlySpan<Vertex> polygon, ReadOnlySpan<double> atCorners)
        {
            foreach (ref readonly Piece piece in overlay.Cut(polygon, atCorners))
            {
                area += piece.Area;
                visit(piece);
            }

            // Stops a tangled mesh early, whose every element may meet every cell.
            if (area > 2.0 * grid.CellCount)
            {
                throw Overlap("");
            }
        }
    }

    /// <summary>The centre of a cell, as "(x, y)".</summary>
    public string CentreOf(int cell) => Place(axis => start[axis] + grid.Center(cell, axis));

    public InputException Overlap(string where) =>
        Error(
            $"the mesh's elements overlap{where}. Write each element once, for one time, and check the numbering of "
                + "its points, which starts at 0."
        );

    public InputException Error(string problem) => new($"{path}: {problem}");

    private int Load(int element, Func<int, int, double> value, Span<Vertex> corners, Span<double> values)
    {
        ReadOnlySpan<int> points = mesh.CornersOf(element);
        for (int i = 0; i < points.Length; i++)
        {
            corners[i] = new Vertex(
                (mesh.Coordinate(points[i], 0) - origin[0]) * scale[0],
                (mesh.Coordinate(points[i], 1) - origin[1]) * scale[1]
            );
            values[i] = value(element, points[i]);
            if (!double.IsFinite(values[i]))
            {
                throw Error(
                    Invariant(
                        $"the value on element {element}, at {Place(points[i])}, is {values[i]}; each must be finite. "
                    ) + "The program that wrote it has diverged, or left a value out."
                );
            }
        }

        if (points.Length > 2)
        {
            return points.Length;
        }

        corners[2] = corners[1] with { Y = 1 };
        corners[3] = corners[0] with { Y = 1 };
        values[2] = values[1];
        values[3] = values[0];
        return 4;
    }

    /// <summary>The corner of a quadrilateral that turns the other way than the rest, or −1 if it is convex.</summary>
    private int Dent(ReadOnlySpan<Vertex> corners, int element)
    {
        bool clockwise = (corners[2] - corners[0]).Cross(corners[3] - corners[1]) < 0;
        int dent = -1;
        for (int i = 0; i < 4; i++)
        {
            double turn = (corners[i] - corners[(i + 3) % 4]).Cross(corners[(i + 1) % 4] - corners[i]);
            if (clockwise ? turn > 0 : turn < 0)
            {
                dent =
                    dent < 0
                        ? i
                        : throw Error(
                            $"the sides of element {element}, at {Place(mesh.CornersOf(element)[0])}, cross. List a "
                                + "quadrilateral's points in order around it."
                        );
            }
        }

        return dent;
    }

    private void Measure()
    {
        foreach (int element in Elements)
        {
            foreach (int point in mesh.CornersOf(element))
            {
                for (int axis = 0; axis < 3; axis++)
                {
                    double coordinate = mesh.Coordinate(point, axis);
                    if (!double.IsFinite(coordinate))
                    {
                        throw Error(
                            Invariant(
                                $"{"xyz"[axis]} of point {point} is {coordinate}; each coordinate must be finite."
                            )
                        );
                    }

                    low[axis] = Math.Min(low[axis], coordinate);
                    high[axis] = Math.Max(high[axis], coordinate);
                }
            }
        }
    }

    private void RequireInside(double slack)
    {
        for (int axis = grid.Dimension; axis < 3; axis++)
        {
            if (high[axis] - low[axis] > slack)
            {
                throw Error(
                    Invariant($"the mesh runs from {low[axis]:G6} to {high[axis]:G6} along {"xyz"[axis]}, ")
                        + $"which a {grid.Dimension}-D domain does not have. Write {"xyz"[axis]} = 0 for every point."
                );
            }
        }

        if (Axes.All(axis => low[axis] >= start[axis] - slack && high[axis] <= End(axis) + slack))
        {
            return;
        }

        bool HasSides(Func<int, int> order) =>
            Axes.All(axis => Math.Abs(high[axis] - low[axis] - grid.Size[order(axis)]) <= slack);
        string cure = grid switch
        {
            _ when HasSides(axis => axis) =>
                "Move its lower corner to the domain's, or give a scenario's domain that origin.",
            _ when HasSides(axis => grid.Dimension - 1 - axis) => "It is transposed: swap x and y.",
            _ => "Solve on this domain, in its units.",
        };
        throw Error($"the mesh is of another domain. {Extents} {cure}");
    }

    private double End(int axis) => start[axis] + grid.Size[axis];

    private string Place(Func<int, double> coordinate) =>
        $"({string.Join(", ", Axes.Select(axis => Invariant($"{coordinate(axis):G6}")))})";

    private string Place(int point) => Place(axis => mesh.Coordinate(point, axis));

    private string Box(Func<int, double> from, Func<int, double> to) =>
        string.Join(" × ", Axes.Select(axis => Invariant($"[{from(axis):G6}, {to(axis):G6}]")));
}
