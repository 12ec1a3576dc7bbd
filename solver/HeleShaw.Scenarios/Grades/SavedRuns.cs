using System.Text.RegularExpressions;
using HeleShaw.Fields;
using HeleShaw.Fields.Reading;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios.Grades;

/// <summary>Where the fields of one run are. Without a start, it is sought in the density's file.</summary>
internal sealed record RunFiles(FieldSource Density)
{
    public FieldSource? Pressure { get; init; }

    public FieldSource? Nutrient { get; init; }

    public FieldSource? Start { get; init; }
}

/// <summary>One run of a series.</summary>
/// <param name="Path">The density's file, as the user named it.</param>
/// <param name="Own">The file's grid or mesh.</param>
/// <param name="End">Its fields, with the scenario on its cells.</param>
internal sealed record SavedRun(string Path, OwnGrid Own, Submission End)
{
    /// <summary>The density that it started from; empty if that was not saved.</summary>
    public ImmutableArray<double> Start { get; init; } = [];

    /// <summary>The ways in which it may have sampled the initial data, by what its file says of its points.</summary>
    public Sampling[] Samplings =>
        Own switch
        {
            { AtNodes: true } => [Sampling.Nodes],
            { IsAssumed: false } => [Sampling.Centres],
            _ => [Sampling.Centres, Sampling.WallToWall, Sampling.LowerCorners, Sampling.UpperCorners],
        };

    /// <summary>The same run with the start that one of its <see cref="Samplings"/> gives, unless it has its own.</summary>
    public SavedRun AsIfSampled(int way)
    {
        if (!Start.IsEmpty)
        {
            return this;
        }

        double[] samples = Raster.Samples(
            Own.Grid,
            End.Scenario.Initial,
            Samplings[Math.Min(way, Samplings.Length - 1)]
        );
        Domain domain = End.Scenario.DrawDomain();
        return this with { Start = [.. samples.Select((value, cell) => domain.Obstacles[cell] ? 0 : value)] };
    }
}

/// <summary>Reads runs of one scenario on different grids, and refuses those that make no series.</summary>
internal static partial class SavedRuns
{
    public const int Fewest = 3;

    // An extrapolation from grids that are closer than this magnifies their noise more than a hundredfold.
    private const double LeastRatio = 1.1;

    /// <summary>Returns the runs with the coarsest first.</summary>
    /// <param name="scenarioPath">Its own cells matter only to the shapes that it reads from files.</param>
    /// <param name="files">In any order.</param>
    /// <param name="time">The final time; null for the one that the files hold, or else the scenario's.</param>
    /// <param name="nodes">Whether arrays without coordinates hold values at the corners of cells.</param>
    /// <param name="notify">Told how the files were read.</param>
    /// <exception cref="InputException">A file is bad, or the runs differ in more than their grids.</exception>
    public static SavedRun[] Read(
        string scenarioPath,
        IReadOnlyList<RunFiles> files,
        double? time,
        bool nodes,
        Action<FieldNote> notify
    )
    {
        if (files.Count < Fewest)
        {
            throw new InputException(
                $"There {(files.Count == 1 ? "is one run" : "are two runs")}, and it takes three to tell a mistake "
                    + "from a coarse grid: two for the trend, and one for its uncertainty. Run the same example on "
                    + "another grid, or measure one run's error with `heleshaw grade`."
            );
        }

        var file = new ScenarioFile(scenarioPath);
        Scenario box = file.At(time ?? file.Time ?? 1);
        FieldSurvey[] surveys =
        [
            .. files.Select(run =>
                FieldSurvey.Of(run.Density.Path, run.Density.Request with { Origin = box.Origin }, box.Grid.Size)
            ),
        ];
        string[] paths = [.. files.Select(run => run.Density.Path)];
        Scenario scenario = file.At(CommonTime(file, paths, surveys, time, notify));
        OwnGrid[] grids = Grids(scenario.Grid, paths, surveys, nodes, notify);
        int[] order = [.. Enumerable.Range(0, files.Count).OrderByDescending(i => grids[i].Spacing)];
        foreach ((int coarse, int fine) in order.Zip(order.Skip(1)))
        {
            RequireFiner(paths[coarse], grids[coarse], paths[fine], grids[fine]);
        }

        // What is said of the scenario would be said once for each run.
        HashSet<FieldNote> said = [];
        void Once(FieldNote note)
        {
            if (said.Add(note))
            {
                notify(note);
            }
        }

        return
        [
            .. from i in order
            let run = files[i]
            let posed = scenario with
            {
                Grid = grids[i].Grid,
            }
            let end = Submission.Read(scenarioPath, posed, run.Density, run.Pressure, run.Nutrient, Once)
            select new SavedRun(paths[i], grids[i], end with { IsOneOfASeries = true })
            {
                Start = Start(run, surveys[i], end, Once),
            },
        ];
    }

