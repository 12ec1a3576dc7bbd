using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Dense;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class DistanceEnclosure : DistanceProperty
{
    private const int Sweeps = 300;

    public override CheckInfo Info { get; } =
        new(
            "property/distance-bounds",
            "The distance's bounds",
            "The bounds of Ŵ² are in order, as close as was asked, and overlap those that the harness finds "
                + "with a dense plan of its own.",
            Metric
        );

    public override string NonTrivialIf => "mass moves, and the harness's own bounds are within 1% of each other";

    protected override DistanceCases Cases => new(12);

    public override Observation Examine(DistanceCase item, CheckContext context)
    {
        var (lower, upper) = Measure(item, item.First, item.Second, context);
        var dense = DenseDistance.Squared(item, Sweeps);
        double mass = item.MassOf(item.First) + item.MassOf(item.Second);
        return new(
            Transports(item, dense.Upper) && dense.Upper <= 1.01 * dense.Lower,
            new Bound("lower ≤ upper", lower, upper, "None: the bounds allow for rounding."),
            new Bound(
                "upper − lower ≤ gap × lower",
                upper - lower,
                (1.001 * Gap * lower) + (1e-29 * mass),
                "The distance's stated resolution."
            ),
            Against("lower ≤ the dense plan's cost", lower, dense.Upper, mass),
            Against("the dense dual value ≤ upper", dense.Lower, upper, mass)
        );
    }
}

internal sealed class DistanceSymmetry : DistanceProperty
{
    public override CheckInfo Info { get; } =
        new("property/distance-symmetry", "The distance is symmetric", "Ŵ(μ, ν) = Ŵ(ν, μ), and Ŵ(μ, μ) = 0.", Metric);

    public override string NonTrivialIf => "mass moves";

    public override Observation Examine(DistanceCase item, CheckContext context)
    {
        var there = Measure(item, item.First, item.Second, context);
        var back = Measure(item, item.Second, item.First, context);
        const string Name = "lower one way ≤ upper the other way";
        const string Reason = "None: both intervals hold the same number.";
        return new(
            Transports(item, there.Upper),
            new Bound(Name, there.Lower, back.Upper, Reason),
            new Bound(Name, back.Lower, there.Upper, Reason),
            new Bound("Ŵ²(μ, μ) = 0", Measure(item, item.First, item.First, context).Upper, 0, "None.")
        );
    }
}

internal sealed class DistanceTriangle : DistanceProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/distance-triangle",
            "The triangle inequality",
            "Ŵ(μ, ν) ≤ Ŵ(μ, σ) + Ŵ(σ, ν), for a random σ and for σ = ((√μ + √ν)/2)², which attains it when no "
                + "mass moves.",
            Metric
        );

    public override string NonTrivialIf => "mass moves";

    public override Observation Examine(DistanceCase item, CheckContext context)
    {
        var direct = Measure(item, item.First, item.Second, context);
        Bound Through(string name, ImmutableArray<double> middle) =>
            new(
                $"Ŵ(μ, ν) ≤ Ŵ(μ, σ) + Ŵ(σ, ν), σ {name}",
                Math.Sqrt(direct.Lower),
                (
                    Math.Sqrt(Measure(item, item.First, middle, context).Upper)
                    + Math.Sqrt(Measure(item, middle, item.Second, context).Upper)
                ) * (1 + 1e-15),
                "1e-15, for rounding the square roots."
            );
        return new(
            Transports(item, direct.Upper),
            Through("random", item.Third),
            Through(
                "halfway",
                [.. item.First.Zip(item.Second, (a, b) => Math.Pow((Math.Sqrt(a) + Math.Sqrt(b)) / 2, 2))]
            )
        );
    }
}

internal sealed class DistanceMassBound : DistanceProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/distance-mass-bound",
            "The distance and the masses",
            "(√m − √m′)² ≤ Ŵ² ≤ m + m′: no plan beats changing the mass alone, and none need cost more than "
                + "replacing all of it.",
            "The Appendix's lemma on masses"
        );

    public override string NonTrivialIf => "both densities have mass";

    public override Observation Examine(DistanceCase item, CheckContext context)
    {
        var (lower, upper) = Measure(item, item.First, item.Second, context);
        double mass = item.MassOf(item.First);
        double other = item.MassOf(item.Second);
        return new(
            mass > 0 && other > 0,
            Against("(√m − √m′)² ≤ Ŵ²", Math.Pow(Math.Sqrt(mass) - Math.Sqrt(other), 2), upper, mass + other),
            Against("Ŵ² ≤ m + m′", lower, mass + other, mass + other)
        );
    }
}

internal sealed class DistanceScaling : DistanceProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/distance-scaling",
            "The distance between multiples",
            "Ŵ²(aμ, bμ) = (√a − √b)² m. More generally, m + m′ − Ŵ² is multiplied by √(ab) when μ is by a and ν by b.",
            Metric
        );

    public override string NonTrivialIf => "μ has mass";

    public override Observation Examine(DistanceCase item, CheckContext context)
    {
        double a = item.Factor;
        double b = item.OtherFactor;
        double mass = item.MassOf(item.First);
        double other = item.MassOf(item.Second);
        var multiples = Measure(item, Times(a, item.First), Times(b, item.First), context);
        var plain = Measure(item, item.First, item.Second, context);
        var scaled = Measure(item, Times(a, item.First), Times(b, item.Second), context);
        double Predict(double squared) => (a * mass) + (b * other) - (Math.Sqrt(a * b) * (mass + other - squared));
        double scale = (a + b) * (mass + other);
        return new(
            mass > 0,
            [
                .. Enclose("(√a − √b)² m", Math.Pow(Math.Sqrt(a) - Math.Sqrt(b), 2) * mass, multiples, (a + b) * mass),
                Against("Ŵ²(aμ, bν) ≤ its value from Ŵ²(μ, ν)", scaled.Lower, Predict(plain.Upper), scale),
                Against("Ŵ²(aμ, bν) ≥ its value from Ŵ²(μ, ν)", Predict(plain.Lower), scaled.Upper, scale),
            ]
        );
    }
}

internal sealed class DistanceOfAtoms : DistanceProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/distance-atoms",
            "The distance between two atoms",
            "For masses m and m′ in single cells a distance d apart, Ŵ² = m + m′ − 2√(mm′) cos min(d, π/2).",
            Metric
        );

    public override string NonTrivialIf => "the atoms lie in different cells";

    protected override DistanceCases Cases => new(60, Atoms: true);

    public override Observation Examine(DistanceCase item, CheckContext context)
    {
        double mass = item.MassOf(item.First);
        double other = item.MassOf(item.Second);
        double separation = item.Separation(
            item.First.IndexOf(item.First.Max()),
            item.Second.IndexOf(item.Second.Max())
        );
        double exact = mass + other - (2 * Math.Sqrt(mass * other) * DenseDistance.Cosine(separation));
        return new(
            separation > 0,
            Enclose("the closed form", exact, Measure(item, item.First, item.Second, context), mass + other)
        );
    }
}
