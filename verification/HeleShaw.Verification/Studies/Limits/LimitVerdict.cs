using HeleShaw.Results.Verdicts;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>What a limit study asserts of its series, and what it says of them.</summary>
internal sealed class LimitVerdict
{
    private readonly Judgement judged;
    private readonly SolverInfo solver;
    private readonly GaugeSeries? shape;
    private readonly FieldSeries[] fields;
    private readonly Measurement[] order;

    /// <param name="judged">The series.</param>
    /// <param name="features">A study of the pressure leaves the density to another of the same flow.</param>
    /// <param name="solver">What it declares.</param>
    /// <param name="enforcesOrder">Whether the flow is smooth enough for the declared order.</param>
    public LimitVerdict(Judgement judged, ImmutableArray<Feature> features, SolverInfo solver, bool enforcesOrder)
    {
        this.judged = judged;
        this.solver = solver;
        bool ofPressure = features.Contains(Feature.Pressure);
        Series =
        [
            .. judged.Gauges.Where(one =>
                one.Gauge.Lobes == 0 && (features.IsEmpty || ofPressure == (one.Gauge.Name == Gauge.Pressure))
            ),
        ];
        shape = ofPressure ? null : judged.Shape;
        fields = [.. new[] { ofPressure ? null : judged.Density, judged.Pressure }.OfType<FieldSeries>()];
        double pace = judged.Finest.Run.Tau * judged.Finest.Run.Model.Rate;
        order =
            enforcesOrder && judged.Mass is { } mass
                ?
                [
                    DeclaredOrder.LastChange(mass.Errors, solver.Order, judged.Cell, pace, mass.Limit.Noisy),
                    DeclaredOrder.Shortfall(mass.Errors, solver.Order, mass.Gauge.Doubt + solver.ModelError),
                ]
                : [];
    }

    /// <summary>The gauges whose limits are the study's own measurements.</summary>
    public IReadOnlyList<GaugeSeries> Series { get; }

    private GaugeSeries[] Limits => shape is null ? [.. Series] : [.. Series, shape];

    private GaugeSeries[] Broken => [.. Limits.Where(one => one.Limit.Broken)];

    private bool StartIsWrong => judged.StartLimit?.Limit.Broken == true || judged.StartField?.Stalls == true;

    private bool OrderHolds => order.All(one => one.Holds);

    private bool DensityIsWrong =>
        Broken.Any(one => one.Gauge.Name != Gauge.Pressure)
        || (fields.Contains(judged.Density) && judged.Density.Stalls);

    private bool PressureAlone =>
        (Broken.Length > 0 || judged.Pressure?.Stalls == true) && !DensityIsWrong && OrderHolds && !StartIsWrong;

    public Findings Findings(Refinement runs)
    {
        Measurement?[] measurements =
        [
            .. Series.SelectMany(one => one.Measurements()),
            .. order,
            shape?.InBands("shape: largest limit, in bands"),
            .. fields.Select(field => field.Measurement),
            judged.StartLimit?.InBands("start: largest limit, in bands"),
            judged.StartField?.Measurement,
        ];
        bool holds = measurements.All(one => one?.Holds != false);
        Dictionary<string, double> orders = Orders();
        string found = $"Limits: {string.Join(", ", Series.Concat(Broken).Distinct().Select(one => one.Summary))}.";
        if (orders.Count > 0)
        {
            var each = orders.Select(one => Invariant($"{one.Key} {one.Value:0.0;−0.0;0.0}"));
            found += $" Orders: {string.Join(", ", each)}.";
        }

        FieldPair shown = PressureAlone ? judged.Finest.Pressure! : judged.Finest.Density;
        Symptom?[] symptoms =
        [
            SeriesPatterns.Shift(judged),
            SeriesPatterns.Lead(judged),
            .. holds ? [] : Symptoms(shown),
        ];
        return new Findings
        {
            Measurements = [.. measurements.OfType<Measurement>()],
            Summary = found,
            Failure = holds ? null : $"{Failure()} {found}",
            Tables = [LimitFigures.Errors(runs, Limits, fields)],
            Figures = [LimitFigures.Plot(Series), .. holds ? [] : LimitFigures.Comparison(shown)],
            Limits = [.. Limits.Select(one => one.Limit)],
            Orders = orders,
            Symptoms = [.. symptoms.OfType<Symptom>()],
        };
    }

