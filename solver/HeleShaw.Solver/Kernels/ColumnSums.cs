using System.Numerics;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>
/// log₂ Σᵢ aᵢ exp(−cᵢⱼ/ε) for chosen columns j, each to full relative accuracy. The cost is symmetric, so this is
/// the same kernel with the rows' scaling a as its potential.
/// </summary>
internal sealed unsafe class ColumnSums(Workspace parent) : IDisposable
{
    private readonly Workspace workspace = new(parent.Layout, parent.Team, parent.Instructions);
    private Kernel? transposed;

    /// <param name="kernel">A kernel that has just been applied.</param>
    /// <param name="walls">Solid walls, if any.</param>
    /// <param name="chosen">Which columns.</param>
    /// <param name="floor">A sum below this is only known to be below it.</param>
    public void Compute(Kernel kernel, Sightlines? walls, Func<int, bool> chosen, double floor)
    {
        double* marks = workspace.Field(double.NegativeInfinity);
        workspace.ForCells(
            (from, to) =>
            {
                for (int i = from; i < to; i++)
                {
                    marks[i] = chosen(i) ? 0 : double.NegativeInfinity;
                }
            }
        );
        transposed = new Kernel(workspace, new Rows(workspace, marks), kernel.Costs, walls);
        double* bits = transposed.Potential.Bits;
        ForEachRow(kernel, (cell, row) => bits[cell] = Math.Log2(kernel.Sent[row]) - kernel.RowBits[row]);
        transposed.Update(kernel.Depth, 0, certify: true, floor);
        transposed.Apply(null, default, null);
    }

    /// <summary>Calls <paramref name="take"/> with each chosen column's position and sum.</summary>
    public void ForEach(Action<int, double> take) =>
        ForEachRow(transposed!, (cell, row) => take(cell, transposed!.RowBits[row]));

    public void Dispose() => workspace.Dispose();

    private void ForEachRow(Kernel kernel, Action<int, int> visit) =>
        workspace.Team.For(kernel.Rows.Slabs.Length, (k, _) =>
        {
            for (int p = kernel.Rows.Slabs[k].First; p < kernel.Rows.Slabs[k].End; p++)
            {
                Packet packet = kernel.Rows.Packets[p];
                for (uint lanes = packet.Active; lanes != 0; lanes &= lanes - 1)
                {
                    int lane = BitOperations.TrailingZeroCount(lanes);
                    visit(packet.Index + lane, (p * Lanes.Packet) + lane);
                }
            }
        });
}
