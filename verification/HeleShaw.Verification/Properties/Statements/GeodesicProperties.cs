using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Statements;

/// <summary>A statement about the geodesic μₜ from a case's first density to its second.</summary>
internal abstract class GeodesicProperty : DistanceProperty
{
    protected const string Formula = "The Appendix, the explicit form of geodesics";

    public override string NonTrivialIf => "mass moves";

    protected static Curve Path(DistanceCase item, CheckContext context) =>
        context.Solver.Library().Join(new(item.Grid, item.First, item.Second, Gap), context.Cancellation);

    /// <summary>A case's factors are spread evenly over six orders, which makes this even over [0, 1].</summary>
    protected static double TimeOf(double factor) => Math.Clamp(0.5 + (Math.Log10(factor) / 6), 0, 1);

    protected static double Apart(DistanceCase item, IEnumerable<double> density, IEnumerable<double> other) =>
        item.Grid.CellVolume * density.Zip(other, (a, b) => Math.Abs(a - b)).Sum();
}

internal sealed class GeodesicMass : GeodesicProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/geodesic-mass",
            "The mass along a geodesic",
            "No density is negative, and the mass at time t is (1 − t) m₀ + t m₁ − t(1 − t) Ŵ².",
            Formula
        );

    public override Observation Examine(DistanceCase item, CheckContext context)
    {
        double t = TimeOf(item.Factor);
        var (lower, upper) = Measure(item, item.First, item.Second, context);
        ImmutableArray<double> frame = Path(item, context)(t);
        double mass = item.MassOf(frame);
        double masses = item.MassOf(item.First) + item.MassOf(item.Second);
        double chord = ((1 - t) * item.MassOf(item.First)) + (t * item.MassOf(item.Second));
        return new(
            Transports(item, upper),
            [
                new Bound("μₜ ≥ 0", -frame.Min(), 0, "None."),
                Against("m(t) ≤ chord − t(1 − t) lower", mass, chord - (t * (1 - t) * lower), masses),
                Against("chord − t(1 − t) upper ≤ m(t)", chord - (t * (1 - t) * upper), mass, masses),
            ]
        );
    }
}

internal sealed class GeodesicSpeed : GeodesicProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/geodesic-speed",
            "A geodesic has constant speed",
            "Ŵ(μₛ, μₜ) = |t − s| Ŵ(μ₀, μ₁), up to placing the mass on cells.",
            Formula
        );

    public override string NonTrivialIf => "placing the mass on cells explains under half of the distance";

    protected override DistanceCases Cases => new(120);

    public override Observation Examine(DistanceCase item, CheckContext context)
    {
        // One time in each half keeps the two apart.
        double s = TimeOf(item.Factor) / 2;
        double t = (1 + TimeOf(item.OtherFactor)) / 2;
        var whole = Measure(item, item.First, item.Second, context);
        Curve path = Path(item, context);
        ImmutableArray<double>[] frames = [path(s), path(t)];
        if (frames.Any(frame => frame.Min() < 0))
        {
            return new(true) { Defect = "A density on the geodesic is negative" };
        }

        var part = Measure(item, frames[0], frames[1], context);
        double expected = (t - s) * Math.Sqrt(whole.Upper);
        double placing =
            frames.Sum(frame => Math.Sqrt(item.MassOf(frame) * item.Grid.Dimension)) * item.Grid.Spacing / 2;
        double slack = placing + Math.Sqrt(whole.Upper) - Math.Sqrt(whole.Lower);
        return new(
            placing < expected / 2,
            new Bound(
                "Ŵ(μₛ, μₜ) − |t − s| Ŵ = 0",
                Math.Max(Math.Sqrt(part.Lower) - expected, expected - Math.Sqrt(part.Upper)),
                slack,
                "Sharing a mass m among the cells around it moves it by at most ½h√(dm). The distance's gap is added."
            )
        );
    }
}

internal sealed class GeodesicEnds : GeodesicProperty
{
    private const double Moment = 1e-9;

