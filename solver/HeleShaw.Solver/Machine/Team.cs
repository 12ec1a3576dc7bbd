using System.Runtime.ExceptionServices;

namespace HeleShaw.Solver.Machine;

/// <summary>
/// Threads that share loops. A solve runs thousands of loops of a few microseconds, too short for the thread pool, so
/// the threads spin between them. Callers cut work by the problem's size alone, which makes results independent of the
/// thread count.
/// </summary>
internal sealed class Team(int wanted, CancellationToken cancellation) : IDisposable
{
    // No loop is cut into enough pieces to feed more.
    private const int MostThreads = 64;
    private const int SpinsBeforeSleep = 4000;
    private readonly List<Thread> helpers = [];
    private readonly object bell = new();
    private volatile Loop? current;
    private volatile bool disposed;
    private int sleepers;

    public int Threads { get; } = Math.Min(wanted, MostThreads);

    /// <summary>Calls <paramref name="body"/> with each item, and the number of the thread that has it.</summary>
    public void For(int count, Action<int, int> body)
    {
        cancellation.ThrowIfCancellationRequested();
        if (Threads == 1 || count < 2)
        {
            for (int item = 0; item < count; item++)
            {
                cancellation.ThrowIfCancellationRequested();
                body(item, 0);
            }

            return;
        }

        while (helpers.Count < Math.Min(Threads, count) - 1)
        {
            int number = helpers.Count + 1;
            helpers.Add(new Thread(() => Help(number)) { IsBackground = true, Name = "HeleShaw solver" });
            helpers[^1].Start();
        }

        var loop = new Loop(count, helpers.Count + 1, body, cancellation);
        current = loop;
        Wake();
        loop.Work(0);
        loop.Join();
    }

    public void Dispose()
    {
        disposed = true;
        Wake();
    }

    private void Wake()
    {
        if (Interlocked.CompareExchange(ref sleepers, 0, 0) > 0)
        {
            lock (bell)
            {
                Monitor.PulseAll(bell);
            }
        }
    }

    private void Help(int number)
    {
        Loop? finished = null;
        for (int spins = 0; !disposed; spins++)
        {
            if (current is { } loop && loop != finished)
            {
                loop.Work(number);
                finished = loop;
                spins = 0;
            }
            else if (spins < SpinsBeforeSleep)
            {
                Thread.SpinWait(4);
            }
            else
            {
                Sleep(finished);
            }
        }
    }

    private void Sleep(Loop? finished)
    {
        lock (bell)
        {
            Interlocked.Increment(ref sleepers);
            while (current == finished && !disposed)
            {
                Monitor.Wait(bell);
            }

            Interlocked.Decrement(ref sleepers);
        }
    }

    /// <summary>
    /// Each thread starts on the same share of every loop, which is in its cache, and then takes what others have left.
    /// </summary>
    private sealed class Loop(int count, int shares, Action<int, int> body, CancellationToken cancellation)
    {
        private const int CounterSpacing = 16;
        private readonly int[] taken = new int[(shares + 1) * CounterSpacing];
        private ExceptionDispatchInfo? failure;
        private int done;

        public void Work(int thread)
        {
            int finished = 0;
            for (int k = 0; k < shares; k++)
            {
                int share = (thread + k) % shares;
                int first = (int)((long)count * share / shares);
                int end = (int)((long)count * (share + 1) / shares);
                for (
                    int item;
                    (item = first + Interlocked.Increment(ref taken[(share + 1) * CounterSpacing]) - 1) < end;
                    finished++
                )
                {
                    Run(item, thread);
                }
            }

            Interlocked.Add(ref done, finished);
        }

        public void Join()
        {
            for (var wait = default(SpinWait); Volatile.Read(ref done) < count; )
            {
                wait.SpinOnce(sleep1Threshold: -1);
            }

            failure?.Throw();
        }

        private void Run(int item, int thread)
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                body(item, thread);
            }
            catch (Exception error)
            {
                // Rethrown by Join, once no thread uses the native memory that unwinding will free.
                failure ??= ExceptionDispatchInfo.Capture(error);
            }
        }
    }
}
