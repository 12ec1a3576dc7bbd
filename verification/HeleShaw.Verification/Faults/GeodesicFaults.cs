using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Faults;

/// <summary>Gives a geodesic's density at each time, given a sound way to find one.</summary>
internal delegate Curve GeodesicTampering(GeodesicProblem problem, Func<GeodesicProblem, Curve> solve);

/// <summary>Mistakes in a geodesic.</summary>
internal static class GeodesicFaults
{
    public static IReadOnlyList<PlantedFault> All { get; } =
    [
        On("geodesic-blended", "The two densities are blended linearly.", (problem, _) =>
            t => [.. problem.First.Zip(problem.Second, (a, b) => double.Lerp(a, b, t))]
        ),
        On("geodesic-reversed", "The path runs from the second density to the first.", (problem, solve) =>
            solve(problem with { First = problem.Second, Second = problem.First })
        ),
        On("geodesic-eased", "The path is right, but it starts and ends slowly.", (problem, solve) =>
        {
            Curve curve = solve(problem);
            return t => curve(t * t * (3 - (2 * t)));
        }),
        On(
            "geodesic-mass-sign",
            "The mass rises above its chord by as much as it should fall below.",
            (problem, solve) =>
            {
                Curve curve = solve(problem);
                return t =>
                {
                    ImmutableArray<double> frame = curve(t);
                    double found = frame.Sum();
                    double wanted = (2 * double.Lerp(problem.First.Sum(), problem.Second.Sum(), t)) - found;
                    return [.. frame.Select(value => value > 0 ? value * (wanted / found) : 0)];
                };
            }
        ),
        On(
            "geodesic-no-cutoff",
            "A wide domain is shrunk to fit π/2, so mass travels any distance.",
            (problem, solve) =>
            {
                Grid grid = problem.Grid;
                double scale = Math.Min(1, 1.5 / Math.Sqrt(grid.Size.Sum(length => length * length)));
                return solve(
                    problem with
                    {
                        Grid = new Grid(grid.Cells, [.. grid.Size.Select(length => scale * length)]),
                    }
                );
            }
        ),
    ];

    private static PlantedFault On(string name, string description, GeodesicTampering path) =>
        new(name, description, sound => new FaultySolver(sound) { Path = path })
        {
            Properties = PropertyCatalogue.OfGeodesics,
        };
}
