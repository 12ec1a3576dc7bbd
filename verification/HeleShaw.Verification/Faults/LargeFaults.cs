using HeleShaw.Verification.Properties.Cases;

namespace HeleShaw.Verification.Faults;

/// <summary>The mistakes that no small case shows. Most are errors of 1e-5, in one dimension or in one cell.</summary>
internal static class LargeFaults
{
    private const double Error = 1e-5;

    public static IReadOnlyList<LargeFault> All { get; } =
    [
        new("large-stops-early", "Above 5,000 cells the tolerance is 1e-4.", Above(5000), (problem, _) =>
        {
            var step = new NewtonEngine(new SolverOptions { Tolerance = 1e-4, Threads = 1 }).Solve(problem);
            return new(step.Density, step.Pressure);
        }),
        new(
            "large-pressure-high",
            "Above 5,000 cells the pressure is 0.2% high.",
            Above(5000),
            Pressure((_, _, p) => 1.002 * p)
        ),
        new(
            "large-3d-solid-walls-ignored",
            "In 3-D above 2,000 cells, solid walls are permeable.",
            problem => Above(2000, dimension: 3)(problem) && problem.Domain.Walls == Walls.Solid,
            (problem, solve) => solve(problem.WithPermeableWalls())
        ),
        new(
            "wide-kernel-stride",
            "A kernel that spans many cells has its sum Z sampled, and the stride is counted twice.",
            problem => problem.Parameters.Debias && Stride(problem) > 1,
            // To add ε log s to the cost is to divide the old density by s^ε.
            (problem, solve) =>
                solve(
                    problem.WithDensity(
                        (alpha, _) =>
                            alpha
                            * Math.Pow(Stride(problem), -problem.Domain.Grid.Dimension * problem.Parameters.Epsilon)
                    )
                )
        ),
        new(
            "large-1d-growth-rate",
            "In 1-D above 2,000 cells, λ is too large by a factor of 1 + 1e-5.",
            Above(2000, dimension: 1),
            (problem, solve) => solve(problem.With(lambda: problem.Parameters.Lambda * (1 + Error)))
        ),
        new(
            "large-2d-debias-ignored",
            "In 2-D above 5,000 cells, the cost is never debiased.",
            problem => Above(5000, dimension: 2)(problem) && problem.Parameters.Debias,
            (problem, solve) => solve(problem.With(debias: false))
        ),
        new(
            "large-3d-pressure",
            "In 3-D above 2,000 cells, the pressure is too high by a factor of 1 + 1e-5.",
            Above(2000, dimension: 3),
            Pressure((_, _, p) => p * (1 + Error))
        ),
        new(
            "large-last-cell-pressure",
            "Above 5,000 cells the last cell's pressure is 1e-5 too high.",
            Above(5000),
            Pressure((cells, cell, p) => cell == cells - 1 ? p + Error : p)
        ),
        new(
            "large-one-front-cell",
            "In 2-D above 5,000 cells, one cell of the front lacks a density of 1e-5.",
            Above(5000, dimension: 2),
            (problem, solve) =>
            {
                var output = solve(problem);
                int cell = output.Density.Index().MinBy(each => Math.Abs(each.Item - 0.5)).Index;
                return output with { Density = output.Density.SetItem(cell, output.Density[cell] - Error) };
            }
        ),
        new(
            "large-projection-pressure",
            "In 2-D above 5,000 cells, the projection's pressure is too high by a factor of 1 + 1e-5.",
            Above(5000, dimension: 2),
            Pressure((_, _, p) => p * (1 + Error))
        )
        {
            InProjection = true,
        },
    ];

    private static Func<StepProblem, bool> Above(int cells, int? dimension = null) =>
        problem => problem.Density.Length > cells && (dimension is null || problem.Domain.Grid.Dimension == dimension);

    /// <summary>Maps the number of cells, a cell and its pressure to the wrong pressure.</summary>
    private static Tampering Pressure(Func<int, int, double, double> change) =>
        (problem, solve) =>
        {
            var output = solve(problem);
            return output with
            {
                Pressure = [.. output.Pressure.Select((p, cell) => change(output.Pressure.Length, cell, p))],
            };
        };

    // One sample in every √ε/6.
    private static double Stride(StepProblem problem) =>
        Math.Floor(Math.Sqrt(problem.Parameters.Epsilon) / (6 * problem.Domain.Grid.Spacing));
}
