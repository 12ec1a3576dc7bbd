using HeleShaw.References.Flows;
using HeleShaw.References.Laws;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Large;

/// <summary>
/// No flux crosses a mirror, so a large grid that is made of mirror images of a small one has the small one's solution.
/// That carries to large grids all that the other checks show on small ones.
/// </summary>
internal sealed class MirroredCopies : LargeProperty
{
    private const double Time = 0.15;
    private const int Steps = 3;
    private const double Slack = 1e-5;
    private const string SlackReason = "1e-5: a residual of 1e-9 in each of 1000 cells, in each step of two flows.";

    private readonly Func<FlowStart, CancellationToken, FlowEnd> solve;

    private MirroredCopies(string id, string subject, int cells, Func<FlowStart, CancellationToken, FlowEnd> solve)
    {
        this.solve = solve;
        LeastCells = cells;
        Info = new(
            $"property/reference/large-{id}",
            $"{subject} on large grids",
            FormattableString.Invariant(
                $"On {cells:N0} cells or more, mirror images of a small grid with rough data and "
            ) + "obstacles have the fields of that grid.",
            "The model's symmetry"
        );
    }

    public override CheckInfo Info { get; }

    public override string NonTrivialIf => "it has pressure";

    protected override int LeastCells { get; }

    public static MirroredCopies OfDirect(DirectMethod method) =>
        new("direct", "The direct solution", 100_000, (start, token) =>
        {
            var domain = new Domain(new Grid(start.Cells, start.Size), start.Obstacles.AsSpan());
            StepOutput end = method.Solve(new DirectRequest(domain, 1, start.Density, Time), token);
            return new FlowEnd(end.Density, end.Pressure, [], 1);
        });

    public static MirroredCopies OfFiniteVolumes(FlowMethod method) =>
        Stepped(
            "finite-volumes",
            "The finite volumes",
            method,
            new(Law.OfPressure(p => 4 - (4 * p)), 1, new PowerLaw(1, 8))
        );

    public static MirroredCopies OfNutrient(FlowMethod method)
    {
        var growth = new Law((in Local at) => 4 * (at.C - at.P - (at.P * at.P)), Inputs.Pressure | Inputs.Nutrient);
        var reaction = new Law((in Local at) => 1 - at.C - (5 * at.Rho * at.C), Inputs.Density | Inputs.Nutrient);
        var equations = new Equations(growth, Nutrient: new NutrientLaw(0.1, reaction, Steady: false));
        return Stepped("nutrient", "A nonlinear law with a nutrient", method, equations);
    }

    public override Observation Examine(LargeCase item, CheckContext context)
    {
        Random random = item.Choices();
        int side = (int)Math.Pow(700, 1.0 / item.Cells.Count);
        Grid small = Lattice.GridOf([.. item.Cells.Select(_ => side - random.Next(3))], 1.0 / side);
        double[] ball = Lattice.Ball(small, [.. item.Cells.Select(_ => random.NextDouble())], 0.4);

        // Scattered obstacles would cut a line into rooms of a few cells.
        double blockedShare = small.Dimension == 1 ? 0.005 : 0.12;
        bool[] blocked = [.. ball.Select(_ => random.NextDouble() < blockedShare)];
        double[] density =
        [
            .. ball.Select((value, cell) => blocked[cell] ? 0 : Math.Max(value, 0.3 * random.NextDouble())),
        ];

        Grid large = Lattice.GridOf([.. item.Cells.Zip(small.Cells, (n, m) => m * ((n + m - 1) / m))], small.Spacing);
        int[] originals = [.. Enumerable.Range(0, large.CellCount).Select(cell => Original(cell, large, small))];
        ImmutableArray<T> Copied<T>(IReadOnlyList<T> field) =>
            field.Count == 0 ? [] : [.. originals.Select(cell => field[cell])];
        FlowEnd one = solve(
            new(small.Cells, small.Size, [.. density]) { Obstacles = [.. blocked] },
            context.Cancellation
        );
        FlowEnd all = solve(
            new(large.Cells, large.Size, Copied(density)) { Obstacles = Copied(blocked) },
            context.Cancellation
        );
        double Gap(Func<FlowEnd, ImmutableArray<double>> field) =>
            field(all).Zip(Copied(field(one)), (a, b) => Math.Abs(a - b)).Aggregate(0.0, Math.Max);

        double peak = one.Pressure.Max();
        return new Observation(
            peak > 0,
            [
                new Bound("largest |Δρ|", Gap(end => end.Density), Slack, SlackReason),
                new Bound(
                    "largest |Δp|",
                    Gap(end => end.Pressure),
                    2e-3 * peak,
                    "Each is solved to a thousandth of its peak."
                ),
                .. one.Nutrient.IsEmpty
                    ? []
                    : new Bound[] { new("largest |Δc|", Gap(end => end.Nutrient), Slack, SlackReason) },
            ]
        );
    }

    private static MirroredCopies Stepped(string id, string subject, FlowMethod method, Equations equations) =>
        new(id, subject, 25_000, (start, token) => method.Solve(new FlowRequest(equations, start, Time, Steps), token));

    /// <summary>The cell of the small grid of which a cell of the large one is an image.</summary>
    private static int Original(int cell, Grid large, Grid small)
    {
        int original = 0;
        for (int axis = 0; axis < small.Dimension; axis++)
        {
            int count = small.Cells[axis];
            (int image, int index) = Math.DivRem(large.IndexAlong(cell, axis), count);
            original = (original * count) + (image % 2 == 0 ? index : count - 1 - index);
        }

        return original;
    }
}
