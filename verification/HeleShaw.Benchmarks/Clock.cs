using System.Diagnostics;

namespace HeleShaw.Benchmarks;

/// <summary>Times rival actions in turns, so that a change in the machine's speed falls on all of them alike.</summary>
internal static class Clock
{
    public static double Once(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The median seconds of each action, after one round that is not counted.</summary>
    public static double[] Medians(int rounds, params Action[] actions)
    {
        double[][] times = [.. Enumerable.Range(0, rounds + 1).Select(_ => actions.Select(Once).ToArray())];
        return [.. actions.Select((_, k) => times.Skip(1).Select(round => round[k]).Order().ElementAt(rounds / 2))];
    }
}
