using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Runs;

/// <summary>Runs checks side by side, dearest first, so that no long one is left for the end.</summary>
internal static class Scheduler
{
    private const long BytesForEachWorker = 512L << 20;

    // FsCheck's shrinking recurses, and a new thread's stack is small on some systems.
    private const int StackBytes = 16 << 20;

    // After an interruption, how long to wait for a solver that ignores it.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    /// <summary>
    /// How many checks to run at once: no more than can be kept busy while the dearest one runs, or than memory holds.
    /// </summary>
    public static int Workers(IReadOnlyList<ICheck> checks, int threads)
    {
        double dearest = checks.Select(check => check.Cost).DefaultIfEmpty().Max();
        double busy = dearest > 0 ? Math.Round(checks.Sum(check => check.Cost) / dearest) : checks.Count;
        long affordable = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / BytesForEachWorker;
        return (int)Math.Clamp(Math.Min(busy, affordable), 1, threads);
    }

    /// <summary>
    /// The results in the order of <paramref name="checks"/>; after an interruption, those that had finished.
    /// </summary>
    public static IReadOnlyList<CheckResult> Run(
        IReadOnlyList<ICheck> checks,
        CheckContext context,
        int workers,
        Action<ICheck, CheckResult>? finished = null
    )
    {
        var waiting = new ConcurrentQueue<int>(
            Enumerable.Range(0, checks.Count).OrderByDescending(i => checks[i].Cost)
        );
        var results = new CheckResult?[checks.Count];
        var gate = new Lock();
        ExceptionDispatchInfo? crash = null;

        // Threads of their own leave the thread pool to the engines.
        Thread[] threads =
        [
            .. Enumerable.Range(0, workers).Select(_ => new Thread(Work, StackBytes) { IsBackground = true }),
        ];
        Array.ForEach(threads, thread => thread.Start());
        Await(threads, context.Cancellation);
        lock (gate)
        {
            crash?.Throw();
            return [.. results.OfType<CheckResult>()];
        }

        void Work()
        {
            try
            {
                while (!context.Cancellation.IsCancellationRequested && waiting.TryDequeue(out int i))
                {
                    var result = CheckRunner.Run(checks[i], context);
                    lock (gate)
                    {
                        // Ctrl-C reaches a user's solver too, so what ends after it says nothing about the solver.
                        context.Cancellation.ThrowIfCancellationRequested();
                        results[i] = result;
                        finished?.Invoke(checks[i], result);
                    }
                }
            }
            catch (Exception error)
            {
                waiting.Clear();
                crash ??= context.Cancellation.IsCancellationRequested ? null : ExceptionDispatchInfo.Capture(error);
            }
        }
    }

    private static void Await(Thread[] threads, CancellationToken cancellation)
    {
        void JoinAll() => Array.ForEach(threads, thread => thread.Join());
        var all = Task.Factory.StartNew(
            JoinAll,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            all.Wait(cancellation);
        }
        catch (OperationCanceledException)
        {
            all.Wait(Grace, CancellationToken.None);
        }
    }
}
