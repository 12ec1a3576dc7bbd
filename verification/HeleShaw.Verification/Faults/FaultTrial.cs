using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Results;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Faults;

/// <summary>
/// The check of the checks. It runs some of them on a solver with a planted fault, or with none, through the same
/// runner as a real run, and counts what they found.
/// </summary>
/// <param name="Info">What the trial claims.</param>
/// <param name="Cost">Rough seconds on one core.</param>
/// <param name="Attempts">Plants the fault, and gives each check's result.</param>
/// <param name="Demands">What those results must show.</param>
internal sealed record FaultTrial(
    CheckInfo Info,
    double Cost,
    Func<CheckContext, IEnumerable<CheckResult>> Attempts,
    params IReadOnlyList<Demand> Demands
) : ICheck
{
    /// <summary>Cases for each property: enough to meet every kind of density twice.</summary>
    public const int Cases = 24;

    /// <summary>Not the run's seed, so that the fault matrix changes only when a check or a fault does.</summary>
    public const ulong Seed = 1;

    public bool IsSelfTest => true;

    /// <summary>The results that make its row of the fault matrix. By default it has no row.</summary>
    public Func<CheckResult, bool> InMatrix { get; init; } = _ => false;

    public static CheckInfo About(string id, string title, string claim) =>
        new(id, title, claim, "A test of the checks themselves");

    public static CheckInfo AboutFault(string name, string claim) => About($"study/planted-fault/{name}", name, claim);

    /// <summary>The run's own solver, which most faults are planted in.</summary>
    /// <exception cref="NotSupportedException">It is a user's solver.</exception>
    public static IStepSolver Sound(CheckContext context) =>
        context.Solver is GuardedSolver { Inner: BuiltInSolver sound }
            ? sound
            : throw new NotSupportedException(
                "Planted faults test the checks, not your solver; they run with the built-in one."
            );

    /// <summary>A context for another solver, which shares no work with the run's.</summary>
    public static CheckContext ContextFor(IStepSolver solver, CheckContext context, ulong seed = Seed) =>
        new(solver, seed) { Drawn = context.Drawn, Cancellation = context.Cancellation };

    public static IEnumerable<CheckResult> Try(IEnumerable<ICheck> checks, CheckContext trial) =>
        checks.Select(check => CheckRunner.Run(check, trial));

    public Findings Run(CheckContext context)
    {
        CheckResult[] results = [.. Attempts(context)];
        CheckResult[] failures = [.. results.Where(result => result.Failed)];
        CheckResult[] catches = [.. failures.Where(result => Demands.Any(demand => demand.Count(result) > 0))];
        int passed = results.Count(result => result.Status == CheckStatus.Pass);
        bool isControl = Demands.Contains(Demand.NoAlarm);
        return new Findings
        {
            Measurements = [.. Demands.Select(demand => demand.On(results))],
            Summary = isControl
                ? $"Passed {Grading.Count(passed, "check")}, and failed none."
                : $"Caught by {catches.Length} of the {Grading.Count(results.Length, "check")} tried.",
            Failure =
                isControl && failures is [var first, ..] ? $"{first.Id} fails a right solver: {first.Message}" : null,
            // One catch is evidence enough. Where there is none, an error may say why.
            Notes = [.. catches.Concat(failures).Take(1).Select(result => $"{result.Id} says: {result.Message}")],
            Detections = [.. results.Where(InMatrix).Select(result => new Detection(result.Id, result.Status))],
        };
    }
}
