namespace HeleShaw.References.Direct;

/// <summary>
/// Shares runs among threads. Results are combined in the order of the runs, so the bits do not vary.
/// </summary>
internal sealed class Workers(int threads, CancellationToken cancellationToken)
{
    // Fewer runs are done sooner than a thread wakes.
    private const int RunsPerThread = 48;
    private double[] results = [];

    public void Each(List<Run> runs, Action<Run> body) => For(runs.Count, k => body(runs[k]));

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

    /// <summary>The result of each run, valid until the next call.</summary>
    public ReadOnlySpan<double> Map(List<Run> runs, Func<Run, double> body)
    {
        if (results.Length < runs.Count)
        {
            results = new double[2 * runs.Count];
        }

        For(runs.Count, k => results[k] = body(runs[k]));
        return results.AsSpan(0, runs.Count);
    }

    private void For(int count, Action<int> body)
    {
        cancellationToken.ThrowIfCancellationRequested();
        int shares = Math.Clamp(count / RunsPerThread, 1, threads);
        if (shares == 1)
        {
            Work(0, count, body);
            return;
        }

        Parallel.For(0, shares, share => Work(count * share / shares, count * (share + 1) / shares, body));
    }

    private static void Work(int from, int to, Action<int> body)
    {
        for (int k = from; k < to; k++)
        {
            body(k);
        }
    }
}
