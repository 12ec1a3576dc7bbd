using HeleShaw.Verification.Studies.Limits;

namespace HeleShaw.Verification.Studies.Saved;

/// <summary>
/// Chooses among the verdicts that different guesses at an unsaved start give. A wrong guess adds noise to the errors,
/// and so widens the bands. A mistake in the solver moves the errors, and leaves the bands as they were.
/// </summary>
internal static class UnknownStart
{
    // A pass whose bands are all narrower than this is not worth the solves that the guesses take.
    private const double Sharp = 0.01;

    // Bands or errors that differ by less than this factor do not tell two guesses apart.
    private const double Alike = 2;

    /// <param name="averaged">The verdict if the runs started from cell averages.</param>
    public static bool IsWorthGuessing(Findings averaged) =>
        averaged.Failure is not null || averaged.Limits!.Any(limit => limit.Band > Sharp);

    /// <summary>Whether a guess can be right. Taking out a start that the runs never had adds to their errors.</summary>
    public static bool Fits(ErrorSeries guessed) =>
        guessed.Fields[0] is not { WithoutStart: { } rest } density || rest.Sum() <= Alike * density.Errors.Sum();

    /// <summary>The sharpest pass that no failure refutes, or else the sharpest failure.</summary>
    /// <param name="guesses">First that of cell averages, which stands unless another is clearly sharper.</param>
    public static int Choose(IReadOnlyList<Findings> guesses)
    {
        double Width(int guess) => guesses[guess].Limits!.Sum(limit => limit.Band) / (guess == 0 ? Alike : 1);
        var passing = Enumerable
            .Range(0, guesses.Count)
            .OrderBy(Width)
            .ToLookup(guess => guesses[guess].Failure is null);
        return passing[true]
            .Where(pass => !passing[false].Any(failure => Refutes(guesses[failure], guesses[pass])))
            .Concat(passing[false])
            .First();
    }

    /// <summary>Whether the pass hides the failure's error in a clearly wider band, where it should explain it.</summary>
    private static bool Refutes(Findings failure, Findings pass) =>
        failure
            .Limits!.Zip(pass.Limits!)
            .Any(pair =>
                pair.First.Broken && pair.Second.Band > Math.Max(Alike * pair.First.Band, Math.Abs(pair.First.Value))
            );
}
