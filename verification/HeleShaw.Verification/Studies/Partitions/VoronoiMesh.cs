using System.Numerics;

namespace HeleShaw.Verification.Studies.Partitions;

internal enum MeshKind
{
    /// <summary>Sites drawn evenly and independently.</summary>
    Random,

    /// <summary>The same sites, moved to their cells' centroids several times: even, and with no axes.</summary>
    Relaxed,

    /// <summary>Sites that crowd towards the origin, where cells are a ninth of those at the far corner.</summary>
    Graded,
}

/// <summary>The Voronoi cells of random sites, on the rectangle of a 2-D grid and as many as it has.</summary>
internal sealed class VoronoiMesh
{
    private const int Relaxations = 8;

    private readonly Grid grid;
    private readonly Complex[] sites;
    private readonly List<int>[] bins;

    private VoronoiMesh(Grid grid, Complex[] sites)
    {
        this.grid = grid;
        this.sites = sites;
        bins = [.. sites.Select(_ => new List<int>())];
        foreach ((int index, Complex site) in sites.Index())
        {
            bins[(Bin(site.Real, 0) * grid.Cells[1]) + Bin(site.Imaginary, 1)].Add(index);
        }

        Cells = [.. sites.Select((_, index) => CellOf(index))];
    }

    public IReadOnlyList<Polygon> Cells { get; }

    public static VoronoiMesh Draw(MeshKind kind, Grid grid)
    {
        // Not the run's seed, so that a study's numbers change only when the solver does.
        var random = new Random(1);
        double Along(int axis)
        {
            double share = random.NextDouble();
            return grid.Size[axis] * (kind == MeshKind.Graded ? share * (1 + share) / 2 : share);
        }

        var mesh = new VoronoiMesh(
            grid,
            [.. Enumerable.Range(0, grid.CellCount).Select(_ => new Complex(Along(0), Along(1)))]
        );
        for (int k = 0; kind == MeshKind.Relaxed && k < Relaxations; k++)
        {
            mesh = new VoronoiMesh(grid, [.. mesh.Cells.Select(cell => cell.Centroid)]);
        }

        return mesh;
    }

    /// <summary>The cells, each with its centroid for a point.</summary>
    public Partition ToPartition() =>
        new(
            [.. Cells.Select(cell => cell.Centroid).Select(point => (double[])[point.Real, point.Imaginary])],
            [.. Cells.Select(cell => cell.Area)]
        );

    /// <summary>The cell that holds a point of the rectangle.</summary>
    public int Locate(Complex point)
    {
        int nearest = 0;
        double least = double.PositiveInfinity;
        for (int ring = 0; (ring - 1) * grid.Spacing < least; ring++)
        {
            foreach (int site in Ring(point, ring))
            {
                double distance = (sites[site] - point).Magnitude;
                nearest = distance < least ? site : nearest;
                least = Math.Min(least, distance);
            }
        }

        return nearest;
    }

    /// <summary>
    /// Cuts the rectangle by ever farther rivals. One over twice as far as every corner cuts nothing.
    /// </summary>
    private Polygon CellOf(int index)
    {
        Complex site = sites[index];
        var cell = Polygon.Rectangle(grid.Size[0], grid.Size[1]);
        double reach = double.PositiveInfinity;
        for (int ring = 0; (ring - 1) * grid.Spacing < 2 * reach; ring++)
        {
            foreach (int rival in Ring(site, ring))
            {
                cell = rival == index ? cell : cell.NearerTo(site, sites[rival]);
            }

            reach = 0;
            foreach (Complex corner in cell.Corners)
            {
                reach = Math.Max(reach, (corner - site).Magnitude);
            }
        }

        return cell;
    }

    /// <summary>
    /// The sites in the grid's cells that lie a given number of steps, diagonal ones too, from a point's.
    /// </summary>
    private IEnumerable<int> Ring(Complex point, int ring)
    {
        int x = Bin(point.Real, 0);
        int y = Bin(point.Imaginary, 1);
        for (int i = Math.Max(0, x - ring); i <= Math.Min(grid.Cells[0] - 1, x + ring); i++)
        {
            for (int j = y - ring; j <= y + ring; j += Math.Abs(i - x) == ring ? 1 : 2 * ring)
            {
                for (int k = 0; j >= 0 && j < grid.Cells[1] && k < bins[(i * grid.Cells[1]) + j].Count; k++)
                {
                    yield return bins[(i * grid.Cells[1]) + j][k];
                }
            }
        }
    }

    private int Bin(double coordinate, int axis) => Math.Min((int)(coordinate / grid.Spacing), grid.Cells[axis] - 1);
}
