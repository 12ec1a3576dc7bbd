using System.Runtime.CompilerServices;
using HeleShaw.Solver.Machine;
using static HeleShaw.Solver.Machine.Branchless;

namespace HeleShaw.Solver.Kernels;

/// <summary>
/// The cost of an offset, and the kernel 2^(−Bits) as Mantissa × 2^Exponent, a form that cannot underflow.
/// </summary>
internal readonly record struct CostEntry(double Bits, double Mantissa, double Exponent);

/// <summary>The cost of every offset up to a reach that grows on demand.</summary>
internal sealed unsafe class CostTable(Workspace workspace, Cost cost)
{
    private readonly Buffer<CostEntry> entries = new(workspace.Arena);
    private CostEntry* centre;
    private long lineLength;
    private int linesInPlane;

    public Cost Cost => cost;

    public int Reach { get; private set; } = -1;

    /// <summary>The entries of the offsets (dx, dy, ·), to be indexed by dz of either sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CostEntry* Line(int dx, int dy) => centre + (((Magnitude(dx) * linesInPlane) + Magnitude(dy)) * lineLength);

    public void Cover(int reach)
    {
        Layout layout = workspace.Layout;
        if (Math.Min(reach, layout.Nz - 1) <= Reach)
        {
            return;
        }

        Reach = Math.Min(reach + (reach / 8) + 1, layout.Nz - 1);
        int rx = Math.Min(Reach, layout.Nx - 1);
        int ry = Math.Min(Reach, layout.Ny - 1);
        lineLength = (2 * Reach) + 1;
        linesInPlane = ry + 1;
        centre = entries.Reserve((long)(rx + 1) * linesInPlane * lineLength) + Reach;
        workspace.Team.For(ry + 1, (dy, _) =>
        {
            for (int dx = 0; dx <= rx; dx++)
            {
                for (int dz = 0; dz <= Reach; dz++)
                {
                    double bits = cost.At((dx * dx) + (dy * dy) + ((double)dz * dz));
                    double whole = Math.Round(bits);
                    CostEntry* line = Line(dx, dy);
                    line[dz] = line[-dz] = new CostEntry(
                        bits,
                        double.IsFinite(bits) ? Math.Exp((whole - bits) * Cost.Ln2) : 0,
                        -whole
                    );
                }
            }
        });
    }
}