    private Dictionary<string, double> Orders()
    {
        IEnumerable<(string Name, double Order)> ofMass =
            from mass in Series
            where mass == judged.Mass
            select (Gauge.Mass, DeclaredOrder.Measured(mass.Errors));

        // An error near the reference's own has no order.
        IEnumerable<(string Name, double Order)> ofFields =
            from field in fields
            where field.Errors.Finest > 3 * field.Doubt
            select (field.Errors.Name, field.Errors.Order);
        return ofMass
            .Concat(ofFields)
            .Where(one => double.IsFinite(one.Order))
            .ToDictionary(one => one.Name, one => Math.Round(one.Order, 2));
    }

    private string Failure()
    {
        if (Broken.Length > 0)
        {
            return "The errors do not vanish as τ and h do.";
        }

        if (fields.FirstOrDefault(field => field.Stalls) is { } stalled)
        {
            return $"The errors in the cells do not vanish as τ and h do: {stalled.Summary}.";
        }

        return OrderHolds
            ? "The start that the solver hands in does not converge to the initial data."
            : Invariant($"The solver declares order {solver.Order}, and converges more slowly.");
    }

    private IEnumerable<Symptom?> Symptoms(FieldPair shown)
    {
        RunFields finest = judged.Finest;
        yield return FieldPatterns.Erased(finest);
        yield return FieldPatterns.Sawtooth(finest.Density);
        yield return FieldPatterns.HeldFront(finest);
        yield return SeriesPatterns.Lobes(judged);
        if (judged.Pressure is not null)
        {
            yield return FieldPatterns.Sawtooth(finest.Pressure!);
            yield return FieldPatterns.Drain(finest.Pressure!);
            yield return FieldPatterns.OtherLaw(judged.Runs[^2], finest, solver.ModelError);
        }

        if (SeriesPatterns.Slow(Series[0].Errors, solver.Order) is { } slow)
        {
            yield return slow;
        }
        else if (Broken.FirstOrDefault() is { } broken)
        {
            yield return SeriesPatterns.Diverging(judged, broken);
        }
        else if (!OrderHolds)
        {
            double measured = DeclaredOrder.Measured(judged.Mass!.Errors);
            string pace = double.IsFinite(measured) ? Invariant($"at order {measured:0.0}") : "more slowly";
            string text = Invariant($"the solver declares order {solver.Order}, and converges {pace}");
            yield return new Symptom(SymptomKind.LowOrder, text, double.IsFinite(measured) ? 0.1 : 0);
        }

        if (StartIsWrong)
        {
            string text = $"the start that it hands in does not converge to the data: {judged.StartField!.Summary}";
            yield return new Symptom(SymptomKind.WrongStart, text, judged.StartField.Errors.Finest);
        }

        if (judged.Density.Stalls)
        {
            yield return new Symptom(SymptomKind.DensityStalls, judged.Density.Summary, judged.Density.Errors.Finest);
        }

        if (PressureAlone)
        {
            yield return new Symptom(SymptomKind.PressureAlone, "the pressure alone is wrong", 1);
        }

        double share = shown.MeanError / shown.True.Average();
        double surplus = shown.Error.Average() / shown.True.Average();
        yield return new Symptom(
            SymptomKind.Error,
            $"the finest run's {shown.Name} is off by {Percent.Size(share)} of its integral, mostly "
                + $"{FieldPatterns.Place(shown, finest.End.Grid.Dimension < shown.Domain.Grid.Dimension)}, and that "
                + $"integral is {Percent.Size(surplus)} too {(surplus > 0 ? "high" : "low")}",
            // A wrong density is the graver failure, as it spoils the pressure too.
            PressureAlone ? share / 1000 : share
        );
    }
}
