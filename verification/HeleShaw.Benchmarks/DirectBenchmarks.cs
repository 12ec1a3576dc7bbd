using HeleShaw.References;
using HeleShaw.References.Direct;
using HeleShaw.References.Flows;
using HeleShaw.Reports.Figures;
using HeleShaw.Results;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Verification.Studies;
using static HeleShaw.Benchmarks.DirectWorkloads;

namespace HeleShaw.Benchmarks;

/// <summary>
/// The direct solution, with its density and pressure, on one thread unless a measure is about threads.
/// </summary>
internal static class DirectBenchmarks
{
    private const string PlotPath = "artifacts/accuracy-against-time.svg";

    public static IEnumerable<Row> AgainstAStep()
    {
        DirectProblem large = Ball(1024, 1024);
        double[] t = Clock.Medians(
            7,
            StepBenchmarks.Newton(Workloads.Ball(Workloads.Cube(1024, 1024))),
            Solve(large),
            Solve(Ball(512, 512)),
            Solve(Ball(256, 256)),
            () => large.Solve(Time, threads: 2)
        );
        yield return new Row(
            "The direct solution against one gradient-flow step, 1024²",
            $"{t[1] / t[0]:F2}×",
            $"{t[1]:G3} against {t[0]:G3} s"
        );
        yield return new Row(
            "Direct: time for 4× the cells, 256² to 512² to 1024²",
            $"{t[2] / t[3]:F1}×, {t[1] / t[2]:F1}×",
            $"{t[3]:G3}, {t[2]:G3} and {t[1]:G3} s"
        );
        yield return new Row(
            "Direct: two threads against one, 1024²",
            $"{t[1] / t[4]:F2}×",
            $"{t[4]:G3} against {t[1]:G3} s"
        );
    }

    public static IEnumerable<Row> Largest()
    {
        double[] t = Clock.Medians(5, Solve(Ball(1024, 1024)), Solve(Ball(2048, 2048)));
        yield return new Row(
            "Direct: time for 4× the cells, 1024² to 2048²",
            $"{t[1] / t[0]:F1}×",
            $"{t[0]:G3} and {t[1]:G3} s"
        );
    }

    /// <summary>All that a solve allocates, which is more than it holds at any moment.</summary>
    public static IEnumerable<Row> Memory()
    {
        foreach (
            int[] cells in (int[][])
                [
                    [1024, 1024],
                    [128, 128, 128],
                ]
        )
        {
            DirectProblem problem = Ball(cells);
            long before = GC.GetTotalAllocatedBytes(precise: true);
            double seconds = Clock.Once(Solve(problem));
            long bytes = GC.GetTotalAllocatedBytes(precise: true) - before;
            yield return new Row(
                $"Direct: memory allocated, {string.Join(" × ", cells)}",
                $"{bytes / Workloads.Cube(cells).CellCount} bytes a cell",
                $"{seconds:G3} s"
            );
        }
    }

    /// <summary>With the steps chosen for a tolerance of 1e-4. The memory is all that two steps allocate.</summary>
    public static IEnumerable<Row> AnyModel()
    {
        foreach (string law in (string[])["line", "cubic", "nutrient"])
        {
            foreach (int cells in (int[])[64, 128, 256])
            {
                var flow = new ModelFlow(ModelWorkloads.Laws[law], ModelWorkloads.Ball(2, cells));
                int steps = 0;
                double seconds = Clock.Medians(1, () => steps = flow.Within(0.25, 1e-4).Steps)[0];
                long before = GC.GetTotalAllocatedBytes(precise: true);
                flow.InSteps(0.25, 2);
                long bytes = (GC.GetTotalAllocatedBytes(precise: true) - before) / (cells * cells);
                yield return new Row(
                    $"Any model: {law}, {cells}²",
                    $"{seconds:G2} s",
                    $"{steps} steps, {bytes} bytes a cell"
                );
            }
        }
    }

