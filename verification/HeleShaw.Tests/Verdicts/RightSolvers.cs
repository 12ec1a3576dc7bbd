using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Faults.Controls;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Studies;

namespace HeleShaw.Tests.Verdicts;

/// <summary>Right solvers of many kinds, drawn from a seed: a method, a size, and a way to be noisy.</summary>
internal static class RightSolvers
{
    private static readonly int[] Sizes = [300, 450, 700, 1700, 2500, 4000, 4096, 5000, 6500, 8192];

    private static readonly (string Name, Func<SolverInfo, Random, IStepSolver> Make)[] Methods =
    [
        ("explicit", (info, _) => new ComplementarityScheme(info, GrowthRule.Explicit)),
        ("implicit", (info, _) => new ComplementarityScheme(info, GrowthRule.Implicit)),
        ("exponential", (info, _) => new ComplementarityScheme(info, GrowthRule.Exponential)),
        ("porous", (info, random) => Porous(info, 2 + (6 * random.NextDouble()))),
        ("stiffness", (info, random) =>
            Fixed(info, info.Dimensions.Length > 1 ? 8 : random.GetItems([3, 8, 40], 1)[0], declared: true)
        ),
        ("model error", (info, random) => Fixed(info, random.Next(60, 400), declared: false)),
        ("front", (info, _) => new Verification.Faults.Controls.FrontTracker(info with { Dimensions = [1] })),
        ("substeps", (info, _) => InTwoSubsteps(new ComplementarityScheme(info, GrowthRule.Explicit))),
        ("diffusive", (info, random) =>
            Diffusive(new ComplementarityScheme(info, GrowthRule.Exponential), 0.2 * random.NextDouble())
        ),
        ("half order", (info, random) => HalfOrder(info, 10 + (30 * random.NextDouble()))),
        ("alternating", (info, _) => Alternating(info)),
        ("loose", (info, random) => Loose(new ComplementarityScheme(info, GrowthRule.Implicit), random.Next())),
    ];

    private static readonly (string Name, Func<int, FlowTampering> Make)[] Noises =
    [
        ("exact", _ => (flow, solve) => solve(flow)),
        ("centres", seed => Sampled(seed, jitter: 0, handsIn: false)),
        ("jitter", seed => Sampled(seed, jitter: 1, handsIn: false)),
        ("jitter and start", seed => Sampled(seed, jitter: 1, handsIn: true)),
        ("staircase", _ => Staircase),
    ];

    /// <param name="seed">Chooses everything else.</param>
    /// <param name="growth">The factor of λ, which is 1 for a right solver.</param>
    public static IStepSolver Draw(int seed, double growth = 1)
    {
        var random = new Random(seed);
        int cells = (int)(Sizes[random.Next(Sizes.Length)] * (1 + (0.1 * random.NextDouble())));
        (string method, var make) = Methods[seed % Methods.Length];
        (string noise, var spoil) = Noises[seed / Methods.Length % Noises.Length];

        // A front tracker has no use for cells that are thrown in at random.
        FlowTampering tampering =
            method == "front" && noise.StartsWith("jitter", StringComparison.Ordinal)
                ? Noises[1].Make(seed)
                : spoil(seed);
        ImmutableArray<int> dimensions =
            random.Next(5) < 2 ? (cells > 4000 && seed % 5 == 0 ? [1, 2, 3] : [1, 2]) : [1];
        var info = new SolverInfo(
            $"{method}, {noise}, {cells} cells, seed {seed}",
            SolverScheme.Other,
            dimensions,
            cells
        );
        return new TamperedFlows(WithGrowth(make(info, random), growth), tampering);
    }

    /// <summary>Samples the shapes at one point in each cell, as a solver that interpolates its data does.</summary>
    public static FlowTampering Sampled(int seed, double jitter, bool handsIn) =>
        (flow, solve) =>
        {
            Domain domain = flow.First.Domain;
            Grid grid = domain.Grid;
            var random = new Random((seed * 100_003) + grid.CellCount + (int)(1000 * grid.Size.Sum()));
            double Sample(int cell)
            {
                double[] point =
                [
                    .. grid.Point(cell).Select(x => x + (jitter * grid.Spacing * (random.NextDouble() - 0.5))),
                ];
                return domain.Obstacles[cell] ? 0 : flow.Initial!.Max(shape => ValueAt(shape, point));
            }

            var first = new StepProblem(
                flow.First.Parameters,
                domain,
                [.. Enumerable.Range(0, grid.CellCount).Select(Sample)]
            );
            return solve(new FlowProblem(first, flow.Steps)) with { Start = handsIn ? first.Density : [] };
        };

