using HeleShaw.Reports.Html;
using HeleShaw.Results.Flows;

namespace HeleShaw.Reports;

/// <summary>
/// A report as one HTML file that asks nothing of the network. The same results always give the same bytes.
/// </summary>
internal static class HtmlReport
{
    public static string Render(SolveReport solve) =>
        Template.Page(
            $"HeleShaw: {solve.Name}",
            Template.Render(
                "solve",
                new
                {
                    solve.Kind,
                    solve.Name,
                    solve.Summary,
                    solve.Warnings,
                    Findings = FindingsHtml.Render(solve.Findings),
                }
            )
        );

    public static string Render(RunResult run) =>
        Template.Page(
            $"HeleShaw verification: {run.Outcome}",
            run.Series is { } check ? SeriesPage.Render(run, check) : new RunPage(run).Render()
        );
}
