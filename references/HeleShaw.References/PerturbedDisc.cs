namespace HeleShaw.References;

/// <summary>
/// A full region of the plane with the rim r + a cos nθ, to first order in a: the terms left out are smaller by na / r.
/// </summary>
public sealed class PerturbedDisc
{
    private const double NearUnderflow = 1e-280;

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
        double amplitude =
            Numerics.ScaledI(Mode, 2 * Mean.Radius) > NearUnderflow
                ? Amplitude * Ratio(later) / Ratio(Mean)
                : Amplitude * Math.Exp(LogRatio(later) - LogRatio(Mean));
        return new PerturbedDisc(later, Mode, amplitude);
    }

    private double Ratio(BesselBall disc) =>
        Numerics.ScaledI(1, 2 * disc.Radius) / Numerics.ScaledI(Mode, 2 * disc.Radius);

    /// <summary>
    /// log(I₁/Iₙ) at 2r, from the quotients qₖ = Iₖ/Iₖ₊₁ = (k + 1)/r + 1/qₖ₊₁, which cannot underflow.
    /// </summary>
    private double LogRatio(BesselBall disc)
    {
        // Downwards, each step divides the error of the first guess by q², so these extra ones leave e⁻⁴⁰ of it.
        double extra = Math.Ceiling(20 / Math.Asinh(Mode / (2 * disc.Radius)));
        double quotient = double.PositiveInfinity;
        double sum = 0;
        for (double k = Mode + extra; k >= 1; k--)
        {
            quotient = ((k + 1) / disc.Radius) + (1 / quotient);
            sum += k < Mode ? Math.Log(quotient) : 0;
        }

        return sum;
    }
}
