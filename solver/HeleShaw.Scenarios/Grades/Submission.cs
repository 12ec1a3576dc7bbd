using HeleShaw.Fields;
using HeleShaw.Fields.Reading;
using HeleShaw.Scenarios.Flows;

namespace HeleShaw.Scenarios.Grades;

/// <summary>A field file, and what is wanted of it.</summary>
internal sealed record FieldSource(string Path, FieldRequest Request);

/// <summary>Anyone's result for a scenario's final time, on the scenario's cells.</summary>
/// <param name="Scenario">Its τ and its scheme play no part.</param>
/// <param name="Density">Any finite values: an overshoot is an error to measure.</param>
/// <param name="Pressure">Empty if none was given, and otherwise 0 on obstacles.</param>
internal sealed record Submission(Scenario Scenario, ImmutableArray<double> Density, ImmutableArray<double> Pressure)
{
    /// <summary>Empty if none was given, and otherwise 0 on obstacles.</summary>
    public ImmutableArray<double> Nutrient { get; init; } = [];

    /// <summary>Whether other grids share its truth, whose obstacles are then the shapes and not its blocked cells.</summary>
    public bool IsOneOfASeries { get; init; }

    /// <summary>The files that it was read from, the scenario's among them.</summary>
    public IReadOnlyList<string> Files { get; private init; } = [];

    /// <summary>Those given while it was read.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>Reads a result for the time that the user gave, or else the scenario's, or else the file's last.</summary>
    /// <exception cref="InputException">A file is bad, or does not fit the grid.</exception>
    public static Submission Read(
        string scenarioPath,
        FieldSource density,
        FieldSource? pressure,
        Action<FieldNote> notify,
        FieldSource? nutrient = null,
        double? time = null
    )
    {
        var file = new ScenarioFile(scenarioPath);
        if (time is null && file.Time is null)
        {
            Scenario box = file.At(1);
            FieldRequest request = density.Request with { Origin = box.Origin };
            time = FieldSurvey.TimesIn(density.Path, request, box.DrawDomain()) is [.., var last]
                ? ScenarioFile.RequireLater(last, density.Path)
                : null;
        }

        return Read(scenarioPath, file.At(time), density, pressure, nutrient, notify);
    }

    /// <summary>Reads a result on the cells of a scenario that is already read, for its final time.</summary>
    /// <exception cref="InputException">A file is bad, or does not fit the grid.</exception>
    public static Submission Read(
        string scenarioPath,
        Scenario scenario,
        FieldSource density,
        FieldSource? pressure,
        FieldSource? nutrient,
        Action<FieldNote> notify
    )
    {
        if (nutrient is not null && !scenario.Model.HasNutrient)
        {
            throw new InputException(
                $"{scenarioPath} has no nutrient. Give its \"model\" one, or leave --nutrient out."
            );
        }

        List<FieldNote> notes = [];
        notify += notes.Add;
        scenario.PlainNotes.ToList().ForEach(notify);
        Domain domain = scenario.Draw(warning => notify(new FieldNote(warning, IsWarning: true))).Domain;
        if (pressure is not null && !scenario.Model.HasPressureToJudge)
        {
            const string Why =
                "The pressure is not judged, because this model's is not 0 where there is no tissue. The density "
                + "fixes it, and is judged.";
            notify(new FieldNote(Why, IsWarning: true));
        }

        ImmutableArray<double> Values(FieldSource source) =>
            CellAverages.Read(
                source.Path,
                domain,
                source.Request with
                {
                    Time = scenario.FinalTime,
                    Origin = scenario.Origin,
                    Notify = notify,
                }
            );

        // Mass on an obstacle is an error, but a pressure or a nutrient there means nothing.
        ImmutableArray<double> OffObstacles(FieldSource? source) =>
            source is null ? [] : [.. Values(source).Select((value, cell) => domain.Obstacles[cell] ? 0 : value)];
        string?[] files = [scenarioPath, .. scenario.Files, density.Path, pressure?.Path, nutrient?.Path];
        return new Submission(
            scenario,
            Values(density),
            OffObstacles(scenario.Model.HasPressureToJudge ? pressure : null)
        )
        {
            Nutrient = OffObstacles(nutrient),
            Files = [.. files.OfType<string>()],
            Warnings = [.. notes.Where(note => note.IsWarning).Select(note => note.Text)],
        };
    }

    /// <param name="refinement">How much finer the reference's grid is. <see cref="Refiner"/> chooses that.</param>
    /// <param name="threads">Does not change the result.</param>
    /// <param name="cancellationToken">Stops the direct solution.</param>
    public Grade Measure(int refinement, int threads, CancellationToken cancellationToken) =>
        Against(TrueState.Of(Scenario, Scenario.FinalTime, refinement, threads, cancellationToken, IsOneOfASeries));

    /// <summary>Its errors against a truth on its own cells.</summary>
    public Grade Against(TrueState truth)
    {
        StateErrors errors = truth.ErrorsOf(Density.AsSpan(), Pressure.AsSpan(), Nutrient.AsSpan());
        var grade = new Grade(Scenario.FinalTime, truth, errors, !Pressure.IsEmpty) { HasNutrient = !Nutrient.IsEmpty };
        return grade.Measured.FirstOrDefault(measured => !double.IsFinite(measured.Error)) is { } overflow
            ? throw new InputException(
                $"The {overflow.Name} is so far from the true one that its error is too large for a number. "
                    + "Check that the solver converged."
            )
            : grade;
    }

    /// <summary>What the density was meant to be, if its file was saved with x varying fastest.</summary>
    public double[] Transposed()
    {
        int[] n = [.. Scenario.Grid.Cells, 1, 1];
        var values = new double[Density.Length];
        for (int place = 0; place < values.Length; place++)
        {
            (int rest, int i) = Math.DivRem(place, n[0]);
            (int k, int j) = Math.DivRem(rest, n[1]);
            values[(((i * n[1]) + j) * n[2]) + k] = Density[place];
        }

        return values;
    }
}
