namespace HeleShaw.Results.Verdicts;

/// <summary>What a verdict on an outside solver is worth: the features that were tested, and how sharply.</summary>
internal sealed class SolverVerdict
{
    private const string Passed = "passed";
    private const string Partly = "partly tested";
    private const string Inconclusive = "inconclusive";
    private const string NotGiven = "not given";
    private const string Failed = "FAILED";
    private const string Error = "ERROR";
    private const string Missing = "MISSING";
    private const string Declined = "declined";
    private const string TooLarge = "too large";
    private const string NotExported = "not exported";
    private const string NotPosed = "not posed";
    private const string NotRun = "not run";
    private const string None = "–";

    private static readonly string[] Failures = [Failed, Error, Missing];
    private static readonly string[] Gaps = [Declined, TooLarge, NotExported, NotPosed, NotGiven, NotRun];

    private readonly CheckResult[] checks;
    private readonly Declaration declared;

    private SolverVerdict(CheckResult[] checks, Declaration declared)
    {
        this.checks = checks;
        this.declared = declared;
    }

    /// <summary>A row for each feature, and a column for each of the solver's dimensions.</summary>
    public Table Features => ByDimension("Features", "Feature", Rows, feature => feature.Name(), Outcome);

    /// <summary>The measured orders, with the same columns; null if there are none.</summary>
    public Table? Orders =>
        checks
            .SelectMany(check => check.Findings.Orders?.Keys ?? [])
            .Distinct()
            .OrderBy(name => name != "mass")
            .ToArray()
            is [_, ..] names
            ? ByDimension(Invariant($"Measured orders (declared: {declared.Order})"), "Of", names, name => name, Order)
            : null;

    /// <summary>The likely cause of a failure or, where none can be named, what is seen.</summary>
    public string? Cause => LikelyCause.Sentence(checks);

    /// <summary>The error in growth, or in the mobility of a model with none, that would have failed each dimension.</summary>
    public string? Sharpness
    {
        get
        {
            // Where a limit is broken, the bands that held say little about the solver.
            Term term = Term.Of(Rows.Contains(Feature.Growth) ? Coefficient.Growth : Coefficient.Mobility);
            string[] smallest =
            [
                .. from check in checks
                group check by check.Covers!.Dimension into dimension
                orderby dimension.Key
                let error = Power.Of(dimension, term)
                where !Power.IsInconclusive(error) && !dimension.Any(check => check.Failed)
                select $"{Percent.AtMost(error!.Value)} in {dimension.Key}-D",
            ];
            return smallest is []
                ? null
                : $"This run would have caught an error in {term.Name} of {string.Join(", ", smallest)}.";
        }
    }

    /// <summary>The features of which no study ran.</summary>
    public string? Untested
    {
        get
        {
            string[] names =
            [
                .. from feature in Rows
                let gaps = declared.Dimensions.Where(dimension => Gaps.Contains(Outcome(feature, dimension))).ToArray()
                where gaps.Length > 0
                let everywhere = gaps.Length == declared.Dimensions.Count(dimension => feature.ExistsIn(dimension))
                select feature.Name()
                    + (everywhere ? "" : $" in {string.Join(" and ", gaps.Select(dimension => $"{dimension}-D"))}"),
            ];
            return names.Length == 0 ? null : $"Not tested: {string.Join("; ", names)}.";
        }
    }

    /// <summary>The failed study with the largest error.</summary>
    public CheckResult? Worst => LikelyCause.Worst(checks);

    /// <summary>Its field beside the true one. Its first figure, which shows its limits, is left out.</summary>
    public IReadOnlyList<Figure> WorstFields => [.. Worst?.Findings.Figures.Skip(1) ?? []];

    /// <summary>All that there is to say below the table, the most important first.</summary>
    public IReadOnlyList<string> Sentences
    {
        get
        {
            string[] cells = [.. Features.Rows.SelectMany(row => row.Skip(1)).Select(cell => cell.Text!)];
            string?[] sentences =
            [
                Cause,
                Sharpness,
                .. from hint in LikelyCause.Hints(checks)
                select $"Worth a look: {hint}. That vanishes in the limit, but costs accuracy on every grid.",
                Power.IsNoisy(checks)
                    ? "The runs scatter widely. If your solver samples the initial shapes, "
                        + "hand in its start for a sharper verdict."
                    : null,
                cells.Contains(Inconclusive)
                    ? $"Inconclusive means that the studies passed, but only a mistake above {Percent.Size(Power.MostConclusive)} would have shown. "
                        + "Finer grids sharpen that: raise maxCells, or take shorter steps of your own within each τ. "
                        + "It stays so if the feature hardly changes these flows of your model."
                    : null,
                cells.Contains(NotGiven)
                    ? "The solver does not hand in its nutrient, so a mistake there shows only through the density. "
                        + "Add \"nutrient\" to its answers to have it judged, and tested as a cause."
                    : null,
                Untested,
                declared.Unreached is [_, ..] branches
                    ? $"Not reached: {string.Join("; ", branches)}. No study depends enough on "
                        + "such a branch of the model for a mistake there to show."
                    : null,
                cells.Any(cell => cell.EndsWith(')'))
                    ? "In brackets is a mistake that would have shown: in the row's own coefficient if it has one, "
                        + $"and otherwise in the {(Rows.Contains(Feature.Growth) ? "growth" : "mobility")} of that flow."
                    : null,
                cells.Contains(TooLarge) ? "Raise maxCells to about 4,000 or more to test what was too large." : null,
                checks.Any(check => check.SkipCause == SkipCause.NotExported)
                    ? "An earlier version exported these problems. Export them again to add those that are missing."
                    : null,
                cells.Contains(NotRun)
                    ? "The full profile of the built-in suite, with no filter, runs every feature."
                    : null,
            ];
            return [.. sentences.OfType<string>()];
        }
    }

