using FsCheck;
using FsCheck.Fluent;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Properties;

/// <summary>One property tried on one case.</summary>
internal sealed record Trial<TCase>(TCase Case, Observation Observation)
    where TCase : class
{
    // Ends the search in seconds even for a slow solver; what it has by then is still a counterexample.
    private const int MostShrinkAttempts = 400;

    public static Trial<TCase> Of(Property<TCase> property, TCase item, CheckContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        try
        {
            return new(item, property.Examine(item, context));
        }
        catch (InvalidAnswerException invalid)
        {
            return new(item, new Observation(true) { Defect = invalid.Message.TrimEnd('.') });
        }
    }

    /// <summary>The simplest failing trial that FsCheck reaches from this one, and the number of steps to it.</summary>
    public (Trial<TCase> Smallest, int Steps) Shrink(
        Property<TCase> property,
        ICases<TCase> cases,
        CheckContext context
    )
    {
        var smallest = this;
        int steps = 0;
        int attempts = 0;
        bool Holds(TCase item)
        {
            if (ReferenceEquals(item, Case))
            {
                return false;
            }

            try
            {
                var trial = Of(property, item, context);
                if (trial.Observation.Failure is null)
                {
                    return true;
                }

                smallest = trial;
                steps = steps + 1;
                return false;
            }
            catch (Exception error)
            {
                // A case that ends in an exception shows something else. After a crash or a hang, stop asking.
                attempts = error is NotSupportedException or ConvergenceException ? attempts : MostShrinkAttempts;
                return true;
            }
        }

        var arbitrary = Arb.From(Gen.Constant(Case), item =>
            cases.Shrink(item).TakeWhile(_ => attempts++ < MostShrinkAttempts)
        );
        Check.One(Config.Default.WithMaxTest(1).WithRunner(new SilentRunner()), Prop.ForAll(arbitrary, Holds));
        context.Cancellation.ThrowIfCancellationRequested();
        return (smallest, steps);
    }
}
