using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;

namespace HeleShaw.Verification.Properties.Steps;

/// <summary>
/// A property of a time step. Unless it says otherwise, it concerns entropic solvers, and takes the widest range of
/// cases.
/// </summary>
internal abstract class StepProperty : Property<StepCase>
{
    public override string NonTrivialIf => "it has pressure";

    /// <summary>Whether the statement has a form that every consistent method meets on resolved tumours.</summary>
    protected virtual bool HoldsForAnyMethod => false;

    protected virtual StepCases EntropicCases => RandomSteps.Widest;

    /// <summary>The title and the claim of the statement's form for p = ρᵐ; null if it has none.</summary>
    protected virtual (string Title, string Claim)? SoftForm => null;

    /// <summary>The statement for p = ρᵐ, if there is one.</summary>
    public StepProperty? Soft => SoftForm is var (title, claim) ? new SoftProperty(this, title, claim) : null;

    public override Property<StepCase> InModelOf(SolverInfo solver)
    {
        if (solver.Stiffness is not null && Soft is { } soft)
        {
            return soft;
        }

        solver.RequireModel(null);
        return this;
    }

    /// <summary>The cases that <see cref="Soft"/> gives a stiffness.</summary>
    protected virtual ICases<StepCase> CasesToSoften(IStepSolver solver) => CasesFor(solver);

    public override ICases<StepCase> CasesFor(IStepSolver solver) =>
        solver.Info.Scheme switch
        {
            SolverScheme.Entropic => EntropicCases,
            _ when HoldsForAnyMethod => ResolvedSteps.Instance,
            _ => throw new NotSupportedException(SolverFlows.NotEntropic),
        };

    private sealed class SoftProperty(StepProperty hard, string title, string claim) : StepProperty
    {
        public override CheckInfo Info { get; } =
            new(
                $"property/soft/{hard.Info.Id["property/".Length..]}",
                title,
                claim,
                "Sections 1.1 and 1.3, the pressure law p = ρᵐ"
            );

        public override string NonTrivialIf => hard.NonTrivialIf;

        public override double CaseCost => hard.CaseCost;

        // An outside solver with a stiffness meets it in place of the hard form.
        public override bool IsSelfTest => true;

        public override Property<StepCase> InModelOf(SolverInfo solver) => this;

        public override ICases<StepCase> CasesFor(IStepSolver solver) =>
            solver.Info switch
            {
                { Stiffness: null, TakesAnyStiffness: false } => throw new NotSupportedException(
                    "The solver declares no stiffness."
                ),
                { Scheme: SolverScheme.Other } => throw new NotSupportedException(
                    "Under p = ρᵐ the statement concerns the entropic step, and the solver's scheme is \"other\"."
                ),
                _ => new SoftSteps(hard.CasesToSoften(solver)),
            };

        public override Observation Examine(StepCase item, CheckContext context) => hard.Examine(item, context);
    }
}
