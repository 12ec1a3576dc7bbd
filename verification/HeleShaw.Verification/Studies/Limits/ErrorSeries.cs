using System.Text.Json.Serialization;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>The signed errors of one quantity of interest.</summary>
/// <param name="Name">The quantity.</param>
/// <param name="Errors">The components of its error in each run.</param>
/// <param name="ReferenceError">The size of the truth's own error.</param>
internal sealed record QuantityErrors(string Name, double[][] Errors, double ReferenceError)
{
    /// <summary>The error that a relative change of each coefficient causes, where that is known.</summary>
    public Dictionary<Coefficient, double[]> Sensitivities { get; init; } = [];

    /// <summary>The same for each named constant of a declared model.</summary>
    public Dictionary<string, double[]> Constants { get; init; } = [];

    /// <summary>How much it magnifies an error in the density: much, if growth hardly changes it.</summary>
    public double Gain { get; init; } = 1;

    /// <summary>An error that the front's place in its cell may leave alike in every run.</summary>
    public double FrontError { get; init; }

    [JsonIgnore]
    public bool IsMoment => Name.Contains("moment", StringComparison.Ordinal);
}

/// <summary>The errors of one field, cell by cell.</summary>
/// <param name="Name">The field.</param>
/// <param name="Errors">Its relative error in L¹, in each run.</param>
/// <param name="ReferenceError">The truth's own.</param>
/// <param name="Spikes">The height of its highest <see cref="FieldPair.Spike"/> in the three finest runs, if that is judged.</param>
/// <param name="Gain">The field's integral over the unit of its errors.</param>
internal sealed record FieldErrors(string Name, double[] Errors, double ReferenceError, double[] Spikes, double Gain)
{
    /// <summary>The errors less what the solver's own start does to the true flow; null without such a start.</summary>
    public double[]? WithoutStart { get; init; }
}

/// <summary>What a study judges. Two studies may share a flow, and take one part each.</summary>
internal enum Subject
{
    All,
    AllButPressureLimit,
    Pressure,
}

