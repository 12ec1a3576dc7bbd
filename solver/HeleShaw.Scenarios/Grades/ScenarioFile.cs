using HeleShaw.Fields;
using HeleShaw.Scenarios.Input;

namespace HeleShaw.Scenarios.Grades;

/// <summary>A scenario to grade by, whose final time may be left to the results.</summary>
internal sealed class ScenarioFile(string path)
{
    private readonly JsonInput json = JsonInput.Load(path);

    public string Path => path;

    /// <summary>Its own τ × steps; null unless it has both.</summary>
    public double? Time => json.Optional("tau") is null || json.Optional("steps") is null ? null : At(null).FinalTime;

    /// <summary>Refuses a file's time that cannot be the end of a flow.</summary>
    public static double RequireLater(double time, string file) =>
        time > 0 && double.IsFinite(time)
            ? time
            : throw new InputException(
                $"{file}: its last state is at t = {TimeChoice.Show(time)}, and a scenario starts at t = 0. Save a "
                    + "later state, or give its time with --time T."
            );

    /// <param name="time">Null for its own, which it must then have.</param>
    public Scenario At(double? time) =>
        ScenarioReader.Read(json, System.IO.Path.GetFileNameWithoutExtension(path), time, toGrade: true);
}
