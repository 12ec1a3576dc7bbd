using System.Collections.ObjectModel;
using HeleShaw.References.Laws;

namespace HeleShaw.Scenarios.Models;

/// <summary>The paper's G = 4(λ − p), as a scenario gives it by <c>lambda</c> and two keys more.</summary>
internal sealed record PapersModel : GrowthModel
{
    /// <summary>k of the splitting scheme's law G = 4(λ − p)₊ᵏ.</summary>
    public double GrowthExponent { get; init; } = 1;

    /// <summary>m of the law p = ρᵐ; null for the hard constraint.</summary>
    public double? Stiffness { get; init; }

    public override Equations Equations =>
        new(new Law(Growth, Inputs.Pressure), 1, Stiffness is double m ? new PowerLaw(1, m) : null);

    public override Scales Scales => new(4 * Math.Pow(Lambda, GrowthExponent), Lambda, 1, 1, HasFeedback: true);

    public override IReadOnlyDictionary<string, double> Constants => ReadOnlyDictionary<string, double>.Empty;

    // Under p = ρᵐ growth stops at λ^(1/m), so no flow comes near this.
    public override double MostPlausibleDensity => 1e6;

    public override IEnumerable<(string Name, string Value)> Settings
    {
        get
        {
            yield return ("λ", Invariant($"{Lambda}"));
            if (GrowthExponent != 1)
            {
                yield return ("growth exponent", Invariant($"{GrowthExponent}"));
            }

            if (Stiffness is double m)
            {
                yield return ("stiffness", Invariant($"{m}"));
            }
        }
    }

    private double Growth(in Local at) =>
        4 * (GrowthExponent == 1 ? Lambda - at.P : Math.Pow(Math.Max(0, Lambda - at.P), GrowthExponent));
}
