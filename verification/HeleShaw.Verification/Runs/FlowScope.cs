using HeleShaw.Results.Storage;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Runs;

/// <summary>Which of a plan's checks a solver of whole flows gets. The studies are the same by files as live.</summary>
internal static class FlowScope
{
    /// <summary>The studies whose flows are written as problems.</summary>
    public static IEnumerable<ICheck> Studies(RunPlan plan) =>
        plan.Select().Checks.Where(check => IsStudy(check) && plan.Suite.GivesWholeFlows(plan.Profile, check));

    /// <summary>The check as this solver meets it.</summary>
    public static ICheck Fit(ICheck check, RunPlan plan, IStepSolver solver)
    {
        var answers = solver as AnswerFolder;
        if (!IsStudy(check))
        {
            return answers is null ? check : new LeftOut(check, FlowSurvey.NoSingleSteps);
        }

        // A live entropic solver keeps every study: the limits cannot show that it takes exactly that step.
        bool fewFlows =
            answers is not null || solver is IFlowSolver { TakesFlows: true, Info.Scheme: SolverScheme.Other };
        if (fewFlows && !plan.Suite.GivesWholeFlows(plan.Profile, check))
        {
            return new LeftOut(
                check,
                $"The {plan.Profile.Word()} profile leaves this study out for a solver of whole flows, to keep them few."
            );
        }

        return answers is null ? check : new AnsweredStudy(check, answers);
    }

    private static bool IsStudy(ICheck check) => check.Info.Id.StartsWith("study/", StringComparison.Ordinal);

    private sealed class LeftOut(ICheck check, string why) : ICheck
    {
        public CheckInfo Info => check.Info;

        public double Cost => check.Cost;

        public Findings Run(CheckContext context) => throw new NotSupportedException(why);
    }
}
