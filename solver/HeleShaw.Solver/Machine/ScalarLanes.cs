using System.Runtime.CompilerServices;

namespace HeleShaw.Solver.Machine;

/// <summary>No vectors: for CPUs without them, and to measure what they gain.</summary>
internal readonly unsafe struct ScalarLanes(double value) : ILanes<ScalarLanes>
{
    private readonly double value = value;

    public static int Count => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLanes operator +(ScalarLanes a, ScalarLanes b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLanes operator -(ScalarLanes a, ScalarLanes b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLanes operator *(ScalarLanes a, ScalarLanes b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLanes operator /(ScalarLanes a, ScalarLanes b) => new(a.value / b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLanes Of(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLanes Load(double* source) => new(*source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLanes Load(float* source) => new(*source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLanes Fma(ScalarLanes a, ScalarLanes b, ScalarLanes c) =>
        new(double.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLanes Max(ScalarLanes a, ScalarLanes b) => new(double.MaxNative(a.value, b.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLanes Min(ScalarLanes a, ScalarLanes b) => new(double.MinNative(a.value, b.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLanes Log(ScalarLanes a) => new(Math.Log(a.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLanes PowerOfTwo(ScalarLanes biased) =>
        new(BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(biased.value) << 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Exceeds(ScalarLanes a, ScalarLanes b) => a.value > b.value ? 1u : 0u;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ScalarLanes Slide(double* source) => Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* target) => *target = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ScalarLanes Store(float* target) => new(*target = (float)value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ScalarLanes Shed(double* target)
    {
        *target += value;
        return default;
    }
}
