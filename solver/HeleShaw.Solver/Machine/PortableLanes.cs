using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HeleShaw.Solver.Machine;

/// <summary>.NET's portable vectors: AVX2, SSE or Arm's NEON.</summary>
internal readonly unsafe struct PortableLanes(Vector<double> value) : ILanes<PortableLanes>
{
    private readonly Vector<double> value = value;

    public static int Count => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a.value / b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Of(double value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Load(double* source) => new(Vector.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Load(float* source) => new(Vector.WidenLower(Vector.Load(source)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Fma(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Max(PortableLanes a, PortableLanes b) => new(Vector.MaxNative(a.value, b.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Min(PortableLanes a, PortableLanes b) => new(Vector.MinNative(a.value, b.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Log(PortableLanes a) => new(Vector.Log(a.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes PowerOfTwo(PortableLanes biased) =>
        new((biased.value.As<double, long>() << 52).As<long, double>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Exceeds(PortableLanes a, PortableLanes b)
    {
        Vector<long> mask = Vector.GreaterThan(a.value, b.value);
        return Count switch
        {
            2 => mask.AsVector128().ExtractMostSignificantBits(),
            4 => mask.AsVector256().ExtractMostSignificantBits(),
            _ => (uint)mask.AsVector512().ExtractMostSignificantBits(),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PortableLanes Slide(double* source) => Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* target) => value.Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PortableLanes Shed(double* target)
    {
        // A shuffle gives 0 for an index that is out of range.
        *target += value.ToScalar();
        return new(
            Count switch
            {
                2 => Vector128.Shuffle(value.AsVector128(), Vector128.Create(1, 2)).AsVector(),
                4 => Vector256.Shuffle(value.AsVector256(), Vector256.Create(1, 2, 3, 4)).AsVector(),
                _ => Vector512.Shuffle(value.AsVector512(), Vector512.Create(1, 2, 3, 4, 5, 6, 7, 8)).AsVector(),
            }
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PortableLanes Store(float* target)
    {
        Vector<float> values = Vector.Narrow(value, default);
        switch (Count)
        {
            case 2:
                *(double*)target = Vector.AsVectorDouble(values)[0];
                break;
            case 4:
                values.AsVector128().Store(target);
                break;
            default:
                values.AsVector256().Store(target);
                break;
        }

        return new(Vector.WidenLower(values));
    }
}
