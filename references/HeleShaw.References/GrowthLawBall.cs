namespace HeleShaw.References;

/// <summary>A full ball whose mass grows at any rate Φ(p): −Δp = Φ(p) inside it, and its front moves at −p′.</summary>
public sealed class GrowthLawBall
{
    private readonly int dimension;
    private readonly Func<double, double> growth;
    private readonly Func<double, double> pressure;

    /// <summary>Creates a ball and finds its pressure.</summary>
    /// <param name="dimension">1, 2 or 3.</param>
    /// <param name="radius">Above 0.</param>
    /// <param name="growth">
    /// Φ, for pressures of at least 0: continuous, never negative, never rising, and above 0 at 0.
    /// </param>
    /// <exception cref="ArithmeticException">
    /// Growth has all but stopped at the centre, where the pressure then cannot be resolved.
    /// </exception>
    public GrowthLawBall(int dimension, double radius, Func<double, double> growth)
    {
        ArgumentNullException.ThrowIfNull(growth);
        this.dimension = Require.Dimension(dimension);
        this.growth = growth;
        Radius = Require.Positive(radius, nameof(radius));

        // Twice the central pressure that free growth everywhere would build.
        double most = Require.Positive(growth(0), "growth(0)") * radius * radius / dimension;
        var nodes = Shoot(Numerics.Aim(centre => Shoot(centre).Last().Y.First, most)).ToArray();
        if (!(Math.Abs(nodes[^1].Y.First) < 1e-9 * most))
        {
            throw new ArithmeticException(
                "The ball is too large for this growth law: growth at its centre has stopped, to within rounding."
            );
        }

        FrontSpeed = -nodes[^1].Y.Second;
        pressure = Numerics.Profile(nodes.Select(node => (node.X, node.Y.First, node.Y.Second)));
    }

    /// <summary>The radius r.</summary>
    public double Radius { get; }

    /// <summary>The speed r′ of the front.</summary>
    public double FrontSpeed { get; }

    /// <summary>The ball after a time of at least 0.</summary>
    public GrowthLawBall After(double time)
    {
        State Speed(double _, State radius) => new(new GrowthLawBall(dimension, radius.First, growth).FrontSpeed, 0);
        var end = Numerics
            .Integrate(Speed, 0, Require.NotNegative(time, nameof(time)), new State(Radius, 0), fewestSteps: 1)
            .Last();
        return new GrowthLawBall(dimension, end.Y.First, growth);
    }

    /// <summary>The pressure at a distance of at least 0 from the centre; 0 outside the ball.</summary>
    public double PressureAt(double distance) => pressure(distance);

    /// <summary>
    /// The pressure and its slope outwards from the centre, started just off the singular point there.
    /// </summary>
    private IEnumerable<(double X, State Y)> Shoot(double centralPressure)
    {
        double first = 1e-7 * Radius;
        State Slope(double s, State p) =>
            new(p.Second, -growth(Math.Max(0, p.First)) - ((dimension - 1) * p.Second / s));
        return Numerics.Integrate(
            Slope,
            first,
            Radius,
            new State(centralPressure, -growth(centralPressure) * first / dimension)
        );
    }
}
