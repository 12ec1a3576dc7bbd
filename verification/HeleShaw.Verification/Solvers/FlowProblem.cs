using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Verification;

/// <summary>A flow from time 0 to <see cref="Steps"/> · τ. A solver may take shorter steps of its own.</summary>
public sealed class FlowProblem
{
    /// <summary>A flow whose data are known only by their cell averages.</summary>
    /// <param name="first">The first step.</param>
    /// <param name="steps">At least 1.</param>
    public FlowProblem(StepProblem first, int steps)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(steps);
        First = first;
        Steps = steps;
    }

    internal FlowProblem(Flow flow, int steps)
        : this(flow.ProblemAfter(flow.Start), steps)
    {
        Scenario scenario = flow.Scenario;
        Declared = scenario.Model as DeclaredModel;
        Exact = scenario.Initial.Concat(scenario.Obstacles).All(shape => shape is BallShape or BoxShape)
            ? scenario
            : null;
    }

    /// <summary>The first step: the domain, the initial density's cell averages, λ, τ and ε.</summary>
    public StepProblem First { get; }

    /// <summary>The number of steps of length τ.</summary>
    public int Steps { get; }

    /// <summary>
    /// The balls and boxes whose pointwise greatest is the initial density; null unless all the data are such shapes.
    /// </summary>
    public IReadOnlyList<Shape>? Initial => Exact?.Initial;

    /// <summary>The balls and boxes that make up the obstacles; null when <see cref="Initial"/> is.</summary>
    public IReadOnlyList<Shape>? Obstacles => Exact?.Obstacles;

    /// <summary>The scenario, if all its data are balls and boxes.</summary>
    internal Scenario? Exact { get; }

    /// <summary>The solver's own model, in whose units the flow is; null for the paper's.</summary>
    internal DeclaredModel? Declared { get; }

    /// <summary>Such as "8 steps on 32 × 16 cells".</summary>
    internal string Describe() =>
        $"{Steps} {(Steps == 1 ? "step" : "steps")} on {string.Join(" × ", First.Domain.Grid.Cells)} cells";
}
