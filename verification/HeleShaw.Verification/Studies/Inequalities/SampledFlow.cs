using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies.Inequalities;

/// <summary>
/// A flow's mass after every step, and its state at the start and at the end of each quarter of its time.
/// </summary>
internal sealed record SampledFlow(Scenario Run, ImmutableArray<double> Masses, ImmutableArray<FlowState> States)
{
    public const int Intervals = 4;

    /// <summary>
    /// The relative gap of each distance. Where a bound lies within it depends on the processor's last bits.
    /// </summary>
    public double Gap => Run.Grid.Dimension == 1 ? 1e-6 : 1e-4;

    public static SampledFlow Of(Scenario run, CheckContext context) => SolverFlows.Once(context, run, watched =>
        {
            List<double> masses = [];
            List<FlowState> states = [];
            foreach (var state in SolverFlows.States(watched, run))
            {
                masses.Add(state.Mass);
                if (state.Step % (run.Steps / Intervals) == 0)
                {
                    states.Add(state);
                }
            }

            return new SampledFlow(run, [.. masses], [.. states]);
        });

    /// <summary>
    /// The library's distance, whichever solver made the flow. The gap is far below any allowance, and is charged to
    /// the solver.
    /// </summary>
    public DistanceBounds Distance(ImmutableArray<double> first, ImmutableArray<double> second, CheckContext context) =>
        TransportGrowthDistance.Squared(Run.Grid, Positive(first), Positive(second), Gap, context.Cancellation);

    // A finite element may dip below 0 at a front, and the distance is between measures.
    private static double[] Positive(ImmutableArray<double> density) =>
        [.. density.Select(value => Math.Max(0, value))];
}
