using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>
/// A plane that lies above the potential on a block of cells: its height at the block's centre, and its slopes.
/// </summary>
internal readonly record struct Bound(double Height, double X, double Y, double Z);

/// <summary>
/// Upper bounds of a potential on nested blocks, by which a search rules out whole blocks. They are planes, not
/// constants, because the potential's slope grows with the distance that mass moves, and constant bounds would loosen
/// with it.
/// </summary>
internal sealed unsafe class BoundTree
{
    public const int LeafShift = 2;
    public const int LeafSide = 1 << LeafShift;
    private readonly Workspace workspace;

    public BoundTree(Workspace workspace)
    {
        this.workspace = workspace;
        Layout layout = workspace.Layout;
        List<Tier> tiers = [];
        do
        {
            tiers.Add(new Tier(layout, LeafShift + tiers.Count, workspace.Arena));
        } while (tiers[^1].Nz > 1);
        Tiers = [.. tiers];
    }

    /// <summary>From the leaves to the single root.</summary>
    public Tier[] Tiers { get; }

    /// <summary>The potential's maximum.</summary>
    public double Highest { get; private set; }

    /// <summary>Bounds a potential that is −∞ on the cells that do not count.</summary>
    public void Build(double* potential, double highest)
    {
        Highest = highest;
        for (int depth = 0; depth < Tiers.Length; depth++)
        {
            Tier tier = Tiers[depth];
            Tier? finer = depth > 0 ? Tiers[depth - 1] : null;
            int lines = tier.Nx * tier.Ny;
            int group = Math.Max(1, 256 / tier.Nz);
            workspace.Team.For((lines + group - 1) / group, (item, _) =>
            {
                for (int line = item * group; line < Math.Min(lines, (item + 1) * group); line++)
                {
                    for (int x = line / tier.Ny, y = line % tier.Ny, z = 0; z < tier.Nz; z++)
                    {
                        *tier.At(x, y, z) = finer is null ? Fit(potential, tier, x, y, z) : Merge(finer, x, y, z);
                    }
                }
            });
        }
    }

    // Any slopes give a valid bound once the height is raised to fit; these come from the differences across the block.
    private Bound Fit(double* potential, Tier leaves, int bx, int by, int bz)
    {
        Layout layout = workspace.Layout;
        double* corner = potential + layout.Index(bx * LeafSide, by * LeafSide, bz * LeafSide);
        int nx = Math.Min(LeafSide, layout.Nx - (bx * LeafSide));
        int ny = Math.Min(LeafSide, layout.Ny - (by * LeafSide));
        double* middle = corner + layout.Index(nx / 2, ny / 2, LeafSide / 2);
        double gx = Slope(middle - (nx / 2 * layout.Plane), layout.Plane, nx);
        double gy = Slope(middle - (ny / 2 * layout.Pitch), layout.Pitch, ny);
        double gz = Slope(middle - (LeafSide / 2), 1, LeafSide);
        double height = double.NegativeInfinity;
        for (int x = 0; x < nx; x++)
        {
            for (int y = 0; y < ny; y++)
            {
                double* line = corner + layout.Index(x, y, 0);
                double top = double.MaxNative(
                    double.MaxNative(line[0], line[1] - gz),
                    double.MaxNative(line[2] - (2 * gz), line[3] - (3 * gz))
                );
                height = double.MaxNative(height, top - (gx * x) - (gy * y));
            }
        }

        return new Bound(height + (gx * leaves.HalfX) + (gy * leaves.HalfY) + (gz * leaves.Half), gx, gy, gz);
    }

    private static double Slope(double* first, int stride, int count)
    {
        int low = 0;
        int high = count - 1;
        while (low < high && double.IsNegativeInfinity(first[low * stride]))
        {
            low++;
        }

        while (low < high && double.IsNegativeInfinity(first[high * stride]))
        {
            high--;
        }

        return low < high ? (first[high * stride] - first[low * stride]) / (high - low) : 0;
    }

    private static Bound Merge(Tier finer, int bx, int by, int bz)
    {
        Span<(Bound Plane, int Corner)> children = stackalloc (Bound, int)[8];
        int count = 0;
        double gx = 0;
        double gy = 0;
        double gz = 0;
        for (int corner = 0; corner < (finer.Nx > 1 ? 8 : 4); corner++)
        {
            int x = (2 * bx) + (corner >> 2);
            int y = (2 * by) + ((corner >> 1) & 1);
            int z = (2 * bz) + (corner & 1);
            if (
                x < finer.Nx
                && y < finer.Ny
                && z < finer.Nz
                && *finer.At(x, y, z) is { Height: > double.NegativeInfinity } child
            )
            {
                children[count++] = (child, corner);
                gx = gx + child.X;
                gy = gy + child.Y;
                gz = gz + child.Z;
            }
        }

        double share = 1.0 / Math.Max(1, count);
        double height = double.NegativeInfinity;
        gx = gx * share;
        gy = gy * share;
        gz = gz * share;
        foreach ((Bound child, int corner) in children[..count])
        {
            double tilt =
                (Math.Abs(child.X - gx) * finer.HalfX)
                + (Math.Abs(child.Y - gy) * finer.HalfY)
                + (Math.Abs(child.Z - gz) * finer.Half);
            double rise =
                finer.Side
                * ((gx * ((corner >> 2) - 0.5)) + (gy * (((corner >> 1) & 1) - 0.5)) + (gz * ((corner & 1) - 0.5)));
            height = Math.Max(height, child.Height + tilt - rise);
        }

        return new Bound(height, gx, gy, gz);
    }

    /// <summary>The blocks of one size.</summary>
    internal sealed class Tier
    {
        private readonly Bound* bounds;

        public Tier(Layout layout, int shift, Arena arena)
        {
            Shift = shift;
            Side = 1 << shift;
            Nx = ((layout.Nx - 1) >> shift) + 1;
            Ny = ((layout.Ny - 1) >> shift) + 1;
            Nz = ((layout.Nz - 1) >> shift) + 1;
            Half = (Side - 1) / 2.0;
            HalfX = layout.Nx > 1 ? Half : 0;
            HalfY = layout.Ny > 1 ? Half : 0;
            bounds = arena.Allocate<Bound>((long)Nx * Ny * Nz);
        }

        public int Shift { get; }

        public int Side { get; }

        public int Nx { get; }

        public int Ny { get; }

        public int Nz { get; }

        /// <summary>
        /// The distance from a block's centre to its outer cells along z; 0 along an axis with a single cell.
        /// </summary>
        public double Half { get; }

        public double HalfX { get; }

        public double HalfY { get; }

        public Bound* At(int x, int y, int z) => bounds + (((x * Ny) + y) * Nz) + z;
    }
}
