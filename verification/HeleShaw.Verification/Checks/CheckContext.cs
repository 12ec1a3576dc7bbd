using System.Collections.Concurrent;

namespace HeleShaw.Verification.Checks;

/// <summary>What a check may use while it runs.</summary>
internal sealed record CheckContext(IStepSolver Solver, ulong Seed)
{
    /// <summary>Where snapshots are read; null for the ones embedded in the tool.</summary>
    public string? GoldenDirectory { get; init; }

    /// <summary>Where a check saves a counterexample; null to save none.</summary>
    public string? OutputDirectory { get; init; }

    /// <summary>Work that several checks share. It belongs to one solver: another solver needs a new one.</summary>
    public SharedWork Shared { get; init; } = new();

    public CancellationToken Cancellation { get; init; }
}

/// <summary>Computes each keyed value once in a run, however many checks and threads ask for it.</summary>
internal sealed class SharedWork
{
    private readonly ConcurrentDictionary<(Type, string), Lazy<object>> values = new();

    public T Get<T>(string key, Func<T> compute)
        where T : notnull =>
        (T)values.GetOrAdd((typeof(T), key), _ => new Lazy<object>(() => compute())).Value;
}
