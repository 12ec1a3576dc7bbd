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

    /// <summary>How many runs the full profile takes.</summary>
    public int Runs { get; init; } = 4;

    /// <summary>Whether it costs too much for the full profile.</summary>
    public bool IsDeepOnly { get; init; }

    /// <summary>Into how many parts a cell is cut along each axis, to average a function over it.</summary>
    public int Parts { get; init; } = Dimension == 1 ? 16 : 2;

    /// <summary>The order at which the density, or its radius, converges; null if it is exact on any grid.</summary>
    public double? Order { get; init; } = 2;

    /// <summary>The order of ∫ρr²; null if that is not measured.</summary>
    public double? MomentOrder { get; init; }

    public ImmutableArray<Shape> Obstacles { get; init; } = [];

    /// <summary>The first density is 1 in a ball around the corner, or else <see cref="Initial"/>.</summary>
    public double? InitialRadius { get; init; }

    public PointValue? Initial { get; init; }

    /// <summary>The first and the last density, if they have jumps, which only shapes average exactly.</summary>
    public (ImmutableArray<Shape> First, ImmutableArray<Shape> Last)? Shapes { get; init; }

    public double? Radius { get; init; }

    public PointValue? Density { get; init; }

    public PointValue? Pressure { get; init; }

    public PointValue? Nutrient { get; init; }

    /// <summary>Whether ∫ρ + c is constant.</summary>
    public bool ConservesTotal { get; init; }
}
