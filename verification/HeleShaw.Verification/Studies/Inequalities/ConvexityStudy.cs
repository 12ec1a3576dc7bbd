using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Studies.Inequalities;

/// <summary>
/// The convexity theorem, on which the paper's proofs rest: ∫ρᵐ is convex along a geodesic, so a bound on the density
/// is kept. On a grid that holds only in the limit, and for densities averaged over a few cells.
/// </summary>
internal sealed class ConvexityStudy : ICheck
{
    private const int Intervals = 16;
    private const double Gap = 1e-6;

    private static readonly int[] Powers = [2, 8];

    private readonly Refinement runs;
    private readonly Scenario other;

    public ConvexityStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "other", "cells");
        Scenario scenario = entry.Scenario();
        other = entry.Scenario("other");
        runs = Refinement.InSpace(json, scenario);
        if (
            !other.Grid.Size.SequenceEqual(scenario.Grid.Size)
            || !scenario.Obstacles.IsEmpty
            || !other.Obstacles.IsEmpty
        )
        {
            throw json.Required("other").Error("give both scenarios one domain size, and no obstacles.");
        }

        GeodesicProblem coarsest = Problem(runs[0].Grid);
        if (coarsest.First.SequenceEqual(coarsest.Second))
        {
            throw json.Required("other").Error("both scenarios have the same initial density. Change one of them.");
        }

        Info = entry.Info(
            "Convexity along a geodesic",
            "In the limit, ∫ρᵐ is convex along the geodesic between two densities, here for m = 2 and 8, and the "
                + "density stays under the larger of their peaks.",
            "Section 2.3, the convexity theorem"
        );
    }

    public CheckInfo Info { get; }

    public double Cost => runs.Sum(run => 2e-5 * run.Grid.CellCount * run.Grid.Dimension);

    public bool IsSelfTest => true;

    public IReadOnlyList<string> Suspects => ["geodesic-mass-sign", "geodesic-eased"];

    public Findings Run(CheckContext context)
    {
        ILibrarySolver solver = context.Solver.Library();
        Level[] levels = [.. runs.Select(run => Solve(run.Grid, solver, context.Cancellation))];
        Level finest = levels[^1];
        IEnumerable<FilledColumn> Columns(Func<Level, Frames> frames, string suffix) =>
            [
                .. Powers.Select(power => levels.Column(ExcessName(power) + suffix, one => frames(one).Excess(power))),
                levels.Column($"overshoot{suffix}", one => frames(one).Overshoot),
            ];
        return new Findings
        {
            Measurements = [.. levels.SelectMany(Judge)],
            Summary =
                Invariant($"On the finest grid the largest excess is {Powers.Max(finest.Averaged.Excess):0.0e0}, ")
                + Invariant($"and the overshoot {finest.Averaged.Overshoot:0.0e0}; ")
                + Invariant($"without averaging it is {finest.Raw.Overshoot:0.0e0}."),
            Notes =
            [
                "Each density is averaged with a hat that reaches k = √n/2 cells, for n cells along x, so that its "
                    + "width vanishes while it spans ever more cells.",
                "The excess of ∫ρᵐ is its greatest height above a chord, over m times its largest value. That makes "
                    + "it a share of the density, as the overshoot is. It is negative for a strictly convex curve.",
            ],
            Tables =
            [
                Table.Of(
                    "Excesses",
                    [
                        levels.Column("cells along x", level => level.Grid.Cells[0], "0"),
                        levels.Column("k", level => level.Reach, "0"),
                        .. Columns(level => level.Averaged, ""),
                        .. Columns(level => level.Raw, ", not averaged"),
                    ]
                ),
            ],
            Figures = [.. Powers.Select(power => Plot(power, levels))],
        };
    }

    private static IEnumerable<Measurement> Judge(Level level)
    {
        Measurement Of(string name, double value) =>
            new(Invariant($"{name}, {level.Grid.Cells[0]} cells"), value, MeasurementKind.Value)
            {
                Tolerance = Math.Sqrt(Gap),
            };
        return
        [
            .. Powers.Select(power =>
                Of(ExcessName(power), level.Averaged.Excess(power))
                    .AtMost(
                        level.Grid.Spacing / (8 * level.Reach) * level.Outline,
                        "placing mass on cells widens an averaged front by up to 0.3 h/k, which moves the "
                            + "excess by under h/(8k) times the total variation over the mass"
                    )
            ),
            Of("overshoot", level.Averaged.Overshoot)
                .AtMost(1.0 / (level.Reach * level.Reach), "the hat damps ripples a few cells long by about k²"),
        ];
    }

    private static string ExcessName(int power) => Invariant($"excess for m = {power}");

    /// <summary>The total variation over the mass: for a set, its perimeter along the axes over its volume.</summary>
    private static double Outline(Grid grid, ImmutableArray<double> density)
    {
        double jumps = Fields.Jumps(grid, density);
        return jumps > 0 ? jumps / (grid.Spacing * density.Sum()) : 0;
    }

    private static LinePlot Plot(int power, Level[] levels) =>
        new(
            Invariant($"∫ρᵐ for m = {power}"),
            "The averaged density along the geodesic, on each grid.",
            new Axis("t"),
            new Axis("∫ρᵐ"),
            [
                .. levels.Select(level => new Series(
                    Invariant($"{level.Grid.Cells[0]} cells"),
                    Times,
                    level.Averaged.Integrals(power)
                )),
            ]
        );

    private static double[] Times => [.. Enumerable.Range(0, Intervals + 1).Select(k => (double)k / Intervals)];

    /// <summary>Averages along each axis with a hat, as if the walls were mirrors.</summary>
    private static double[] Average(Grid grid, double[] field, int reach)
    {
        for (int axis = grid.Dimension - 1, stride = 1; axis >= 0; stride *= grid.Cells[axis--])
        {
            int n = grid.Cells[axis];
            var next = new double[field.Length];
            for (int cell = 0; cell < field.Length; cell++)
            {
                int index = grid.IndexAlong(cell, axis);
                for (int k = 1 - reach; field[cell] > 0 && k < reach; k++)
                {
                    int folded = (index + k + (2 * n * reach)) % (2 * n);
                    int target = Math.Min(folded, (2 * n) - 1 - folded);
                    next[cell + ((target - index) * stride)] += field[cell] * (reach - Math.Abs(k)) / (reach * reach);
                }
            }

            field = next;
        }

        return field;
    }

    private GeodesicProblem Problem(Grid grid) =>
        new(grid, [.. Raster.Averages(grid, runs[0].Initial)], [.. Raster.Averages(grid, other.Initial)], Gap);

    private Level Solve(Grid grid, ILibrarySolver solver, CancellationToken cancellationToken)
    {
        GeodesicProblem problem = Problem(grid);
        Curve curve = solver.Join(problem, cancellationToken);
        double[][] frames = [.. Times.Select(time => curve(time).ToArray())];
        double peak = Math.Max(problem.First.Max(), problem.Second.Max());
        int reach = (int)Math.Ceiling(Math.Sqrt(grid.Cells[0]) / 2);
        return new(
            grid,
            reach,
            Math.Max(Outline(grid, problem.First), Outline(grid, problem.Second)),
            new(grid, frames, peak),
            new(grid, [.. frames.Select(frame => Average(grid, frame, reach))], peak)
        );
    }

    private sealed record Level(Grid Grid, int Reach, double Outline, Frames Raw, Frames Averaged);

    /// <summary>The densities at even times, and the larger of the two ends' peaks.</summary>
    private sealed class Frames
    {
        private readonly Dictionary<int, double[]> integrals;

        public Frames(Grid grid, double[][] densities, double peak)
        {
            double Integral(double[] density, int power) =>
                grid.CellVolume * density.Sum(value => value > 0 ? Math.Pow(value, power) : 0);
            integrals = Powers.ToDictionary(
                power => power,
                power => Array.ConvertAll(densities, density => Integral(density, power))
            );
            Overshoot = (densities[1..^1].Max(density => density.Max()) / peak) - 1;
        }

        public double Overshoot { get; }

        public double Excess(int power) => AboveChord(integrals[power]) / power;

        public double[] Integrals(int power) => integrals[power];

        private static double AboveChord(double[] values) =>
            (
                from first in Enumerable.Range(0, values.Length)
                from last in Enumerable.Range(0, values.Length)
                from k in Enumerable.Range(first + 1, Math.Max(0, last - first - 1))
                select values[k] - double.Lerp(values[first], values[last], (double)(k - first) / (last - first))
            ).Aggregate(Math.Max) / values.Max();
    }
}
