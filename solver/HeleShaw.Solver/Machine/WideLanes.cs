using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HeleShaw.Solver.Machine;

/// <summary>512-bit vectors, which <c>Vector&lt;T&gt;</c> does not use by default.</summary>
internal readonly unsafe struct WideLanes(Vector512<double> value) : ILanes<WideLanes>
{
    private readonly Vector512<double> value = value;

    public static int Count => 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a.value / b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Of(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Load(float* source) =>
        new(Vector512.WidenLower(Vector256.Load(source).ToVector512Unsafe()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Fma(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Max(WideLanes a, WideLanes b) => new(Vector512.MaxNative(a.value, b.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Min(WideLanes a, WideLanes b) => new(Vector512.MinNative(a.value, b.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Log(WideLanes a) => new(Vector512.Log(a.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes PowerOfTwo(WideLanes biased) =>
        new((biased.value.As<double, long>() << 52).As<long, double>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Exceeds(WideLanes a, WideLanes b) =>
        (uint)Vector512.GreaterThan(a.value, b.value).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideLanes Slide(double* source) =>
        Avx512F.IsSupported
            ? new(
                Avx512F.AlignRight64(Vector512.CreateScalarUnsafe(source[7]).AsInt64(), value.AsInt64(), 1).AsDouble()
            )
            : Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* target) => value.Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideLanes Store(float* target)
    {
        Vector256<float> single = Avx512F.IsSupported
            ? Avx512F.ConvertToVector256Single(value)
            : Vector512.Narrow(value, default).GetLower();
        single.Store(target);
        return new(Vector512.WidenLower(single.ToVector512Unsafe()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideLanes Shed(double* target)
    {
        *target += value.ToScalar();
        return new(
            Avx512F.IsSupported
                ? Avx512F.AlignRight64(default, value.AsInt64(), 1).AsDouble()
                : Vector512.Shuffle(value, Vector512.Create(1, 2, 3, 4, 5, 6, 7, 8))
        );
    }
}
