using System.Collections.Concurrent;
using HeleShaw.Scenarios.Output;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Checks;

/// <summary>What a check may use while it runs.</summary>
internal sealed record CheckContext(IStepSolver Solver, ulong Seed)
{
    /// <summary>Where snapshots are read; null for the ones embedded in the tool.</summary>
    public string? GoldenDirectory { get; init; }

    /// <summary>Where a check saves a counterexample; null to save none.</summary>
    public OutputFolder? Output { get; init; }

    /// <summary>The command that started the solver; null for one in this process.</summary>
    public string? SolverCommand { get; init; }

    /// <summary>Work that several checks share. It belongs to one solver: another solver needs a new one.</summary>
    public SharedWork Shared { get; init; } = new();

    /// <summary>The properties' random cases, which any solver of the run may share.</summary>
    public SharedWork Drawn { get; init; } = new();

    /// <summary>Is shown steps that the solver takes in this check's flows, the last of each flow among them.</summary>
    public Action<TakenStep>? Witness { get; init; }

    /// <summary>Whether only the flows that a check asks for are wanted, so that it need not judge the answers.</summary>
    public bool OnlyAsks { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>False for our own solver, which takes every problem: what it declines is an error.</summary>
    public bool MayDecline => Solver is not (BuiltInSolver or GuardedSolver { Inner: BuiltInSolver });

    /// <summary>
    /// The shell command that runs a suite saved under this name in <see cref="Output"/>, leaving this run's report
    /// alone.
    /// </summary>
    public string ReplayCommand(string suiteName)
    {
        var output = Output ?? throw new InvalidOperationException("Nothing is saved without an output folder.");
        string solver = SolverCommand is null ? "" : $" --solver-command {Shell.Quoted(SolverCommand)}";
        return $"heleshaw verify --suite {Shell.Quoted(output.PathOf(suiteName))}{solver} --out "
            + $"{Shell.Quoted(output.PathOf("replay"))}";
    }
}

/// <summary>Computes each keyed value once in a run, however many checks and threads ask for it.</summary>
internal sealed class SharedWork
{
    private readonly ConcurrentDictionary<(Type, object), Lazy<object>> values = new();

    public T Get<T>(object key, Func<T> compute)
        where T : notnull => (T)values.GetOrAdd((typeof(T), key), _ => new Lazy<object>(() => compute())).Value;
}
