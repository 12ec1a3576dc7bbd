using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.References.Direct;

namespace HeleShaw.References.Flows;

/// <summary>
/// A few integrals of a flow, from whose course its local error in time is estimated. A cell's own value will not do,
/// since it jumps when a front passes, however accurate the steps are.
/// </summary>
/// <param name="Time">When.</param>
/// <param name="LogMass">The logarithm of the mass.</param>
/// <param name="Nutrient">The mean of c over the tissue.</param>
/// <param name="NutrientSize">The largest c so far.</param>
/// <param name="Roughness">The share of the mass that a shift by one cell would move.</param>
/// <param name="Axes">Those of the grid.</param>
internal sealed record Totals(
    double Time,
    double LogMass,
    double Nutrient,
    double NutrientSize,
    double Roughness,
    int Axes
)
{
    // Diffusion and uptake soon forget an error in the nutrient, and what it does to the tissue shows in the mass.
    private const double NutrientShare = 0.2;
    private const double Least = 1e-300;

    // A jump of the rate within a step costs up to half the step, where the mass's own distance is worth about a third.
    private const double RateWeight = 1.5;

    /// <summary>
    /// The mean of G over the tissue, under no pressure; 0 if it is not needed. A method that takes G at a step's middle
    /// shows only here that it has switched since.
    /// </summary>
    public double Rate { get; init; }

    /// <summary>
    /// The share by which rates of change jump whenever a front enters a cell. That is the grid's error, which shorter
    /// steps would only trace. Along a curved front, most of it cancels.
    /// </summary>
    private double Noise => Roughness / (2 * Axes * Axes);

    /// <param name="faces">The grid, with its open faces.</param>
    /// <param name="time">When.</param>
    /// <param name="density">ρ, and a uniform background that is added, since a flow may start from nothing.</param>
    /// <param name="nutrient">c, which may be empty, and its size.</param>
    [MethodImpl(Lanes.Hot)]
    public static Totals Of(
        Laplacian faces,
        double time,
        (double[] Field, double Background) density,
        (double[] Field, double Size) nutrient
    )
    {
        (Graph graph, double[] rho) = (faces.Graph, density.Field);
        Vector256<double> mass = default;
        Vector256<double> fed = default;
        Vector256<double> steps = default;
        for (int i = graph.First; i < graph.End; i += Lanes.Doubles)
        {
            Vector256<double> held = rho.At(i) + Vector256.Create(density.Background);
            mass += held;
            fed += nutrient.Field.Length > 0 ? held * nutrient.Field.At(i) : default;
            for (int axis = 0; axis < faces.Faces.Length; axis++)
            {
                steps += faces.Faces[axis].WideAt(i) * Vector256.Abs(rho.At(i + graph.Strides[axis]) - rho.At(i));
            }
        }

        double total = Math.Max(Vector256.Sum(mass), Least);
        return new Totals(
            time,
            Math.Log(total),
            Vector256.Sum(fed) / total,
            nutrient.Size,
            Vector256.Sum(steps) / total,
            Math.Max(1, graph.Strides.Length)
        );
    }

    /// <summary>The distance from the parabolas through three earlier states, as a share of the mass.</summary>
    public double DistanceFrom(Totals a, Totals b, Totals c)
    {
        double Weight(Totals own, Totals other) =>
            (Time - c.Time) * (Time - other.Time) / ((own.Time - c.Time) * (own.Time - other.Time));
        double Missed(Func<Totals, double> value) =>
            Math.Abs(
                value(this) - value(c) - (Weight(a, b) * (value(a) - value(c))) - (Weight(b, a) * (value(b) - value(c)))
            );

        double BeyondNoise(Func<Totals, double> value) =>
            Math.Max(0, Missed(value) - (Noise * Math.Min(Roughness, Math.Abs(value(this) - value(c)))));
        double rate = Math.Max(0, Missed(one => one.Rate) - (2 * Noise * Math.Max(Math.Abs(Rate), Math.Abs(c.Rate))));
        return BeyondNoise(one => one.LogMass)
            + (NutrientShare * BeyondNoise(one => one.Nutrient / Math.Max(NutrientSize, Least)))
            + (RateWeight * (Time - c.Time) * rate);
    }
}
