using FsCheck;
using FsCheck.Fluent;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Properties;

/// <summary>Tries a property on random cases until it has enough of them, or one fails.</summary>
internal sealed class PropertyCheck<TCase>(Property<TCase> property, int count, bool shrink) : ICheck
    where TCase : class
{
    private const double SmallCaseCost = 0.01;

    public CheckInfo Info => property.Info;

    public double Cost => count * property.CaseCost;

    public bool IsSelfTest => property.IsSelfTest;

    public Findings Run(CheckContext context)
    {
        if (property.InModelOf(context.Solver.Info) is var form && form != property)
        {
            return form.Check(count, shrink).Run(context) with { Claim = form.Info.Claim };
        }

        var cases = property.CasesFor(context.Solver);
        var tally = new Tally();
        var refusals = new Refusals();
        for (int index = 0; tally.Cases < count && refusals.Cases <= count; index++)
        {
            var trial = Try(cases, Case(cases, index, context), refusals, context);
            if (trial is null)
            {
                continue;
            }

            tally.Add(cases.Classify(trial.Case), trial.Observation);
            if (trial.Observation.Failure is not null)
            {
                return Failed(cases, trial, tally, context);
            }
        }

        double needed = Math.Ceiling(count / 5.0);
        if (refusals.Cases > 0 && tally.NonTrivial < needed)
        {
            throw new NotSupportedException(
                tally.Cases == 0
                    ? $"Not tested, as no case was solved. {refusals.FirstReason}"
                    : $"Not tested, as too few non-trivial cases were solved: {tally.NonTrivial}.{refusals.Describe()}"
            );
        }

        string summary = $"Held on {tally.Cases} cases, {tally.NonTrivial} of them non-trivial.{refusals.Describe()}";
        var quota = new Measurement("Non-trivial cases", tally.NonTrivial, MeasurementKind.Margin).AtLeast(
            needed,
            $"A fifth of the cases. A case is non-trivial if {property.NonTrivialIf}."
        );
        var findings = tally.Findings;
        return findings with { Measurements = [.. findings.Measurements, quota], Summary = summary };
    }

    // A case depends on the seed and its position alone, so properties with the same cases can share solves.
    public static TCase Draw(ICases<TCase> cases, int index, ulong seed, SolverInfo solver)
    {
        const ulong OddStride = 0xD1342543DE82EF95;
        var random = new Rnd(unchecked((seed * OddStride) + (ulong)index));
        return cases.Generate(index, solver).Sample(1, random, 100)[0];
    }

    // Drawing a small case takes as long as solving it, and every planted fault meets the same ones.
    private TCase Case(ICases<TCase> cases, int index, CheckContext context)
    {
        SolverInfo solver = context.Solver.Info with { Name = "" };
        TCase Fresh() => Draw(cases, index, context.Seed, solver);
        return property.CaseCost < SmallCaseCost
            ? context.Drawn.Get((cases, index, context.Seed, solver), Fresh)
            : Fresh();
    }

    /// <summary>
    /// Tries a case, dropping options while the solver declines it. Null if it declines the plain case too.
    /// </summary>
    private Trial<TCase>? Try(ICases<TCase> cases, TCase item, Refusals refusals, CheckContext context)
    {
        try
        {
            return Trial<TCase>.Of(property, item, context);
        }
        catch (NotSupportedException declined) when (context.MayDecline)
        {
            var plainer = cases.WithoutOption(item);
            refusals.Add(declined.Message, wholeCase: plainer is null);
            return plainer is null ? null : Try(cases, plainer, refusals, context);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Not shrunk: each further crash, hang or stalled solve would cost as much again.
            if (Counterexample.Save(Info.Id, cases.Save(item), context) is not { } replay)
            {
                throw;
            }

            string message = $"{error.Message}\nReplay: {replay}";
            throw error is ConvergenceException stalled
                ? new ConvergenceException(message, stalled.Residual)
                : new InvalidOperationException(message, error);
        }
    }

    private Findings Failed(ICases<TCase> cases, Trial<TCase> trial, Tally tally, CheckContext context)
    {
        var (smallest, steps) = shrink ? trial.Shrink(property, cases, context) : (trial, 0);
        string kinds = string.Join("; ", cases.Classify(smallest.Case).Select(kind => $"{kind.Aspect}: {kind.Kind}"));
        return tally.Findings with
        {
            Failure = $"{smallest.Observation.Failure} (case {tally.Cases}, shrunk in {steps} steps).",
            Parameters = [new("Counterexample", kinds)],
            Replay = Counterexample.Save(Info.Id, cases.Save(smallest.Case), context),
        };
    }
}
