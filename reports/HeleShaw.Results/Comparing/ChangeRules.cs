using HeleShaw.Results.Storage;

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
    public const double ErrorShare = 0.01;

    /// <summary>About what errors that move by their 1% do to an order taken from one halving.</summary>
    private const double OrderDrop = 0.03;

    /// <summary>Another processor's last bits can add an iteration here and there.</summary>
    private const double IterationShare = 0.1;
    private const double IterationFloor = 2;

    // Shorter checks, and smaller changes, are noise on a shared machine.
    private const double NotableSeconds = 0.5;
    private const double NotableRatio = 1.5;

    public static Change Judge(CheckStatus before, CheckStatus after) =>
        (before, after) switch
        {
            _ when before == after => Change.None,
            (_, CheckStatus.Pass) or (CheckStatus.Error, CheckStatus.Fail) => Change.Better,
            _ => Change.Worse,
        };

    /// <summary>A check that stopped short has no measurements, and its status says so once.</summary>
    public static bool Measures(CheckStatus? status) => status is CheckStatus.Pass or CheckStatus.Fail;

    /// <summary>Whether two timings differ by enough to mention. None ever fails a run.</summary>
    public static bool IsNotable(double secondsBefore, double secondsAfter) =>
        Math.Max(secondsBefore, secondsAfter)
        >= Math.Max(NotableSeconds, NotableRatio * Math.Min(secondsBefore, secondsAfter));

    /// <summary>A few words on how a measurement moved.</summary>
    public static string Describe(Change change, Measurement after) =>
        (change, after.Kind) switch
        {
            (Change.Worse, _) when !double.IsFinite(after.Value) => "not finite",
            (Change.Worse, MeasurementKind.Error) => "larger error",
            (Change.Worse, MeasurementKind.Order) => "lower order",
            (Change.Worse, _) => "more iterations",
            _ => change.Word(),
        };

    /// <summary>A word or three on how a status moved.</summary>
    public static string Describe(Change change, CheckStatus after) =>
        (change, after) is (Change.Worse, CheckStatus.Skip) ? "no longer checked" : change.Word();

    /// <summary>
    /// How much an error has grown, as a share of its earlier size. An error near the noise counts as larger than it
    /// is, so that <see cref="ErrorShare"/> is the limit for every error.
    /// </summary>
    public static double Growth(Measurement earlier, Measurement later) =>
        (Math.Abs(later.Value) - Math.Abs(earlier.Value)) / (Math.Abs(earlier.Value) + (Noise(later) / ErrorShare));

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

        double noise = Noise(later);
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
            (Change.Changed or Change.Better, MeasurementKind.Iterations) => true,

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

    private static double Noise(Measurement measurement) => Floor + (measurement.Tolerance ?? 0);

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
