using System.Diagnostics;
using System.Runtime.InteropServices;
using HeleShaw.Scenarios.Models;

namespace HeleShaw.Scenarios.Flows;

/// <summary>A scenario on its grid, and the one loop that runs it: for solve, studies and snapshots alike.</summary>
/// <param name="Scenario">The flow to compute.</param>
/// <param name="Start">The initial density, with no pressure.</param>
internal sealed record Flow(Scenario Scenario, FlowState Start)
{
    public static Flow Of(Scenario scenario, Action<string>? warn = null)
    {
        (Domain domain, ImmutableArray<double> density) = scenario.Draw(warn);
        ImmutableArray<double> none = ImmutableCollectionsMarshal.AsImmutableArray(new double[density.Length]);
        return new Flow(scenario, new FlowState(domain, density, none, [], []));
    }

    public StepProblem ProblemAfter(FlowState state) => new(Scenario.Parameters, state.Domain, state.Density);

    /// <summary>The same flow in the units of its equations, as a solver that declares them is asked for it.</summary>
    public Flow InOwnUnits()
    {
        Units units = Scenario.Model.Units;
        if (units == Units.Same)
        {
            return this;
        }

        Scenario own = Scenario.InOwnUnits();
        var domain = new Domain(own.Grid, Start.Domain.Obstacles.AsSpan(), own.Walls);
        return new Flow(own, Start with { Domain = domain, Density = Units.Scaled(Start.Density, units.Density) });
    }

    /// <summary>The state after each step that follows <paramref name="from"/>.</summary>
    public IEnumerable<FlowState> States(IStepper stepper, FlowState from, CancellationToken cancellationToken) =>
        Run(stepper, from, _ => true, cancellationToken);

    /// <summary>The last state. A stepper that takes whole flows is asked once.</summary>
    public FlowState End(IStepper stepper, CancellationToken cancellationToken) =>
        Run(stepper, Start, step => step == Scenario.Steps, cancellationToken).Last();

    private IEnumerable<FlowState> Run(
        IStepper stepper,
        FlowState state,
        Func<int, bool> wanted,
        CancellationToken cancellationToken
    )
    {
        for (int step = state.Step + 1; step <= Scenario.Steps; step++)
        {
            if (stepper.TakesWholeFlows && !wanted(step))
            {
                continue;
            }

            cancellationToken.ThrowIfCancellationRequested();
            long began = Stopwatch.GetTimestamp();
            StepAnswer answer = stepper.Advance(this, state, step, cancellationToken);
            state = state.After(step, step * Scenario.Tau, answer, Stopwatch.GetElapsedTime(began));
            yield return state;
        }
    }
}
