using System.Runtime.CompilerServices;

namespace HeleShaw.References.Laws;

/// <summary>For Newton's method: each node's tangent to a law, as a function of one of its inputs.</summary>
/// <remarks>
/// The law is taken as straight between points a millionth apart. That changes a smooth one by 1e-12, and gives a
/// finite slope to one such as (1 − p)₊^0.01, which in floating point is a jump.
/// </remarks>
/// <param name="law">The law.</param>
/// <param name="input">The pressure, the density or the nutrient.</param>
/// <param name="nodes">The length of a field.</param>
internal sealed class Tangents(Law law, Inputs input, int nodes)
{
    /// <summary>The most by which the law is shifted along its input, relatively.</summary>
    public const double Resolution = 1.0 / (1 << 20);

    private const long ExponentBits = 0x7FF0_0000_0000_0000;

    // A part of the law that is this much steeper than both ends of a step is more than rounding.
    private const double Steeper = 1.25;

    private readonly Tangent[] tangents = new Tangent[nodes];

    /// <summary>Below this size of the input, the points are evenly spaced.</summary>
    public double Smallest { get; set; }

    /// <summary>A typical size of the law, against which a rise with p is told from rounding.</summary>
    public double Size { get; set; }

    public ref Tangent this[int node] => ref tangents[node];

    /// <summary>Takes a node's tangent at a new state, or a safer line if the law bends sharply on the way.</summary>
    /// <returns>The law's value at the new state.</returns>
    /// <exception cref="LawException">The law is no number there, or rises with p.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Move(int node, in Local at)
    {
        Tangent old = tangents[node];
        Tangent next = Take(at, input == Inputs.Pressure ? at.P : (input == Inputs.Density ? at.Rho : at.C));
        double foretold = Math.Abs(old.Slope * (next.Point - old.Point)) + (Resolution * Size);
        bool bends = Math.Abs(next.Value - old.Value) > 2 * foretold || 4 * Math.Abs(next.Slope) < Math.Abs(old.Slope);
        tangents[node] = old.IsSet && bends ? Cautious(at, old, next) : next;
        return next.Value;
    }

    /// <summary>
    /// Newton's method would leap to and fro across a steep part. So a step that crosses one is stopped on it, and a
    /// step that leaves one keeps the slope of its chord.
    /// </summary>
    private Tangent Cautious(in Local at, Tangent old, Tangent next)
    {
        if (next.Point == old.Point)
        {
            return next;
        }

        // The other inputs have moved too, and may be the cause.
        old = Take(at, old.Point);
        double chord = (next.Value - old.Value) / (next.Point - old.Point);
        if (Math.Abs(chord - next.Slope) <= 0.5 * Math.Abs(next.Slope))
        {
            return next;
        }

        Tangent steepest = Steepest(at, old, next);
        if (Math.Abs(steepest.Slope) > Steeper * Math.Max(Math.Abs(old.Slope), Math.Abs(next.Slope)))
        {
            return steepest;
        }

        return Math.Abs(chord) > Math.Abs(next.Slope) ? next with { Slope = chord } : next;
    }

    /// <summary>Halves an interval again and again, and keeps the half over which the law changes more.</summary>
    private Tangent Steepest(in Local at, Tangent one, Tangent other)
    {
        while (Math.Abs(one.Point - other.Point) > Resolution * Math.Max(Math.Abs(one.Point), Smallest) / 2)
        {
            Tangent middle = Take(at, 0.5 * (one.Point + other.Point));
            bool isFirstHalf = Math.Abs(middle.Value - one.Value) > Math.Abs(other.Value - middle.Value);
            (one, other) = isFirstHalf ? (one, middle) : (middle, other);
        }

        return Math.Abs(one.Slope) > Math.Abs(other.Slope) ? one : other;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Tangent Take(in Local at, double point)
    {
        // A power of 2, so that the points are exact.
        long size = BitConverter.DoubleToInt64Bits(Math.Max(Math.Abs(point), Smallest));
        double width = Resolution * BitConverter.Int64BitsToDouble(size & ExponentBits);
        double start = width * Math.Floor(point / width);
        double low = law.Finite(With(at, start));
        double rise = law.Finite(With(at, start + width)) - low;
        if (input == Inputs.Pressure && rise > 0)
        {
            bool isRounding = rise <= Feedback.Rounding * (Math.Abs(low) + Size);
            rise = isRounding ? 0 : throw law.Rises(With(at, start), With(at, start + width));
        }

        double slope = rise / width;
        return new Tangent(point, low + (slope * (point - start)), slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Local With(in Local at, double value) =>
        input switch
        {
            Inputs.Pressure => at with { P = value },
            Inputs.Density => at with { Rho = value },
            _ => at with { C = value },
        };
}

/// <summary>A line through a point of a law.</summary>
internal readonly record struct Tangent(double Point, double Value, double Slope)
{
    public bool IsSet { get; } = true;

    public double At(double input) => Value + (Slope * (input - Point));
}
