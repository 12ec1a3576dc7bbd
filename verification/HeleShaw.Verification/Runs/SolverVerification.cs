using HeleShaw.Results.Storage;
using HeleShaw.Scenarios.Output;
using HeleShaw.Verification.Results;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Verification;

/// <summary>What to check. The defaults are those of <c>heleshaw verify</c>.</summary>
public sealed record VerificationOptions
{
    /// <summary>How much to check.</summary>
    public Profile Profile { get; init; } = Profile.Full;

    /// <summary>The path of a JSON suite; null for the embedded one.</summary>
    public string? Suite { get; init; }

    /// <summary>Keeps the checks whose id contains this text, in any case; null for all.</summary>
    public string? Filter { get; init; }

    /// <summary>The seed of the properties' random cases.</summary>
    public ulong Seed { get; init; } = RunPlan.DefaultSeed;

    /// <summary>The most threads that call the solver at once, at least 1; all processors unless set.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}

/// <summary>How one check ended.</summary>
/// <param name="Id">Starts with property/, snapshot/ or study/.</param>
/// <param name="Status">Pass, fail, skip or error.</param>
/// <param name="Message">The cause of a fail, skip or error; a summary of a pass, or empty.</param>
public sealed record CheckOutcome(string Id, CheckStatus Status, string Message);

/// <summary>A solver's verification against the catalogue that <c>heleshaw verify</c> runs.</summary>
public sealed class SolverVerification
{
    private readonly RunResult run;

    private SolverVerification(RunResult run)
    {
        this.run = run;
        Checks = [.. run.Checks.Select(check => new CheckOutcome(check.Id, check.Status, check.Message ?? ""))];
    }

    /// <summary>True if the run was not cancelled, at least one check passed, and none failed.</summary>
    public bool Passed => run.Verdict == Verdict.Pass;

    /// <summary>One sentence on the verdict.</summary>
    public string Summary => run.Summary;

    /// <summary>The checks, in catalogue order.</summary>
    public IReadOnlyList<CheckOutcome> Checks { get; }

    /// <summary>Verifies a solver. An exception from the solver becomes the error of the check that met it.</summary>
    /// <param name="solver">The solver under verification.</param>
    /// <param name="options">What to check; null for the defaults.</param>
    /// <param name="cancellationToken">
    /// Ends the run early. The result then holds the finished checks, and has not passed.
    /// </param>
    /// <exception cref="InputException">The suite cannot be used, or the filter matches no check.</exception>
    public static SolverVerification Run(
        IStepSolver solver,
        VerificationOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(solver);
        options ??= new VerificationOptions();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        if (solver.Info is not { Name: not null, Dimensions.IsDefaultOrEmpty: false })
        {
            throw new ArgumentException("The solver's Info needs a name and at least one dimension.", nameof(solver));
        }

        if (SolverModel.Conflict(solver.Info, solver is IFlowSolver { TakesFlows: true }) is { } conflict)
        {
            throw new ArgumentException($"The solver's Info.Model: {conflict}", nameof(solver));
        }

        var plan = new RunPlan(Suite.Load(options.Suite), options.Profile)
        {
            Filter = options.Filter,
            Seed = options.Seed,
            OutsideSolver = true,
        };
        return new(
            new Verifier(plan) { Solver = solver, Threads = options.Threads }.Run(plan.Select(), cancellationToken)
        );
    }

    /// <summary>Writes results.json atomically, for <c>heleshaw report</c> and <c>heleshaw compare</c>.</summary>
    /// <param name="path">The file to write. Its folder is created if need be.</param>
    public void Save(string path) => AtomicFile.WriteText(path, ResultsFile.Serialize(run));
}
