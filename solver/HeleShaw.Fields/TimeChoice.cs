namespace HeleShaw.Fields;

/// <summary>Picks among the states of a file by their times, and never by their order.</summary>
internal static class TimeChoice
{
    // Of the time asked: what printing it with six digits can change.
    private const double Rounding = 5e-6;

    // What sums of steps leave of a time that should be 0.
    private const double Dust = 1e-15;

    private const int MostListed = 8;

    /// <summary>
    /// Keeps the items of the time asked, and those that have no time. If the file has only one time, that is all.
    /// </summary>
    public static T[] Keep<T>(IReadOnlyList<T> items, Func<T, double?> timeOf, FieldInput source)
    {
        double[] times = [.. items.Select(timeOf).OfType<double>().Distinct().Order()];

        // A collection of files is chosen from first, and then the one file's arrays.
        if (times.Length > source.Survey?.Times.Count)
        {
            source.Survey.Times = times;
        }

        if (times.Length <= 1)
        {
            return [.. items];
        }

        double chosen = source.Survey is null ? Choose(times, source) : times[^1];
        return [.. items.Where(item => timeOf(item) is not double time || time == chosen)];
    }

    /// <summary>Warns if the state that was taken is of another time than was asked.</summary>
    public static void Check(double? time, FieldInput source)
    {
        if (time is double own && source.Request.Time is double asked && !Agree(own, asked))
        {
            source.Warn(
                $"the file's state is at t = {Show(own)}, but it is taken as that at t = {Show(asked)}."
                    + (source.Request.TimeOption is { } option ? $" If its own time is meant, give {option}." : "")
            );
        }
    }

    /// <summary>Whether this is what writers call the time.</summary>
    public static bool IsTime(string name) => name is "t" || name.ToUpperInvariant() is "TIME" or "TIMEVALUE";

    public static string Show(double time) => Invariant($"{time:G7}");

    private static double Choose(double[] times, FieldInput source)
    {
        FieldRequest request = source.Request;
        if (request is { Time: null, Quantity: Quantity.Obstacle })
        {
            return times[0];
        }

        string holds = $"the file has {times.Length} states, at t = {List(times, request.Time)}";
        if (request.Time is not double asked)
        {
            string cure = request.TimeOption is null
                ? "Give a file with one."
                : $"Choose one with {request.TimeOption}.";
            throw source.Error($"{holds}. {cure}");
        }

        double nearest = times.Where(double.IsFinite).DefaultIfEmpty(double.NaN).MinBy(time => Math.Abs(time - asked));
        string orAsk = request.TimeOption is null ? "" : $", or choose one of those with {request.TimeOption}";
        return Agree(nearest, asked)
            ? nearest
            : throw source.Error(
                $"there is no state at t = {Show(asked)}: {holds}. Save the state at that time{orAsk}."
            );
    }

    public static bool Agree(double time, double asked) =>
        Math.Abs(time - asked) <= (Rounding * Math.Abs(asked)) + Dust;

    /// <summary>All of a few times; of many, those at the ends and those around the time asked.</summary>
    private static string List(double[] times, double? asked)
    {
        int next = asked is null ? 0 : times.Count(time => time < asked);
        bool IsListed(int i) =>
            times.Length <= MostListed || i < 2 || i == times.Length - 1 || i == next || i == next - 1;
        return string.Join(
            ", ",
            from i in Enumerable.Range(0, times.Length)
            where IsListed(i) || IsListed(i - 1)
            select IsListed(i) ? Show(times[i]) : "..."
        );
    }
}
