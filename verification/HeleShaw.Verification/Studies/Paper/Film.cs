using HeleShaw.Results.Flows;

namespace HeleShaw.Verification.Studies.Paper;

/// <summary>Draws a flow at the steps that its scenario's "frameEvery" picks, and at the last.</summary>
internal sealed class Film(Scenario scenario)
{
    public FlowFigures Frames { get; } = Begin(scenario);

    public void Add(FlowState state)
    {
        if (state.Step % (scenario.FrameEvery ?? 1) == 0 || state.Step == scenario.Steps)
        {
            Frames.Add(FrameOf(scenario, state.Step), state.Time, state.Density, state.Pressure);
        }
    }

    private static FlowFigures Begin(Scenario scenario)
    {
        var (domain, density) = scenario.Draw();
        return new FlowFigures(domain, density, FrameOf(scenario, scenario.Steps));
    }

    private static int FrameOf(Scenario scenario, int step) => 1 + ((step - 1) / (scenario.FrameEvery ?? 1));
}
