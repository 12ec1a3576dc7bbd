namespace HeleShaw.References.Direct;

/// <summary>
/// Shares runs among threads. Results are combined in the order of the runs, so the bits do not vary.
/// </summary>
internal sealed class Workers(int threads, CancellationToken cancellationToken)
{
    // Fewer nodes are done sooner than their cache lines reach another core.
    private const int NodesPerThread = 1 << 12;
    private const int MostThreads = 64;

    private readonly SharedLoops loops = new(Math.Min(threads, MostThreads));
    private double[] results = [];

    /// <summary>How many of the threads may work, from 1 up to all. It may be changed while they do.</summary>
    public int Threads { get; set; } = threads;

    public void Each(List<Run> runs, Action<Run> body)
    {
        if (Shares(runs) is > 1 and int shares)
        {
            loops.For(runs.Count, shares, Working(runs, body));
            return;
        }

        foreach (Run run in runs)
        {
            body(run);
        }
    }

    /// <summary>Works on items, each of which costs as much as a sweep over so many nodes.</summary>
    public void Each(int count, int cost, Action<int> body)
    {
        if (Shares((long)count * cost) is > 1 and int shares)
        {
            loops.For(count, shares, body);
            return;
        }

        for (int k = 0; k < count; k++)
        {
            body(k);
        }
    }

    /// <summary>Copies a field. Threads share the cost of touching the copy's memory for the first time.</summary>
    public void Copy(ReadOnlyMemory<double> from, Memory<double> to)
    {
        const int Piece = 1024;
        Each((from.Length + Piece - 1) / Piece, Piece, k =>
        {
            int start = k * Piece;
            from.Slice(start, Math.Min(Piece, from.Length - start)).CopyTo(to[start..]);
        });
    }

    public double Sum(List<Run> runs, Func<Run, double> body)
    {
        double sum = 0;
        foreach (double result in Map(runs, body))
        {
            sum += result;
        }

        return sum;
    }

    /// <summary>The largest result, at least 0, and NaN if any is.</summary>
    public double Max(List<Run> runs, Func<Run, double> body)
    {
        double largest = 0;
        foreach (double result in Map(runs, body))
        {
            largest = Math.Max(largest, result);
        }

        return largest;
    }

    /// <summary>The largest size of a field's values, and NaN if any is.</summary>
    public double Largest(List<Run> runs, double[] field) => Max(runs, run => Lanes.Largest(run, field));

    /// <summary>The result of each run, valid until the next call.</summary>
    public ReadOnlySpan<double> Map(List<Run> runs, Func<Run, double> body)
    {
        if (results.Length < runs.Count)
        {
            results = new double[2 * runs.Count];
        }

        if (Shares(runs) is > 1 and int shares)
        {
            loops.For(runs.Count, shares, Storing(runs, body));
            return results.AsSpan(0, runs.Count);
        }

        for (int k = 0; k < runs.Count; k++)
        {
            results[k] = body(runs[k]);
        }

        return results.AsSpan(0, runs.Count);
    }

    // A method with a closure allocates it on every call, so these stand apart from the loops of one thread.
    private static Action<int> Working(List<Run> runs, Action<Run> body) => k => body(runs[k]);

    private Action<int> Storing(List<Run> runs, Func<Run, double> body) => k => results[k] = body(runs[k]);

    private int Shares(List<Run> runs)
    {
        int nodes = 0;
        for (int k = 0; k < runs.Count && nodes < (Threads > 1 ? (long)Threads * NodesPerThread : 0); k++)
        {
            nodes += runs[k].To - runs[k].From;
        }

        return Shares(nodes);
    }

    private int Shares(long nodes)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return (int)Math.Clamp(nodes / NodesPerThread, 1, Math.Min(Threads, MostThreads));
    }
}
