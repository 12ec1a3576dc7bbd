namespace HeleShaw.Results;

/// <summary>The one rule for a run's verdict.</summary>
internal static class Grading
{
    /// <summary>
    /// A run passes if it is complete, at least one check passed, none failed, and nothing regressed.
    /// </summary>
    public static RunResult Grade(RunResult run)
    {
        int total = run.Checks.Count;
        int passed = run.Checks.Count(check => check.Status == CheckStatus.Pass);
        int failed = run.Checks.Count(check => check.Failed);
        int skipped = total - passed - failed;
        string skips = skipped > 0 ? $"; {skipped} skipped" : "";

        // Most of the catalogue does not concern any one outside solver, so only what ran and what is lacking count.
        bool outside = run.Provenance.IsOutside;
        string gaps = run.Checks.Count(check => check.IsGap) is > 0 and int more
            ? $"; {more} more gave no verdict"
            : "";
        string summary = (run.Complete, failed, passed) switch
        {
            (false, _, _) => $"Interrupted after {Count(total, "check")}, of which {failed} failed.",
            (_, > 0, _) when outside => $"{failed} of {Count(passed + failed, "check")} failed{gaps}.",
            (_, _, > 0) when outside => $"{passed} of {Count(passed, "check")} passed{gaps}.",
            (_, > 0, _) => $"{failed} of {Count(total, "check")} failed{skips}.",
            (_, _, > 0) => $"{passed} of {Count(total, "check")} passed{skips}.",
            _ when run.Provenance.Shard is string shard =>
                $"Nothing was checked in shard {shard}{skips}. The merge of all shards decides.",
            _ => $"Nothing was checked{skips}.",
        };
        if (run.Provenance.Declared is { ModelError: > 0 } declared)
        {
            summary += FormattableString.Invariant(
                $" The bands are widened by a declared model error of {declared.ModelError:0.###%}."
            );
        }

        if (run.Provenance.Declared?.Stiffness is double stiffness)
        {
            summary += FormattableString.Invariant(
                $" The model is p = ρᵐ with m = {stiffness}, as the solver declared."
            );
        }

        if (run.Provenance.Declared?.Model is not null)
        {
            summary += " The model is the one that the solver declared.";
        }

        summary = run.Series?.Message ?? summary;
        bool regressed = run.Baseline is { Regressed: true };
        return run with
        {
            Verdict = run.Complete && failed == 0 && passed > 0 && !regressed ? Verdict.Pass : Verdict.Fail,
            Summary = regressed ? $"{summary} Against the baseline: {run.Baseline!.Summary}" : summary,

            // An outside solver's failure says nothing against the paper.
            Claims = outside ? [] : run.Claims,
        };
    }

    /// <summary>"1 check", "2 checks".</summary>
    public static string Count(int number, string noun) => number == 1 ? $"1 {noun}" : $"{number} {noun}s";
}
