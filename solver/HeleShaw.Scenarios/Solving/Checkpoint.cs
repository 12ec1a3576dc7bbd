using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using HeleShaw.Fields.Input;
using HeleShaw.Scenarios.Flows;

namespace HeleShaw.Scenarios.Solving;

/// <summary>
/// A run's state on disk: a line with the format version, a line of JSON, the density, the pressure and any nutrient as
/// float64, and the SHA-256 of all that.
/// </summary>
/// <param name="ScenarioHash">From <see cref="HashOf"/>.</param>
/// <param name="Build">The build of the solver that wrote it; another may round differently.</param>
/// <param name="State">The state after the last finished step.</param>
internal sealed partial record Checkpoint(string ScenarioHash, string Build, FlowState State)
{
    public const string FileName = "checkpoint.bin";

    private const string Signature = "heleshaw checkpoint ";
    private const string FirstLine = Signature + "1\n";
    private const string StartAgain = "Run without --resume to start again.";

    public static string ThisBuild { get; } =
        typeof(Grid).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>The iteration limit changes no result, so a run that it stopped can go on under a higher one.</summary>
    public static string HashOf(Scenario scenario) => ScenarioWriter.Hash(scenario with { MaxIterations = null });

    /// <param name="path">The file.</param>
    /// <param name="domain">The domain of the scenario in hand; the state is on it only if the hashes agree.</param>
    public static Checkpoint Read(string path, Domain domain)
    {
        ReadOnlySpan<byte> bytes = InputFile.ReadBytes(path, maxMegabytes: 2000);
        string start = Encoding.ASCII.GetString(bytes[..Math.Min(bytes.Length, FirstLine.Length)]);
        if (
            start.Length == FirstLine.Length
            && start != FirstLine
            && start.StartsWith(Signature, StringComparison.Ordinal)
        )
        {
            throw new InputException(
                $"{path}: this checkpoint is in the format of another version of heleshaw. {StartAgain}"
            );
        }

        int end = bytes.Length - SHA256.HashSizeInBytes;
        if (start != FirstLine || end < FirstLine.Length || !bytes[end..].SequenceEqual(SHA256.HashData(bytes[..end])))
        {
            throw new InputException($"{path}: the checkpoint is damaged: its checksum does not match. {StartAgain}");
        }

        ReadOnlySpan<byte> body = bytes[FirstLine.Length..end];
        int newline = body.IndexOf((byte)'\n');
        Header header = JsonSerializer.Deserialize(body[..newline], HeaderJson.Default.Header)!;
        ReadOnlySpan<double> fields = MemoryMarshal.Cast<byte, double>(body[(newline + 1)..]);
        int cells = fields.Length / (header.HasNutrient ? 3 : 2);
        return new Checkpoint(
            header.ScenarioHash,
            header.Build,
            new FlowState(domain, [.. fields[..cells]], [.. fields.Slice(cells, cells)], header.Steps, header.Warnings)
            {
                Nutrient = [.. fields[(2 * cells)..]],
            }
        );
    }

    public static Checkpoint? TryRead(string path, Domain domain)
    {
        try
        {
            return Read(path, domain);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public void Write(Stream stream)
    {
        using var checksum = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Put(ReadOnlySpan<byte> bytes)
        {
            checksum.AppendData(bytes);
            stream.Write(bytes);
        }

        string header = JsonSerializer.Serialize(
            new Header(ScenarioHash, Build, State.Steps, State.Warnings, !State.Nutrient.IsEmpty),
            HeaderJson.Default.Header
        );
        Put(Encoding.UTF8.GetBytes($"{FirstLine}{header}\n"));
        Put(MemoryMarshal.AsBytes(State.Density.AsSpan()));
        Put(MemoryMarshal.AsBytes(State.Pressure.AsSpan()));
        Put(MemoryMarshal.AsBytes(State.Nutrient.AsSpan()));
        stream.Write(checksum.GetHashAndReset());
    }

    private sealed record Header(
        string ScenarioHash,
        string Build,
        ImmutableList<StepRecord> Steps,
        ImmutableList<FlowWarning> Warnings,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool HasNutrient = false
    );

    // Generated, since reflection would take longer to start than a small step takes.
    [JsonSerializable(typeof(Header))]
    private sealed partial class HeaderJson : JsonSerializerContext;
}
