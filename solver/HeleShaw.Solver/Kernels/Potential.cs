using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>
/// The scaling b of the kernel's columns, as log₂ b and as mantissa × 2^exponent. Products of such pairs have unlimited
/// range, so a kernel entry takes two multiplications and a shift: no exponential, and nothing stored.
/// </summary>
internal sealed unsafe class Potential(Workspace workspace)
{
    /// <summary>log₂ b; −∞ on cells that are no columns. Call <see cref="Split"/> after changing it.</summary>
    public double* Bits { get; } = workspace.Field(double.NegativeInfinity);

    public double* Mantissa { get; } = workspace.Field(1.0);

    public double* Exponent { get; } = workspace.Field(double.NegativeInfinity);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(int from, int to)
    {
        for (int i = from; i < to; i += Vector<double>.Count)
        {
            Vector<double> bits = Vector.Load(Bits + i);
            Vector<double> whole = Vector.Round(bits);
            Vector<double> fraction = Vector.ConditionalSelect(
                Vector.IsFinite(bits),
                bits - whole,
                Vector<double>.Zero
            );
            whole.Store(Exponent + i);
            (fraction == default ? PortableLanes.Of(1) : Lanes.Exp2(new PortableLanes(fraction))).Store(Mantissa + i);
        }
    }
}
