namespace HeleShaw.Fields.Meshes;

/// <summary>
/// The integrals of a function on a mesh over the cells of a domain, whose obstacles are the mesh's holes.
/// </summary>
internal sealed class MeshAverages
{
    // An open cell is at least half free of obstacles. The rest is room for a mesh's straight edges on a curved one.
    private const double LeastCoverAtRim = 0.25;

    private const double MostCoverTolerance = 0.01;

    private readonly FittedMesh mesh;
    private readonly Domain domain;
    private readonly int rows;
    private readonly double tolerance;
    private readonly double[] integral;
    private readonly double[] covered;
    private readonly List<Piece> onRim = [];

    /// <param name="mesh">A mesh in the domain's box.</param>
    /// <param name="domain">The cells.</param>
    /// <param name="value">The value on an element at one of its points.</param>
    public MeshAverages(FittedMesh mesh, Domain domain, Func<int, int, double> value)
    {
        this.mesh = mesh;
        this.domain = domain;
        Grid grid = domain.Grid;
        rows = grid.CellCount / grid.Cells[0];

        // Rounded coordinates open cracks at hanging nodes.
        tolerance = Math.Min(MostCoverTolerance, FittedMesh.Tolerance * grid.Cells.Max());
        integral = new double[grid.CellCount];
        covered = new double[grid.CellCount];
        mesh.Cut(value, Add);
        if (Array.FindIndex(covered, cover => cover > 1 + tolerance) is >= 0 and int twice)
        {
            throw mesh.Overlap($" in the cell at {mesh.CentreOf(twice)}");
        }
    }

    /// <summary>The share of each cell that the mesh leaves out.</summary>
    public double[] Holes() => Array.ConvertAll(covered, cover => Math.Max(0, 1 - cover));

    /// <summary>The mean over the part of each cell that the mesh covers, and 0 on blocked cells.</summary>
    public double[] Means()
    {
        RequireCover();
        return [.. integral.Select((sum, cell) => domain.Obstacles[cell] ? 0 : sum / covered[cell])];
    }

    /// <summary>The integral over each cell, over the cell's volume. They add up to the mesh's mass.</summary>
    public double[] Densities()
    {
        RequireCover();
        return integral;
    }

    /// <summary>
    /// As <see cref="Densities"/>, but where the rim of a hole runs through a blocked cell, the mass in that cell goes
    /// to the nearest open one, which is on the same side of a wall. Mass further inside an obstacle stays there.
    /// </summary>
    public double[] DensitiesOnOpenCells()
    {
        double[] density = [.. Densities()];
        foreach (IGrouping<int, Piece> cell in onRim.GroupBy(piece => piece.Cell))
        {
            if (Around(cell.Key).Any(near => covered[near] < 1 - tolerance))
            {
                density[cell.Key] = 0;
                foreach (Piece piece in cell)
                {
                    int open = Around(cell.Key)
                        .Where(near => !domain.Obstacles[near])
                        .MinBy(near => SquaredDistance(near, piece.Centroid));
                    density[open] += piece.Integral;
                }
            }
        }

        return density;
    }

    private void Add(in Piece piece)
    {
        integral[piece.Cell] += piece.Integral;
        covered[piece.Cell] += piece.Area;
        if (domain.Obstacles[piece.Cell] && Around(piece.Cell).Any(near => !domain.Obstacles[near]))
        {
            onRim.Add(piece);
        }
    }

    private void RequireCover()
    {
        bool IsLeftOut(int cell) =>
            !domain.Obstacles[cell]
            && covered[cell] < 1 - tolerance
            && (covered[cell] < LeastCoverAtRim || !Around(cell).Any(near => domain.Obstacles[near]));

        int[] missing = [.. Enumerable.Range(0, covered.Length).Where(IsLeftOut)];
        if (missing.Length > 0)
        {
            double share = missing.Sum(cell => 1 - covered[cell]) / covered.Length;
            throw mesh.Error(
                Invariant($"the mesh leaves out {100 * share:G3}% of the domain, in {missing.Length} of its cells, ")
                    + $"most of all at {mesh.CentreOf(missing.MinBy(cell => covered[cell]))}. {mesh.Extents} Mesh all "
                    + "of "
                    + "it, also where the "
                    + "density is 0: a hole must be one of the domain's obstacles."
            );
        }
    }

    /// <summary>A cell and those that touch it.</summary>
    private IEnumerable<int> Around(int cell)
    {
        (int column, int row) = Math.DivRem(cell, rows);
        for (int i = Math.Max(column - 1, 0); i <= Math.Min(column + 1, domain.Grid.Cells[0] - 1); i++)
        {
            for (int j = Math.Max(row - 1, 0); j <= Math.Min(row + 1, rows - 1); j++)
            {
                yield return (i * rows) + j;
            }
        }
    }

    private double SquaredDistance(int cell, Vertex point)
    {
        Vertex gap = new Vertex((cell / rows) + 0.5, (cell % rows) + 0.5) - point;
        return (gap.X * gap.X) + (gap.Y * gap.Y);
    }
}
