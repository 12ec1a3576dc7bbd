namespace HeleShaw.Scenarios.Models;

/// <summary>The equations of a flow: its growth law, and how its pressure follows from its density.</summary>
/// <param name="Lambda">λ of the paper's law G = 4(λ − p), the pressure at which growth stops.</param>
internal sealed record GrowthModel(double Lambda = 1)
{
    /// <summary>k of the splitting scheme's law G = 4(λ − p)₊ᵏ.</summary>
    public double GrowthExponent { get; init; } = 1;

    /// <summary>m of the law p = ρᵐ; null for the hard constraint.</summary>
    public double? Stiffness { get; init; }

    /// <summary>The growth rate under no pressure.</summary>
    public double Rate => 4 * Math.Pow(Lambda, GrowthExponent);

    /// <summary>The most that a cell may hold.</summary>
    public double MostDensity => Stiffness is null ? 1 : double.PositiveInfinity;
}
