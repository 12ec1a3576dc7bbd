using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace HeleShaw.References.Direct;

/// <summary>Consecutive nodes, a whole number of vectors long.</summary>
internal readonly record struct Run(int From, int To);

/// <summary>
/// Vector arithmetic over a run. The width is fixed, so that sums are taken in one order on any processor. Nothing
/// here checks bounds: each field has the length that its <see cref="Graph"/> gives it.
/// </summary>
internal static class Lanes
{
    public const int Floats = 8;
    public const int Doubles = 4;

    /// <summary>For loops that are too short-lived to wait for the runtime's second compilation.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> At<T>(this T[] field, int node) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(field), (nuint)node);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Put<T>(this T[] field, int node, Vector256<T> values) =>
        values.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(field), (nuint)node);

    /// <summary>A field at eight nodes. That takes one load if they lie close together, as parents mostly do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> At(this float[] field, Vector256<int> nodes)
    {
        Vector256<int> offsets = nodes - Vector256.Create(nodes[0]);
        return Vector256.LessThanAll(offsets.AsUInt32(), Vector256.Create((uint)Floats))
            ? Vector256.ShuffleNative(field.At(nodes[0]), offsets)
            : Vector256.Create(Four(nodes.GetLower()), Four(nodes.GetUpper()));
        Vector128<float> Four(Vector128<int> at) =>
            Vector128.Create(field[at[0]], field[at[1]], field[at[2]], field[at[3]]);
    }

    /// <summary>Four floats as doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> WideAt(this float[] field, int node) =>
        Vector256.WidenLower(
            Vector128.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(field), (nuint)node).ToVector256Unsafe()
        );

    /// <summary>Stores four doubles as floats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PutNarrow(this float[] field, int node, Vector256<double> values) =>
        Vector256
            .Narrow(values, values)
            .GetLower()
            .StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(field), (nuint)node);

    /// <summary>The largest of four values, and NaN if any is.</summary>
    public static double Largest(Vector256<double> values) =>
        Math.Max(Math.Max(values[0], values[1]), Math.Max(values[2], values[3]));

    /// <summary>The largest size of a field's values, and NaN if any is.</summary>
    [MethodImpl(Hot)]
    public static double Largest(Run run, double[] field)
    {
        Vector256<double> largest = default;
        Vector256<double> isNaN = default;
        for (int i = run.From; i < run.To; i += Doubles)
        {
            largest = Vector256.MaxNative(largest, Vector256.Abs(field.At(i)));
            isNaN |= Vector256.IsNaN(field.At(i));
        }

        return Any(isNaN) ? double.NaN : Largest(largest);
    }

    /// <summary>result = x + factor · y.</summary>
    [MethodImpl(Hot)]
    public static void Add<T>(Run run, T[] x, T factor, T[] y, T[] result)
        where T : struct
    {
        for (int i = run.From; i < run.To; i += Vector256<T>.Count)
        {
            result.Put(i, x.At(i) + (factor * y.At(i)));
        }
    }

    [MethodImpl(Hot)]
    public static double Sum(Run run, double[] x)
    {
        Vector256<double> sum = Vector256<double>.Zero;
        for (int i = run.From; i < run.To; i += Doubles)
        {
            sum += x.At(i);
        }

        return Vector256.Sum(sum);
    }

    [MethodImpl(Hot)]
    public static double Dot(Run run, float[] x, float[] y)
    {
        Vector256<float> sum = Vector256<float>.Zero;
        for (int i = run.From; i < run.To; i += Floats)
        {
            sum += x.At(i) * y.At(i);
        }

        return Vector256.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any(Vector256<double> mask) => mask.ExtractMostSignificantBits() != 0;

    /// <summary>A mask of the values above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Positive(Vector256<double> values) =>
        Vector256.GreaterThan(values, Vector256<double>.Zero);

    /// <summary>Four values of a field, or zeros if it is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> AtOrZero(this double[] field, int node) =>
        field.Length > 0 ? field.At(node) : default;

    /// <summary>The nodes, from a vector's first, at which a mask is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Chosen Where<T>(int first, Vector256<T> mask) => new(first, mask.ExtractMostSignificantBits());

    public static Span<T> Over<T>(this T[] field, Run run) => field.AsSpan(run.From, run.To - run.From);

    /// <summary>Some nodes of one vector, for <c>foreach</c>.</summary>
    internal struct Chosen(int first, uint bits)
    {
        public int Current { get; private set; }

        public readonly Chosen GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            bool any = bits != 0;
            Current = first + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            return any;
        }
    }
}
