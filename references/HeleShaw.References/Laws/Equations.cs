namespace HeleShaw.References.Laws;

/// <summary>∂ρ/∂t = μ∇·(ρ∇p) + Gρ, in any consistent units.</summary>
/// <param name="Growth">G(p, ρ, c, x, t), which must not rise with p.</param>
/// <param name="Mobility">μ, above 0.</param>
/// <param name="Pressure">Null for the hard constraint ρ ≤ 1 with p(1 − ρ) = 0.</param>
/// <param name="Nutrient">Null if there is none.</param>
internal sealed record Equations(
    Law Growth,
    double Mobility = 1,
    PowerLaw? Pressure = null,
    NutrientLaw? Nutrient = null
);

/// <summary>p = κρᵐ, with κ and m above 0.</summary>
internal sealed record PowerLaw(double Coefficient, double Exponent)
{
    /// <summary>p for a density of at least 0.</summary>
    public double At(double density) => Coefficient * Math.Pow(density, Exponent);

    /// <summary>ρ for a pressure of at least 0. In some units p/κ would underflow.</summary>
    public double DensityAt(double pressure) => Math.Exp((Math.Log(pressure) - Math.Log(Coefficient)) / Exponent);
}

/// <summary>∂c/∂t = DΔc + R. No nutrient enters an obstacle.</summary>
/// <param name="Diffusion">D, above 0.</param>
/// <param name="Reaction">R(ρ, c, x, t).</param>
/// <param name="Steady">Whether the left side is 0.</param>
/// <param name="Initial">c at the start, at least 0; only a first guess if it is steady.</param>
/// <param name="Walls">c on all the walls of the box, at least 0; null for no flux through them.</param>
internal sealed record NutrientLaw(
    double Diffusion,
    Law Reaction,
    bool Steady,
    double Initial = 1,
    double? Walls = null
)
{
    /// <summary>The uniform c from which a flow, or the search for a steady state, starts.</summary>
    public double FirstValue => Steady ? Walls ?? Initial : Initial;
}