    private IEnumerable<Feature> Rows =>
        (declared.Features ?? Enum.GetValues<Feature>().Where(feature => !feature.NeedsOwnModel())).Where(feature =>
            declared.Dimensions.Any(dimension => feature.ExistsIn(dimension))
        );

    /// <summary>Null for the built-in solver, and for a run with no check that covers a feature.</summary>
    public static SolverVerdict? Of(RunResult run)
    {
        CheckResult[] checks =
        [
            .. run.Checks.Where(check =>
                check.Covers is not null && check.SkipCause is not (SkipCause.OtherDimension or SkipCause.OtherModel)
            ),
        ];
        return run.Provenance.Declared is { } declared && checks.Length > 0
            ? new SolverVerdict(Power.AllowingForNoise(checks), declared)
            : null;
    }

    /// <summary>How a cell of <see cref="Features"/> counts.</summary>
    public static CheckStatus StatusOf(string? cell) =>
        cell switch
        {
            _ when Failures.Contains(cell) => CheckStatus.Fail,
            _ when cell is null or None or Inconclusive || Gaps.Contains(cell) => CheckStatus.Skip,
            _ => CheckStatus.Pass,
        };

    private Table ByDimension<T>(
        string title,
        string heading,
        IEnumerable<T> rows,
        Func<T, string> name,
        Func<T, int, string> cell
    ) =>
        new(
            title,
            [new(heading), .. declared.Dimensions.Select(dimension => new Column($"{dimension}-D"))],
            [.. rows.Select(row => (Cell[])[name(row), .. declared.Dimensions.Select(one => (Cell)cell(row, one))])]
        );

    /// <summary>The median over the studies that measured one.</summary>
    private string Order(string quantity, int dimension)
    {
        double[] orders =
        [
            .. from check in checks
            where check.Covers!.Dimension == dimension && check.Findings.Orders?.ContainsKey(quantity) == true
            let order = check.Findings.Orders![quantity]
            orderby order
            select order,
        ];
        return orders.Length == 0 ? None : Invariant($"{orders[orders.Length / 2]:0.0;−0.0;0.0}");
    }

    private string Outcome(Feature feature, int dimension)
    {
        CheckResult[] inDimension = [.. checks.Where(check => check.Covers!.Dimension == dimension)];
        CheckResult[] own = [.. inDimension.Where(check => check.Covers!.Features.Contains(feature))];
        if (own.Length == 0 && !feature.ExistsIn(dimension))
        {
            return None;
        }

        if (feature == Feature.Nutrient)
        {
            return OfNutrient(inDimension);
        }

        // Every study judges the pressure, whose failure alone says nothing against the study's own features.
        if (feature == Feature.Pressure && inDimension.Any(check => check.Shows(SymptomKind.PressureAlone)))
        {
            return Failed;
        }

        string[] outcomes = [.. own.Select(check => check.Shows(SymptomKind.PressureAlone) ? Passed : Outcome(check))];
        if (outcomes.Any(Failures.Contains) || !outcomes.Contains(Passed))
        {
            return Failures.Concat(Gaps).FirstOrDefault(outcomes.Contains, NotRun);
        }

        double? caught = Power.Of(own, feature.Measure())
            ?? (Rows.Contains(Feature.Growth) ? null : Power.Of(own, Coefficient.Mobility));
        if (own.Any(check => check.Failed))
        {
            // Their density passed, but a study that failed makes no claim.
            return caught is null ? Passed : PassedAt(caught, Passed);
        }

        return PassedAt(caught, outcomes.Any(Gaps.Contains) ? Partly : Passed);
    }

    private static string OfNutrient(CheckResult[] checks)
    {
        string[] judged = [.. checks.SelectMany(check => check.Findings.Limits ?? []).Select(limit => limit.Quantity)];
        if (checks.Any(check => check.Shows(SymptomKind.NutrientFails)))
        {
            return Failed;
        }

        return judged.Contains("nutrient") ? PassedAt(Power.Of(checks, Coefficient.Nutrient), Passed)
            : judged.Contains("shape") ? NotGiven
            : Gaps.FirstOrDefault(checks.Select(Outcome).Contains, NotRun);
    }

    private static string PassedAt(double? caught, string word) =>
        Power.IsInconclusive(caught) ? Inconclusive : $"{word} ({Percent.AtMost(caught!.Value)})";

    private static string Outcome(CheckResult check) =>
        check switch
        {
            { Status: CheckStatus.Fail } => Failed,
            { AnswerMissing: true } => Missing,
            { Status: CheckStatus.Error } => Error,
            { SkipCause: SkipCause.TooLarge } => TooLarge,
            { SkipCause: SkipCause.NotExported } => NotExported,
            { SkipCause: SkipCause.NotPosed } => NotPosed,
            { Status: CheckStatus.Skip } => Declined,
            _ => Passed,
        };
}