    public static IEnumerable<Row> HardCases()
    {
        DirectProblem[] problems = [.. Hard.Select(hard => hard.Create(512))];
        double[] t = Clock.Medians(5, [.. problems.Select(Solve)]);
        foreach ((int k, DirectProblem problem) in problems.Index())
        {
            DirectSolution solution = problem.Solve(Time);
            yield return new Row(
                $"Direct, 512²: {Hard[k].Name}",
                $"{t[k] / t[0]:F1}× the disc",
                $"{t[k]:G3} s, {solution.Iterations} active sets, {solution.LinearIterations} cycles"
            );
        }
    }

    /// <summary>The paper's disc by both schemes, on ever finer grids. It also draws the plot of the manual.</summary>
    public static IEnumerable<Row> AccuracyAgainstTime()
    {
        Outcome[] flow = [.. Enumerable.Range(5, 5).Select(power => ByGradientFlow(1 << power))];
        Outcome[] direct = [.. Enumerable.Range(5, 6).Select(power => ByDirectSolution(1 << power))];
        Series Curve(string label, Outcome[] outcomes, Func<Outcome, double> error) =>
            new(
                label,
                [.. outcomes.Select(one => one.Seconds)],
                [.. outcomes.Select(error)],
                SeriesStyle.LineAndMarkers
            );
        var plot = new LinePlot(
            "Accuracy against time",
            "The relative errors of the paper's disc against the time on one core, for grids from 32² up.",
            new Axis("seconds", Log: true),
            new Axis("relative error", Log: true),
            [
                Curve("gradient flow: pressure", flow, one => one.Pressure),
                Curve("gradient flow: radius", flow, one => one.Radius),
                Curve("direct: pressure", direct, one => one.Pressure),
                Curve("direct: radius", direct, one => one.Radius),
            ]
        );
        Directory.CreateDirectory(Path.GetDirectoryName(PlotPath)!);
        File.WriteAllText(PlotPath, Svg.Standalone(plot));
        return flow.Concat(direct)
            .Select(one => new Row(
                one.Name,
                $"radius {one.Radius:0.0e0}, pressure {one.Pressure:0.0e0}",
                $"{one.Seconds:G3} s"
            ));
    }

    private static Action Solve(DirectProblem problem) => () => problem.Solve(Time);

    private static Outcome ByGradientFlow(int n)
    {
        Grid grid = Workloads.Cube(n, n);
        int steps = n / 32;
        var scenario = new Scenario
        {
            Grid = grid,
            Initial = [Centred(grid)],
            Tau = Time / steps,
            Steps = steps,
            Debias = true,
        };
        var flow = Flow.Of(scenario);
        return Measure($"The gradient flow, {n}²", grid, () =>
        {
            FlowState end = flow.End(new EngineStepper(scenario.CreateEngine(threads: 1)), CancellationToken.None);
            return (end.Density, end.Pressure);
        });
    }

    private static Outcome ByDirectSolution(int n)
    {
        DirectProblem problem = Ball(n, n);
        return Measure($"The direct solution, {n}²", Workloads.Cube(n, n), () =>
        {
            DirectSolution end = problem.Solve(Time);
            return (end.Density, end.Pressure);
        });
    }

    private static Outcome Measure(
        string name,
        Grid grid,
        Func<(ImmutableArray<double> Density, ImmutableArray<double> Pressure)> solve
    )
    {
        (ImmutableArray<double> Density, ImmutableArray<double> Pressure) end = default;
        void Run() => end = solve();
        double seconds = grid.Cells[0] <= 128 ? Clock.Medians(5, Run)[0] : Clock.Once(Run);
        BesselBall exact = new BesselBall(2, 1, Radius).After(Time);
        ImmutableArray<double> pressure = grid.Sample(x => exact.PressureAt(double.Hypot(x[0] - 0.5, x[1] - 0.5)));
        double radius = Math.Sqrt(grid.Mass(end.Density.AsSpan()) / Math.PI);
        double worst = Math.Abs(Verification.Studies.Fields.WorstDifference(end.Pressure, pressure));
        return new Outcome(name, seconds, Math.Abs((radius / exact.Radius) - 1), worst / exact.PressureAt(0));
    }

    private sealed record Outcome(string Name, double Seconds, double Radius, double Pressure);
}
