using System.Runtime.InteropServices;
using HeleShaw.Scenarios.Models;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Checks;

/// <summary>Moves a flow by the solver under test, in its own units, and lets only a density through.</summary>
internal sealed class SolverStepper(IStepSolver solver) : IStepper
{
    // What rounding or a tolerance leaves outside the range of densities is cut off.
    private const double RangeSlack = 1e-6;

    // Another method may leave the range by an error that vanishes with h, as ρ = p^(1/m) does, or a finite element at
    // a front. It keeps its density, and the studies judge the result; more than this is no density on any grid.
    private const double MostOvershoot = 0.5;

    /// <summary>Only for a solver that takes them.</summary>
    public bool TakesWholeFlows { get; init; }

    /// <summary>Is shown each single step.</summary>
    public Action<TakenStep>? Witness { get; init; }

    public StepAnswer Advance(Flow flow, FlowState state, int step, CancellationToken cancellationToken)
    {
        Units units = flow.Scenario.Model.Units;
        Flow asked = flow.InOwnUnits();
        if (TakesWholeFlows)
        {
            var whole = new FlowProblem(asked, step);
            StepOutput end = ((IFlowSolver)solver).Solve(whole, cancellationToken);
            return Answer(end, flow, $"The flow of {whole.Describe()}") with
            {
                Start = Units.Scaled([.. end.Start.AsSpan()], 1 / units.Density),
            };
        }

        StepProblem problem = asked.ProblemAfter(
            asked.Start with
            {
                Density = Units.Scaled(state.Density, units.Density),
            }
        );
        Growth? growth =
            flow.Scenario.Scheme == TimeScheme.Splitting
                ? new(state.Pressure, flow.Scenario.Paper.GrowthExponent)
                : null;
        StepOutput output = growth is null
            ? solver.Solve(problem, cancellationToken)
            : solver.Library().Split(problem, growth.Pressure, growth.Exponent, cancellationToken);
        Witness?.Invoke(new TakenStep(problem, output, growth));
        return Answer(output, flow, $"Step {step}");
    }

    private StepAnswer Answer(StepOutput output, Flow flow, string what) =>
        new(
            Admit(output, flow, what),
            Units.Scaled(
                SolverModel.HasPressureToJudge(solver.Info.Declared) ? output.Pressure : [],
                1 / flow.Scenario.Model.Units.Pressure
            )
        )
        {
            Iterations = output.Iterations,
            Nutrient = solver.Info.HasNutrient ? OffObstacles(output.Nutrient, flow.Start.Domain) : [],
        };

    // Solvers keep anything in the cells that they leave out, and the reference keeps 0.
    private static ImmutableArray<double> OffObstacles(ImmutableArray<double> field, Domain domain) =>
        field.IsDefault ? [] : [.. field.Select((value, cell) => domain.Obstacles[cell] ? 0 : value)];

    /// <summary>The new density, once it is known to be one.</summary>
    private ImmutableArray<double> Admit(StepOutput output, Flow flow, string what)
    {
        ImmutableArray<bool> blocked = flow.Start.Domain.Obstacles;
        double unit = flow.Scenario.Model.Units.Density;
        double slack = solver.Info.Scheme == SolverScheme.Other ? MostOvershoot : RangeSlack;
        double most = flow.Scenario.Model.MostDensity;
        var density = new double[output.Density.Length];
        for (int i = 0; i < density.Length; i++)
        {
            double value = output.Density[i] / unit;
            if (value >= 0 && value <= most && !blocked[i])
            {
                density[i] = value;
                continue;
            }

            double inRange = Math.Clamp(value, 0, blocked[i] ? 0 : most);
            double off = Math.Abs(inRange - value);
            if (blocked[i] && off > RangeSlack)
            {
                throw new InvalidAnswerException(
                    Invariant(
                        $"{what} gave density {output.Density[i]:G8} in cell {i}, which is an obstacle; it must be 0 there."
                    )
                );
            }

            if (off > slack)
            {
                throw new InvalidAnswerException(
                    Invariant($"{what} gave density {output.Density[i]:G8} in cell {i}; it must be ")
                        + (most == 1 ? "from 0 to 1." : "at least 0.")
                );
            }

            density[i] = off > RangeSlack ? value : inRange;
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(density);
    }
}