    private static IStepSolver WithGrowth(IStepSolver solver, double factor) =>
        solver is PorousMediumScheme porous
            ? porous with
            {
                Growth = factor,
            }
            : OutsideMistakes.Growth("scaled", "λ is off by a factor.", _ => factor).Plant(solver);

    private static PorousMediumScheme Porous(SolverInfo info, double factor) => new(info, h => factor / h);

    private static PorousMediumScheme Fixed(SolverInfo info, double m, bool declared) =>
        new(declared ? info with { Stiffness = m } : info with { ModelError = 2 / m }, _ => m);

    private static PorousMediumScheme HalfOrder(SolverInfo info, double factor) =>
        new(info with { Order = 0.5 }, h => factor / Math.Sqrt(h));

    /// <summary>A third of each step with explicit growth, and the rest with implicit growth.</summary>
    private static FaultySolver Alternating(SolverInfo info) =>
        new(new ComplementarityScheme(info, GrowthRule.Explicit))
        {
            Step = (problem, solve) =>
            {
                StepOutput first = solve(problem.With(tau: problem.Parameters.Tau / 3));
                StepProblem rest = problem
                    .With(tau: 2 * problem.Parameters.Tau / 3)
                    .WithDensity((_, cell) => first.Density[cell]);
                return new ComplementarityScheme(info, GrowthRule.Implicit).Solve(rest, default);
            },
        };

    /// <summary>
    /// Each step's growth is off at random by a share of τ, as under a tolerance that tightens with it.
    /// </summary>
    private static FaultySolver Loose(IStepSolver solver, int seed) =>
        new(solver)
        {
            Step = (problem, solve) =>
            {
                double draw = Math.Sin(seed + (1e6 * problem.Density.Sum())) * problem.Parameters.Lambda;
                return solve(
                    problem.With(lambda: problem.Parameters.Lambda * (1 + (2 * problem.Parameters.Tau * draw)))
                );
            },
        };

    private static FaultySolver InTwoSubsteps(IStepSolver solver) =>
        new(solver)
        {
            Step = (problem, solve) =>
            {
                StepProblem half = problem.With(tau: problem.Parameters.Tau / 2);
                StepOutput middle = solve(half);
                return solve(half.WithDensity((_, cell) => middle.Density[cell]));
            },
        };

    /// <summary>Trades a share of the density across each face before a step, as an upwind scheme would.</summary>
    private static FaultySolver Diffusive(IStepSolver solver, double share) =>
        new(solver)
        {
            Step = (problem, solve) =>
            {
                double[] density = [.. problem.Density];
                foreach ((int lower, int upper) in Verification.Studies.Fields.Faces(problem.Domain))
                {
                    double flux = share * (problem.Density[upper] - problem.Density[lower]);
                    density[lower] += flux;
                    density[upper] -= flux;
                }

                return solve(problem.WithDensity((_, cell) => Math.Clamp(density[cell], 0, 1)));
            },
        };

    /// <summary>Reports the cells at a saturated front as full or empty, as a level set that is sampled does.</summary>
    private static StepOutput Staircase(FlowProblem flow, Func<FlowProblem, StepOutput> solve)
    {
        StepOutput end = solve(flow);
        bool IsAtFront(int cell) =>
            OutsideMistakes.Neighbours(flow.First, cell).Any(other => end.Density[other] == 1)
            && OutsideMistakes.Neighbours(flow.First, cell).Any(other => end.Density[other] == 0);
        return end with
        {
            Density =
            [
                .. end.Density.Select(
                    (density, cell) => density < 1 && IsAtFront(cell) ? Math.Round(density) : density
                ),
            ],
        };
    }

    private static double ValueAt(Shape shape, double[] point) =>
        shape switch
        {
            BallShape ball
                when point.Zip(ball.Center, (x, c) => (x - c) * (x - c)).Sum() <= ball.Radius * ball.Radius =>
                ball.Density,
            BoxShape box
                when point.Select((x, axis) => x >= box.Min[axis] && x <= box.Max[axis]).All(inside => inside) =>
                box.Density,
            _ => 0,
        };
}
