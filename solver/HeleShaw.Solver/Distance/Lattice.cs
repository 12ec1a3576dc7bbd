using System.Runtime.CompilerServices;
using static HeleShaw.Solver.Machine.Branchless;

namespace HeleShaw.Solver.Distance;

/// <summary>A cell's indices, or the offset between two cells. Axes that the grid lacks hold 0.</summary>
internal readonly record struct Site(int X, int Y, int Z)
{
    public int this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public static Site operator +(Site a, Site b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Site operator -(Site a, Site b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);
}

/// <summary>A grid's cells, with the cost c = −2 log cos min(|x − y|, π/2) tabulated by offset.</summary>
internal sealed class Lattice
{
    // More than the relative rounding error of a length, and of the cost of a given length.
    private const double Margin = 8 * Rounding.Unit;

    private readonly double[] costs;
    private readonly double[] slopes;

    public Lattice(Site extent, double spacing)
    {
        Extent = extent;
        Spacing = spacing;
        costs = new double[extent.X * extent.Y * extent.Z];
        slopes = new double[costs.Length];
        for (int cell = 1; cell < costs.Length; cell++)
        {
            double cells = Norm(SiteOf(cell));
            double length = cells * spacing * (1 - Margin);
            costs[cell] = CostOf(length) * (1 - Margin);
            slopes[cell] = 2 * Math.Tan(length) * spacing / cells;
        }
    }

    public Site Extent { get; }

    public double Spacing { get; }

    public int CellCount => costs.Length;

    public Site SiteOf(int cell) => new(cell / (Extent.Y * Extent.Z), cell / Extent.Z % Extent.Y, cell % Extent.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellOf(Site site) => (((site.X * Extent.Y) + site.Y) * Extent.Z) + site.Z;

    public bool Contains(Site site) => (uint)site.X < Extent.X && (uint)site.Y < Extent.Y && (uint)site.Z < Extent.Z;

    /// <summary>The cost, rounded down; infinite from π/2 on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(Site offset) => costs[Entry(offset)];

    /// <summary>The cost, rounded up.</summary>
    public double CostAbove(Site offset) => CostOf(Norm(offset) * Spacing * (1 + Margin)) * (1 + Margin);

    /// <summary>
    /// Where the cost is finite, its gradient with respect to the offset is this number times the offset.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Slope(Site offset) => slopes[Entry(offset)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Entry(Site offset) => CellOf(new Site(Magnitude(offset.X), Magnitude(offset.Y), Magnitude(offset.Z)));

    private static double Norm(Site s) => Math.Sqrt(((double)s.X * s.X) + ((double)s.Y * s.Y) + ((double)s.Z * s.Z));

    // As log(1 + tan²), which keeps its relative accuracy for short lengths.
    private static double CostOf(double length)
    {
        double tangent = Math.Tan(length);
        return length < Math.PI / 2 ? Rounding.LogOnePlus(tangent * tangent) : double.PositiveInfinity;
    }
}
