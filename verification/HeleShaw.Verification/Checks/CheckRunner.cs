using System.Diagnostics;
using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Checks;

/// <summary>Runs one check and decides its status, so that no check grades itself.</summary>
internal static class CheckRunner
{
    public static CheckResult Run(ICheck check, CheckContext context)
    {
        long start = Stopwatch.GetTimestamp();
        var (id, title, claim, source) = check.Info;
        var result = new CheckResult
        {
            Id = id,
            Title = title,
            Claim = claim,
            Source = source,
            Status = CheckStatus.Error,
            Covers = check.Covers,
        };
        var solver = GuardedSolver.Around(context.Solver);
        try
        {
            result = Grade(result, check.Run(context with { Solver = solver }));
        }
        catch (InvalidAnswerException invalid)
        {
            result = result with { Status = CheckStatus.Fail, Message = invalid.Message };
        }
        catch (NotSupportedException declined) when (context.MayDecline)
        {
            SkipCause why = (declined as UnfitException)?.Cause ?? SkipCause.Declined;
            result = result with
            {
                Status = CheckStatus.Skip,
                Message = declined.Message,
                SkipCause = check.Covers is null ? null : why,
            };
        }
        catch (Exception error)
            when (error is not OperationCanceledException || !context.Cancellation.IsCancellationRequested)
        {
            result = result with
            {
                Message = error.Message,
                NotConverged = error is ConvergenceException,
                AnswerMissing = error is UnusableAnswerException { Missing: true },
            };
        }

        if (solver.InvalidAnswer is string cause && !result.Failed)
        {
            result = result with { Status = CheckStatus.Fail, Message = cause };
        }

        return result with
        {
            Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds,
        };
    }

    /// <summary>Gives a result the status that its findings earn.</summary>
    public static CheckResult Grade(CheckResult result, Findings findings)
    {
        result = result with { Findings = findings, Claim = findings.Claim ?? result.Claim };
        string[] broken = [.. findings.Measurements.Where(m => !m.Holds).Select(m => m.Describe())];
        if (findings.Failure is not null || broken.Length > 0)
        {
            return result with { Status = CheckStatus.Fail, Message = findings.Failure ?? string.Join("; ", broken) };
        }

        return findings.Measurements.Any(m => m.IsBounded)
            ? result with
            {
                Status = CheckStatus.Pass,
                Message = findings.Summary,
            }
            : result with
            {
                Message = "The check asserted no bound, so it cannot pass.",
            };
    }
}
