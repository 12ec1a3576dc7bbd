using HeleShaw.Scenarios.Flows;

namespace HeleShaw.Scenarios.Solving;

/// <summary>The states that a run saves: the first, the last, and one every so many steps.</summary>
internal sealed class FrameSeries(FrameFiles files, Scenario scenario)
{
    private const int UsualFrames = 100;
    private const double UsualBytes = 1e9;

    // Two fields in float64, once as they are and once in base 64.
    private const double BytesPerCell = 40;

    private readonly int every = Interval(scenario);

    public FrameFiles Files => files;

    /// <summary>Steps between frames: the scenario's choice, or as few as keep to about 100 frames and 1 GB.</summary>
    public static int Interval(Scenario scenario) =>
        scenario.FrameEvery
        ?? (int)
            Math.Ceiling(
                scenario.Steps
                    / Math.Clamp(Math.Floor(UsualBytes / (BytesPerCell * scenario.Grid.CellCount)), 1, UsualFrames)
            );

    /// <summary>Saves a state if it is one of the series.</summary>
    public void Offer(FlowState state)
    {
        if (Includes(state.Step))
        {
            files.Write(
                state.Step,
                state.Time,
                state.Density,
                state.Pressure,
                state.Nutrient.IsEmpty ? default : state.Nutrient
            );
        }
    }

    /// <summary>Lists the frames up to a step for ParaView.</summary>
    public void WriteIndex(int lastStep) => files.WriteIndex(Saved(lastStep), step => step * scenario.Tau);

    /// <summary>The steps with a frame on disk, after the start and before a step.</summary>
    public int[] StepsBefore(int end) => [.. Saved(end - 1).Where(step => step > 0)];

    private bool Includes(int step) => step % every == 0 || step == scenario.Steps;

    // The user may have deleted frames to make room before resuming.
    private IEnumerable<int> Saved(int lastStep) =>
        Enumerable.Range(0, lastStep + 1).Where(step => Includes(step) && files.Has(step));
}
