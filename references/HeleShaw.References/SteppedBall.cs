namespace HeleShaw.References;

/// <summary>
/// A ball after exact time steps of the minimizing movement, with no grid and no ε. Its distance from
/// <see cref="BesselBall"/> is the scheme's time error alone.
/// </summary>
public sealed class SteppedBall
{
    private readonly BesselBall start;
    private readonly double tau;
    private readonly Func<double, double> pressure;

    /// <summary>Takes one step from a ball.</summary>
    /// <param name="start">
    /// The ball before the step. Beyond a radius of about 7 its central pressure is λ to within rounding.
    /// </param>
    /// <param name="tau">The time step τ, above 0 and below 1 / (2λ).</param>
    /// <exception cref="ArithmeticException">The ball is too large for the step to be found to nine digits.</exception>
    public SteppedBall(BesselBall start, double tau)
    {
        ArgumentNullException.ThrowIfNull(start);
        this.start = start;
        this.tau = Require.That(
            tau > 0 && 2 * tau * start.Lambda < 1,
            tau,
            nameof(tau),
            "above 0 and below 1 / (2·lambda)"
        );

        var nodes = Shoot(Numerics.Aim(centre => Shoot(centre).Last().Y.Second, start.Lambda)).ToArray();
        if (!(Math.Abs(nodes[^1].Y.Second) < 1e-9 * start.Lambda))
        {
            throw new ArithmeticException(
                "The ball is too large for an exact time step: its central pressure is lambda to within rounding."
            );
        }

        Radius = nodes[^1].Y.First;
        pressure = Numerics.Profile(nodes.Select(node => (node.Y.First, node.Y.Second, PressureSlope(node.X, node.Y))));
    }

    /// <summary>The radius after the step.</summary>
    public double Radius { get; }

    /// <summary>The step's pressure at a distance of at least 0 from the centre; 0 outside the ball.</summary>
    public double PressureAt(double distance) => pressure(distance);

    /// <summary>The ball one more step of the same length later.</summary>
    public SteppedBall Next() => new(new BesselBall(start.Dimension, start.Lambda, Radius), tau);

    /// <summary>
    /// Follows the mass that starts at each distance x to where it lands, y, with the pressure p there.
    /// </summary>
    private IEnumerable<(double X, State Y)> Shoot(double centralPressure)
    {
        // The equations are singular at x = 0, where the step is a uniform dilation.
        double first = 1e-7 * start.Radius;
        var landing = new State(first * Math.Pow(Shrinkage(centralPressure), -2.0 / start.Dimension), centralPressure);
        return Numerics.Integrate(Slope, first, start.Radius, landing);
    }

    private State Slope(double x, State landing)
    {
        double ratio = x / landing.First;
        double tangent = Math.Tan(x - landing.First);
        double shrinkage = Shrinkage(landing.Second);
        double area = start.Dimension switch
        {
            1 => 1,
            2 => ratio,
            _ => ratio * ratio,
        };
        double stretch = area / ((1 + (tangent * tangent)) * shrinkage * shrinkage);
        return new State(stretch, stretch * shrinkage * tangent / tau);
    }

    private double PressureSlope(double x, State landing) =>
        Shrinkage(landing.Second) * Math.Tan(x - landing.First) / tau;

    /// <summary>U = 1 − 2τ(λ − p). Holding p in [0, λ] changes no solution and keeps a wrong shot finite.</summary>
    private double Shrinkage(double p) => 1 - (2 * tau * (start.Lambda - Math.Clamp(p, 0, start.Lambda)));
}
