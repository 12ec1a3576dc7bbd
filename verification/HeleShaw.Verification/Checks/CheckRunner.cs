using System.Diagnostics;
using HeleShaw.Solver;
using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Checks;

/// <summary>Runs one check and decides its status, so that no check grades itself.</summary>
internal static class CheckRunner
{
    public static CheckResult Run(ICheck check, CheckContext context)
    {
        long start = Stopwatch.GetTimestamp();
        var result = new CheckResult { Id = check.Info.Id, Title = check.Info.Title, Claim = check.Info.Claim, Source = check.Info.Source, Status = CheckStatus.Error };
        try
        {
            result = Grade(result, check.Run(context));
        }
        catch (NotSupportedException declined)
        {
            result = result with { Status = CheckStatus.Skip, Message = declined.Message };
        }
        catch (Exception error) when (error is not OperationCanceledException || !context.Cancellation.IsCancellationRequested)
        {
            result = result with { Message = error.Message, NotConverged = error is ConvergenceException };
        }

        return result with { Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds };
    }

    private static CheckResult Grade(CheckResult result, Findings findings)
    {
        result = result with { Findings = findings };
        string[] broken = [.. findings.Measurements.Where(m => !m.Holds).Select(m => m.Describe())];
        if (findings.Failure is not null || broken.Length > 0)
        {
            return result with { Status = CheckStatus.Fail, Message = findings.Failure ?? string.Join("; ", broken) };
        }

        return findings.Measurements.Any(m => m.IsBounded)
            ? result with { Status = CheckStatus.Pass, Message = findings.Summary }
            : result with { Message = "The check asserted no bound, so it cannot pass." };
    }
}
