using System.Collections.ObjectModel;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies;

/// <summary>What a refinement's orders are measured against.</summary>
internal sealed record Resolution(string Name, string Symbol, Func<Scenario, double> Of)
{
    public static Resolution TimeStep { get; } = new("time step", "τ", run => run.Tau);

    public static Resolution CellSize { get; } = new("cell size", "h", run => run.Grid.Spacing);
}

/// <summary>
/// Ever finer runs of one flow, coarsest first. It reads them from a study, runs them, makes a <see cref="Trend"/> of
/// each quantity, and plots those. A kind of study adds what it compares with, and its bounds.
/// </summary>
internal sealed class Refinement(IEnumerable<Scenario> runs, Resolution by) : ReadOnlyCollection<Scenario>([.. runs])
{
    public Resolution By => by;

    /// <summary>Whether the grid is refined, so that with τ the whole error must vanish.</summary>
    public bool RefinesGrid => this[0].Grid.CellCount < this[^1].Grid.CellCount;

    public double Cost => this.Sum(SolverFlows.Cost);

    public FilledColumn StepsColumn => this.Column("steps", run => run.Steps, "0");

    public FilledColumn TauColumn => this.Column("τ", run => run.Tau, "G4");

    public FilledColumn SpacingColumn => this.Column("h", run => run.Grid.Spacing);

    /// <summary>The scenario's time in each of a study's "steps".</summary>
    public static Refinement InTime(JsonInput study, Scenario scenario)
    {
        JsonInput list = study.Required("steps");
        var steps = StudyEntry.Rising(list, item => item.Integer(1, Scenario.MaxSteps), "steps", "[1, 2, 4, 8]");
        Scenario longest = scenario.InSteps(steps[0]);
        list.Guarded(() => longest.Parameters);
        return longest.Scheme == TimeScheme.Splitting && longest.Tau * longest.Model.Rate >= 1
            ? throw list.Error("splitting needs 4·tau·lambda^growthExponent below 1. Start from more steps.")
            : new Refinement(steps.Select(scenario.InSteps), Resolution.TimeStep);
    }

    /// <summary>The scenario on each of a study's "cells".</summary>
    public static Refinement InSpace(JsonInput study, Scenario scenario)
    {
        JsonInput list = study.Required("cells");
        var cells = StudyEntry.Rising(list, item => item.Integer(1), "cells along x", "[16, 32, 64]");
        return list.Guarded(() => new Refinement(cells.Select(scenario.OnCells), Resolution.CellSize));
    }

    /// <summary>The scenario with a study's "steps" and "cells", in pairs.</summary>
    public static Refinement InBoth(JsonInput study, Scenario scenario)
    {
        Refinement times = InTime(study, scenario);
        Refinement grids = InSpace(study, scenario);
        return grids.Count == times.Count
            ? new Refinement(grids.Zip(times, (grid, time) => grid.InSteps(time.Steps)), Resolution.TimeStep)
            : throw study.Required("cells").Error("give one number for each entry of \"steps\".");
    }

    /// <summary>Names a run in a measurement.</summary>
    public static string Place(Scenario run) => run.Steps == 1 ? "1 step" : Invariant($"{run.Steps} steps");

    /// <summary>Each run's last state. Nothing is run unless the solver takes the finest.</summary>
    public FlowState[] Ends(CheckContext context)
    {
        SolverFlows.RequireSupport(context.Solver, this[^1]);
        return [.. this.Select(run => SolverFlows.End(context, run))];
    }

    /// <param name="name">The quantity.</param>
    /// <param name="values">Its value in each run.</param>
    public Trend Follow(string name, IEnumerable<double> values) => new(name, [.. this.Select(by.Of).Zip(values)]);

    /// <summary>The runs' parameters, less those that mean nothing to this solver.</summary>
    public IReadOnlyList<Parameter> Parameters(SolverInfo solver)
    {
        bool entropic = solver.Scheme == SolverScheme.Entropic;
        return
        [
            .. SolverFlows.Parameters(this).Where(parameter => entropic || parameter.Name is not ("ε" or "scheme")),
        ];
    }

    /// <summary>Sizes of errors on logarithmic axes, beside a dashed line of the expected order.</summary>
    /// <param name="caption">Says what the errors are.</param>
    /// <param name="curves">The sizes.</param>
    /// <param name="order">The line's slope.</param>
    /// <param name="start">The line's height at the coarsest run.</param>
    public LinePlot Plot(string caption, IEnumerable<Series> curves, double order, double start)
    {
        double[] ends = [this.Min(by.Of), this.Max(by.Of)];
        double[] heights = [.. ends.Select(end => start * Math.Pow(end / by.Of(this[0]), order))];
        return new LinePlot(
            $"Errors against {by.Symbol}",
            caption,
            new Axis($"{by.Name} {by.Symbol}", Log: true),
            new Axis("relative error", Log: true),
            [.. curves, new Series(Invariant($"slope {order}"), ends, heights, SeriesStyle.Reference)]
        );
    }
}
