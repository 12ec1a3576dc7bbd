using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace HeleShaw.References.Direct;

/// <summary>
/// Runs loops on several threads. A flow has thousands of loops of a few microseconds, which is less than a thread takes
/// to wake. So a helper waits briefly for the next loop before it goes back to the pool.
/// </summary>
internal sealed class SharedLoops(int threads)
{
    private const int PiecesPerThread = 6;
    private static readonly TimeSpan Patience = TimeSpan.FromMicroseconds(300);

    private readonly int[] isHelping = new int[threads];
    private volatile Loop? current;

    /// <summary>Calls a body with each item. If it throws, that of the first such item is thrown again.</summary>
    /// <param name="count">The items.</param>
    /// <param name="shares">The threads that they can keep busy.</param>
    /// <param name="body">The work.</param>
    public void For(int count, int shares, Action<int> body)
    {
        var loop = new Loop(count, shares, body);
        current = loop;
        for (int helper = 1; helper < shares; helper++)
        {
            if (Volatile.Read(ref isHelping[helper]) == 0)
            {
                isHelping[helper] = 1;
                ThreadPool.UnsafeQueueUserWorkItem(Help, helper, preferLocal: false);
            }
        }

        loop.Work(0);
        loop.Join();
    }

    private void Help(int helper)
    {
        Loop? done = null;
        for (long idle = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(idle) < Patience; Thread.SpinWait(2))
        {
            if (current is { } loop && loop != done && loop.Work(helper))
            {
                (done, idle) = (loop, Stopwatch.GetTimestamp());
            }
        }

        Volatile.Write(ref isHelping[helper], 0);
    }

    /// <summary>Each thread starts on the same part of every loop, which is in its cache, and then takes what is left.</summary>
    private sealed class Loop(int count, int shares, Action<int> body)
    {
        // Each piece's flag has a cache line of its own.
        private const int Spacing = 16;

        private readonly int[] isTaken = new int[shares * PiecesPerThread * Spacing];
        private ExceptionDispatchInfo?[]? failures;
        private int finished;

        private int Pieces => shares * PiecesPerThread;

        /// <returns>False if the loop has no share for this thread.</returns>
        public bool Work(int thread)
        {
            int mine = 0;
            for (int k = 0; thread < shares && k < Pieces; k++)
            {
                // Others' pieces are taken from the end, to which their owners come last.
                int piece =
                    ((thread * PiecesPerThread) + (k < PiecesPerThread ? k : Pieces + PiecesPerThread - 1 - k))
                    % Pieces;
                if (isTaken[piece * Spacing] == 0 && Interlocked.Exchange(ref isTaken[piece * Spacing], 1) == 0)
                {
                    Run(piece);
                    mine++;
                }
            }

            Interlocked.Add(ref finished, mine);
            return thread < shares;
        }

        public void Join()
        {
            for (SpinWait wait = default; Volatile.Read(ref finished) < Pieces; )
            {
                wait.SpinOnce(sleep1Threshold: -1);
            }

            failures?.First(failure => failure is not null)!.Throw();
        }

        private void Run(int piece)
        {
            try
            {
                for (int item = First(piece), end = First(piece + 1); item < end; item++)
                {
                    body(item);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failures, new ExceptionDispatchInfo?[Pieces], null);
                failures[piece] = ExceptionDispatchInfo.Capture(error);
            }
        }

        private int First(int piece) => (int)((long)count * piece / Pieces);
    }
}
