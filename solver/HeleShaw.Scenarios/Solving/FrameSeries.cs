using System.Globalization;
using System.Text.RegularExpressions;
using HeleShaw.Scenarios.Fields;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Output;
using HeleShaw.Solver;

namespace HeleShaw.Scenarios.Solving;

/// <summary>The saved states of a run, as NPY and VTK: the first, the last, and one every so many steps.</summary>
internal sealed partial class FrameSeries(OutputFolder folder, Scenario scenario, StepProblem start)
{
    private const string SeriesFile = "flow.pvd";
    private const int UsualFrames = 100;
    private const double UsualBytes = 1e9;

    // Two fields in float64, once as they are and once in base 64.
    private const double BytesPerCell = 40;

    private readonly int every = Interval(scenario);

    public static bool IsFrameFile(string name) => name == SeriesFile || FrameFile().IsMatch(name);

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
        if (!Includes(state.Step))
        {
            return;
        }

        WriteField(Name("density", state.Step), state.Density);
        WriteField(Name("pressure", state.Step), state.Pressure);
        folder.Write(ImageName(state.Step), stream =>
            Vtk.WriteImage(stream, start.Domain, state.Step * scenario.Tau, state.Density, state.Pressure)
        );
        if (state.Step == 0 && start.Domain.HasObstacles)
        {
            WriteField(
                "frames/obstacle.npy",
                ImmutableArray.CreateRange(start.Domain.Obstacles, blocked => blocked ? 1.0 : 0)
            );
        }
    }

    public void WriteField(string name, ImmutableArray<double> field) =>
        folder.Write(name, stream => Npy.Write(stream, scenario.Grid.Cells, field.AsSpan()));

    /// <summary>Lists the frames up to a step for ParaView.</summary>
    public void WriteIndex(int lastStep) =>
        folder.Write(SeriesFile, stream =>
            Vtk.WriteSeries(stream, Saved(lastStep).Select(step => (step * scenario.Tau, ImageName(step))))
        );

    /// <summary>The steps with a frame on disk, after the start and before a step.</summary>
    public int[] StepsBefore(int end) => [.. Saved(end - 1).Where(step => step > 0)];

    /// <summary>A frame's fields; null if they are gone, or are no longer the ones written.</summary>
    public StepAnswer? Read(int step) =>
        Load(Name("density", step)) is { } density && Load(Name("pressure", step)) is { } pressure
            ? new StepAnswer(density.Values, pressure.Values)
            : null;

    [GeneratedRegex(@"^frames/((density|pressure)-\d+\.npy|state-\d+\.vti|obstacle\.npy)$")]
    private static partial Regex FrameFile();

    private bool Includes(int step) => step % every == 0 || step == scenario.Steps;

    // The user may have deleted frames to make room before resuming.
    private IEnumerable<int> Saved(int lastStep) =>
        Enumerable.Range(0, lastStep + 1).Where(step => Includes(step) && File.Exists(folder.PathOf(ImageName(step))));

    private Field? Load(string name) => folder.Owns(name) ? FieldFile.Read(folder.PathOf(name)) : null;

    private string ImageName(int step) => Name("state", step, "vti");

    private string Name(string field, int step, string extension = "npy")
    {
        int digits = Math.Max(4, scenario.Steps.ToString(CultureInfo.InvariantCulture).Length);
        return $"frames/{field}-{step.ToString(CultureInfo.InvariantCulture).PadLeft(digits, '0')}.{extension}";
    }
}
