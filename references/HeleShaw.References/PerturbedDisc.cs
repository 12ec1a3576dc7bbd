namespace HeleShaw.References;

/// <summary>
/// A full region of the plane with the rim r + a cos nθ, to first order in a: the terms left out are smaller by na / r.
/// </summary>
public sealed class PerturbedDisc
{
    /// <summary>Creates a perturbed disc.</summary>
    /// <param name="mean">The disc of radius r, in two dimensions.</param>
    /// <param name="mode">The number n of lobes, at least 1. Mode 1 is a shift, and keeps its amplitude.</param>
    /// <param name="amplitude">The length a, of either sign and smaller than r.</param>
    public PerturbedDisc(BesselBall mean, int mode, double amplitude)
    {
        ArgumentNullException.ThrowIfNull(mean);
        Require.That(mean.Dimension == 2, mean.Dimension, "the disc's dimension", "2");
        Mean = mean;
        Mode = (int)Require.Positive(mode, nameof(mode));
        Amplitude = Require.That(
            Math.Abs(amplitude) < mean.Radius,
            amplitude,
            nameof(amplitude),
            "smaller than the radius"
        );
    }

    /// <summary>The disc of radius r.</summary>
    public BesselBall Mean { get; }

    /// <summary>The number n of lobes.</summary>
    public int Mode { get; }

    /// <summary>The length a.</summary>
    public double Amplitude { get; }

    /// <summary>The state after a time of at least 0.</summary>
    public PerturbedDisc After(double time)
    {
        // With dt = dr / V, the rate a′/a = 4λ − V/r − 2V Iₙ′/Iₙ is the derivative of log(I₁/Iₙ), all at 2r.
        var later = Mean.After(time);
        return new PerturbedDisc(later, Mode, Amplitude * Ratio(later) / Ratio(Mean));
    }

    private double Ratio(BesselBall disc) =>
        Numerics.ScaledI(1, 2 * disc.Radius) / Numerics.ScaledI(Mode, 2 * disc.Radius);
}
