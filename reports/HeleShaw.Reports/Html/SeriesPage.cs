using HeleShaw.Reports.Outline;

namespace HeleShaw.Reports.Html;

/// <summary>The body of the report on saved runs: the verdict, its figures and its tables, and then the evidence.</summary>
internal static class SeriesPage
{
    // The errors against h, and the finest run's density beside the true one.
    private const int FiguresInARow = 4;

    public static string Render(RunResult run, CheckResult check)
    {
        Findings findings = check.Findings;
        return Template.Render(
            "series",
            new
            {
                run.Outcome,
                Headline = RunPage.Headline(run),
                run.Summary,
                run.Provenance,
                findings.Warnings,
                Started = run.Provenance.Describe().Single(fact => fact.Name == "Started").Value,
                Regressions = Regressions.Of(run) is { } worse ? FindingsHtml.Render(worse) : null,
                Figures = FindingsHtml.Render(
                    findings.Figures.Take(FiguresInARow).Select(figure => (figure, (Link?)null))
                ),
                Tables = findings.Tables.Select(table => FindingsHtml.Render(table)).ToArray(),
                check.Claim,
                Evidence = FindingsHtml.Render(
                    findings with
                    {
                        Figures = [.. findings.Figures.Skip(FiguresInARow)],
                        Tables = [],
                    }
                ),
                run.Baseline,
                BaselineTables = Regressions.OtherTables(run).Select(table => FindingsHtml.Render(table)).ToArray(),
                Facts = run.Provenance.Describe(),
            }
        );
    }
}
