using System.Diagnostics;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Output;

namespace HeleShaw.Scenarios.Solving;

/// <summary>
/// One scenario solved into one folder. Each step is written while the next is solved. Frames reach the disk before the
/// checkpoint that covers them, and the final fields exist only once every step has converged, so a run may be killed
/// at any moment.
/// </summary>
internal sealed class SolveRun : IDisposable
{
    public const string ReportFile = "report.html";
    public const string StepsFile = "steps.csv";

    public const string DensityFile = "density.npy";
    public const string PressureFile = "pressure.npy";
    public const string NutrientFile = "nutrient.npy";

    private const string SummaryFile = "summary.json";

    // The next checkpoint waits this many times as long as the last one took.
    private const int WorkPerCheckpoint = 10;

    private static readonly string[] Verdicts = [ReportFile, SummaryFile];

    private readonly List<string> shapeWarnings = [];
    private readonly Action<string> warn;
    private readonly string hash;
    private long checkpointDue;

    private SolveRun(Scenario scenario, string directory, Action<string> warn)
    {
        this.warn = warn;
        Flow = Flow.Of(scenario, shapeWarnings.Add);
        hash = Checkpoint.HashOf(scenario);
        State = Flow.Start;
        Folder = OutputFolder.Open(directory, warn);
        Frames = new FrameSeries(
            new FrameFiles(Folder, State.Domain, scenario.Steps) { Origin = scenario.Origin },
            scenario
        );
    }

    public Flow Flow { get; }

    public Scenario Scenario => Flow.Scenario;

    public FrameSeries Frames { get; }

    public OutputFolder Folder { get; }

    public FlowState State { get; private set; }

    private IEnumerable<string> Warnings => shapeWarnings.Concat(State.Warnings.Select(warning => warning.ToString()));

    /// <summary>
    /// Makes an earlier run's report stale. It comes first, as anything may fail; its fields and checkpoint stay.
    /// </summary>
    public static void Supersede(string directory)
    {
        using OutputFolder? folder = OutputFolder.OpenIfUsed(directory);
        if (folder is not null)
        {
            Array.ForEach(Verdicts, folder.MarkStale);
        }
    }