    private static double? CommonTime(
        ScenarioFile file,
        string[] paths,
        FieldSurvey[] surveys,
        double? given,
        Action<FieldNote> notify
    )
    {
        int[] timed = [.. Enumerable.Range(0, paths.Length).Where(i => surveys[i].Times.Count > 0)];
        bool Holds(int i, double? time) => time is double at && surveys[i].Times.Any(own => TimeChoice.Agree(own, at));

        // Where no file has the time that the user gave, theirs may be counts of steps. Reading them warns of that.
        double? stated = given ?? file.Time;
        if (timed.All(i => Holds(i, stated)) || (given is not null && !timed.Any(i => Holds(i, given))))
        {
            return given;
        }

        double last = surveys[timed[0]].Times[^1];
        if (given is not null || !timed.All(i => TimeChoice.Agree(surveys[i].Times[^1], last)))
        {
            IEnumerable<string> ends = timed.Select(i => $"{paths[i]} at t = {TimeChoice.Show(surveys[i].Times[^1])}");
            throw new InputException(
                $"The runs end at different times: {string.Join(", ", ends)}. Shorten each run's last step, so that "
                    + "all end at one time. If all hold an earlier state, or these numbers count steps, give --time T."
            );
        }

        ScenarioFile.RequireLater(last, paths[timed[0]]);
        if (stated is double own)
        {
            string both = $"t = {TimeChoice.Show(last)}, and not the scenario's t = {TimeChoice.Show(own)}";
            notify(new FieldNote($"{file.Path}: took the time that the runs hold, {both}.", IsWarning: true));
        }

        return last;
    }

    private static OwnGrid[] Grids(
        Grid like,
        string[] paths,
        FieldSurvey[] surveys,
        bool nodes,
        Action<FieldNote> notify
    )
    {
        // As in `grade`, an array with one value more than the scenario has cells holds their corners.
        FieldSurvey[] unsure = [.. surveys.Where(survey => survey.IsAmbiguous)];
        bool Matches(bool corners) => unsure.Any(one => one.GridOf(like, corners).Grid.Cells.SequenceEqual(like.Cells));
        bool corners = nodes || (Matches(corners: true) && !Matches(corners: false));
        if (!corners && unsure is [var first, ..])
        {
            notify(
                new FieldNote(
                    $"{paths[Array.IndexOf(surveys, first)]}: there are no coordinates, so each value is taken as "
                        + "that of a cell. If the values lie at nodes, from wall to wall, give --nodes."
                )
            );
        }

        return [.. surveys.Select(survey => survey.GridOf(like, corners))];
    }

    private static void RequireFiner(string coarsePath, OwnGrid coarse, string finePath, OwnGrid fine)
    {
        if (coarse.Spacing >= LeastRatio * (1 - 1e-9) * fine.Spacing)
        {
            return;
        }

        string problem =
            coarse.Description == fine.Description
                ? $"the same grid, of {fine.Description}"
                : $"nearly the same grid, of {coarse.Description} and {fine.Description}";
        throw new InputException(
            $"{coarsePath} and {finePath} have {problem}. Make each run's cells smaller than the last one's by a "
                + "factor of at least 1.1, and best of 2."
        );
    }

    /// <summary>The start that was named, the state at t = 0, or an array with a name such as rho0.</summary>
    private static ImmutableArray<double> Start(
        RunFiles run,
        FieldSurvey survey,
        Submission end,
        Action<FieldNote> notify
    )
    {
        Scenario scenario = end.Scenario;
        (Domain domain, ImmutableArray<double> given) = scenario.Draw();
        ImmutableArray<double> Values(FieldSource source, string? array, double? time) =>
            CellAverages.Read(
                source.Path,
                domain,
                source.Request with
                {
                    Array = array,
                    Time = time,
                    Origin = scenario.Origin,
                    Notify = _ => { },
                }
            );
        if (run.Start is { } named)
        {
            return Values(named, named.Request.Array, time: 0);
        }

        string path = run.Density.Path;
        if (survey.Times is [var first, _, ..] && TimeChoice.Agree(first, 0))
        {
            notify(new FieldNote($"{path}: took the state at t = 0 as the run's own start."));
            return Values(run.Density, run.Density.Request.Array, first);
        }

        if (survey.Names.Where(name => StartName().IsMatch(name)).ToArray() is not [var name])
        {
            return [];
        }

        // Many codes keep the step before the last under such a name.
        ImmutableArray<double> start = Values(run.Density, name, scenario.FinalTime);
        double From(ImmutableArray<double> other) => start.Zip(other, (a, b) => Math.Abs(a - b)).Sum();
        bool isStart = From(given) < From(end.Density);
        notify(
            new FieldNote(
                isStart
                    ? $"{path}: took the array \"{name}\" as the run's own start."
                    : $"{path}: the array \"{name}\" is nearer to the end than to the scenario's start, and was not used."
            )
        );
        return isStart ? start : [];
    }

    [GeneratedRegex(
        "^((rho|density|dens)_?(0|init|initial|start)|start|initial)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex StartName();
}
