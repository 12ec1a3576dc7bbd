using HeleShaw.Reports.Html;
using HeleShaw.Reports.Text;
using HeleShaw.Results;
using HeleShaw.Results.Flows;
using HeleShaw.Results.Storage;
using HeleShaw.Results.Verdicts;
using HeleShaw.Verification.Results;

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

    public static string Render(RunResult run)
    {
        var anchors = Display.Slugs(run.Checks).ToDictionary(pair => pair.Key, pair => $"check-{pair.Value}");
        var byId = run.Checks.ToDictionary(check => check.Id);
        object Link(string id) =>
            new
            {
                Id = id,
                Anchor = anchors.GetValueOrDefault(id),
                Status = byId.GetValueOrDefault(id)?.Status.Word(),
            };

        string body = Template.Render(
            "run",
            new
            {
                Verdict = run.Verdict.Word(),
                Headline = run switch
                {
                    { Complete: false } => "Incomplete",
                    { Verdict: Verdict.Pass } => "Passed",
                    _ => "Failed",
                },
                run.Summary,
                run.Provenance.Solver,
                run.Provenance.Profile,
                run.Provenance.Filter,
                run.Provenance.Shard,
                Started = run.Provenance.Describe().Single(fact => fact.Name == "Started").Value,
                Duration = Display.Duration(run.Seconds),
                Facts = run.Provenance.Describe(),
                Worth = Worth.Of(run) is { } worth ? Features(worth) : null,
                Failures = run.Checks.Where(check => check.Failed).Select(check => Heading(check, anchors)).ToArray(),
                Claims = run
                    .Claims.Select(claim => new
                    {
                        claim.Source,
                        claim.Statement,
                        Status = claim.Status.Word(),
                        Failed = claim.Status is CheckStatus.Fail or CheckStatus.Error,
                        Checks = claim.CheckIds.Select(Link).ToArray(),
                    })
                    .Where(claim => claim.Checks.Length > 0)
                    .ToArray(),
                Untested = run.Claims.Where(claim => claim.CheckIds.Count == 0).ToArray(),
                ClaimsFailed = run.Claims.Any(claim => claim.Status is CheckStatus.Fail or CheckStatus.Error),
                Groups = CheckGroup.Of(run.Checks).Select(group => Section(group, anchors)).ToArray(),
                run.Baseline,
                BaselineTables = run.Baseline?.Tables.Select(FindingsHtml.Render).ToArray(),
            }
        );
        return Template.Page($"HeleShaw verification: {run.Verdict.Word()}", body);
    }

    private static object Features(Worth worth)
    {
        static string Status(string? outcome) =>
            outcome switch
            {
                Worth.Passed or Worth.WeakPass => "pass",
                Worth.Failed or Worth.Error or Worth.Missing => "fail",
                _ => "skip",
            };
        return new
        {
            worth.Sentences,
            Columns = worth.Features.Columns.Select(column => column.Name).ToArray(),
            Rows = worth
                .Features.Rows.Select(row => new
                {
                    Name = row[0].Text,
                    Cells = row.Skip(1).Select(cell => new { cell.Text, Status = Status(cell.Text) }).ToArray(),
                })
                .ToArray(),
        };
    }

    private static object Section(CheckGroup group, Dictionary<string, string> anchors) =>
        new
        {
            group.Anchor,
            group.Title,
            group.Introduction,
            Passed = group.Count(CheckStatus.Pass),
            Skipped = group.Count(CheckStatus.Skip),
            Failed = group.Checks.Count(check => check.Failed),
            Listed = group.Anchor == CheckGroup.Studies,
            Matrix = FaultMatrix.Render(group.Checks, anchors),
            Checks = group
                .Checks.AsParallel()
                .AsOrdered()
                .Select(check => new
                {
                    Heading = Heading(check, anchors),
                    check.Claim,
                    check.Source,
                    Open = check.Failed || (group.Anchor == CheckGroup.Studies && check.Status == CheckStatus.Pass),
                    Duration = Display.Duration(check.Seconds),
                    Findings = FindingsHtml.Render(check.Findings),
                })
                .ToArray(),
        };

    private static object Heading(CheckResult check, Dictionary<string, string> anchors) =>
        new
        {
            check.Id,
            check.Title,
            check.Message,
            check.Failed,
            check.Findings.Replay,
            Anchor = anchors[check.Id],
            Status = check.Status.Word(),
        };
}
