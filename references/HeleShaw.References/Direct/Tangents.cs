using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.References.Laws;
using static System.Runtime.Intrinsics.Vector256;

namespace HeleShaw.References.Direct;

/// <summary>For Newton's method: each node's tangent to a law, as a function of one of its inputs.</summary>
/// <remarks>
/// The law is taken as straight between points a millionth apart. That changes a smooth one by 1e-12, and gives a
/// finite slope to one such as (1 − p)₊^0.01, which in floating point is a jump.
/// </remarks>
internal sealed class Tangents
{
    /// <summary>The most by which the law is shifted along its input, relatively.</summary>
    public const double Resolution = 1.0 / (1 << 20);

    // A part of the law that is this much steeper than both ends of a step is more than rounding.
    private const double Steeper = 1.25;

    private readonly LawOnCells law;
    private readonly Inputs input;
    private readonly double[] points;
    private readonly double[] values;
    private readonly double[] slopes;

    /// <param name="law">The law.</param>
    /// <param name="input">The pressure, the density or the nutrient.</param>
    /// <param name="graph">The nodes.</param>
    public Tangents(LawOnCells law, Inputs input, Graph graph)
    {
        (this.law, this.input) = (law, input);
        (points, values, slopes) = (graph.Field<double>(), graph.Field<double>(), graph.Field<double>());

        // No step from this point counts as a bend.
        Array.Fill(points, double.NaN);
    }

    /// <summary>Below this size of the input, the points are evenly spaced. It is above 0.</summary>
    public double Smallest { get; set; }

    /// <summary>A typical size of the law, against which a rise with p is told from rounding.</summary>
    public double Size { get; set; }

    /// <summary>The tangents of four nodes.</summary>
    public Tangent this[int i]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(points.At(i), values.At(i), slopes.At(i));
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            points.Put(i, value.Point);
            values.Put(i, value.Value);
            slopes.Put(i, value.Slope);
        }
    }

    /// <summary>Takes the tangents at a new state, or safer lines where the law bends sharply on the way.</summary>
    /// <param name="i">The first of four nodes.</param>
    /// <param name="at">Their state.</param>
    /// <param name="mask">Those to move. The others keep their tangents.</param>
    /// <returns>The law's values at the new state, and 0 outside the mask.</returns>
    /// <exception cref="LawException">The law is no number there, or rises with p.</exception>
    [MethodImpl(Lanes.Hot)]
    public Vector256<double> Move(int i, in States at, Vector256<double> mask)
    {
        Tangent old = this[i];
        Tangent next = Take(i, at, input == Inputs.Pressure ? at.P : (input == Inputs.Density ? at.Rho : at.C), mask);
        Vector256<double> foretold = Abs(old.Slope * (next.Point - old.Point)) + Create(Resolution * Size);
        Vector256<double> bends =
            GreaterThan(Abs(next.Value - old.Value), 2 * foretold) | LessThan(4 * Abs(next.Slope), Abs(old.Slope));
        bends &= AndNot(mask, Vector256.Equals(next.Point, old.Point));
        this[i] = Tangent.Choose(mask, Lanes.Any(bends) ? Cautious(i, at, old.Point, next, bends) : next, old);
        return next.Value & mask;
    }

    /// <summary>
    /// Newton's method would leap to and fro across a steep part. So a step that crosses one is stopped on it, and a
    /// step that leaves one keeps the slope of its chord.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private Tangent Cautious(int i, in States at, Vector256<double> from, in Tangent next, Vector256<double> mask)
    {
        // The other inputs have moved too, and may be the cause.
        Tangent old = Take(i, at, from, mask);
        Vector256<double> chord = (next.Value - old.Value) / (next.Point - old.Point);
        mask &= GreaterThan(Abs(chord - next.Slope), 0.5 * Abs(next.Slope));
        if (!Lanes.Any(mask))
        {
            return next;
        }

        Tangent steepest = Steepest(i, at, old, next, mask);
        Vector256<double> crosses = GreaterThan(Abs(steepest.Slope), Steeper * Max(Abs(old.Slope), Abs(next.Slope)));
        Vector256<double> leaves = GreaterThan(Abs(chord), Abs(next.Slope));
        return Tangent.Choose(
            mask & crosses,
            steepest,
            Tangent.Choose(mask & leaves, next with { Slope = chord }, next)
        );
    }

    /// <summary>Halves an interval again and again, and keeps the half over which the law changes more.</summary>
    [MethodImpl(Lanes.Hot)]
    private Tangent Steepest(int i, in States at, Tangent one, Tangent other, Vector256<double> mask)
    {
        while (true)
        {
            mask &= GreaterThan(Abs(one.Point - other.Point), Resolution / 2 * Max(Abs(one.Point), Create(Smallest)));
            if (!Lanes.Any(mask))
            {
                return Tangent.Choose(GreaterThan(Abs(one.Slope), Abs(other.Slope)), one, other);
            }

            Tangent middle = Take(i, at, 0.5 * (one.Point + other.Point), mask);
            Vector256<double> isFirstHalf = GreaterThan(Abs(middle.Value - one.Value), Abs(other.Value - middle.Value));
            other = Tangent.Choose(mask & isFirstHalf, middle, other);
            one = Tangent.Choose(AndNot(mask, isFirstHalf), middle, one);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Tangent Take(int i, in States at, Vector256<double> point, Vector256<double> mask)
    {
        // A power of 2, so that the points are exact. The bits of infinity are those of an exponent.
        Vector256<double> width =
            Resolution * (MaxNative(Abs(point), Create(Smallest)) & Create(double.PositiveInfinity));
        Vector256<double> start = width * Floor(point / width);
        Vector256<double> low = law.Finite(i, With(at, start), mask);
        Vector256<double> rise = law.Finite(i, With(at, start + width), mask) - low;
        if (input == Inputs.Pressure)
        {
            foreach (int lane in Lanes.Where(0, GreaterThan(rise, Feedback.Rounding * (Abs(low) + Create(Size)))))
            {
                throw Rises(i, lane, at, start, start + width);
            }

            rise = MinNative(rise, Vector256<double>.Zero);
        }

        Vector256<double> slope = rise / width;
        return new Tangent(point, low + (slope * (point - start)), slope);
    }

    private LawException Rises(int i, int lane, in States at, Vector256<double> low, Vector256<double> high) =>
        law.Law.Rises(law.Lane(i, lane, With(at, low)), law.Lane(i, lane, With(at, high)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private States With(in States at, Vector256<double> value) =>
        new(
            input == Inputs.Pressure ? value : at.P,
            input == Inputs.Density ? value : at.Rho,
            input == Inputs.Nutrient ? value : at.C
        );
}

/// <summary>For each of four nodes, a line through a point of a law.</summary>
internal readonly record struct Tangent(Vector256<double> Point, Vector256<double> Value, Vector256<double> Slope)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tangent Choose(Vector256<double> mask, in Tangent set, in Tangent otherwise) =>
        new(
            ConditionalSelect(mask, set.Point, otherwise.Point),
            ConditionalSelect(mask, set.Value, otherwise.Value),
            ConditionalSelect(mask, set.Slope, otherwise.Slope)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> At(Vector256<double> input) => Value + (Slope * (input - Point));
}
