using System.Collections.Concurrent;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Models;

namespace HeleShaw.Verification.Studies.Posing;

/// <summary>How plainly a flow would show that a solver lacks a branch.</summary>
internal enum Reach
{
    None,

    /// <summary>Only the pressure would show it.</summary>
    InPressure,
    Weak,
    Strong,
}

/// <summary>One flow that might reach a branch, tried by the reference on about the grids of a small solver.</summary>
/// <param name="unit">The flow, under the solver's model.</param>
/// <param name="stretch">How it came from a study's.</param>
internal sealed class BranchTrial(Scenario unit, Stretch stretch)
{
    // Shares of the change in density. The first is a few bands of a usual solver in 1-D, and the second in 2-D.
    private const double WeakEffect = 0.05;
    private const double StrongEffect = 0.2;

    // A large tumour changes by a small share of its mass, which is a few cells, and bands are at least that wide. Its
    // change therefore counts as this share, which is about half of a usual study's.
    private const double LeastChange = 0.25;

    // Of the pressure's integral.
    private const double PressureEffect = 0.1;

    private const int Steps = 16;
    private static readonly int[] Cells = [128, 32, 16];

    private readonly ConcurrentDictionary<Branch, Reach> reaches = new();
    private readonly ConcurrentDictionary<(int Halvings, double Share), EndState?> ends = new();

    public Stretch Stretch => stretch;

    private Equations Equations => unit.Model.Equations;

    public Reach Reach(Branch branch, CancellationToken cancellation) =>
        reaches.GetOrAdd(branch, _ => Measure(branch, cancellation));

    private Reach Measure(Branch branch, CancellationToken cancellation)
    {
        EndState? True(int halvings, double share) =>
            ends.GetOrAdd((halvings, share), _ => Solve(Equations, halvings, share, cancellation));
        EndState? With(Law law) => Solve(branch.Replacing(Equations, law), 0, 1, cancellation);
        if (True(0, 1) is not { } end || (With(branch.Without) ?? With(Lowered(branch))) is not { } other)
        {
            return Posing.Reach.None;
        }

        // An effect must also outweigh the error of these grids, and a solver that is ahead must have room.
        bool Shows(Func<EndState, ImmutableArray<double>> field, double least) =>
            Fields.Distance(field(other), field(end)) is var effect
            && effect > least
            && True(1, 1) is { } rough
            && effect > Fields.Distance(field(rough), field(end.On(rough.Grid)))
            && True(1, OwnUnits.Headroom) is not null;
        double change = Math.Max(Fields.Distance(FlowOn(0).Density, end.Density), LeastChange * end.Density.Average());
        return Shows(state => state.Density, StrongEffect * change) ? Posing.Reach.Strong
            : Shows(state => state.Density, WeakEffect * change) ? Posing.Reach.Weak
            : Shows(state => state.Pressure, PressureEffect * end.Pressure.Average(Math.Abs)) ? Posing.Reach.InPressure
            : Posing.Reach.None;
    }

    /// <summary>
    /// A mistake of the same size that only lowers the law. It stands in where the law without the branch has no flow,
    /// as (1 − p)² rises with p and √(1 − p) is no number.
    /// </summary>
    private Law Lowered(Branch branch)
    {
        Scales scales = unit.Model.Scales;
        double usual = Math.Abs(branch.Law.At(new Local(0, scales.Density, scales.Nutrient, 0, 0, 0, 0)));
        usual = branch.Of == BranchedLaw.G ? Math.Abs(scales.Rate) : usual;
        return new Law(
            (in at) =>
            {
                double value = branch.Law.At(at);
                double mistake = Math.Abs(branch.Without.At(at) - value);
                return value - (double.IsFinite(mistake) ? mistake : usual);
            },
            branch.Law.Uses
        );
    }

    private Reference FlowOn(int halvings) =>
        Reference.Of(unit.OnCells(Cells[unit.Grid.Dimension - 1] >> halvings), unit.FinalTime);

    /// <summary>Null if the flow has no solution, as when it outgrows its room.</summary>
    private EndState? Solve(Equations equations, int halvings, double share, CancellationToken cancellation)
    {
        Reference flow = FlowOn(halvings) with
        {
            Changed = equations,
            Duration = share * unit.FinalTime,
            Steps = Steps >> halvings,
        };
        try
        {
            return EndState.Of(flow.Domain, flow.Solve(threads: 1, cancellation));
        }
        catch (Exception error) when (error is InputException or ConvergenceException)
        {
            return null;
        }
    }
}
