namespace HeleShaw.Results;

/// <summary>
/// Maps on all cores. A parallel query waits for pool threads that a query around it may hold, which stalls a report
/// for a second; here the caller does whatever no other thread has begun.
/// </summary>
internal static class InParallel
{
    public static TResult[] SelectInParallel<T, TResult>(this IEnumerable<T> source, Func<T, TResult> map)
    {
        T[] items = [.. source];
        var results = new TResult[items.Length];
        Parallel.For(0, items.Length, i => results[i] = map(items[i]));
        return results;
    }
}
