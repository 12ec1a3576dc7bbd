using HeleShaw.References.Flows;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Studies.Convergence;

namespace HeleShaw.Verification.Studies.Models;

/// <summary>The reference for any model against an exact solution, as its cells and steps are halved.</summary>
/// <param name="model">The solution.</param>
/// <param name="method">The reference.</param>
/// <param name="further">How many runs it takes beyond those of the full profile.</param>
internal sealed class ReferenceAccuracy(ExactModel model, FlowMethod method, int further = 0) : ICheck
{
    private const string MomentName = "second moment";
    private const string BalanceName = "mass balance";

    // Its error depends on where the front stands in its cell, so it has a bound on each grid, and no steady order.
    private const string PressureName = "pressure, over its largest fall in a cell";

    public CheckInfo Info { get; } =
        new(
            $"study/reference/{model.Id}",
            $"The reference against {model.Title}",
            "As the cells and steps are halved, each error falls at its order, and the finest is as small as the "
                + "earlier ones foretell.",
            "An exact solution"
        );

    public double Cost => 0.05 * Math.Pow(2 << model.Dimension, further);

    public bool IsSelfTest => true;

    /// <summary>Every study. Those of the deep profile go on to finer grids.</summary>
    public static IEnumerable<ICheck> All(Profile profile) =>
        from model in ExactModels.All
        where profile == Profile.Deep || !model.IsDeepOnly
        let further = model.Dimension == 1 ? 3 : 1
        select new ReferenceAccuracy(model, FlowMethod.Sound, profile == Profile.Deep ? further : 0);

    public Findings Run(CheckContext context)
    {
        var runs = new Refinement(Enumerable.Range(0, model.Runs + further).Select(Level), Resolution.CellSize);
        Trend[] errors =
        [
            .. runs.SelectMany(run => Errors(run, context.Cancellation))
                .GroupBy(error => error.Name, (name, values) => runs.Follow(name, values.Select(value => value.Size))),
        ];
        Trend[] converging = [.. errors.Where(one => one.Name is not (PressureName or BalanceName))];
        IEnumerable<string> summaries = converging.Select(one =>
            Invariant($"{one.Name} off by {one.Finest:0.0e0}")
            + (model.Order is null ? "" : Invariant($", at order {one.Order:F2}"))
        );
        return new Findings
        {
            Measurements = [.. errors.SelectMany(Measurements)],
            Summary = string.Join("; ", summaries) + ".",
            Notes = ["Errors are relative, and those of the density and the nutrient are in L¹."],
            Figures =
            [
                runs.Plot(
                    "The size of each relative error of the reference at the final time.",
                    converging.Select(one => one.Curve()),
                    model.Order ?? 0,
                    errors[0].Points[0].Value
                ),
            ],
        };
    }

    private Measurement[] Measurements(Trend errors)
    {
        var largest = new Measurement(
            $"{errors.Name}: largest error",
            errors.Points.Select(point => point.Value).Aggregate(Math.Max),
            MeasurementKind.Error
        );
        if (errors.Name == PressureName)
        {
            return
            [
                model.Equations.Drift is null
                    ? largest.AtMost(DirectAccuracy.PressureConstant, "as for the paper's law")
                    : largest.AtMost(
                        1.5,
                        "it ends at the first centre that is not full, and a drift spreads the front over two cells"
                    ),
            ];
        }

        if (errors.Name == BalanceName)
        {
            var imbalance = new Measurement($"{BalanceName}: largest residual", largest.Value, MeasurementKind.Margin);
            return
            [
                model.Equations.Pressure is null
                    ? imbalance.AtMost(
                        1e-9,
                        "the fluxes between cells cancel, and the last solve may leave so much in a full cell"
                    )
                    : imbalance.AtMost(
                        1e-12,
                        "the fluxes between cells cancel, up to the rounding of thousands of terms"
                    ),
            ];
        }

        if ((errors.Name == MomentName ? model.MomentOrder : model.Order) is not double expected)
        {
            return [largest.AtMost(1e-8, "the mass is exact, and the time is known to eight digits")];
        }

        double least = (1 - Trend.OrderSlack) * expected;
        var finest = new Measurement($"{errors.Name}: finest error", errors.Finest, MeasurementKind.Error);
        return
        [
            errors.FittedOrder().AtLeast(least, Invariant($"three quarters of the expected order, {expected:0.##}")),
            finest.AtMost(errors.Envelope(least), "what the earlier runs foretell at that order"),
        ];
    }

