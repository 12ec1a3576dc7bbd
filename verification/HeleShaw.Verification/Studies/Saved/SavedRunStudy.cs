using HeleShaw.Results.Flows;
using HeleShaw.Scenarios.Grades;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Results;
using HeleShaw.Verification.Studies.Limits;

namespace HeleShaw.Verification.Studies.Saved;

/// <summary>
/// Judges the runs that a user saved of one scenario. The rule and the causes are those of a <see cref="LimitStudy"/>.
/// </summary>
internal static class SavedRunStudy
{
    /// <summary>
    /// The work for the references, as in <see cref="Refiner.Budget"/>. It is less than a grade's, because the verdict
    /// allows for the reference's own error, and has solves of its own to pay for.
    /// </summary>
    public const double Budget = 4;

    // A run that is this many masses off would make every band so wide that the others could not fail.
    private const double Diverged = 100;

    /// <param name="runs">Coarsest first.</param>
    /// <param name="finest">The last one's grade, whose truth judges them all.</param>
    /// <param name="cancellationToken">Stops the solves for the sensitivities.</param>
    /// <exception cref="InputException">A run has diverged or seems transposed, or the true flow gives nothing to judge.</exception>
    public static CheckResult Judge(IReadOnlyList<SavedRun> runs, Grade finest, CancellationToken cancellationToken)
    {
        TrueFlow flow = finest.Truth.Flow;
        if (finest.Truth.HasEmptied)
        {
            throw new InputException(
                Invariant(
                    $"Under {TrueState.EmptyShare:0%} of the true mass is left at t = {flow.Time:G6}, so any solver "
                ) + "that empties the room would pass. Save runs that end earlier."
            );
        }

        Grade[] grades =
        [
            .. runs.SkipLast(1).Select(run => run.End.Against(new TrueState(flow, run.End.Scenario.DrawDomain()))),
            finest,
        ];
        foreach ((SavedRun run, Grade grade) in runs.Zip(grades).Reverse())
        {
            if (!(grade.Errors.Density < Diverged))
            {
                throw new InputException(
                    Invariant($"{run.Path}: its error is {grade.Errors.Density:0.0e+0} times the true mass. ")
                        + "The run has diverged, or its density is in other units than the scenario's."
                );
            }

            if (Assessment.Transposition(run.End, grade) is { } doubt)
            {
                throw new InputException($"{run.Path} seems transposed, so there is no verdict. {doubt}");
            }
        }

        // The paper's model conserves moments in its own unit of length. Any other unit is the domain's.
        double side = flow.Scenario.Grid.Size.Max();
        double length = Reference.IsOneSolve(flow.Model) && side <= 2 ? 1 : side / 2;
        var truth = new Truth(flow, slab: null, length, cancellationToken);
        if (truth.HardlyChanges || truth.Quantities.Count == 0)
        {
            throw new InputException(
                Invariant(
                    $"The true density hardly changes by t = {flow.Time:G6}, so a solver that did nothing would pass. "
                ) + "Check the scenario's time and its model, or save runs that end later."
            );
        }

        (ErrorSeries Series, Findings Findings) Verdict(IReadOnlyList<SavedRun> all)
        {
            ComputedRun[] computed = [.. all.Select((run, i) => Computed(run, grades[i].Truth.Domain, all))];
            ErrorSeries measured = FrontInCell.Allow(ErrorSeries.Of(computed, truth, cancellationToken), finest.Truth);
            if (computed.LastOrDefault(run => !run.OwnStart.IsEmpty) is { } started && IsAsNearAsSampling(started))
            {
                measured = measured with
                {
                    Quantities = [.. measured.Quantities.Where(one => one.Name != Names.Start)],
                };
            }

            return (measured, new LimitVerdict(measured).Findings(computed, truth));
        }

        (ErrorSeries series, Findings findings) = Verdict(runs);
        Starts starts = runs.All(run => !run.Start.IsEmpty) ? Starts.Saved : Starts.Unknown;
        if (starts == Starts.Unknown && UnknownStart.IsWorthGuessing(findings))
        {
            (ErrorSeries Series, Findings Findings)[] guesses =
            [
                (series, findings),
                .. Enumerable
                    .Range(0, runs.Max(run => run.Samplings.Length))
                    .Select(way => Verdict([.. runs.Select(run => run.AsIfSampled(way))]))
                    .Where(guess => UnknownStart.Fits(guess.Series)),
            ];
            int best = UnknownStart.Choose([.. guesses.Select(guess => guess.Findings)]);
            (series, findings) = guesses[best];
            starts = best == 0 ? starts : Starts.Sampled;
        }

        CheckResult check = CheckRunner.Grade(Unjudged(flow.Scenario.Name), findings);
        var words = new SeriesWords(check, [.. flow.Model.Constants.Keys], starts);
        var errors = new SeriesErrors(runs, grades, series);
        return check with
        {
            Message = words.Message(Invariant($"the true solution at t = {flow.Time:G6}{errors.AtOrder}")),
            Findings = findings with
            {
                Orders = null,
                Inconclusive = words.IsInconclusive,
                Warnings =
                [
                    .. check.Failed ? [] : errors.Stall,
                    .. runs.SelectMany(run => run.End.Warnings)
                        .Concat(new Assessment(runs[^1].End, finest, null).Doubts)
                        .Distinct(),
                ],
                Measurements = [.. findings.Measurements.Where(IsKept), .. errors.Orders],
                Tables =
                [
                    errors.Table,
                    words.Limits,
                    .. words.Mistakes is { } mistakes ? [mistakes] : Array.Empty<Table>(),
                ],
                Figures = [errors.Plot, .. ErrorFigures.SideBySide(runs[^1].End, finest.Truth), findings.Figures[0]],
                Notes = [errors.Note, .. findings.Notes, GradeReport.Reference(finest)],
                Parameters =
                [
                    .. SolveReport.Problem(runs[^1].End.Scenario, finest.Truth.Domain),
                    new("time", Invariant($"{flow.Time:G6}")),
                ],
            },
        };
    }

    // The start is not always measured, and a baseline would take a measurement that has gone for a regression.
    private static bool IsKept(Measurement one) =>
        !one.Holds || !one.Name.StartsWith(Names.Start, StringComparison.Ordinal);

    /// <summary>
    /// Sampling moves each edge by up to a cell, and on grids that nest it often does so by the same length on
    /// all. No extrapolation can tell that from a wrong start, so a start that is this near is not extrapolated.
    /// </summary>
    private static bool IsAsNearAsSampling(ComputedRun run) =>
        run.OwnStart.Zip(run.Given, (own, given) => Math.Abs(own - given)).Sum()
        <= Fields.Jumps(run.Domain.Grid, run.Given);

    private static CheckResult Unjudged(string name) =>
        new()
        {
            Id = $"study/converge/{name.ToLowerInvariant()}",
            Status = CheckStatus.Error,
            Title = $"The saved runs of {name}",
            Claim =
                "As h shrinks, the errors in the mass, the moments and the shape extrapolate to 0 within their bands, "
                + "and the errors in the cells keep falling.",
            Source = "The true flow of the scenario",
        };

    private static ComputedRun Computed(SavedRun run, Domain domain, IReadOnlyList<SavedRun> all) =>
        new(
            run.Own.Spacing,
            domain,
            new EndState(domain.Grid, run.End.Density, run.End.Pressure) { Nutrient = run.End.Nutrient }
        )
        {
            OwnStart = run.Start,
            Given = all.All(one => one.Start.IsEmpty) ? [] : run.End.Scenario.Draw().Density,
        };
}
