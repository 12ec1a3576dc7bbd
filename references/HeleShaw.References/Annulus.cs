namespace HeleShaw.References;

/// <summary>
/// A full ring in the plane. Its rims move apart until the hole closes, and it goes on as a <see cref="BesselBall"/>.
/// </summary>
public sealed class Annulus
{
    // A hole this much narrower than the ring holds 1e-12 of its area, and counts as closed.
    private const double Closed = 1e-6;

    private readonly double lambda;

    // The pressure is λ (1 − growing · I₀(2s) e^(−2·outer) − decaying · K₀(2s) e^(2·inner)).
    private readonly double growing;
    private readonly double decaying;

    /// <summary>Creates a ring.</summary>
    /// <param name="lambda">The pressure λ at which growth stops, above 0.</param>
    /// <param name="innerRadius">At least 0; 0 for a disc.</param>
    /// <param name="outerRadius">Above the inner radius.</param>
    public Annulus(double lambda, double innerRadius, double outerRadius)
    {
        this.lambda = Require.Positive(lambda, nameof(lambda));
        InnerRadius = Require.NotNegative(innerRadius, nameof(innerRadius));
        OuterRadius = Require.That(outerRadius > innerRadius, outerRadius, nameof(outerRadius), "above innerRadius");
        if (innerRadius > 0)
        {
            double determinant = (I(0, innerRadius) * K(0, outerRadius)) - (I(0, outerRadius) * K(0, innerRadius));
            growing = (K(0, outerRadius) - K(0, innerRadius)) / determinant;
            decaying = (I(0, innerRadius) - I(0, outerRadius)) / determinant;
        }
    }

    /// <summary>The radius of the hole; 0 once it has closed.</summary>
    public double InnerRadius { get; }

    /// <summary>The radius of the outer rim.</summary>
    public double OuterRadius { get; }

    /// <summary>The state after a time of at least 0.</summary>
    public Annulus After(double time)
    {
        // The inner rim's speed is unbounded as the hole closes; the rate of its square is not.
        double smallest = Math.Pow(Closed * OuterRadius, 2);
        State Rates(double _, State squares)
        {
            var ring = new Annulus(lambda, Math.Sqrt(Math.Max(squares.First, smallest)), Math.Sqrt(squares.Second));
            return new State(
                2 * ring.InnerRadius * ring.Velocity(ring.InnerRadius),
                2 * ring.OuterRadius * ring.Velocity(ring.OuterRadius)
            );
        }

        var start = new State(InnerRadius * InnerRadius, OuterRadius * OuterRadius);
        var (reached, end) = Numerics
            .Integrate(Rates, 0, Require.NotNegative(time, nameof(time)), start)
            .First(node => node.X >= time || node.Y.First <= smallest);
        return end.First > smallest
            ? new Annulus(lambda, Math.Sqrt(end.First), Math.Sqrt(end.Second))
            : new Annulus(lambda, 0, new BesselBall(2, lambda, Math.Sqrt(end.Second)).After(time - reached).Radius);
    }

    /// <summary>The pressure at a distance of at least 0 from the centre; 0 outside the ring.</summary>
    public double PressureAt(double distance)
    {
        if (InnerRadius == 0)
        {
            return new BesselBall(2, lambda, OuterRadius).PressureAt(distance);
        }

        bool inside = Require.NotNegative(distance, nameof(distance)) > InnerRadius && distance < OuterRadius;
        return inside ? lambda * (1 - (growing * I(0, distance)) - (decaying * K(0, distance))) : 0;
    }

    private double Velocity(double s) => 2 * lambda * ((growing * I(1, s)) - (decaying * K(1, s)));

    private double I(int order, double s) => Numerics.ScaledI(order, 2 * s) * Math.Exp(2 * (s - OuterRadius));

    private double K(int order, double s) => Numerics.ScaledK(order, 2 * s) * Math.Exp(2 * (InnerRadius - s));
}
