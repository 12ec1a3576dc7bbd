using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HeleShaw.Solver.Machine;

/// <summary>Which instructions the kernels use.</summary>
internal enum InstructionSet
{
    Scalar,
    Portable,
    Wide,
}

/// <summary>A vector of doubles whose length divides 8. The kernels are written once against it.</summary>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T Of(double value);

    static abstract T Load(double* source);

    /// <summary>Loads and widens. It may read twice <see cref="Count"/> values.</summary>
    static abstract T Load(float* source);

    /// <summary>a b + c.</summary>
    static abstract T Fma(T a, T b, T c);

    static abstract T Max(T a, T b);

    static abstract T Min(T a, T b);

    static abstract T Log(T a);

    /// <summary>
    /// 2ⁿ from n + <see cref="Lanes.ExponentBias"/>, by a shift; 0 from <see cref="Lanes.ZeroExponent"/>.
    /// </summary>
    static abstract T PowerOfTwo(T biased);

    /// <summary>One bit for each lane in which a exceeds b.</summary>
    static abstract uint Exceeds(T a, T b);

    /// <summary>
    /// The vector at a place, given that this is the one a cell before. It may save a load across two cache lines.
    /// </summary>
    T Slide(double* source);

    void Store(double* target);

    /// <summary>Rounds to single precision, and stores and returns that.</summary>
    T Store(float* target);

    /// <summary>Adds the first lane to a target, and returns the others, each moved down a lane, and a 0.</summary>
    T Shed(double* target);
}

internal static class Lanes
{
    /// <summary>The cells in a packet: neighbours along the last axis that share one list of offsets.</summary>
    public const int Packet = 8;

    /// <summary>2⁵²: an integer added to it appears in the low bits.</summary>
    public const double ZeroExponent = 4503599627370496;

    public const double ExponentBias = ZeroExponent + 1023;

    public static InstructionSet Best =>
        Vector512.IsHardwareAccelerated ? InstructionSet.Wide
        : Vector.IsHardwareAccelerated ? InstructionSet.Portable
        : InstructionSet.Scalar;

    /// <summary>The nearest integer, for sizes below 2⁵¹.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Round<T>(T x)
        where T : struct, ILanes<T> => x + T.Of(1.5 * ZeroExponent) - T.Of(1.5 * ZeroExponent);

    /// <summary>
    /// 2ˣ to within two roundings. The runtime's own is not inlined, and takes lanes one by one if any is −∞.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp2<T>(T x)
        where T : struct, ILanes<T>
    {
        x = T.Min(T.Of(2046), T.Max(T.Of(-2046), x));
        T whole = Round(x);
        T half = Round(x * T.Of(0.5));

        // Taylor's series of eʸ for |y| < 0.35, in an even and an odd half that do not wait for each other.
        T y = (x - whole) * T.Of(0.6931471805599453);
        T s = y * y;
        T even = T.Fma(T.Fma(s, T.Of(1.0 / 479001600), T.Of(1.0 / 3628800)), s, T.Of(1.0 / 40320));
        T odd = T.Fma(T.Fma(s, T.Of(1.0 / 6227020800), T.Of(1.0 / 39916800)), s, T.Of(1.0 / 362880));
        even = T.Fma(T.Fma(T.Fma(even, s, T.Of(1.0 / 720)), s, T.Of(1.0 / 24)), s, T.Of(0.5));
        odd = T.Fma(T.Fma(T.Fma(odd, s, T.Of(1.0 / 5040)), s, T.Of(1.0 / 120)), s, T.Of(1.0 / 6));
        T series = T.Fma(T.Fma(odd, y, even), s, y) + T.Of(1);

        // Two factors, so that the result can underflow gradually.
        return series * T.PowerOfTwo(half + T.Of(ExponentBias)) * T.PowerOfTwo(whole - half + T.Of(ExponentBias));
    }
}
