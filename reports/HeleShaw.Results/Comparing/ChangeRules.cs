namespace HeleShaw.Results.Comparing;

/// <summary>How a measurement moved between two runs.</summary>
internal enum Change
{
    None,
    Changed,
    Better,
    Worse,
}

/// <summary>How far a measurement may move between two runs before the move counts.</summary>
internal static class ChangeRules
{
    /// <summary>The engines' default tolerance: a difference below it is where an iteration happened to stop.</summary>
    private const double Floor = 1e-8;

    /// <summary>A hundred times the floor, for quantities that gather it over many steps.</summary>
    private const double ValueShare = 1e-6;

    /// <summary>Far above rounding, and far below what a change of scheme does to an error.</summary>
    private const double ErrorShare = 0.01;

    /// <summary>About what errors that move by their 1% do to an order taken from one halving.</summary>
    private const double OrderDrop = 0.03;

    /// <summary>Another processor's last bits can add an iteration here and there.</summary>
    private const double IterationShare = 0.1;
    private const double IterationFloor = 2;

    public static Change Judge(MeasurementKind kind, double before, double after)
    {
        if (!double.IsFinite(before) || !double.IsFinite(after))
        {
            if (before.Equals(after))
            {
                return Change.None;
            }

            return double.IsFinite(after) ? Change.Better : Change.Worse;
        }

        return kind switch
        {
            MeasurementKind.Margin => Change.None,
            MeasurementKind.Iterations => Direction(after - before, Math.Max(IterationShare * before, IterationFloor)),
            _ when Math.Abs(after - before) <= Floor + (ValueShare * Math.Abs(before)) => Change.None,
            MeasurementKind.Error => Direction(
                Math.Abs(after) - Math.Abs(before),
                Floor + (ErrorShare * Math.Abs(before))
            ),
            MeasurementKind.Order => Direction(before - after, OrderDrop),
            _ => Change.Changed,
        };
    }

    /// <summary>Whether two runs of one computation agree as well as two machines can be expected to.</summary>
    public static bool Reproduces(MeasurementKind kind, double before, double after) =>
        Judge(kind, before, after) switch
        {
            Change.None => true,
            Change.Changed when kind == MeasurementKind.Iterations => true,

            // An order divides small errors, which magnifies their last digits.
            Change.Changed when kind == MeasurementKind.Order => Math.Abs(after - before) <= OrderDrop / 10,
            _ => false,
        };

    /// <summary>
    /// The measurements of two results of one check, paired by name; null on the side that lacks one.
    /// </summary>
    public static IEnumerable<(Measurement? Before, Measurement? After)> Pair(CheckResult before, CheckResult after)
    {
        var unmatched = after.Findings.Measurements.ToList();
        foreach (var old in before.Findings.Measurements)
        {
            var match = unmatched.Find(measurement => measurement.Name == old.Name);
            if (match is not null)
            {
                unmatched.Remove(match);
            }

            yield return (old, match);
        }

        foreach (var added in unmatched)
        {
            yield return (null, added);
        }
    }

    private static Change Direction(double worsening, double allowed)
    {
        if (worsening > allowed)
        {
            return Change.Worse;
        }

        if (worsening < -allowed)
        {
            return Change.Better;
        }

        return worsening == 0 ? Change.None : Change.Changed;
    }
}
