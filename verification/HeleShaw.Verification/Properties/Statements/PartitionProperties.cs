using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Dense;
using HeleShaw.Verification.Properties.Steps;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Statements;

/// <summary>A statement about the step on a partition, made from the open cells of a grid in a random order.</summary>
internal abstract class PartitionProperty : Property<StepCase>
{
    public override string NonTrivialIf => "it has pressure";

    public override bool IsSelfTest => true;

    public sealed override ICases<StepCase> CasesFor(IStepSolver solver) => new PartitionSteps();

    public sealed override Observation Examine(StepCase item, CheckContext context)
    {
        Domain domain = item.Problem.Domain;
        Random random = item.Choices();
        int[] cells = [.. Enumerable.Range(0, domain.Grid.CellCount).Where(cell => !domain.Obstacles[cell])];
        if (cells.Length == 0)
        {
            return new(false);
        }

        random.Shuffle(cells);
        double[] Centre(int cell) => [.. domain.Grid.Cells.Select((_, axis) => domain.Grid.Center(cell, axis))];
        double[][] centres = [.. cells.Select(Centre)];
        var posed = new PartitionProblem(
            Arrange(domain.Grid, centres, random),
            [.. cells.Select(cell => item.Problem.Density[cell])],
            item.Problem.Parameters
        );
        StepOutput answer = context.Solver.Library().SolveOn(posed, context.Cancellation);
        return new(
            answer.Pressure.Max() > 1e-6 * posed.Parameters.Lambda,
            Bounds(item.Problem, cells, posed, answer, context)
        );
    }

    /// <summary>Makes the partition, with one point for each centre.</summary>
    protected abstract Partition Arrange(Grid grid, double[][] centres, Random random);

    /// <summary>Measures the answer. <paramref name="cells"/> has the grid's cell for each point.</summary>
    protected abstract Bound[] Bounds(
        StepProblem onGrid,
        int[] cells,
        PartitionProblem posed,
        StepOutput answer,
        CheckContext context
    );
}

internal sealed class PartitionOptimality : PartitionProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/partition-optimality",
            "The step on any partition is optimal",
            "On scattered points, with volumes up to four orders apart, 0 ≤ ν ≤ 1, p ≥ 0 and p(1 − ν) = 0, and the "
                + "dense plan that the harness rebuilds from the pressure has the marginal ν e⁻ᵛ.",
            "Section 3.1, the discrete problem"
        );

    /// <summary>All that defines a step, given the second marginal of the plan that its pressure determines.</summary>
    public static Bound[] Bounds(
        PartitionProblem posed,
        StepOutput answer,
        Func<int, double> received,
        StepProblem onGrid
    )
    {
        double Largest(Func<int, double> ofCell) =>
            Enumerable.Range(0, posed.Density.Length).Select(ofCell).Aggregate(Math.Max);
        double Scale(int j) => posed.Parameters.Kappa + (2 * posed.Parameters.Tau * answer.Pressure[j]);
        const string Exact = "None: the solver returns these exactly.";
        return
        [
            new("0 ≤ ν ≤ 1", Largest(j => Math.Max(-answer.Density[j], answer.Density[j] - 1)), 0, Exact),
            new("p ≥ 0", Largest(j => -answer.Pressure[j]), 0, Exact),
            new("p(1 − ν) = 0", Largest(j => answer.Pressure[j] * (1 - answer.Density[j])), 0, Exact),
            Slack.OnResidual(
                Largest(j => Math.Abs(received(j) - (answer.Density[j] * Scale(j)))),
                onGrid,
                "|γ² − ν e⁻ᵛ| ≤ R"
            ),
        ];
    }

    protected override Partition Arrange(Grid grid, double[][] centres, Random random)
    {
        double orders = 4 * random.NextDouble();
        double[] weights = [.. centres.Select(_ => Math.Pow(10, orders * random.NextDouble()))];
        double unit = grid.CellVolume / weights.Average();
        double Scattered(double x) => x + (3 * grid.Spacing * (random.NextDouble() - 0.5));
        return new(
            [.. centres.Select(centre => Array.ConvertAll(centre, Scattered))],
            [.. weights.Select(weight => weight * unit)]
        );
    }

    protected override Bound[] Bounds(
        StepProblem onGrid,
        int[] cells,
        PartitionProblem posed,
        StepOutput answer,
        CheckContext context
    )
    {
        StepParameters parameters = posed.Parameters;
        ImmutableArray<double> w = posed.Partition.Volumes;
        double[][] points = posed.Points;
        double Cost(double[] x, double[] y) => DenseCost.Of(MathNet.Numerics.Distance.Euclidean(x, y));
        double[] scale = [.. answer.Pressure.Select(p => parameters.Kappa + (2 * parameters.Tau * p))];

        // With ε log wⱼ added to vⱼ, cells of volume 1 give each row its true mass and shares.
        var plan = new DensePlan(
            [.. points.Select(x => Array.ConvertAll(points, y => Cost(x, y)))],
            0,
            1,
            parameters.Epsilon,
            posed.Density,
            [.. scale.Select((value, j) => (parameters.Epsilon * Math.Log(w[j])) - Math.Log(value))]
        );
        double Received(int j) => plan.Rows.Select((row, i) => w[i] * row[j]).Sum() / w[j];
        return Bounds(posed, answer, Received, onGrid);
    }
}

internal sealed class PartitionOfAGrid : PartitionProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/partition-grid",
            "A grid is a partition",
            "The open cells of a grid, shuffled, turned and moved, give the grid's own step.",
            "Section 3.1, the discrete problem"
        );

    protected override Partition Arrange(Grid grid, double[][] centres, Random random)
    {
        (double sin, double cos) = Math.SinCos(Math.Tau * random.NextDouble());
        double shift = -random.NextDouble();
        double[] Moved(double[] x) =>
            x.Length == 1
                ? [shift - x[0]]
                : [shift + (cos * x[0]) - (sin * x[1]), (sin * x[0]) + (cos * x[1]), .. x[2..]];
        return new([.. centres.Select(Moved)], [.. centres.Select(_ => grid.CellVolume)]);
    }

    protected override Bound[] Bounds(
        StepProblem onGrid,
        int[] cells,
        PartitionProblem posed,
        StepOutput answer,
        CheckContext context
    )
    {
        var density = new double[onGrid.Density.Length];
        var pressure = new double[density.Length];
        foreach ((int point, int cell) in cells.Index())
        {
            density[cell] = answer.Density[point];
            pressure[cell] = answer.Pressure[point];
        }

        double difference = Step.Shared(onGrid, context).Difference(density, pressure, Math.Abs);
        return [Slack.BetweenSolves("∫κ|Δν| + 2τ|Δp| = 0", difference, onGrid, SolverScheme.Entropic)];
    }
}
