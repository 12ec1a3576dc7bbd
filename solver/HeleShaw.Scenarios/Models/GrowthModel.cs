using HeleShaw.References.Laws;

namespace HeleShaw.Scenarios.Models;

/// <summary>The equations of a flow: the paper's with their few constants, or a user's own.</summary>
/// <param name="Lambda">λ of the paper's law G = 4(λ − p), the pressure at which growth stops.</param>
internal sealed record GrowthModel(double Lambda = 1)
{
    /// <summary>k of the splitting scheme's law G = 4(λ − p)₊ᵏ.</summary>
    public double GrowthExponent { get; init; } = 1;

    /// <summary>m of the paper's law p = ρᵐ.</summary>
    public double? Stiffness { get; init; }

    /// <summary>A user's own equations, which stand in place of the paper's.</summary>
    public DeclaredModel? Declared { get; init; }

    /// <summary>
    /// From the scenario's units to those of the <see cref="Equations"/>. They differ in a study of a solver that
    /// declares its model, so that studies need to know no units but the paper's.
    /// </summary>
    public Units Units { get; init; } = Units.Same;

    /// <summary>Whether the law is 4(λ − p), with or without a stiffness.</summary>
    public bool HasPapersGrowth => Declared is null && GrowthExponent == 1;

    /// <summary>Whether the pressure keeps ρ ≤ 1, and is no power of it.</summary>
    public bool IsHard => Stiffness is null && Declared?.Equations.Pressure is null;

    public bool HasNutrient => Declared?.Equations.Nutrient is not null;

    /// <summary>The growth rate under no pressure.</summary>
    public double Rate => Declared is null ? 4 * Math.Pow(Lambda, GrowthExponent) : Declared.Scales.Rate * Units.Time;

    /// <summary>λ, or what corresponds to it.</summary>
    public double TypicalPressure => Declared is null ? Lambda : Declared.Scales.Pressure / Units.Pressure;

    /// <summary>The paper's unit of length, in which a rim is ½ thick; infinite with no feedback.</summary>
    public double FeedbackLength =>
        Declared switch
        {
            null => 1,
            { Scales.HasFeedback: true } => Math.Sqrt(
                4 * Equations.Mobility * Declared.Scales.Pressure / Declared.Scales.Rate
            ) / Units.Length,
            _ => double.PositiveInfinity,
        };

    /// <summary>The most that a cell may hold.</summary>
    public double MostDensity => IsHard ? 1 : double.PositiveInfinity;

    public Equations Equations =>
        Declared?.Equations
        ?? new Equations(new Law(PapersLaw, Inputs.Pressure), 1, Stiffness is double m ? new PowerLaw(1, m) : null);

    private double PapersLaw(in Local at) =>
        4 * (GrowthExponent == 1 ? Lambda - at.P : Math.Pow(Math.Max(0, Lambda - at.P), GrowthExponent));
}