/// <summary>
/// All that a verdict needs to know of three or more runs of one flow, coarsest first. It is plain data, so a rule can
/// be tried on stored series.
/// </summary>
/// <param name="Spacings">Each run's h.</param>
/// <param name="Cell">The finest run's cell over the distance that the front travels.</param>
/// <param name="IsFlat">Whether the flow is in 1-D, so that the noise of a front is not averaged along it.</param>
/// <param name="Quantities">The quantities of interest.</param>
/// <param name="Fields">The fields, with the density first.</param>
internal sealed record ErrorSeries(
    double[] Spacings,
    double Cell,
    bool IsFlat,
    QuantityErrors[] Quantities,
    FieldErrors[] Fields
)
{
    // A pressure below this share of the typical one moves nothing, and solvers leave it to their tolerances.
    private const double LeastPressure = 0.01;

    public Subject Subject { get; init; }

    /// <summary>The order that the solver declares.</summary>
    public double Order { get; init; } = 1;

    /// <summary>The error that it declares to remain in the limit, as a relative error in growth.</summary>
    public double ModelError { get; init; }

    /// <summary>An error that an unknown start may leave alike in every run, over the change of the density.</summary>
    public double StartError { get; init; }

    /// <summary>If the declared order is enforced: the finest run's step τ times the rate of growth.</summary>
    public double? Pace { get; init; }

    public bool IsEntropic { get; init; }

    [JsonIgnore]
    public bool HasStart => Fields.Any(one => one.Name == Names.Start);

    /// <summary>Measures the runs against a truth that has <see cref="Truth.Quantities"/>.</summary>
    public static ErrorSeries Of(IReadOnlyList<ComputedRun> runs, Truth truth, CancellationToken cancellationToken)
    {
        EndState[] ends = [.. runs.Select(run => truth.Flatten(run.OffObstacles))];
        bool Has(string field) => ends.All(end => !end.Field(field).IsEmpty);
        bool hasStart = runs.Any(run => !run.OwnStart.IsEmpty);

        // What the solver's own start does to each quantity is taken out of its errors, and must itself vanish.
        (EndState Own, EndState Given)[] starts = hasStart ? [.. runs.Select(run => Starts(run, truth))] : [];
        EndState From(EndState start, ComputedRun run) => FlowFrom(start, run, truth, cancellationToken);
        EndState[][] flows =
        [
            .. starts.Zip(runs, (start, run) => new[] { From(start.Own, run), From(start.Given, run) }),
        ];
        double[] OfStart(QuantityOfInterest of, int run) => of.Error(flows[run][0]).Minus(of.Error(flows[run][1]));
        double[] Error(QuantityOfInterest of, int run)
        {
            double[] bias = of.Known.Sensitivities[Coefficient.Growth].Times(runs[run].Bias);
            double[] error = of.Error(ends[run]).Minus(bias);
            return hasStart ? error.Minus(OfStart(of, run)) : error;
        }

        List<QuantityErrors> quantities =
        [
            .. from quantity in truth.Quantities
            where Has(quantity.Name)
            select quantity.Known with
            {
                Errors = [.. runs.Select((_, run) => Error(quantity, run))],
            },
        ];
        EndState exact = truth.Flow.On(ends[^1].Grid);
        double WithoutStart(string field, int run)
        {
            double[] Gap(EndState one, EndState other) =>
                [.. one.Field(field).Zip(other.Field(field), (a, b) => a - b)];
            double[] error = Gap(ends[run], truth.Flow.On(ends[run].Grid));
            return error.Minus(Gap(flows[run][0], flows[run][1])).Average(Math.Abs);
        }

        FieldErrors Field(string name, double unit) =>
            new(
                name,
                [.. ends.Select(end => Distance(end, truth.Flow.On(end.Grid), name) / unit)],
                truth.Flow.ErrorIn(exact.Grid, (one, other) => Distance(one, other, name) / unit),
                name == Names.Nutrient
                    ? []
                    : [.. runs.TakeLast(3).Select(run => FieldRules.SpikeOf(truth.Beside(run, name)))],
                exact.Field(name).Average() / unit
            )
            {
                WithoutStart = hasStart ? [.. runs.Select((_, run) => WithoutStart(name, run) / unit)] : null,
            };
        List<FieldErrors> fields = [Field(Names.Density, truth.MeanChange)];
        if (Has(Names.Pressure) && exact.Pressure.Max() > LeastPressure * truth.Flow.Model.TypicalPressure)
        {
            fields.Add(Field(Names.Pressure, exact.Pressure.Average()));
        }

        if (Has(Names.Nutrient) && truth.NutrientLevel > 0)
        {
            fields.Add(Field(Names.Nutrient, truth.NutrientLevel));
        }

        if (hasStart)
        {
            QuantityOfInterest shape = truth.Quantities.Single(quantity => quantity.Name == Names.Shape);
            quantities.Add(new(Names.Start, [.. runs.Select((_, run) => OfStart(shape, run))], 0));
            double[] errors = [.. starts.Select(one => Distance(one.Own, one.Given, Names.Density) / truth.MeanChange)];
            fields.Add(new(Names.Start, errors, 0, [], 0));
        }

        double cell = exact.Grid.Spacing / truth.Travel;
        return new([.. runs.Select(run => run.H)], cell, exact.Grid.Dimension == 1, [.. quantities], [.. fields]);
    }

    /// <summary>Some values of the finest runs, against their h.</summary>
    public Trend Follow(string name, double[] values) => new(name, [.. Spacings[^values.Length..].Zip(values)]);

    private static double Distance(EndState one, EndState other, string field) =>
        Studies.Fields.Distance(one.Field(field), other.Field(field));

    private static (EndState Own, EndState Given) Starts(ComputedRun run, Truth truth)
    {
        EndState Flat(ImmutableArray<double> density) => truth.Flatten(new EndState(run.Domain.Grid, density, []));
        return (Flat(run.OwnStart.IsEmpty ? run.Given : run.OwnStart), Flat(run.Given));
    }

    /// <summary>On the run's own cells, so that the reference's error cancels between two starts.</summary>
    private static EndState FlowFrom(EndState start, ComputedRun run, Truth truth, CancellationToken cancellationToken)
    {
        Domain domain = truth.Slab is null ? run.Domain : (truth.Flow.Scenario with { Grid = start.Grid }).DrawDomain();
        double most = truth.Flow.Model.MostDensity;
        ImmutableArray<double> density =
        [
            .. start.Density.Select((value, cell) => domain.Obstacles[cell] ? 0 : Math.Clamp(value, 0, most)),
        ];
        return truth.Flow.Sensitivity(cancellationToken).From(domain, density, cancellationToken);
    }
}
