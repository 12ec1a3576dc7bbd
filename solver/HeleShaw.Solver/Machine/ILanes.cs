using System.Numerics;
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

    static abstract T Exp(T a);

    static abstract T Log(T a);

    /// <summary>
    /// 2ⁿ from n + <see cref="Lanes.ExponentBias"/>, by a shift; 0 from <see cref="Lanes.ZeroExponent"/>.
    /// </summary>
    static abstract T PowerOfTwo(T biased);

    /// <summary>One bit for each lane in which a exceeds b.</summary>
    static abstract uint Exceeds(T a, T b);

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
}
