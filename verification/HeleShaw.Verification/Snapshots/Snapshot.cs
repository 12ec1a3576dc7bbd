using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Snapshots;

/// <summary>A short flow whose last fields, and diagnostics at each step, are kept in a golden file.</summary>
/// <param name="Name">The last part of its check's id, and the first of its file's name.</param>
/// <param name="Description">What flows, as a noun phrase.</param>
/// <param name="Scenario">The flow.</param>
internal sealed record Snapshot(string Name, string Description, Scenario Scenario)
{
    /// <summary>
    /// The residual to which golden files are solved: about a hundred times the rounding of these flows.
    /// </summary>
    public const double Residual = 1e-12;

    /// <summary>
    /// The built-in solver at that residual, so that a snapshot does not depend on the path of the iteration.
    /// </summary>
    public IStepSolver TightSolver =>
        new BuiltInSolver((Scenario with { Tolerance = Residual }).CreateEngine(threads: 1));

    /// <summary>How far a field may move between two solves that each reach a residual in every step.</summary>
    public Tolerance ToleranceOf(string field, double residual) =>
        field switch
        {
            "time" => new(1e-15, 1e-13),

            // The residuals of all saturated cells end up in the few cells at the front.
            "density" => new(50 * residual, 50 * residual),
            "pressure" or "peak-pressure" => new(2 * residual / (2 * Scenario.Tau), 2 * residual),
            _ => new(2 * residual, 2 * residual),
        };

    public IReadOnlyList<SnapshotField> Take(CheckContext context)
    {
        FlowState[] states = [.. SolverFlows.States(context, Scenario).Skip(1)];
        var grid = Scenario.Grid;
        SnapshotField EachStep(string name, Func<FlowState, double> value) =>
            new(name, [states.Length], [.. states.Select(value)]);
        double Moment(FlowState state, int axis) =>
            grid.Mass([.. state.Density.Select((density, cell) => density * grid.Center(cell, axis))]);
        return
        [
            EachStep("time", state => state.Time),
            EachStep("mass", state => state.Mass),
            .. Enumerable
                .Range(0, grid.Dimension)
                .Select(axis => EachStep($"moment-{"xyz"[axis]}", state => Moment(state, axis))),
            EachStep("peak-pressure", state => state.Pressure.Max()),
            new("density", grid.Cells, states[^1].Density),
            new("pressure", grid.Cells, states[^1].Pressure),
        ];
    }
}
