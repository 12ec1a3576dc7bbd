namespace HeleShaw.Cli.Terminal;

/// <summary>What the process tells its caller.</summary>
internal static class ExitCode
{
    public const int Passed = 0;

    /// <summary>A check failed, nothing was checked, or a regression was found.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    public const int NotConverged = 3;

    /// <summary>The shell's convention for Ctrl-C.</summary>
    public const int Interrupted = 130;

    /// <summary>
    /// A wrong answer outranks a missing one: 3 means that every failure was a solve that did not converge.
    /// </summary>
    public static int Of(RunResult run) =>
        run switch
        {
            { Complete: false } => Interrupted,
            { Verdict: Verdict.Pass } => Passed,
            _ when run.Checks.Any(check => check.Failed)
                    && run.Checks.All(check => !check.Failed || check.NotConverged) => NotConverged,
            _ => Failed,
        };
}
