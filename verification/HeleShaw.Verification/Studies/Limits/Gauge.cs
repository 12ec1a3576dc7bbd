namespace HeleShaw.Verification.Studies.Limits;

/// <summary>A smooth quantity of a flow's end, with its true value.</summary>
/// <param name="Name">Its name in measurements.</param>
/// <param name="Of">Reads it. It is positive for any sensible answer.</param>
/// <param name="True">Its true value.</param>
/// <param name="Scale">The relative change that counts as an error of 1.</param>
internal sealed record Gauge(string Name, Func<EndState, double> Of, double True, double Scale)
{
    public const string Mass = "mass";
    public const string Pressure = "pressure";

    // An answer of 0 or less is as wrong as one a million times too small, and has a logarithm.
    private const double LeastRatio = 1e-6;

    /// <summary>For a gauge of shape: 1 for the centre, or its harmonic's number. Otherwise 0.</summary>
    public int Lobes { get; init; }

    /// <summary>The error that the true value itself may have.</summary>
    public double Doubt { get; init; }

    /// <summary>The error that a relative change of each coefficient causes.</summary>
    public IReadOnlyDictionary<Coefficient, double> Sensitivities { get; init; } =
        new Dictionary<Coefficient, double>();

    /// <summary>The same for each named constant of a declared model.</summary>
    public IReadOnlyDictionary<string, double>? Constants { get; init; }

    /// <summary>
    /// Signed, and a logarithm, so that an error in the rate of exponential growth comes out as itself.
    /// </summary>
    public double Error(EndState state) => Math.Log(Math.Max(Of(state) / True, LeastRatio)) / Scale;
}
