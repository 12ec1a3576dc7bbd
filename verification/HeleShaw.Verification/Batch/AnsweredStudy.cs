using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Batch;

/// <summary>A study of answers in files. If one cannot be used, it names all of its answers that cannot.</summary>
internal sealed class AnsweredStudy(ICheck study, AnswerFolder answers) : ICheck
{
    public CheckInfo Info => study.Info;

    public double Cost => study.Cost;

    public Coverage? Covers => study.Covers;

    public Findings Run(CheckContext context)
    {
        try
        {
            return study.Run(context);
        }
        catch (UnusableAnswerException first)
        {
            var problems = FlowSurvey.Of(study, answers.Info, context.Cancellation);
            if (answers.Predates(problems))
            {
                throw new UnfitException(
                    SkipCause.NotExported,
                    $"Not exported: an earlier version wrote {answers.Root}, without this study's flows. "
                        + $"`heleshaw problems --out {answers.Root}` adds them, and keeps your answers."
                );
            }

            UnusableAnswerException[] faults =
            [
                .. problems
                    .Select(problem => Fault(problem, context))
                    .OfType<UnusableAnswerException>()
                    .DefaultIfEmpty(first),
            ];
            bool missing = faults.All(fault => fault.Missing);
            string[] lines =
            [
                $"{(missing ? "Missing" : "Unusable")} answers: {faults.Length} of {problems.Count}.",
                .. faults.Select(fault => fault.Message),
                .. answers
                    .Outdated(study, problems)
                    .Where(_ => faults.Any(fault => fault.Missing))
                    .Select(folder => $"{folder}: its answer is refused, as the problem has since changed."),
            ];
            throw new UnusableAnswerException(string.Join('\n', lines), missing);
        }
    }

    private UnusableAnswerException? Fault(Problem problem, CheckContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        try
        {
            answers.Solve(problem.Flow, context.Cancellation);
            return null;
        }
        catch (Exception error) when (error is UnusableAnswerException or NotSupportedException)
        {
            return error as UnusableAnswerException;
        }
    }
}
