using HeleShaw.References.Direct;
using HeleShaw.References.Flows;

namespace HeleShaw.Scenarios.Flows;

/// <summary>What moves a flow forward: one of our schemes, or a solver under verification.</summary>
internal interface IStepper
{
    /// <summary>Whether it can reach any step at once, so that a flow need not ask for those between.</summary>
    bool TakesWholeFlows { get; }

    /// <summary>The fields after a step: the one after <paramref name="state"/>, unless it takes whole flows.</summary>
    StepAnswer Advance(Flow flow, FlowState state, int step, CancellationToken cancellationToken);
}

/// <summary>The fields after a step, and whatever the stepper knows of their cost.</summary>
internal sealed record StepAnswer(ImmutableArray<double> Density, ImmutableArray<double> Pressure)
{
    /// <summary>The initial density as the solver of a whole flow saw it; empty if it gave none.</summary>
    public ImmutableArray<double> Start { get; init; } = [];

    /// <summary>Empty unless the model has one, and the stepper gives it.</summary>
    public ImmutableArray<double> Nutrient { get; init; } = [];

    /// <summary>The same flow in half as many steps, if the stepper chose its own.</summary>
    public StepAnswer? InLongerSteps { get; init; }

    /// <summary>The reference's steps in time; null if it took none.</summary>
    public Schedule? Schedule { get; init; }

    /// <summary>Where the reference's mass came from; null unless the model has a drift or an open wall.</summary>
    public MassBalance? Balance { get; init; }

    public double? Residual { get; init; }

    public int? Iterations { get; init; }

    public int? LinearIterations { get; init; }

    public ImmutableArray<StepWarning> Warnings { get; init; } = [];
}
