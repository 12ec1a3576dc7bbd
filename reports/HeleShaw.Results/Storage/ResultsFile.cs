using System.Text.Json;
using HeleShaw.Scenarios.Output;
using HeleShaw.Verification;

namespace HeleShaw.Results.Storage;

/// <summary>Reads and writes results.json. Every format version that was ever written stays readable.</summary>
internal static class ResultsFile
{
    public const string Name = "results.json";

    private const long MaxBytes = 512L << 20;
    private const long MaxMapCells = 1 << 26;

    public static string Serialize(RunResult run) => JsonSerializer.Serialize(run, ResultsJson.Readable) + "\n";

    /// <summary>
    /// The file that a user means by a path: the path itself, or the results.json in it if it is a folder.
    /// </summary>
    public static string Locate(string path) => Directory.Exists(path) ? Path.Combine(path, Name) : path;

    /// <exception cref="InputException">The file is missing, damaged, or newer than this tool.</exception>
    public static RunResult Read(string path)
    {
        path = Locate(path);
        if (!File.Exists(path))
        {
            string stale = OutputFolder.StaleName(path);
            throw new InputException(
                File.Exists(stale)
                    ? $"{path}: there is no such file, as the last run there did not finish. The results before "
                        + $"it are in {stale}."
                    : $"{path}: there is no such file. Give a {Name} that `heleshaw verify` wrote, or its folder."
            );
        }

        if (new FileInfo(path).Length > MaxBytes)
        {
            throw new InputException($"{path} is larger than the limit of {MaxBytes >> 20} MB for a results file.");
        }

        try
        {
            // Read as text, since PowerShell's redirection saves UTF-16 and some editors add a byte order mark.
            using var document = JsonDocument.Parse(
                File.ReadAllText(path),
                new JsonDocumentOptions { MaxDepth = ResultsJson.Compact.MaxDepth }
            );
            RequireKnownVersion(document.RootElement, path);
            RefuseNullItems(document.RootElement, "the file");
            var run = document.Deserialize<RunResult>(ResultsJson.Compact)!;
            Validate(run);
            return WithoutFalsePass(run);
        }
        catch (Exception error)
            when (error is JsonException or InvalidDataException or EndOfStreamException or NotSupportedException)
        {
            string cause = error.Message.Replace("HeleShaw.Results.", "", StringComparison.Ordinal);
            throw new InputException(
                $"{path} is damaged, or is not a results file: {cause} Restore it, or run `heleshaw verify` again.",
                error
            );
        }
    }

    /// <summary>
    /// Reads a run for its provenance, statuses and measurements. Tables and figures, which are most of a file, may be
    /// left out.
    /// </summary>
    /// <exception cref="InputException">The file is missing, damaged, or newer than this tool.</exception>
    public static RunResult ReadBrief(string path)
    {
        try
        {
            using var file = File.OpenRead(Locate(path));
            if (
                file.Length <= MaxBytes
                && JsonSerializer.Deserialize<RunResult>(file, ResultsJson.Brief)
                    is { FormatVersion: RunResult.CurrentFormatVersion } run
                && run.Provenance.Settings?.Contains(null) != true
                && run.Checks.All(check => check is not null && !check.Findings.Measurements.Contains(null))
            )
            {
                Validate(run);
                return WithoutFalsePass(run);
            }
        }
        catch (Exception error)
            when (error is JsonException or InvalidDataException or IOException or NotSupportedException)
        {
            // The whole reader knows other encodings, and says what is wrong.
        }

        return Read(path);
    }

    private static void RequireKnownVersion(JsonElement root, string path)
    {
        if (
            root.ValueKind != JsonValueKind.Object
            || !root.TryGetProperty("formatVersion", out var element)
            || element.ValueKind != JsonValueKind.Number
            || !element.TryGetInt32(out int version)
            || version < 1
        )
        {
            throw new InvalidDataException("it has no valid formatVersion.");
        }

        if (version > RunResult.CurrentFormatVersion)
        {
            throw new InputException(
                $"{path} has formatVersion {version}, which is newer than this tool reads. Update heleshaw."
            );
        }
    }

    // The serializer checks properties for null, but not the items of lists.
    private static void RefuseNullItems(JsonElement element, string name)
    {
        if (element.ValueKind == JsonValueKind.Object)
        {
            foreach (var property in element.EnumerateObject().Where(property => property.Name != "suite"))
            {
                RefuseNullItems(property.Value, property.Name);
            }
        }
        else if (element.ValueKind == JsonValueKind.Array)
        {
            foreach (var item in element.EnumerateArray())
            {
                Require(item.ValueKind != JsonValueKind.Null, $"\"{name}\" holds a null.");
                if (item.ValueKind == JsonValueKind.Object)
                {
                    RefuseNullItems(item, name);
                }
            }
        }
    }

    private static void Validate(RunResult run)
    {
        var ids = new HashSet<string>();
        foreach (var check in run.Checks)
        {
            Require(ids.Add(check.Id), $"the check {check.Id} appears twice.");
            foreach (var map in check.Findings.Figures.OfType<FieldMap>())
            {
                bool sized =
                    map is { CellsX: > 0, CellsY: > 0, SizeX: > 0, SizeY: > 0 }
                    && (long)map.CellsX * map.CellsY <= MaxMapCells;
                Require(sized, $"a map of {check.Id} has an impossible size.");
                foreach (var frame in map.Frames)
                {
                    frame.Levels(map.CellsX * map.CellsY);
                }
            }
        }
    }

    // An edited file must not yield a green report above red checks.
    private static RunResult WithoutFalsePass(RunResult run) =>
        run.Verdict == Verdict.Pass && Grading.Grade(run) is { Verdict: Verdict.Fail } graded ? graded : run;

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidDataException(otherwise);
        }
    }
}
