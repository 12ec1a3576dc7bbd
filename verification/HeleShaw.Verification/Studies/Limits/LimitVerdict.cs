using HeleShaw.Results.Verdicts;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>The verdict on a series of runs: what is asserted of their errors, and what is said of them.</summary>
internal sealed class LimitVerdict
{
    private readonly ErrorSeries series;
    private readonly LimitEstimate[] limits;
    private readonly FieldErrors[] fields;
    private readonly Trend? mass;

    // Each bounded measurement, by the field that it speaks of, or by the mass for those of the order.
    private readonly (string Of, Measurement Measurement)[] bounds;

    public LimitVerdict(ErrorSeries series)
    {
        this.series = series;
        bool IsJudged(string name) => series.Subject != Subject.Pressure || name is Names.Pressure or Names.Start;
        limits =
        [
            .. from quantity in series.Quantities
            where
                IsJudged(quantity.Name)
                && (series.Subject, quantity.Name) != (Subject.AllButPressureLimit, Names.Pressure)
            select new LimitEstimate(quantity, series),
        ];
        fields = [.. series.Fields.Where(field => IsJudged(field.Name))];
        mass = Of(Names.Mass) is { } total ? series.Follow(Names.Mass, [.. total.Values]) : null;
        bounds =
        [
            .. limits.Select(limit => (FieldOf(limit), Bound(limit))),
            .. DeclaredOrder.Of(mass, series).Select(order => (Names.Mass, order)),
            .. from field in fields
            from rule in new[] { FieldRules.Mean(field, series), FieldRules.Spike(field, series) }.OfType<Measurement>()
            select (field.Name, rule),
        ];
    }

    /// <summary>False for a study of the pressure in a flow that has none.</summary>
    public bool JudgesAnything => limits.Any(limit => limit.Name != Names.Start);

    public bool Passes => Wrong is [];

    /// <summary>The sum of the bands, which tells how smooth the series is.</summary>
    public double Width => limits.Sum(limit => limit.Band);

    /// <summary>The fields that fail, and the mass if its order does.</summary>
    private string[] Wrong => [.. bounds.Where(one => !one.Measurement.Holds).Select(one => one.Of).Distinct()];

    /// <summary>All that follows from the series alone.</summary>
    public Findings Findings()
    {
        Dictionary<string, double> orders = Orders();
        var shown = limits.Where(limit => limit.Name != Names.Start || !limit.Holds);
        string found =
            $"Limits: {string.Join(", ", shown.Select(one => $"{one.Name} {Percent.Within(one.Value, one.Band, one.IsScalar)}"))}.";
        if (orders.Count > 0)
        {
            found +=
                $" Orders: {string.Join(", ", orders.Select(one => Invariant($"{one.Key} {one.Value:0.0;−0.0;0.0}")))}.";
        }

        return new Findings
        {
            Measurements =
            [
                .. bounds.Select(one => one.Measurement),
                .. limits.Where(one => one.IsScalar).Select(Finest),
            ],
            Summary = found,
            Failure = Wrong is [] ? null : $"{Failure()} {found}",
            Limits = [.. limits.Where(one => one.Name != Names.Start).Select(one => one.Limit)],
            Orders = orders,
            Symptoms = [.. Symptoms().OfType<Symptom>()],
            Notes = [.. Notes()],
        };
    }

    /// <summary>The same with tables and figures, and with what the fields of a failure show.</summary>
    public Findings Findings(IReadOnlyList<ComputedRun> runs, Truth truth)
    {
        Findings findings = Findings();
        FieldErrors[] wrong = [.. fields.Where(field => field.Name != Names.Start && Wrong.Contains(field.Name))];
        var seen = new FieldSymptoms(runs, truth, series);
        Symptom?[] symptoms =
        [
            seen.Shift(),
            seen.Lead(mass),
            .. wrong.Where(field => FieldRules.Spike(field, series)?.Holds == false).Select(seen.Spike),
            .. wrong is [] ? [] : new[] { seen.Description(wrong), seen.OtherLaw() },
            Of(Names.Nutrient) is null ? null : seen.Nutrient(Of(Names.Shape)!, Wrong),
        ];

        // The nutrient is shown with any failure, so that a reader can rule it in or out.
        string[] drawn = wrong is []
            ? []
            : [wrong[0].Name, .. Of(Names.Nutrient) is null ? (string[])[] : [Names.Nutrient]];
        return findings with
        {
            Tables = [LimitFigures.Errors(runs, series, limits, fields)],
            Figures =
            [
                LimitFigures.Plot(series, [.. limits.Where(one => one.Name != Names.Start)]),
                .. drawn.Distinct().SelectMany(field => LimitFigures.Comparison(truth.Beside(runs[^1], field))),
            ],
            Symptoms = [.. findings.Symptoms!, .. symptoms.OfType<Symptom>()],
        };
    }

    private LimitEstimate? Of(string name) => limits.FirstOrDefault(limit => limit.Name == name);

    private static string FieldOf(LimitEstimate limit) =>
        limit.Name is Names.Pressure or Names.Nutrient or Names.Start ? limit.Name : Names.Density;