    private Scenario Level(int level)
    {
        int steps = model.Coarsest.Steps << level;
        double[] corner = new double[model.Dimension];
        return new Scenario
        {
            Grid = new Grid(
                [.. corner.Select(_ => model.Coarsest.Cells << level)],
                [.. corner.Select(_ => model.Side)]
            ),
            Initial = model.InitialRadius is double radius
                ? [new BallShape([.. corner], radius)]
                : model.Shapes?.First ?? [],
            Obstacles = model.Obstacles,
            Scheme = TimeScheme.Direct,
            Tau = model.Time.Value / steps,
            Steps = steps,
        };
    }

    private IEnumerable<(string Name, double Size)> Errors(Scenario run, CancellationToken cancellationToken)
    {
        (Domain domain, ImmutableArray<double> ball) = run.Draw();
        Grid grid = domain.Grid;
        var start = new FlowStart(grid.Cells, grid.Size, model.Initial is null ? ball : Averages(grid, model.Initial))
        {
            Obstacles = domain.Obstacles,
            Origin = [.. grid.Cells.Select(_ => model.Corner)],
        };
        FlowEnd end = method.Solve(
            new FlowRequest(model.Equations, start, model.Time.Value, run.Steps),
            cancellationToken
        );
        if (model is { InitialRadius: double first, Radius: double radius })
        {
            double found = first * Math.Pow(end.Density.Sum() / ball.Sum(), 1.0 / model.Dimension);
            yield return ("radius", Math.Abs((found / radius) - 1));
        }

        ImmutableArray<double> density =
            model.Shapes is { } shapes ? [.. Raster.Averages(grid, shapes.Last)]
            : model.Density is null ? []
            : Averages(grid, model.Density);
        if (!density.IsEmpty)
        {
            yield return ("density", Fields.RelativeDistance(end.Density, density));
        }

        if (model.MomentOrder is not null)
        {
            ImmutableArray<double> squares = Centres(grid, x => x.Sum(part => part * part));
            double Moment(ImmutableArray<double> field) => field.Zip(squares, (rho, square) => rho * square).Sum();
            yield return (MomentName, Math.Abs((Moment(end.Density) / Moment(density)) - 1));
        }

        if (model.Equations.HasTransport)
        {
            var account = new MassAccount(
                grid.Mass(start.Density.AsSpan()),
                grid.Mass(end.Density.AsSpan()),
                end.Balance
            );
            yield return (BalanceName, account.Imbalance);
        }

        if (model.Pressure is not null)
        {
            ImmutableArray<double> exact = Centres(grid, model.Pressure);
            double fall = Fields.Faces(domain).Max(face => Math.Abs(exact[face.Lower] - exact[face.Upper]));
            yield return (PressureName, Math.Abs(Fields.WorstDifference(end.Pressure, exact)) / fall);
        }

        if (model.Nutrient is not null)
        {
            yield return ("nutrient", Fields.RelativeDistance(end.Nutrient, Centres(grid, model.Nutrient)));
        }

        if (model.ConservesTotal)
        {
            double total =
                ball.Sum() + (model.Equations.Nutrient!.Initial * domain.Obstacles.Count(blocked => !blocked));
            yield return ("∫ρ + c", Math.Abs(((end.Density.Sum() + end.Nutrient.Sum()) / total) - 1));
        }
    }

    private ImmutableArray<double> Centres(Grid grid, PointValue field) =>
        grid.Sample(x => field(model.Corner == 0 ? x : Array.ConvertAll(x, part => part + model.Corner)));

    // By the midpoint rule on parts of each cell, whose own error falls at the order of the method's.
    private ImmutableArray<double> Averages(Grid grid, PointValue field)
    {
        int parts = model.Parts;
        var fine = new Grid([.. grid.Cells.Select(count => count * parts)], grid.Size);
        return [.. Nesting.Averages(grid, parts, Centres(fine, field))];
    }
}
