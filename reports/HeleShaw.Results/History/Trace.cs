namespace HeleShaw.Results.History;

/// <summary>One measurement through all runs, without its bounds and their reasons.</summary>
internal sealed class Trace(string name, int runs)
{
    private Reading?[] readings = new Reading?[runs];

    public string Name => name;

    /// <summary>Its kind in the last run that has it.</summary>
    public MeasurementKind Kind => readings.Last(reading => reading is not null)!.Value.Kind;

    /// <summary>NaN where a run lacks it.</summary>
    public double[] Values => [.. readings.Select(reading => reading?.Value ?? double.NaN)];

    public void Record(int run, Measurement measurement) =>
        readings[run] = new Reading(
            measurement.Value,
            measurement.Tolerance ?? 0,
            measurement.Kind,
            measurement.Revision
        );

    /// <summary>Puts the run that was at order[i] in place i.</summary>
    public void Reorder(int[] order) => readings = [.. order.Select(run => readings[run])];

    /// <summary>
    /// For each run, the measurement and the one that it is held to, which is the first finite one of its revision so
    /// far. Either is null where there is none.
    /// </summary>
    public IEnumerable<(Measurement? Reference, Measurement? Now)> AgainstFirst()
    {
        Measurement? reference = null;
        foreach (var reading in readings)
        {
            Measurement? now = reading is { } one
                ? new Measurement(name, one.Value, one.Kind) { Tolerance = one.Tolerance, Revision = one.Revision }
                : null;
            reference ??= now;
            yield return (reference, now);
            if (
                now is not null
                && double.IsFinite(now.Value)
                && (now.Revision != reference!.Revision || !double.IsFinite(reference.Value))
            )
            {
                reference = now;
            }
        }
    }

    private readonly record struct Reading(double Value, double Tolerance, MeasurementKind Kind, int Revision);
}