    private Measurement Bound(LimitEstimate limit)
    {
        string reason =
            (
                limit.IsOfFinest
                    ? "the runs are too irregular to extrapolate, so this is the finest run's error. It is allowed its discretization error"
                    : "this is the parabola through the three finest runs, at h = 0. It is allowed its uncertainty"
            )
            + ", 0.1% and the reference's own error"
            + (limit.Quantity.FrontError > 0 ? ", and a front that is one cell off" : "")
            + (series.ModelError > 0 ? ", and the declared model error" : "");

        // A limit is a difference of nearly equal errors, so only a move on the scale of its band is news. That of
        // many modes is mostly noise, and nothing for a baseline to follow.
        return limit.IsScalar
            ? new Measurement($"{limit.Name}: limit of the error", limit.Value, MeasurementKind.Error)
            {
                Tolerance = limit.Band / 10,
                Revision = 2,
            }.Between(-limit.Band, limit.Band, reason)
            : new Measurement(
                $"{limit.Name}: largest limit, in bands",
                limit.Value / limit.Band,
                MeasurementKind.Margin
            ).AtMost(1, reason);
    }

    private static Measurement Finest(LimitEstimate limit) =>
        new($"{limit.Name}: error of the finest run", limit.Values.Last(), MeasurementKind.Error)
        {
            Tolerance = limit.Band / 100,
        };

    private Dictionary<string, double> Orders()
    {
        // An error near the reference's own has no order.
        (string Name, double Order)[] orders =
        [
            (Names.Mass, mass is null ? double.NaN : DeclaredOrder.Measured(mass)),
            .. from field in fields
            where field.Name != Names.Start && field.Errors[^1] > 3 * field.ReferenceError
            select (field.Name, series.Follow(field.Name, field.Errors).Order),
        ];
        return orders
            .Where(one => double.IsFinite(one.Order))
            .ToDictionary(one => one.Name, one => Math.Round(one.Order, 2));
    }

    private string Failure()
    {
        if (limits.Any(limit => limit.Name != Names.Start && !limit.Holds))
        {
            return "The errors do not vanish as the runs get finer.";
        }

        foreach (FieldErrors field in fields.Where(field => field.Name != Names.Start && Wrong.Contains(field.Name)))
        {
            return FieldRules.Spike(field, series)?.Holds == false
                ? $"The {field.Name} has a spike that does not shrink as the runs get finer: {Percent.List(field.Spikes)} of its peak."
                : $"The errors in the cells do not vanish as the runs get finer: the {field.Name} is off by {Percent.List(field.Errors)}.";
        }

        return Wrong.Contains(Names.Start)
            ? "The start that the solver hands in does not converge to the initial data."
            : Invariant($"The solver declares order {series.Order}, and converges more slowly.");
    }

    /// <summary>A start or an order is a symptom only where nothing else is wrong, so that it is all of the failure.</summary>
    private IEnumerable<Symptom?> Symptoms()
    {
        if (Wrong is [Names.Start])
        {
            double[] errors = fields.Single(field => field.Name == Names.Start).Errors;
            string text =
                $"the start that it hands in does not converge to the data: it is off by {Percent.List(errors)}";
            yield return new Symptom(SymptomKind.WrongStart, text, errors[^1]);
        }

        if (Wrong is [Names.Mass])
        {
            double measured = DeclaredOrder.Measured(mass!);
            string pace = double.IsFinite(measured) ? Invariant($"at order {measured:0.0}") : "more slowly";
            string text = Invariant($"the solver declares order {series.Order}, and converges {pace}");
            yield return new Symptom(SymptomKind.LowOrder, text, double.IsFinite(measured) ? 2 : 1);
        }

        if (Wrong is [Names.Pressure])
        {
            yield return new Symptom(SymptomKind.PressureAlone, "the pressure alone is wrong", 1);
        }

        if (Wrong.Contains(Names.Nutrient))
        {
            // A wrong density spoils the nutrient too, by as much as the tumour's own terms show.
            (LimitEstimate nutrient, LimitEstimate shape) = (Of(Names.Nutrient)!, Of(Names.Shape)!);
            double passedOn = new[] { Coefficient.Growth, Coefficient.Mobility }.Max(term =>
                nutrient.Quantity.Sensitivities[term].Size()
                / (shape.Quantity.Sensitivities[term].Size() + LimitEstimate.Floor)
            );
            double excess = nutrient.Value / (nutrient.Band + (passedOn * (shape.Value + shape.Band)));
            yield return new Symptom(
                SymptomKind.NutrientFails,
                "the nutrient does not converge",
                Math.Round(excess, 1)
            );
        }
    }

    private IEnumerable<string> Notes()
    {
        yield return "An error in the mass or a moment is given as the relative error in growth that would cause as "
            + "much, and one in the pressure is relative. The shape is the root mean square of the lowest cosine modes "
            + "of the density's error, over the mean change of the true density."
            + (Of(Names.Nutrient) is null ? "" : " The nutrient is measured likewise, over its mean level.");
        string[] noisy = [.. limits.Where(limit => limit.IsOfFinest).Select(limit => limit.Name)];
        yield return "A limit is that of a parabola through the three finest runs."
            + (
                noisy is []
                    ? ""
                    : $" Where the runs are too irregular for that, it is the finest run's error: {string.Join(", ", noisy)}."
            );
        yield return "An error in each cell is the distance in L¹: over the change of the true density, or over the "
            + "integral of the true field.";
        if (Of(Names.Start) is not null)
        {
            yield return "What the solver's own start does to the true flow is taken out of the errors.";
        }
    }
}
