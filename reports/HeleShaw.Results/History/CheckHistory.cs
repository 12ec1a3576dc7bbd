using HeleShaw.Results.Comparing;

namespace HeleShaw.Results.History;

/// <summary>One check through all runs. Each list has an entry for each run.</summary>
internal sealed class CheckHistory(string id, string title, int runs)
{
    private readonly OrderedDictionary<string, Trace> traces = [];
    private CheckStatus?[] statuses = new CheckStatus?[runs];
    private double[] seconds = [.. Enumerable.Repeat(double.NaN, runs)];

    public string Id => id;

    public string Title => title;

    /// <summary>Null where a run lacks the check.</summary>
    public IReadOnlyList<CheckStatus?> Statuses => statuses;

    /// <summary>NaN where it did not run to its end.</summary>
    public IReadOnlyList<double> Seconds => seconds;

    public IReadOnlyList<Trace> Traces => traces.Values;

    public void Record(int run, CheckResult result)
    {
        statuses[run] = result.Status;
        if (!ChangeRules.Measures(result.Status))
        {
            return;
        }

        seconds[run] = result.Seconds;
        foreach (var measurement in result.Findings.Measurements)
        {
            if (!traces.TryGetValue(measurement.Name, out var trace))
            {
                trace = new Trace(measurement.Name, runs);
                traces.Add(measurement.Name, trace);
            }

            trace.Record(run, measurement);
        }
    }

    /// <summary>Puts the run that was at order[i] in place i.</summary>
    public void Reorder(int[] order)
    {
        statuses = [.. order.Select(run => statuses[run])];
        seconds = [.. order.Select(run => seconds[run])];
        foreach (var trace in Traces)
        {
            trace.Reorder(order);
        }
    }
}
