using HeleShaw.Verification.Properties.Cases;

namespace HeleShaw.Verification.Properties.Steps;

/// <summary>
/// A property of a time step. Unless it says otherwise, it concerns entropic solvers, and takes the widest range of
/// cases.
/// </summary>
internal abstract class StepProperty : Property<StepCase>
{
    /// <summary>Whether the statement has a form that every consistent method meets on resolved tumours.</summary>
    protected virtual bool HoldsForAnyMethod => false;

    protected virtual StepCases EntropicCases => RandomSteps.Widest;

    public override ICases<StepCase> CasesFor(IStepSolver solver) =>
        solver.Info.Scheme switch
        {
            SolverScheme.Entropic => EntropicCases,
            _ when HoldsForAnyMethod => ResolvedSteps.Instance,
            _ => throw new NotSupportedException(
                "The statement concerns the entropic step, and the solver's scheme is \"other\"."
            ),
        };
}
