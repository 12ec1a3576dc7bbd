using System.Numerics;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using HeleShaw.Results.Storage;

namespace HeleShaw.Verification.Runs;

/// <summary>Records the build, the machine and the inputs of a run.</summary>
internal static class Origin
{
    public static Provenance Of(RunPlan plan, string solver, string? solverCommand, int threads) =>
        Of(plan.Suite.Resolved, solver, threads) with
        {
            Seed = plan.Seed,
            Profile = plan.Profile.Word(),
            Filter = plan.Filter,
            Shard = plan.Shard?.ToString(),
            SolverCommand = solverCommand,
            Golden = plan.GoldenDirectory,
            GoldenHash = plan.GoldenDirectory is null ? null : HashOfGolden(plan.GoldenDirectory),
        };

    /// <summary>For a run with no plan, whose inputs are a suite or a scenario.</summary>
    public static Provenance Of(JsonElement inputs, string solver, int threads)
    {
        var assembly = typeof(Origin).Assembly;
        string[] version = assembly
            .GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion.Split('+', 2);
        string? dirty = assembly
            .GetCustomAttributes<AssemblyMetadataAttribute>()
            .FirstOrDefault(entry => entry.Key == "Dirty")
            ?.Value;
        return new Provenance
        {
            Version = version[0],
            Commit = version.ElementAtOrDefault(1),
            Dirty = dirty is null ? null : bool.Parse(dirty),
            Started = DateTimeOffset.UtcNow,
            Runtime = RuntimeInformation.FrameworkDescription,
            Os = RuntimeInformation.OSDescription,
            Cpu = $"{ProcessorName()} ({RuntimeInformation.ProcessArchitecture.Word()})",
            VectorBits =
                Vector512.IsHardwareAccelerated ? 512
                : Vector.IsHardwareAccelerated ? 8 * Vector<byte>.Count
                : 0,
            Threads = threads,
            Seed = RunPlan.DefaultSeed,
            Profile = "none",
            Solver = solver,
            Suite = inputs,
            SuiteHash = Hash(inputs),
        };
    }

    /// <summary>SHA-256 of the JSON without white space, so that indenting a results file does not change it.</summary>
    public static string Hash(JsonElement json) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(json, ResultsJson.Compact)));

    /// <exception cref="InputException">There is no such folder.</exception>
    public static string HashOfGolden(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(
                $"The golden folder {folder} does not exist. Give --golden a folder that `heleshaw accept` wrote."
            );
        }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (string file in Directory.GetFiles(folder, "*.txt").Order(StringComparer.Ordinal))
        {
            hash.AppendData(
                Encoding.UTF8.GetBytes($"{Path.GetFileName(file)}\0{File.ReadAllText(file).ReplaceLineEndings("\n")}\0")
            );
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static string ProcessorName()
    {
        const int BrandLeaves = unchecked((int)0x80000002);
        if (X86Base.IsSupported)
        {
            var leaves = Enumerable.Range(0, 3).Select(i => X86Base.CpuId(BrandLeaves + i, 0));
            int[] words = [.. leaves.SelectMany(r => new[] { r.Eax, r.Ebx, r.Ecx, r.Edx })];
            return Encoding.ASCII.GetString(MemoryMarshal.AsBytes(words.AsSpan())).Trim('\0', ' ');
        }

        const string CpuInfo = "/proc/cpuinfo";
        string? line = File.Exists(CpuInfo)
            ? File.ReadLines(CpuInfo)
                .FirstOrDefault(line =>
                    line.StartsWith("model name", StringComparison.Ordinal)
                    || line.StartsWith("CPU part", StringComparison.Ordinal)
                )
            : null;
        return line?.Split(':', 2)[^1].Trim()
            ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
            ?? "unknown";
    }
}