    /// <summary>
    /// Reads the scenario and, to resume, the checkpoint. Only if both are good does it clear an earlier run away.
    /// </summary>
    public static SolveRun Open(
        string scenarioPath,
        string directory,
        bool resume,
        Action<string> warn,
        double? time = null
    )
    {
        var run = new SolveRun(ScenarioReader.Load(scenarioPath, time), directory, warn);
        try
        {
            run.Folder.Protect([scenarioPath, .. run.Scenario.Files], IsOutput);
            run.Prepare(resume);
            return run;
        }
        catch
        {
            run.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Takes the remaining steps, writes the data and grades the end. An interruption or a failure to converge is the
    /// summary's status.
    /// </summary>
    /// <param name="threads">How many solve; one more writes.</param>
    /// <param name="progress">
    /// Told of each step and its new warnings once it is written, on the writer's thread.
    /// </param>
    /// <param name="cancellationToken">Gives up the step in hand, and keeps those before it.</param>
    public SolveSummary Solve(
        int threads,
        Action<StepRecord, IEnumerable<FlowWarning>> progress,
        CancellationToken cancellationToken
    )
    {
        var summary = new SolveSummary(Flow, hash, State, SolveStatus.Complete);
        using var writes = new WriteQueue(cancellationToken);
        try
        {
            IStepper stepper =
                Scenario.Scheme == TimeScheme.Direct
                    ? new DirectStepper(threads)
                    : new EngineStepper(Scenario.CreateEngine(threads));
            TakeSteps(stepper, writes, progress);
            summary = summary with { TrueError = TrueError.Of(Scenario, State, threads, writes.Stop) };
        }
        catch (OperationCanceledException) when (writes.Stop.IsCancellationRequested)
        {
            summary = summary with { Status = SolveStatus.Interrupted };
        }
        catch (ConvergenceException error)
        {
            summary = summary with { Status = SolveStatus.NotConverged, Cause = error.Message };
        }

        writes.Finish();
        if (summary.Status == SolveStatus.Complete)
        {
            Frames.Files.WriteField(DensityFile, State.Density);
            Frames.Files.WriteField(PressureFile, State.Pressure);
            if (!State.Nutrient.IsEmpty)
            {
                Frames.Files.WriteField(NutrientFile, State.Nutrient);
            }
        }

        return summary with
        {
            State = State,
            Warnings = [.. Warnings],
        };
    }

    /// <summary>Writes the two files that say how the run ended, which must be the last ones.</summary>
    public void Conclude(SolveSummary summary, string reportHtml)
    {
        Folder.WriteText(ReportFile, reportHtml);
        try
        {
            Folder.WriteText(SummaryFile, summary.ToJson());
        }
        catch (InputException)
        {
            Folder.Remove(name => name == ReportFile);
            throw;
        }
    }

    public void Dispose() => Folder.Dispose();

    private static bool IsEnding(string name) =>
        name is DensityFile or PressureFile or NutrientFile or StepsFile
        || Verdicts.Any(verdict => name == verdict || name == OutputFolder.StaleName(verdict))
        || OutputFolder.IsFigure(name);

    private static bool IsOutput(string name) =>
        IsEnding(name) || name == Checkpoint.FileName || FrameFiles.IsFrameFile(name);

    private void Prepare(bool resume)
    {
        string path = Folder.PathOf(Checkpoint.FileName);
        if (resume && File.Exists(path))
        {
            State = Resume(path);
            Folder.Remove(IsEnding);
        }
        else
        {
            if (resume)
            {
                warn($"There is no checkpoint in {Folder.Root}, so the run starts from the beginning.");
            }

            KeepUnfinishedCheckpoint(path);

            // The checkpoint goes first: it must never outlive its frames.
            Folder.Remove(name => name == Checkpoint.FileName);
            Folder.Remove(IsOutput);
        }

        Warnings.ToList().ForEach(warn);
    }

    private FlowState Resume(string path)
    {
        var checkpoint = Checkpoint.Read(path, State.Domain);
        if (checkpoint.ScenarioHash != hash)
        {
            throw new InputException(
                $"{path}: this checkpoint is of another scenario: a value or a field file differs. "
                    + "Give the scenario that wrote it, choose another --out, or run without --resume to start again."
            );
        }

        if (checkpoint.Build != Checkpoint.ThisBuild)
        {
            warn(
                $"The checkpoint is from heleshaw {checkpoint.Build}, so the last bits may differ from those "
                    + "of an unbroken run."
            );
        }

        return checkpoint.State;
    }

    /// <summary>A forgotten --resume must not cost the work done so far.</summary>
    private void KeepUnfinishedCheckpoint(string path)
    {
        if (
            Folder.Owns(Checkpoint.FileName)
            && Checkpoint.TryRead(path, State.Domain) is { State.Step: > 0 } old
            && old.ScenarioHash == hash
            && old.State.Step < Scenario.Steps
        )
        {
            Folder.MarkStale(Checkpoint.FileName);
            warn(
                $"An unfinished run had reached step {old.State.Step}, and --resume was not given. Its "
                    + $"checkpoint is kept as {OutputFolder.StaleName(Checkpoint.FileName)}; rename it to "
                    + $"{Checkpoint.FileName} to resume from it."
            );
        }
    }

    private void TakeSteps(IStepper stepper, WriteQueue writes, Action<StepRecord, IEnumerable<FlowWarning>> progress)
    {
        try
        {
            if (State.Step == 0)
            {
                writes.Add(() => Frames.Offer(Flow.Start));
            }

            foreach (FlowState next in Flow.States(stepper, State, writes.Stop))
            {
                int known = State.Warnings.Count;
                State = next;
                writes.Add(() =>
                {
                    Frames.Offer(next);
                    SaveIfDue(next);
                    progress(next.Steps[^1], next.Warnings.Skip(known));
                });
            }
        }
        finally
        {
            writes.Add(() => Save(State));
        }
    }

    private void SaveIfDue(FlowState state)
    {
        long now = Stopwatch.GetTimestamp();
        if (now >= checkpointDue && state.Step < Scenario.Steps)
        {
            Save(state);
            checkpointDue = now + ((WorkPerCheckpoint + 1) * (Stopwatch.GetTimestamp() - now));
        }
    }

    private void Save(FlowState state)
    {
        Folder.Write(Checkpoint.FileName, new Checkpoint(hash, Checkpoint.ThisBuild, state).Write);
        Frames.WriteIndex(state.Step);
    }
}
