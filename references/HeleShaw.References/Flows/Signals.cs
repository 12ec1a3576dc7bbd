using HeleShaw.References.Direct;
using HeleShaw.References.Laws;

namespace HeleShaw.References.Flows;

/// <summary>The <see cref="Signal"/>s of a model's laws that vary in time, for the state that a flow has reached.</summary>
internal sealed class Signals(Medium medium, Equations equations, double start, double duration)
{
    // Bounds over the whole box do not show a feature that only moves, so these places are watched as well.
    private static readonly double[] Probes = [0.09, 0.29, 0.51, 0.71, 0.89];

    // A field that starts from nothing is measured against this share of what it can reach.
    private const double LeastShare = 1e-6;

    private readonly double length = medium.Spacing * medium.Cells.Max();

    /// <summary>The size below which a density is of no account, since the walls will bring in far more.</summary>
    public double LeastDensity =>
        Reach(equations.Boundary) is > 0 and double most ? 1e-3 * (equations.Pressure is null ? 1 : most) : 0;

    /// <summary>The size below which the nutrient is of no account.</summary>
    public double LeastNutrient =>
        equations.Nutrient is { } nutrient
            ? LeastShare * Math.Max(Reach(nutrient.Boundary), nutrient.Steady ? 0 : duration * Reach(nutrient.Reaction))
            : 0;

    /// <summary>The most that a wall's value reaches during the flow.</summary>
    public double Reach(Boundary boundary) => boundary.Laws.Select(Reach).DefaultIfEmpty().Max();

    /// <param name="most">The highest pressure, density and nutrient, and the time.</param>
    public IEnumerable<Signal> At(Local most)
    {
        IEnumerable<Signal> all = Of(equations.Growth, most, _ => 1);
        foreach (Law law in equations.Drift?.Laws ?? [])
        {
            // A shift by a sixteenth of the box changes the flow by about its whole size.
            double scale = length / 16 * (equations.Drift is DriftLaw.Potential ? length / 4 : 1);
            all = all.Concat(Of(law, most, _ => scale));
        }

        all = all.Concat(OfWalls(equations.Boundary, most, equations.Pressure is null ? most.P : most.Rho));
        if (equations.Nutrient is { } nutrient)
        {
            // What a reaction adds is taken up again, or diffuses away, within the flow.
            double held = most.C * (nutrient.Steady ? duration * nutrient.Diffusion / (length * length) : 1);
            all = all.Concat(Of(nutrient.Reaction, most, bounds => held + (duration * bounds.Width)));
            all = all.Concat(OfWalls(nutrient.Boundary, most, most.C));
        }

        return all;
    }

    private IEnumerable<Signal> OfWalls(Boundary boundary, Local most, double size) =>
        boundary.Laws.Distinct().SelectMany(law => Of(law, most, _ => duration * Math.Max(size, 1e-3 * Reach(law))));

    private IEnumerable<Signal> Of(Law law, Local most, Func<Interval, double> scale)
    {
        if (!law.UsesAny(Inputs.Time))
        {
            return [];
        }

        // A law such as Gompertz's has no bound at 0. Where the box has none either, one state must do.
        Local least = new(0, 1e-3 * most.Rho, 1e-3 * most.C, 0, 0, 0, most.T);
        Local middle = new(most.P / 2, most.Rho / 2, most.C / 2, 0, 0, 0, most.T);
        Signal? Between(double from, double to) =>
            new[] { (least, most), (middle, middle) }
                .Select(states => new Signal(law, Placed(states.Item1, from), Placed(states.Item2, to), 1))
                .FirstOrDefault(signal => double.IsFinite(signal.At(most.T).Width));
        return (law.UsesAny(Inputs.Place) ? Probes : [])
            .Select(share => Between(share, share))
            .Prepend(Between(0, 1))
            .OfType<Signal>()
            .Select(signal => signal with { Scale = Math.Max(scale(signal.At(most.T)), 1e-300) });
    }

    /// <summary>The size of a law's values during the flow, where there is no nutrient yet.</summary>
    private double Reach(Law law)
    {
        const int Pieces = 16;
        double Over(int piece, int reach) =>
            law.Over(
                Placed(new(0, 0, 0, 0, 0, 0, start + (duration * piece / Pieces)), 0.5 - (0.5 * reach)),
                Placed(new(0, 1, 0, 0, 0, 0, start + (duration * (piece + reach) / Pieces)), 0.5 + (0.5 * reach))
            ).Size;
        return Enumerable
            .Range(0, Pieces)
            .Select(piece => double.IsFinite(Over(piece, 1)) ? Over(piece, 1) : Over(piece, 0))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();
    }

    /// <summary>A state at a point of the box's diagonal.</summary>
    private Local Placed(Local state, double share)
    {
        for (int axis = 0; axis < medium.Cells.Length; axis++)
        {
            state = state.Moved(axis, medium.Origin[axis] + (share * medium.Cells[axis] * medium.Spacing));
        }

        return state;
    }
}
