namespace HeleShaw.Results.Comparing;

/// <summary>How a measurement moved between two runs.</summary>
internal enum Change
{
    None,
    Changed,
    Better,
    Worse,

    /// <summary>The two runs define the measurement differently.</summary>
    Redefined,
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

    /// <summary>The later measurement's kind and tolerance rule, since an older tool may have known less.</summary>
    public static Change Judge(Measurement earlier, Measurement later)
    {
        double before = earlier.Value;
        double after = later.Value;
        if (!double.IsFinite(before) || !double.IsFinite(after))
        {
            if (before.Equals(after))
            {
                return Change.None;
            }

            return double.IsFinite(after) ? Change.Better : Change.Worse;
        }

        double noise = Floor + (later.Tolerance ?? 0);
        return later.Kind switch
        {
            _ when earlier.Revision != later.Revision && before != after => Change.Redefined,
            MeasurementKind.Margin => Change.None,
            MeasurementKind.Iterations => Direction(after - before, Math.Max(IterationShare * before, IterationFloor)),
            _ when Math.Abs(after - before) <= noise + (ValueShare * Math.Abs(before)) => Change.None,
            MeasurementKind.Error => Direction(
                Math.Abs(after) - Math.Abs(before),
                noise + (ErrorShare * Math.Abs(before))
            ),
            MeasurementKind.Order => Direction(before - after, OrderDrop),
            _ => Change.Changed,
        };
    }

    /// <summary>Whether two runs of one computation agree as well as two machines can be expected to.</summary>
    public static bool Reproduces(Measurement stored, Measurement rerun) =>
        (Judge(stored, rerun), rerun.Kind) switch
        {
            (Change.None or Change.Redefined, _) => true,
            (Change.Changed, MeasurementKind.Iterations) => true,

            // An order divides small errors, which magnifies their last digits.
            (Change.Changed, MeasurementKind.Order) => Math.Abs(rerun.Value - stored.Value) <= OrderDrop / 10,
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
