using HeleShaw.Scenarios.Solving;
using HeleShaw.Solver;

namespace HeleShaw.Results.Flows;

/// <summary>What the report of a geodesic shows: its densities under a time slider, its mass, and its length.</summary>
internal static class GeodesicReport
{
    private const int MaxTableRows = 101;

    public static SolveReport Of(string name, Geodesic path, GeodesicStep[] steps)
    {
        Grid grid = path.Grid;
        GeodesicStep[] listed = GeodesicFigures.Evenly(steps, MaxTableRows);
        (double lower, double upper) = path.SquaredDistance;
        double Predicted(double t) => double.Lerp(steps[0].Mass, steps[^1].Mass, t) - (t * (1 - t) * upper);
        double[] times = [.. Enumerable.Range(0, 51).Select(k => k / 50.0)];
        var mass = new LinePlot(
            "Mass",
            "The mass of each frame, and (1 − t) m₀ + t m₁ − t(1 − t) Ŵ².",
            new Axis("t"),
            new Axis("mass"),
            [
                new Series(
                    "frames",
                    [.. listed.Select(s => s.Time)],
                    [.. listed.Select(s => s.Mass)],
                    SeriesStyle.OpenMarkers
                ),
                new Series("from the distance", times, [.. times.Select(Predicted)], SeriesStyle.Reference),
            ]
        );
        var findings = new Findings
        {
            Figures = [.. GeodesicFigures.Of(path, steps), mass],
            Tables = [TableOf(listed)],
            Notes =
            [
                "Moving mass is shared among the cells around it. That leaves ripples a few cells long, so a frame's "
                    + "peak may exceed those of both ends; its average over a few cells hardly does.",
                .. listed.Length < steps.Length
                    ? ["The table shows some of the frames; steps.csv holds them all."]
                    : (string[])[],
            ],
            Parameters =
            [
                new("size", string.Join(" × ", grid.Size.Select(length => Invariant($"{length}")))),
                new("cells", string.Join(" × ", grid.Cells)),
                new("Ŵ²", Invariant($"from {lower} to {upper}")),
            ],
        };
        string summary = Invariant($"{steps.Length} frames along a geodesic of length {Math.Sqrt(upper):G5}.");
        return new SolveReport(name, summary, [], findings) { Kind = "geodesic" };
    }

    public static Table TableOf(IEnumerable<GeodesicStep> steps) =>
        new(
            "Frames",
            [new("step", "F0"), new("time", "G6"), new("mass", "G10"), new("maxDensity", "G6")],
            [.. steps.Select(step => new Cell[] { step.Step, step.Time, step.Mass, step.MaxDensity })]
        );
}
