using HeleShaw.Results.Storage;
using HeleShaw.Verification.Results;

namespace HeleShaw.Reports.Html;

/// <summary>Planted faults against the checks that were tried on them.</summary>
internal static class FaultMatrix
{
    private const int MostColumns = 21;

    public static Table AsTable(IReadOnlyList<CheckResult> checks)
    {
        var (faults, tried) = Sides(checks);
        return new Table(
            "fault matrix",
            [new("fault"), .. tried.Select(id => new Column(id))],
            [.. faults.Select(fault => (Cell[])[fault.Id, .. tried.Select(id => (Cell)Outcome(fault, id)?.Word())])]
        );
    }

    /// <summary>Matrices that fit the page, for properties and for studies apart; empty if there are none.</summary>
    public static string Render(IReadOnlyList<CheckResult> checks, Dictionary<string, string> anchors) =>
        string.Concat(
            checks
                .Where(check => check.Findings.Detections.Count > 0)
                .GroupBy(check => check.Findings.Detections[0].CheckId.Split('/')[0])
                .SelectMany(Blocks)
                .Select(block => RenderOne(block, anchors))
        );

    /// <summary>Each fault joins the first block that has one of its checks, or room for them all.</summary>
    private static List<List<CheckResult>> Blocks(IEnumerable<CheckResult> faults)
    {
        List<List<CheckResult>> blocks = [];
        foreach (CheckResult fault in faults)
        {
            string[] own = Sides([fault]).Tried;
            List<CheckResult>? home = blocks.Find(block => Sides(block).Tried.Intersect(own).Any())
                ?? blocks.Find(block => Sides(block).Tried.Length + own.Length <= MostColumns);
            if (home is null)
            {
                blocks.Add([fault]);
            }
            else
            {
                home.Add(fault);
            }
        }

        return blocks;
    }

    private static string RenderOne(IReadOnlyList<CheckResult> checks, Dictionary<string, string> anchors)
    {
        var (faults, tried) = Sides(checks);
        int Caught(IEnumerable<CheckStatus?> outcomes) => outcomes.Count(outcome => outcome == CheckStatus.Fail);
        return Template.Render(
            "matrix",
            new
            {
                Columns = tried
                    .Select(id => new
                    {
                        Id = id,
                        Name = id.Split('/', 2)[^1],
                        Caught = Caught(faults.Select(fault => Outcome(fault, id))),
                    })
                    .ToArray(),
                Rows = faults
                    .Select(fault => new
                    {
                        Name = fault.Id.StartsWith("study/control/", StringComparison.Ordinal)
                            ? $"no fault: {fault.Title}"
                            : fault.Id.Split('/')[^1],
                        fault.Claim,
                        fault.Failed,
                        Anchor = anchors[fault.Id],
                        Cells = tried.Select(id => Outcome(fault, id)?.Word() ?? "").ToArray(),
                        Caught = Caught(tried.Select(id => Outcome(fault, id))),
                    })
                    .ToArray(),
            }
        );
    }

    private static (CheckResult[] Faults, string[] Tried) Sides(IReadOnlyList<CheckResult> checks) =>
        (
            [.. checks.Where(check => check.Findings.Detections.Count > 0)],
            [.. checks.SelectMany(check => check.Findings.Detections).Select(detection => detection.CheckId).Distinct()]
        );

    private static CheckStatus? Outcome(CheckResult fault, string checkId) =>
        fault.Findings.Detections.FirstOrDefault(detection => detection.CheckId == checkId)?.Status;
}
