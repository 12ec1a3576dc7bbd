using HeleShaw.Results;
using HeleShaw.Solver;

namespace HeleShaw.Verification.Studies.Soft;

internal static class DensityProfiles
{
    /// <summary>Densities along x, on the line through the first one's densest cell.</summary>
    public static LinePlot Plot(Grid grid, IReadOnlyList<(string Label, ImmutableArray<double> Density)> fields)
    {
        int[] line = grid.LineThrough([.. grid.Point(fields[0].Density.IndexOf(fields[0].Density.Max()))]);
        return new LinePlot(
            "Density at the end",
            grid.Dimension == 1 ? "Cell averages." : "Cell averages along x, through the densest cell.",
            new Axis("x"),
            new Axis("density"),
            [.. fields.Select(field => Fields.Profile(field.Label, grid, line, cell => field.Density[cell]))]
        );
    }
}
