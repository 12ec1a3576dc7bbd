using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Steps;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Snapshots;

/// <summary>Compares a flow with its golden file.</summary>
internal sealed class SnapshotCheck(Snapshot snapshot) : ICheck
{
    public CheckInfo Info { get; } =
        new(
            $"snapshot/{snapshot.Name}",
            snapshot.Name,
            $"The density, the pressure and each step's diagnostics are as last accepted, for {snapshot.Description}.",
            $"The golden file {GoldenFiles.FileName(snapshot.Name)}"
        );

    public double Cost => 0.1;

    public Findings Run(CheckContext context)
    {
        // The entropic step has one solution, so any solver of it must give the golden fields, as closely as its
        // residual allows.
        SolverFlows.RequireEntropic(context.Solver);
        bool builtIn = context.Solver is GuardedSolver { Inner: BuiltInSolver };
        double residual = builtIn ? Snapshot.Residual : Slack.AcceptedResidual;
        var fields = snapshot.Take(builtIn ? context with { Solver = snapshot.TightSolver } : context);
        string? golden = GoldenFiles.Read(context.GoldenDirectory, snapshot.Name);
        var comparison = SnapshotComparer.Compare(golden, SnapshotText.Write(fields), field =>
            snapshot.ToleranceOf(field, residual)
        );
        var changed = comparison.Fields.Where(field => field.CellsOff > 0);
        string cure = builtIn ? " If the change is meant, run: heleshaw accept --reason TEXT" : "";
        return new()
        {
            Measurements = [.. comparison.Fields.Select(field => Margin(field, residual))],
            Summary = $"All {fields.Sum(field => field.Values.Length)} values match.",
            Failure = comparison.Failure is null
                ? null
                : $"{GoldenFiles.FileName(snapshot.Name)}: {comparison.Failure}.{cure}",
            Notes = SnapshotText.Reason(golden ?? "") is { } reason ? [$"Last accepted because: {reason}"] : [],
            Parameters = SolverFlows.Parameters(snapshot.Scenario),
            Figures = [.. changed.SelectMany(field => DifferenceFigures.Of(field, snapshot.Scenario.Grid.Spacing))],
        };
    }

    private static Measurement Margin(FieldDifference field, double residual) =>
        new Measurement($"{field.Old.Name}: share of the tolerance", field.Share, MeasurementKind.Margin).AtMost(
            1,
            FormattableString.Invariant(
                $"The tolerance, {field.Tolerance}, covers a residual of {residual:0e0} a step."
            )
        );
}
