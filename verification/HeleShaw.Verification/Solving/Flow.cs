using System.Diagnostics;
using HeleShaw.Solver;
using HeleShaw.Verification.Scenarios;

namespace HeleShaw.Verification.Solving;

/// <summary>
/// Steps a scenario by its own engine and scheme. It keeps nothing between steps, so a resumed run has the same bits.
/// </summary>
internal sealed class Flow(Scenario scenario, StepProblem start, int threads)
{
    private readonly IEngine engine = scenario.CreateEngine(threads);

    /// <exception cref="ConvergenceException">With the step's number before the solver's message.</exception>
    public FlowState Advance(FlowState state, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        int step = state.Step + 1;
        long began = Stopwatch.GetTimestamp();
        StepResult result;
        try
        {
            var problem = new StepProblem(start.Domain, state.Density.AsSpan(), start.Parameters);
            result =
                scenario.Scheme == TimeScheme.GradientFlow
                    ? engine.Solve(problem, cancellationToken)
                    : new SplittingScheme(
                        engine,
                        SplittingScheme.PowerLaw(scenario.Lambda, scenario.GrowthExponent)
                    ).Advance(problem, state.Pressure.AsSpan(), cancellationToken);
        }
        catch (ConvergenceException error)
        {
            throw new ConvergenceException($"Step {step} of {scenario.Steps}: {error.Message}", error.Residual);
        }

        var record = new StepRecord(
            step,
            step * scenario.Tau,
            scenario.Grid.Mass(result.Density.AsSpan()),
            result.Pressure.Max(),
            result.Residual,
            result.Iterations,
            result.LinearIterations,
            Stopwatch.GetElapsedTime(began).TotalSeconds
        );
        IEnumerable<FlowWarning> fresh = result
            .Warnings.ExceptBy(state.Warnings.Select(warning => warning.Kind), warning => warning.Kind)
            .Select(warning => new FlowWarning(step, warning.Kind, warning.Message));
        return new FlowState(result.Density, result.Pressure, state.Steps.Add(record), state.Warnings.AddRange(fresh));
    }
}
