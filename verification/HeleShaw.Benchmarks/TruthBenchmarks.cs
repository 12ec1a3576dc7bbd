using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using HeleShaw.Scenarios.Flows;
using static HeleShaw.Benchmarks.TruthWorkloads;

namespace HeleShaw.Benchmarks;

/// <summary>The reference for a user's own model, with the steps that it chooses and its estimate of their error.</summary>
internal static class TruthBenchmarks
{
    public const string PeakCommand = "peak-memory-of-flow";

    public static IEnumerable<Row> Threads() =>
        from model in Models.Keys
        let flow = Flow(model, 256)
        let t = Clock.Medians(5, () => flow.Solve(1, default), () => flow.Solve(2, default))
        select new Row(
            $"Two threads against one, {model}, 256²",
            $"{t[0] / t[1]:F2}×",
            $"{t[1]:G3} against {t[0]:G3} s"
        );

    /// <summary>Each flow runs in a process of its own, on all threads.</summary>
    public static IEnumerable<Row> TenTimesTheCells()
    {
        foreach (string model in Models.Keys)
        {
            double[] Figures(int cells) =>
                [
                    .. ProcessBenchmarks
                        .Run("HeleShaw.Benchmarks.dll", [PeakCommand, model, $"{cells}"])
                        .Split(' ')
                        .Select(figure => double.Parse(figure, CultureInfo.InvariantCulture)),
                ];
            (double[] small, double[] large) = (Figures(256), Figures(810));
            yield return new Row(
                $"Ten times the cells, 256² to 810², {model}",
                $"{large[0] / small[0]:F0}× the time, {large[1] / small[1]:F1}× the memory",
                $"{small[0]:G3} to {large[0]:G3} s, {small[1]:F0} to {large[1]:F0} MB, {small[2]} to {large[2]} steps"
            );
        }
    }

    public static void PrintPeak(string model, int cells)
    {
        // A small flow first compiles the code.
        Flow(model, 16).Solve(1, default);
        int? steps = null;
        double seconds = Clock.Once(() =>
            steps = Flow(model, cells).Solve(Environment.ProcessorCount, default).Iterations
        );
        Console.Write($"{seconds} {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6} {steps}");
    }

    /// <summary>Errors are in L¹, against the reference on 512² cells. Both solvers have one thread.</summary>
    public static IEnumerable<Row> AgainstSciPy()
    {
        foreach (string model in Models.Keys)
        {
            Reference finest = Flow(model, 512);
            var truth = EndState.Of(finest.Domain, finest.Solve(Environment.ProcessorCount, default));
            foreach (int cells in (int[])[32, 64, 128, 256])
            {
                Reference flow = Flow(model, cells);
                ImmutableArray<double> exact = truth.On(flow.Domain.Grid).Density;
                string Outcome(ImmutableArray<double> density, double seconds) =>
                    $"{exact.Zip(density, (a, b) => Math.Abs(a - b)).Sum() / exact.Sum():0.0e0} in {seconds:G2} s";
                ImmutableArray<double> own = [];
                double seconds = Clock.Medians(1, () => own = flow.Solve(1, default).Density)[0];
                (ImmutableArray<double> Density, double Seconds)? other =
                    cells <= 128 ? SciPy(model, flow.Density) : null;
                yield return new Row(
                    $"Error and time, {model}, {cells}²",
                    Outcome(own, seconds),
                    other is { } run ? $"SciPy: {Outcome(run.Density, run.Seconds)}" : ""
                );
            }
        }
    }

    private static (ImmutableArray<double> Density, double Seconds) SciPy(string model, ImmutableArray<double> start)
    {
        string file = Path.GetTempFileName();
        File.WriteAllBytes(file, MemoryMarshal.AsBytes(start.AsSpan()));
        string script = Path.Combine(AppContext.BaseDirectory, "finite_volumes.py");
        string seconds = ProcessBenchmarks.Output(
            Environment.GetEnvironmentVariable("PYTHON") ?? "python3",
            [script, model, file]
        );
        ImmutableArray<double> end = [.. MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(file).AsSpan())];
        File.Delete(file);
        return (end, double.Parse(seconds, CultureInfo.InvariantCulture));
    }
}
