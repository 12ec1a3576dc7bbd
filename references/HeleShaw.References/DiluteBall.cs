namespace HeleShaw.References;

/// <summary>
/// A ball of uniform density up to 1. It thickens in place, with no pressure, and spreads as a <see cref="BesselBall"/>
/// once it is full.
/// </summary>
public sealed class DiluteBall
{
    /// <summary>Creates a dilute ball.</summary>
    /// <param name="support">Where the mass lies.</param>
    /// <param name="density">Above 0 and at most 1.</param>
    public DiluteBall(BesselBall support, double density)
    {
        ArgumentNullException.ThrowIfNull(support);
        Support = support;
        Density = Require.That(density is > 0 and <= 1, density, nameof(density), "above 0 and at most 1");
    }

    /// <summary>Where the mass lies.</summary>
    public BesselBall Support { get; }

    /// <summary>The density inside the support.</summary>
    public double Density { get; }

    /// <summary>The state after a time of at least 0.</summary>
    public DiluteBall After(double time)
    {
        double logDensity = Math.Log(Density) + (4 * Support.Lambda * Require.NotNegative(time, nameof(time)));
        return logDensity < 0
            ? new DiluteBall(Support, Math.Exp(logDensity))
            : new DiluteBall(Support.Grown(logDensity), 1);
    }

    /// <summary>The pressure at a distance of at least 0 from the centre; 0 until the ball is full.</summary>
    public double PressureAt(double distance) => Density < 1 ? 0 : Support.PressureAt(distance);
}
