using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Linear;

/// <summary>
/// One grid of the multigrid cycle: A x = (mass + leak) x + Σ link (x − neighbour), in single precision.
/// A leak is a link to a cell without pressure. All fields are 0 outside the region.
/// </summary>
internal sealed unsafe class Stencil
{
    private const int Width = Lanes.Packet;

    public Stencil(Workspace workspace, Layout layout)
    {
        Layout = layout;
        Region = new Region(layout, workspace.Team);
        Mass = workspace.Field<float>(layout);
        Sink = workspace.Field<float>(layout);
        Inverse = workspace.Field<float>(layout);
        Right = workspace.Field<float>(layout);
        X = workspace.Field<float>(layout);
        Spare = workspace.Field<float>(layout);
        LinkZ = workspace.Field<float>(layout);
        LinkY = layout.Ny > 1 ? workspace.Field<float>(layout) : null;
        LinkX = layout.Nx > 1 ? workspace.Field<float>(layout) : null;
    }

    public Layout Layout { get; }

    public Region Region { get; }

    public float* Mass { get; }

    /// <summary>Mass plus leak.</summary>
    public float* Sink { get; }

    /// <summary>One over the diagonal, or on a single line over the pivot; 0 on cells that are no unknowns.</summary>
    public float* Inverse { get; }

    /// <summary>The link from each cell to the next along an axis; null if the axis has one cell.</summary>
    public float* LinkX { get; }

    public float* LinkY { get; }

    public float* LinkZ { get; }

    public float* Right { get; }

    public float* X { get; }

    public float* Spare { get; }

    public void Clear()
    {
        Region.ForEach(segment =>
        {
            foreach (
                nint field in (ReadOnlySpan<nint>)
                    [
                        (nint)Mass,
                        (nint)Sink,
                        (nint)Inverse,
                        (nint)Right,
                        (nint)X,
                        (nint)Spare,
                        (nint)LinkX,
                        (nint)LinkY,
                        (nint)LinkZ,
                    ]
            )
            {
                new Span<float>((float*)field + segment.From, field == 0 ? 0 : segment.To - segment.From).Clear();
            }
        });
        Region.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Invert(Segment segment)
    {
        if (LinkY is null)
        {
            Factorize(segment);
            return;
        }

        for (int i = segment.From; i < segment.To; i += Width)
        {
            Vector256<float> sink = Vector256.Load(Sink + i);
            Vector256<float> diagonal = sink + Vector256.Load(LinkZ + i) + Vector256.Load(LinkZ + i - 1);
            diagonal += Vector256.Load(LinkY + i) + Vector256.Load(LinkY + i - Layout.Pitch);
            diagonal += LinkX is null ? default : Vector256.Load(LinkX + i) + Vector256.Load(LinkX + i - Layout.Plane);
            (Vector256.GreaterThan(sink, Vector256<float>.Zero) & (Vector256<float>.One / diagonal)).Store(Inverse + i);
        }
    }

    /// <summary>A damped Jacobi step from zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(Segment segment, float damping, float* result)
    {
        for (int i = segment.From; i < segment.To; i += Width)
        {
            (Vector256.Load(Right + i) * Vector256.Load(Inverse + i) * damping).Store(result + i);
        }
    }

    /// <summary>A damped Jacobi step from <paramref name="x"/>; with no damping given, the residual instead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Relax(Segment segment, float* x, float? damping, float* result)
    {
        float* linkX = LinkX;
        float* linkY = LinkY;
        float* linkZ = LinkZ;
        float* right = Right;
        float* sink = Sink;
        float* inverse = Inverse;
        nint pitch = Layout.Pitch;
        nint plane = Layout.Plane;
        bool step = damping.HasValue;
        Vector256<float> weight = Vector256.Create(damping.GetValueOrDefault());
        for (nint i = segment.From; i < segment.To; i += Width)
        {
            // Differences first: the mass term can be under the rounding error of the diagonal.
            Vector256<float> here = Vector256.Load(x + i);
            Vector256<float> rest =
                Vector256.Load(right + i) - (Vector256.Load(sink + i) * here) + Flow(linkZ + i, x + i, 1, here);
            rest += Flow(linkY + i, x + i, pitch, here);
            if (linkX is not null)
            {
                rest += Flow(linkX + i, x + i, plane, here);
            }

            (step ? here + (rest * Vector256.Load(inverse + i) * weight) : rest).Store(result + i);
        }
    }

    /// <summary>Solves exactly on a grid that is a single line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveLine(Segment segment)
    {
        double carried = 0;
        for (int i = segment.From; i < segment.To; i++)
        {
            carried += Right[i];
            X[i] = (float)(carried * Inverse[i]);
            carried *= 1.0 - Spare[i];
        }

        carried = 0;
        for (int i = segment.To - 1; i >= segment.From; i--)
        {
            carried = double.MultiplyAddEstimate(carried, 1.0 - Spare[i], X[i]);
            X[i] = (float)carried;
        }
    }

    /// <summary>
    /// Eliminates along a line, in a form with no cancellation. The spare field gets the share of its right-hand side
    /// that each cell does not pass on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factorize(Segment segment)
    {
        double drain = 0;
        for (int i = segment.From; i < segment.To; i++)
        {
            double sink = Sink[i] + drain;
            double pivot = Sink[i] > 0 ? 1 / (sink + LinkZ[i]) : 0;
            Inverse[i] = (float)pivot;
            Spare[i] = Sink[i] > 0 ? (float)(sink * pivot) : 1;
            drain = sink * LinkZ[i] * pivot;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Flow(float* link, float* x, nint stride, Vector256<float> here) =>
        (Vector256.Load(link) * (Vector256.Load(x + stride) - here))
        + (Vector256.Load(link - stride) * (Vector256.Load(x - stride) - here));
}
