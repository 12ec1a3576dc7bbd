using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace HeleShaw.Tests.Truths;

/// <summary>How often the error that the truth states for itself holds, on random flows with known answers.</summary>
internal sealed class StatedErrorTests
{
    [Test]
    public void ItHoldsOnAQuickDraw() =>
        Assert.That(Draw(firstSeed: 0, count: 2 * KnownFlows.Families.Count), Is.Empty);

    /// <summary>The figures in docs/direct.md. The environment's TRUTH_SEED starts another draw.</summary>
    [Test]
    [Explicit("It takes minutes.")]
    public void ItHoldsInNinetyNineOfAHundredFlows()
    {
        const int Count = 600;
        int first = int.TryParse(Environment.GetEnvironmentVariable("TRUTH_SEED"), out int seed) ? seed : 200_000;
        Assert.That(Draw(first, Count), Has.Length.AtMost(Count / 100));
    }

    /// <returns>The trials whose real error is over twice the stated one.</returns>
    private static Trial[] Draw(int firstSeed, int count)
    {
        (string Family, Trial Trial)[] all = [.. Enumerable.Range(firstSeed, count).Select(Try)];
        foreach (var family in all.GroupBy(one => one.Family, one => one.Trial))
        {
            Describe(family.Key, [.. family]);
        }

        Trial[] trials = [.. all.Select(one => one.Trial)];
        Describe("all", trials);
        Trial[] missed = [.. trials.Where(trial => !(trial.Worst <= 2))];
        Array.ForEach(missed, TestContext.Out.WriteLine);
        Assert.That(missed.Where(trial => !(trial.Worst <= 10 || trial.HasWarning)), Is.Empty);

        // A second-order method's estimate is three times its error, and a bound over a cell several times more.
        Assert.That(MedianRatio(trials), Is.InRange(0.1, 1), "A stated error that is always huge is no use.");
        return missed;
    }

    private static (string Family, Trial Trial) Try(int seed)
    {
        var random = new Random(seed);
        (string family, var draw) = KnownFlows.Families[seed % KnownFlows.Families.Count];
        KnownFlow flow = draw(new KnownFlows(random));
        int[] most = [64, 20, 8];
        int cells = random.Next(6, most[flow.Dimension - 1] + 1);
        int refinement = Math.Min(flow.MostRefinement, 1 << random.Next(flow.Dimension == 1 ? 5 : 3));
        try
        {
            return (family, flow.Try(cells, refinement));
        }
        catch (Exception error) when (error is ConvergenceException or InputException)
        {
            return (
                family,
                new Trial($"{flow} on {cells} × {refinement}: {error.Message}", [("no answer", 1, 0)], false)
            );
        }
    }

    /// <summary>Of the real error to the stated one, over all fields in which either is more than noise.</summary>
    private static double MedianRatio(Trial[] trials) =>
        trials
            .SelectMany(trial => trial.Errors)
            .Where(one => Math.Max(one.Real, one.Stated) > Trial.Noise)
            .Select(one => one.Real / one.Stated)
            .Median();

    private static void Describe(string name, Trial[] trials) =>
        TestContext.Out.WriteLine(
            Invariant(
                $"{name}: {trials.Count(trial => trial.Worst <= 2)} of {trials.Length} within twice the stated error, "
            )
                + Invariant($"median ratio {MedianRatio(trials):0.00}, worst {trials.Max(trial => trial.Worst):0.00}, ")
                + $"{trials.Count(trial => trial.HasWarning)} with a warning"
        );
}
