namespace HeleShaw.References.Laws;

/// <summary>∂ρ/∂t + ∇·(ρv) = μ∇·(ρ∇p) + Gρ, in any consistent units.</summary>
/// <param name="Growth">G(p, ρ, c, x, t), which must not rise with p.</param>
/// <param name="Mobility">μ, above 0.</param>
/// <param name="Pressure">Null for the hard constraint ρ ≤ 1 with p(1 − ρ) = 0.</param>
/// <param name="Nutrient">Null if there is none.</param>
internal sealed record Equations(
    Law Growth,
    double Mobility = 1,
    PressureLaw? Pressure = null,
    NutrientLaw? Nutrient = null
)
{
    /// <summary>v; null for 0.</summary>
    public DriftLaw? Drift { get; init; }

    /// <summary>The density on the open walls, or under the hard constraint their pressure.</summary>
    public Boundary Boundary { get; init; } = Boundary.Closed;

    /// <summary>Whether tissue drifts, or crosses a wall.</summary>
    public bool HasTransport => Drift is not null || Boundary.IsOpen;

    /// <summary>Whether G depends on p, be it through a density that p fixes.</summary>
    public bool GrowthFeelsPressure =>
        Growth.UsesAny(Pressure is null ? Inputs.Pressure : Inputs.Pressure | Inputs.Density);

    /// <summary>Every law that may depend on the place or the time.</summary>
    public IEnumerable<Law> Laws => [Growth, .. Drift?.Laws ?? [], .. Boundary.Laws, .. Nutrient?.Laws ?? []];
}

/// <summary>∂c/∂t = DΔc + R. No nutrient enters an obstacle.</summary>
/// <param name="Diffusion">D, above 0.</param>
/// <param name="Reaction">R(ρ, c, x, t).</param>
/// <param name="Steady">Whether the left side is 0.</param>
/// <param name="Initial">c at the start, at least 0; only a first guess if it is steady.</param>
/// <param name="Walls">c on the walls of the box, at least 0; null for no flux through them.</param>
internal sealed record NutrientLaw(
    double Diffusion,
    Law Reaction,
    bool Steady,
    double Initial = 1,
    double? Walls = null
)
{
    /// <summary>c at the start, if it varies with the place. It stands in place of <see cref="Initial"/>.</summary>
    public Law? Profile { get; init; }

    /// <summary>c on single walls. There it stands in place of <see cref="Walls"/>.</summary>
    public Boundary Boundary { get; init; } = Boundary.Closed;

    /// <summary>The uniform c from which a flow, or the search for a steady state, starts.</summary>
    public double FirstValue => Steady ? Walls ?? Initial : Initial;

    public IEnumerable<Law> Laws => [Reaction, .. Boundary.Laws, .. Profile is null ? [] : (Law[])[Profile]];
}
