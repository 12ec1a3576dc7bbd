namespace HeleShaw.References;

/// <summary>A full ball in a uniform background, which thickens in place and which the front sweeps up.</summary>
public sealed class BallInBackground
{
    /// <summary>Creates a ball in a background.</summary>
    /// <param name="core">The region of density 1, which alone has pressure.</param>
    /// <param name="background">The density outside it: at least 0 and below 1.</param>
    public BallInBackground(BesselBall core, double background)
    {
        ArgumentNullException.ThrowIfNull(core);
        Core = core;
        Background = Require.That(background is >= 0 and < 1, background, nameof(background), "at least 0 and below 1");
    }

    /// <summary>The region of density 1, which alone has pressure.</summary>
    public BesselBall Core { get; }

    /// <summary>The density outside the core.</summary>
    public double Background { get; }

    /// <summary>The state after a time of at least 0, and before the background is full.</summary>
    public BallInBackground After(double time)
    {
        double growth = 4 * Core.Lambda * time;
        double background = Background * Math.Exp(growth);
        Require.That(
            time >= 0 && background < 1,
            time,
            nameof(time),
            "at least 0 and end before the background is full"
        );
        return new BallInBackground(Core.Grown(growth + Math.Log((1 - Background) / (1 - background))), background);
    }
}
