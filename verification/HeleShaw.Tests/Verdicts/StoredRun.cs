using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using HeleShaw.Results.Storage;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Limits;

namespace HeleShaw.Tests.Verdicts;

/// <summary>One limit study of one solver: its errors, and what its fields showed.</summary>
internal sealed record StoredStudy(string Id, Coverage Covers, ErrorSeries Series, Symptom[] Symptoms) : ICheck
{
    [JsonIgnore]
    public CheckInfo Info => new(Id, Id, "", "");

    [JsonIgnore]
    public double Cost => 0;

    public Findings Run(CheckContext context)
    {
        Findings findings = new LimitVerdict(Series).Findings();
        return findings with { Symptoms = [.. findings.Symptoms!, .. Symptoms] };
    }
}

/// <summary>The error series of one solver, on which today's rules can be tried without running it.</summary>
/// <param name="Name">The solver, and its mistake if it has one.</param>
/// <param name="Cause">Null for a right solver. For a wrong one, a pattern that a true cause matches.</param>
/// <param name="Studies">Those that judged it.</param>
internal sealed record StoredRun(string Name, StoredStudy[] Studies, string? Cause = null)
{
    private static readonly JsonSerializerOptions Json = new(ResultsJson.Compact) { Converters = { new Digits() } };

    /// <summary>For a smooth solver: the error in growth that release c661966 claimed to catch, by dimension, if under 10%.</summary>
    public Dictionary<int, double>? ReleasedClaims { get; init; }

    public static StoredRun Of(string name, string? cause, IEnumerable<CheckResult> results) =>
        new(
            name,
            [
                .. from result in results
                let series = result.Findings.Evidence as ErrorSeries
                where series is not null
                let ofFields = result.Findings.Symptoms!.Except(new LimitVerdict(series).Findings().Symptoms!)
                select new StoredStudy(result.Id, result.Covers!, series, [.. ofFields]),
            ],
            cause
        );

    public static StoredRun[] Read(string path)
    {
        using var stream = new BrotliStream(File.OpenRead(path), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<StoredRun[]>(stream, Json)!;
    }

    public static void Write(string path, IEnumerable<StoredRun> runs, int quality = 9)
    {
        using var stream = new BrotliStream(File.Create(path), new BrotliCompressionOptions { Quality = quality });
        JsonSerializer.Serialize(stream, runs, Json);
    }

    public CheckResult[] Judge()
    {
        var context = new CheckContext(Verification.Faults.Controls.Control.Explicit.Solver(1, 1), 1);
        return [.. Studies.Select(study => CheckRunner.Run(study, context))];
    }

    /// <summary>Four digits, which is a twentieth of the narrowest band in an error of 10%.</summary>
    private sealed class Digits : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
            writer.WriteRawValue(Math.Round(value, 12).ToString("G4", CultureInfo.InvariantCulture));
    }
}
