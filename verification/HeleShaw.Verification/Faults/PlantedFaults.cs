using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Dense;
using HeleShaw.Verification.Properties.Steps;
using static HeleShaw.Verification.Faults.PlantedFault;

namespace HeleShaw.Verification.Faults;

/// <summary>The mistakes that the checks must catch. None of them touches the solver's own code.</summary>
internal static class PlantedFaults
{
    public static IReadOnlyList<PlantedFault> All { get; } =
    [
        // The paper's misprints, taken at their word.
        Dense(
            "kernel-sign",
            "The kernel is exp(+c/ε), as the paper prints it.",
            new() { Cost = (distance, _) => distance < Math.PI / 2 ? -DenseCost.Of(distance) : double.PositiveInfinity }
        ),
        OnPressure("pressure-misprint", "The pressure is (2τ − 1 + e⁻ᵛ)/(2τ), as the paper prints it.", (given, p) =>
            p + 1 - given.Lambda
        ),
        Dense(
            "first-marginal",
            "The density comes from the first marginal, as the paper prints it.",
            new() { Marginal = plan => plan.First }
        ),
        // Shortcuts.
        Dense("squared-cost", "The cost is |x − y|².", new() { Cost = (distance, _) => distance * distance }),
        Dense(
            "short-kernel",
            "The kernel is cut at a distance of 4√ε, whatever the pressure.",
            new()
            {
                Cost = (distance, epsilon) =>
                    distance <= 4 * Math.Sqrt(epsilon) ? DenseCost.Of(distance) : double.PositiveInfinity,
            }
        ),
        Dense("stops-early", "The iteration stops at a residual of 1e-4.", new() { Tolerance = 1e-4 }),
        OnDensity(
            "clamp-hides-mass",
            "Mass grows in place, and a clamp discards what does not fit.",
            (problem, _, cell) => Math.Min(1, problem.Density[cell] / Math.Pow(problem.Parameters.Kappa, 2))
        ),
        OnDensity("no-clamp", "The density is γ²/κ, with no cap at 1.", (problem, output, cell) =>
            output.Density[cell] + (2 * problem.Parameters.Tau * output.Pressure[cell] / problem.Parameters.Kappa)
        ),
        OnFields("single-precision", "The answer passes through single precision.", (_, field) =>
            field.Select(value => (double)(float)value)
        ),
        OnProblem("dilute-dropped", "Densities below 1e-6 are taken for 0.", problem =>
            problem.WithDensity((value, _) => value < 1e-6 ? 0 : value)
        ),
        OnDensity("density-floor", "No open cell's density falls below 1e-300.", (problem, output, cell) =>
            problem.Domain.Obstacles[cell] ? 0 : Math.Max(1e-300, output.Density[cell])
        ),
        // Indexing.
        OnFields("half-cell-shift", "The answer is shifted by half a cell along x.", ShiftedHalfACell),
        OnFields("swapped-axes", "The answer comes in Fortran order.", (grid, field) =>
            CellMap
                .Turn(grid, [.. Enumerable.Range(0, grid.Dimension).Reverse()], new bool[grid.Dimension])
                .Apply(field)
        ),
        OnDensity("last-cell-skipped", "The last cell keeps its old density.", (problem, output, cell) =>
            cell == problem.Density.Length - 1 ? problem.Density[cell] : output.Density[cell]
        ),
        OnDensity("one-nan", "One cell's density is NaN.", (_, output, cell) =>
            cell == output.Density.Length / 2 ? double.NaN : output.Density[cell]
        ) with
        {
            Malformed = true,
        },
        OnFields("one-cell-short", "The answer lacks its last cell.", (_, field) => field.SkipLast(1)) with
        {
            Malformed = true,
        },
        // Inputs that are ignored or misread.
        OnProblem("obstacles-ignored", "Obstacles are ignored.", problem => problem.WithoutObstacles()),
        OnProblem("solid-walls-ignored", "Solid walls are permeable.", problem => problem.WithPermeableWalls()),
        OnProblem("lambda-ignored", "λ is always 1.", problem =>
            problem.With(lambda: 1, tau: Math.Min(problem.Parameters.Tau, 0.475))
        ),
        OnProblem("debias-ignored", "The cost is never debiased.", problem => problem.With(debias: false)),
        OnProblem("epsilon-doubled", "ε is twice what was asked.", problem =>
            problem.With(epsilon: 2 * problem.Parameters.Epsilon)
        ),
        OnStep("short-step", "The step is a tenth shorter than τ.", inBothSchemes: true, step: (problem, solve) =>
            solve(problem.With(tau: 0.9 * problem.Parameters.Tau))
        ),
        OnStep("double-step", "Each call takes two steps.", (problem, solve) =>
            solve(new Step(problem, solve(problem)).Next)
        ),
        // Wrong growth or pressure.
        OnDensity("excess-growth", "The density grows by 1e-5 too much wherever it has room.", (_, output, cell) =>
            Math.Min(1, output.Density[cell] * (1 + 1e-5))
        ),
        OnProblem("excess-growth-rate", "λ is too large by a factor of 1 + 1e-5.", problem =>
            problem.With(lambda: problem.Parameters.Lambda * (1 + 1e-5))
        ),
        OnStep("no-growth", "The step changes nothing.", inBothSchemes: true, step: (problem, _) =>
            new(problem.Density, [.. new double[problem.Density.Length]])
        ),
        OnStep(
            "no-pressure-feedback",
            "Mass grows at the rate 4λ whatever the pressure, by rescaling the answer.",
            Renormalized
        ),
        OnPressure("pressure-doubled", "The pressure is divided by τ, not by 2τ.", (_, p) => 2 * p),
        OnPressure("pressure-halved", "The pressure is divided by 4τ, not by 2τ.", (_, p) => p / 2),
        OnStep(
            "pressure-mean-removed",
            "The pressure is shifted to a mean of 0, as if only its gradient mattered.",
            (problem, solve) =>
            {
                var output = solve(problem);
                double mean = output.Pressure.Average();
                return output with { Pressure = [.. output.Pressure.Select(p => p - mean)] };
            }
        ),
        // The iterates and the splitting scheme.
        new("damped-sweep", "Each sweep goes only 99% of the way.", sound => new FaultySolver(sound)
        {
            Sweep = (v, swept) => (0.01 * v) + (0.99 * swept),
        }),
        new("growth-exponent-ignored", "The splitting scheme's exponent is always 1.", sound => new FaultySolver(sound)
        {
            Growth = (pressure, _) => (pressure, 1),
        }),
        new(
            "splitting-pressure-ignored",
            "The splitting scheme grows as if there were no pressure.",
            sound => new FaultySolver(sound)
            {
                Growth = (pressure, exponent) => ([.. pressure.Select(_ => 0.0)], exponent),
            }
        ),
        .. DistanceFaults.All,
    ];

    /// <summary>
    /// Mistakes in the pressure law, partitions and geodesics, which only their own properties can see.
    /// </summary>
    public static IReadOnlyList<PlantedFault> Library { get; } =
    [.. SoftFaults.All, .. PartitionFaults.All, .. GeodesicFaults.All];

    public static PlantedFault Named(string name) => All.Concat(Library).Single(fault => fault.Name == name);

    private static IEnumerable<double> ShiftedHalfACell(Grid grid, ImmutableArray<double> field)
    {
        int stride = grid.CellCount / grid.Cells[0];
        return field.Select((value, cell) => cell < stride ? value : (value + field[cell - stride]) / 2);
    }

    private static StepOutput Renormalized(StepProblem problem, Func<StepProblem, StepOutput> solve)
    {
        var output = solve(problem);
        double wanted = problem.Density.Sum() / Math.Pow(problem.Parameters.Kappa, 2);
        double found = output.Density.Sum();
        return output with
        {
            Density = [.. output.Density.Select(nu => nu > 0 ? Math.Min(1, nu * wanted / found) : 0)],
        };
    }
}
