using HeleShaw.Reports.Outline;
using HeleShaw.Reports.Text;
using HeleShaw.Results.Storage;
using HeleShaw.Results.Verdicts;
using HeleShaw.Verification.Results;

namespace HeleShaw.Reports.Html;

/// <summary>
/// The body of a run's report, laid out as a paper's results are: the answer, then chapters, then an appendix.
/// </summary>
internal sealed class RunPage(RunResult run)
{
    // More would push the rest of the answer off the first screen.
    private const int MostRegressionsShown = 10;

    private readonly Dictionary<string, string> anchors = Display.Anchors(run.Checks.Select(check => check.Id));
    private readonly HashSet<string> regressed = Regressions.Ids(run);

    public string Render()
    {
        SolverVerdict? worth = SolverVerdict.Of(run);
        return Template.Render(
            "run",
            new
            {
                Verdict = run.Verdict.Word(),
                Headline = Headline(run),
                run.Summary,
                worth?.Cause,
                run.Provenance,
                Started = run.Provenance.Describe().Single(fact => fact.Name == "Started").Value,
                Duration = Display.Duration(run.Seconds),
                Regressions = Regressions.Of(run) is { } table ? Regressed(table) : null,
                Worth = worth is null ? null : Features(worth),
                Failures = run.Checks.Where(check => check.Failed).Select(Heading).ToArray(),
                Bessel = BesselStudy.Of(run) is { } study ? Bessel(study) : null,
                Chapters = Contents.Of(run).Select(Chapter).ToArray(),
                Skips = Skips.Of(run).Select(Part).ToArray(),
                Claims = Claims(),
                run.Baseline,
                BaselineTables = Regressions.OtherTables(run).Select(Linked).ToArray(),
                Facts = run.Provenance.Describe(),
            }
        );
    }

    public static string Headline(RunResult run) =>
        run switch
        {
            { Complete: false } => "Incomplete",
            { Outcome: "inconclusive" } => "Inconclusive",
            { Verdict: Verdict.Pass } => "Passed",
            { Baseline.Regressed: true } when !run.Checks.Any(check => check.Failed) => "Regressed",
            _ => "Failed",
        };

    private object Regressed(Table table) =>
        new
        {
            First = Linked(table with { Rows = [.. table.Rows.Take(MostRegressionsShown)] }),
            Rest = Linked(table with { Rows = [.. table.Rows.Skip(MostRegressionsShown)] }),
            More = table.Rows.Count - MostRegressionsShown,
        };

    private object Features(SolverVerdict worth) =>
        new
        {
            Sentences = worth.Sentences.Where(sentence => sentence != worth.Cause).ToArray(),
            Columns = worth.Features.Columns.Select(column => column.Name).ToArray(),
            Rows = worth
                .Features.Rows.Select(row => new
                {
                    Name = row[0].Text,
                    Cells = row.Skip(1)
                        .Select(cell => new { cell.Text, Status = SolverVerdict.StatusOf(cell.Text).Word() })
                        .ToArray(),
                })
                .ToArray(),
            Orders = worth.Orders is { } orders ? FindingsHtml.Render(orders) : null,
            Worst = worth.Worst is { } worst ? Heading(worst) : null,
            Fields = FindingsHtml.Render(WorstFigures(worth).Select(figure => (figure, (Link?)null))),
        };

    // A small error hardly shows between two curves, so these get the plot of the limits beside them.
    private static IEnumerable<Figure> WorstFigures(SolverVerdict worth) =>
        worth.WorstFields is [LinePlot curves] ? [curves, worth.Worst!.Findings.Figures[0]] : worth.WorstFields;

    private object Bessel(BesselStudy study) =>
        new
        {
            BesselStudy.Title,
            study.Finding,
            Failed = study.Checks.Any(check => check.Failed),
            Figures = Figures(study.Exhibits),
            Table = FindingsHtml.Render(
                study.Table,
                study
                    .Checks.DistinctBy(check => check.Title)
                    .ToDictionary(check => check.Title, check => anchors[check.Id])
            ),
        };

    private object Chapter(Chapter chapter) =>
        new
        {
            chapter.Anchor,
            chapter.Title,
            chapter.Introduction,
            chapter.Finding,
            Bad = chapter.Checks.Any(IsBad),
            Figures = Figures(chapter.Exhibits),
            chapter.Bars,
            BarRows = chapter
                .Bars?.Rows.Select(bar => new
                {
                    Check = Heading(bar.Check),
                    bar.Label,
                    Width = Display.Number(100 * Math.Clamp(bar.Length / chapter.Bars.Full, 0, 1), "0.#"),
                })
                .ToArray(),
            Parts = chapter.Parts.Select(Part).ToArray(),
            Matrix = FaultMatrix.Render([.. chapter.Checks], anchors),
        };

    private string Figures(IEnumerable<Exhibit> exhibits) =>
        FindingsHtml.Render(exhibits.Select(one => (one.Figure, (Link?)new Link(one.Name, anchors[one.Check.Id]))));

    private string Part(Part part) =>
        Template.Render(
            "part",
            new
            {
                part.Title,
                Count = part.Checks.Count,
                Failed = part.Checks.Count(check => check.Failed),
                Regressed = part.Checks.Count(check => !check.Failed && regressed.Contains(check.Id)),
                Skipped = part.Checks[0].Status == CheckStatus.Skip,
                Bad = part.Checks.Any(IsBad),
                Checks = part
                    .Checks.OrderByDescending(IsBad)
                    .SelectInParallel(check => new
                    {
                        Heading = Heading(check),
                        check.Claim,
                        check.Source,
                        Duration = Display.Duration(check.Seconds),
                        Findings = FindingsHtml.Render(check.Findings),
                    }),
            }
        );

    /// <summary>Null for an outside solver, whose old results may still list claims, and if none was tested.</summary>
    private object? Claims()
    {
        var byId = run.Checks.ToDictionary(check => check.Id);
        var tested = run.Claims.ToLookup(claim => claim.Status != CheckStatus.Skip);
        if (run.Provenance.IsOutside || !tested.Contains(true))
        {
            return null;
        }

        return new
        {
            Total = run.Claims.Count,
            Passed = run.Claims.Count(claim => claim.Status == CheckStatus.Pass),
            Failed = run.Claims.Count(claim => claim.Status is CheckStatus.Fail or CheckStatus.Error),
            Tested = tested[true]
                .Select(claim => new
                {
                    claim.Source,
                    claim.Statement,
                    Status = claim.Status.Word(),
                    Checks = claim.CheckIds.Where(byId.ContainsKey).Select(id => Heading(byId[id])).ToArray(),
                })
                .ToArray(),
            Untested = tested[false].ToArray(),
        };
    }

    private string Linked(Table table) => FindingsHtml.Render(table, anchors);

    private bool IsBad(CheckResult check) => check.Failed || regressed.Contains(check.Id);

    private object Heading(CheckResult check) =>
        new
        {
            check.Id,
            check.Title,
            check.Message,
            check.Findings.Replay,
            Bad = IsBad(check),
            Regressed = !check.Failed && regressed.Contains(check.Id),
            Anchor = anchors[check.Id],
            Status = check.Status.Word(),
        };
}
