using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Verification.Studies.Models;

/// <summary>A function of a point of the box.</summary>
internal delegate double PointValue(double[] x);

/// <summary>A flow of some model, and what is known exactly of its end.</summary>
/// <param name="Id">The last part of its study's id.</param>
/// <param name="Title">The model, and the solution.</param>
/// <param name="Equations">The model.</param>
/// <param name="Dimension">1, 2 or 3.</param>
/// <param name="Side">That of the box, which has its lower corner at <see cref="Corner"/> on each axis.</param>
/// <param name="Time">How long it flows, which may be dear to work out.</param>
internal sealed record ExactModel(
    string Id,
    string Title,
    Equations Equations,
    int Dimension,
    double Side,
    Lazy<double> Time
)
{
    public double Corner { get; init; }

    /// <summary>The coarsest run's cells along an axis, and its steps. Each further run doubles both.</summary>
    public required (int Cells, int Steps) Coarsest { get; init; }

    /// <summary>The order at which the density, or its radius, converges; null if it is exact on any grid.</summary>
    public double? Order { get; init; } = 2;

    public ImmutableArray<Shape> Obstacles { get; init; } = [];

    /// <summary>The first density is 1 in a ball around the corner, or else <see cref="Initial"/>.</summary>
    public double? InitialRadius { get; init; }

    public PointValue? Initial { get; init; }

    public double? Radius { get; init; }

    public PointValue? Density { get; init; }

    public PointValue? Pressure { get; init; }

    public PointValue? Nutrient { get; init; }

    /// <summary>Whether ∫ρ + c is constant.</summary>
    public bool ConservesTotal { get; init; }
}