    public override CheckInfo Info { get; } =
        new(
            "property/geodesic-ends",
            "A geodesic joins its ends",
            "It is the first density at time 0 and the second at time 1, and it tends to them without a jump.",
            Formula
        );

    public override Observation Examine(DistanceCase item, CheckContext context)
    {
        Curve path = Path(item, context);
        double masses = item.MassOf(item.First) + item.MassOf(item.Second);
        double limit = Moment * masses * (3 + (Math.PI * Math.Sqrt(item.Grid.Dimension) / item.Grid.Spacing));
        const string Reason =
            "In a time δ mass changes by under 3δ(m₀ + m₁), and under (π/2)δ√d (m₀ + m₁)/h of it changes cells.";
        return new(
            Transports(item, Measure(item, item.First, item.Second, context).Upper),
            new Bound("μ₀ is the first density", Apart(item, path(0), item.First), 0, "None."),
            new Bound("μ₁ is the second density", Apart(item, path(1), item.Second), 0, "None."),
            new Bound("∫|μₜ − μ₀| just after 0", Apart(item, path(Moment), item.First), limit, Reason),
            new Bound("∫|μₜ − μ₁| just before 1", Apart(item, path(1 - Moment), item.Second), limit, Reason)
        );
    }
}

internal sealed class GeodesicOfAtoms : GeodesicProperty
{
    // This near π/2, travelling and staying differ in cost by less than the gap, so either is an answer.
    private const double Tie = 1e-3;

    public override CheckInfo Info { get; } =
        new(
            "property/geodesic-atoms",
            "The geodesic between two atoms",
            "Nearer than π/2, one atom travels, with the mass and the place of the closed form. Farther apart, the "
                + "first fades as (1 − t)² while the second appears as t².",
            Formula
        );

    public override string NonTrivialIf => "the atoms lie in different cells";

    protected override DistanceCases Cases => new(60, Atoms: true);

    public override Observation Examine(DistanceCase item, CheckContext context)
    {
        double t = TimeOf(item.Factor);
        double a = item.First.Max();
        double b = item.Second.Max();
        int from = item.First.IndexOf(a);
        int to = item.Second.IndexOf(b);
        double theta = item.Separation(from, to);
        if (Math.Abs(theta - (Math.PI / 2)) < Tie)
        {
            return new(false);
        }

        ImmutableArray<double> frame = Path(item, context)(t);
        Bound Matches(string name, IEnumerable<double> exact) =>
            Against(name, Apart(item, frame, exact), 0, (a + b) * item.Grid.CellVolume * item.Grid.Cells.Max());
        if (theta > Math.PI / 2)
        {
            var inPlace = item.First.Zip(item.Second, (first, second) =>
                ((1 - t) * (1 - t) * first) + (t * t * second)
            );
            return new(true, Matches("beyond π/2, the atoms stay", inPlace));
        }

        // The appendix's αₜ and Xₜ, for the potential φ = 1 − √(b/a) cos θ with the slope 2√(b/a) sin θ.
        double along = Math.Sqrt(a) + (t * ((Math.Sqrt(b) * Math.Cos(theta)) - Math.Sqrt(a)));
        double across = t * Math.Sqrt(b) * Math.Sin(theta);
        double gone = theta > 0 ? Math.Atan2(across, along) / theta : 0;
        var travelling = frame.Select(
            (_, cell) => ((along * along) + (across * across)) * Share(item.Grid, cell, from, to, gone)
        );
        return new(theta > 0, Matches("within π/2, one atom travels", travelling));
    }

    /// <summary>A cell's hat function, at a point part of the way between two centres.</summary>
    private static double Share(Grid grid, int cell, int from, int to, double gone)
    {
        double share = 1;
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            double place = double.Lerp(grid.IndexAlong(from, axis), grid.IndexAlong(to, axis), gone);
            share *= Math.Max(0, 1 - Math.Abs(grid.IndexAlong(cell, axis) - place));
        }

        return share;
    }
}
