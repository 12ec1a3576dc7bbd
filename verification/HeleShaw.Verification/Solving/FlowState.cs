using HeleShaw.Solver;

namespace HeleShaw.Verification.Solving;

/// <summary>
/// One entry of <c>steps</c> in summary.json. Only <paramref name="Seconds"/> differs between two runs.
/// </summary>
internal sealed record StepRecord(
    int Step,
    double Time,
    double Mass,
    double MaxPressure,
    double Residual,
    int Iterations,
    int LinearIterations,
    double Seconds
);

/// <summary>The first warning of its kind in a run.</summary>
internal sealed record FlowWarning(int Step, WarningKind Kind, string Message)
{
    public override string ToString() => $"Step {Step}: {Message}";
}

/// <summary>All that the rest of a run depends on: the last fields, and what has been reported so far.</summary>
internal sealed record FlowState(
    ImmutableArray<double> Density,
    ImmutableArray<double> Pressure,
    ImmutableList<StepRecord> Steps,
    ImmutableList<FlowWarning> Warnings
)
{
    /// <summary>The number of steps taken.</summary>
    public int Step => Steps.Count;

    public static FlowState Start(StepProblem problem) =>
        new(problem.Density, [.. new double[problem.Density.Length]], [], []);
}
