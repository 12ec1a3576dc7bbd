using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Linear;

/// <summary>The transfers between a stencil and the one whose cells join 2 × 2 × 2 of its own.</summary>
internal sealed unsafe class Aggregation(Stencil fine, Stencil coarse)
{
    // Halving would move the front outwards by half a cell on every grid, and the cycle would overshoot more with each.
    private const float LeakShare = 0.75f;
    private readonly (int First, int End)[] extents = new (int, int)[coarse.Layout.Nx * coarse.Layout.Ny];

    /// <summary>
    /// Builds the coarse operator: masses add up; links add up and halve, since they now span twice the distance.
    /// </summary>
    public void Coarsen()
    {
        coarse.Clear();
        Array.Fill(extents, (int.MaxValue, 0));
        foreach (Segment segment in fine.Region.Segments)
        {
            ref (int First, int End) extent = ref extents[(segment.X / 2 * coarse.Layout.Ny) + (segment.Y / 2)];
            extent = (
                Math.Min(extent.First, (segment.From - segment.Line) / 2),
                Math.Max(extent.End, Math.Min(coarse.Layout.Nz, (segment.To - segment.Line) / 2))
            );
        }

        for (int line = 0; line < extents.Length; line++)
        {
            coarse.Region.Add(line / coarse.Layout.Ny, line % coarse.Layout.Ny, extents[line].First, extents[line].End);
        }

        coarse.Region.ForEach(Join);
        coarse.Region.ForEach(coarse.Invert);
    }

    /// <summary>Sums the fine stencil's spare field into the coarse right-hand side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restrict(Segment segment)
    {
        new Span<float>(coarse.Right + segment.From, segment.To - segment.From).Clear();
        Layout layout = fine.Layout;
        for (int x = 2 * segment.X; x < Math.Min((2 * segment.X) + 2, layout.Nx); x++)
        {
            for (int y = 2 * segment.Y; y < Math.Min((2 * segment.Y) + 2, layout.Ny); y++)
            {
                float* source = fine.Spare + layout.Index(x, y, 2 * (segment.From - segment.Line));
                for (
                    float* target = coarse.Right + segment.From, end = coarse.Right + segment.To;
                    target < end;
                    target += Lanes.Packet, source += 2 * Lanes.Packet
                )
                {
                    (Vector256.Load(target) + Pairs(source)).Store(target);
                }
            }
        }
    }

    /// <summary>Adds the coarse solution to the fine one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(Segment segment)
    {
        float* source = coarse.X + coarse.Layout.Index(segment.X / 2, segment.Y / 2, (segment.From - segment.Line) / 2);
        float* x = fine.X;
        float* inverse = fine.Inverse;
        for (int i = segment.From; i < segment.To; i += Lanes.Packet, source += Lanes.Packet / 2)
        {
            Vector256<ulong> wide = Vector256.WidenLower(Vector128.Load(source).AsUInt32().ToVector256Unsafe());
            Vector256<float> doubled =
                (wide | (wide << 32)).AsSingle()
                & Vector256.GreaterThan(Vector256.Load(inverse + i), Vector256<float>.Zero);
            (Vector256.Load(x + i) + doubled).Store(x + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(Segment segment)
    {
        Layout layout = fine.Layout;
        for (int x = 2 * segment.X; x < Math.Min((2 * segment.X) + 2, layout.Nx); x++)
        {
            for (int y = 2 * segment.Y; y < Math.Min((2 * segment.Y) + 2, layout.Ny); y++)
            {
                for (
                    int i = segment.From, j = layout.Index(x, y, 2 * (segment.From - segment.Line));
                    i < segment.To;
                    i += Lanes.Packet, j += 2 * Lanes.Packet
                )
                {
                    Vector256<float> mass = Pairs(fine.Mass + j);
                    Add(coarse.Mass + i, mass);
                    Add(coarse.Sink + i, mass + ((Pairs(fine.Sink + j) - mass) * LeakShare));
                    Add(coarse.LinkZ + i, Evens(fine.LinkZ + j + 1) * 0.5f);
                    if (coarse.LinkY is not null && y % 2 == 1)
                    {
                        Add(coarse.LinkY + i, Pairs(fine.LinkY + j) * 0.5f);
                    }

                    if (coarse.LinkX is not null && x % 2 == 1)
                    {
                        Add(coarse.LinkX + i, Pairs(fine.LinkX + j) * 0.5f);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(float* target, Vector256<float> value) => (Vector256.Load(target) + value).Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Evens(float* source) =>
        Vector256
            .Narrow(Vector256.Load(source).AsUInt64(), Vector256.Load(source + Lanes.Packet).AsUInt64())
            .AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Pairs(float* source) => Evens(source) + Evens(source + 1);
}
