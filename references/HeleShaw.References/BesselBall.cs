using MathNet.Numerics;

namespace HeleShaw.References;

/// <summary>
/// A ball of density 1 in empty space, the Bessel solution of the paper's section 4.1. It holds until the ball meets a
/// wall; by reflection it also describes a ball centred on a wall, an edge or a corner.
/// </summary>
public sealed class BesselBall
{
    // Below this distance H is summed as a series, which keeps the digits that 1 − H(s)/H(r) would cancel in a small
    // ball.
    private const double SeriesLimit = 4;

    private readonly double rimShape;

    /// <summary>Creates a ball.</summary>
    /// <param name="dimension">1, 2 or 3. In one dimension the ball is a segment of twice the radius.</param>
    /// <param name="lambda">The pressure λ at which growth stops, above 0.</param>
    /// <param name="radius">Above 0.</param>
    public BesselBall(int dimension, double lambda, double radius)
    {
        Dimension = Require.Dimension(dimension);
        Lambda = Require.Positive(lambda, nameof(lambda));
        Radius = Require.Positive(radius, nameof(radius));
        rimShape = radius < SeriesLimit ? Excess(radius) : LogShape(radius);
    }

    /// <summary>1, 2 or 3.</summary>
    public int Dimension { get; }

    /// <summary>The pressure λ at which growth stops.</summary>
    public double Lambda { get; }

    /// <summary>The radius r.</summary>
    public double Radius { get; }

    /// <summary>The speed r′ of the front, between 0 and 2λ.</summary>
    public double FrontSpeed =>
        2 * Lambda * Numerics.ScaledI(Order, 2 * Radius) / Numerics.ScaledI(Order - 1, 2 * Radius);

    private double Order => Dimension / 2.0;

    /// <summary>The ball after a time of at least 0.</summary>
    public BesselBall After(double time) => Grown(4 * Lambda * Require.NotNegative(time, nameof(time)));

    /// <summary>The pressure at a distance of at least 0 from the centre; 0 outside the ball.</summary>
    public double PressureAt(double distance)
    {
        if (Require.NotNegative(distance, nameof(distance)) >= Radius)
        {
            return 0;
        }

        return Radius < SeriesLimit
            ? Lambda * (rimShape - Excess(distance)) / (1 + rimShape)
            : Lambda * (1 - Math.Exp(LogShape(distance) - rimShape));
    }

    /// <summary>The ball whose k(r) = r^(d/2) I_(d/2)(2r) is larger by the factor e^growth.</summary>
    internal BesselBall Grown(double growth)
    {
        // log k rises with slope 4λ / r′, which is at least 2.
        double scaled = Numerics.ScaledI(Order, 2 * Radius);
        double Shortfall(double gain) =>
            (2 * gain)
            + (Order * Math.Log(1 + (gain / Radius)))
            + Math.Log(Numerics.ScaledI(Order, 2 * (Radius + gain)) / scaled)
            - growth;

        double most = Math.Min(growth, Radius * Math.Exp(growth));
        return growth == 0 ? this : new BesselBall(Dimension, Lambda, Radius + Numerics.Root(Shortfall, 0, most));
    }

    /// <summary>log(H(s) / H(0)), with H(s) = s^(1−d/2) I_(d/2−1)(2s).</summary>
    private double LogShape(double s) =>
        s < SeriesLimit
            ? Math.Log(1 + Excess(s))
            : (2 * s)
                + Math.Log(SpecialFunctions.Gamma(Order) * Math.Pow(s, 1 - Order) * Numerics.ScaledI(Order - 1, 2 * s));

    /// <summary>H(s) / H(0) − 1.</summary>
    private double Excess(double s)
    {
        double sum = 0;
        double term = 1;
        for (int m = 1; term > 1e-17 * sum; m++)
        {
            term *= s * s / (m * (m - 1 + Order));
            sum += term;
        }

        return sum;
    }
}
