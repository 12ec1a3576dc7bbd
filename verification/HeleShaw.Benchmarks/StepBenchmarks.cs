using HeleShaw.Solver.Machine;
using static HeleShaw.Benchmarks.Workloads;

namespace HeleShaw.Benchmarks;

/// <summary>Whole steps, on one thread unless a measure is about threads.</summary>
internal static class StepBenchmarks
{
    private static readonly SolverOptions OneThread = new() { Threads = 1 };

    public static IEnumerable<Row> AgainstScaling()
    {
        (string Name, StepProblem Problem)[] steps =
        [
            ("256², ε = 2e-5, τ = 0.025", Ball(Cube(256, 256), 0.025, 2e-5 * 256 * 256)),
            ("N = 1024, ε = 1e-6, τ = 0.0125", Ball(Cube(1024), 0.0125, 1e-6 * 1024 * 1024)),
        ];
        foreach ((string name, StepProblem problem) in steps)
        {
            double newton = Clock.Medians(15, Newton(problem))[0];
            StepResult? slow = null;
            double scaling = Clock.Once(() => slow = new ScalingEngine(OneThread).Solve(problem));
            double apart = slow!
                .Density.Zip(new NewtonEngine().Solve(problem).Density, (a, b) => Math.Abs(a - b))
                .Max();
            yield return new Row(
                $"`newton` against `scaling`, {name}",
                $"{scaling / newton:F0}×",
                $"{newton * 1e3:G3} ms against {scaling:G3} s and {slow.Iterations} sweeps; densities {apart:0e0} apart"
            );
        }
    }

    public static IEnumerable<Row> Growth()
    {
        StepProblem[] balls = [Ball(Cube(256, 256)), Ball(Cube(512, 512)), Ball(Cube(1024, 1024))];
        double[] t = Clock.Medians(5, [.. balls.Select(ball => Newton(ball))]);
        int[] steps = [.. balls.Select(ball => new NewtonEngine().Solve(ball).Iterations)];
        yield return new Row(
            "Time for 4× the cells, 256² to 512² to 1024²",
            $"{t[1] / t[0]:F1}×, {t[2] / t[1]:F1}×",
            $"{t[0]:G3}, {t[1]:G3} and {t[2]:G3} s"
        );
        yield return new Row(
            "The same for each Newton step",
            $"{t[1] / steps[1] / (t[0] / steps[0]):F1}×, {t[2] / steps[2] / (t[1] / steps[1]):F1}×",
            $"{steps[0]}, {steps[1]} and {steps[2]} of them"
        );
    }

    public static IEnumerable<Row> SmallEpsilon()
    {
        double[] t = Clock.Medians(21, Newton(Ball(Cube(256, 256), width: 1.0 / 3)), Newton(Ball(Cube(256, 256))));
        yield return new Row(
            "Time for ε = h²/3 over ε = 1.3h², 256²",
            $"{t[0] / t[1]:F2}×",
            $"{t[0] * 1e3:G3} against {t[1] * 1e3:G3} ms"
        );
    }

    public static IEnumerable<Row> Threads()
    {
        StepProblem problem = Ball(Cube(512, 512));
        double[] t = Clock.Medians(15, Newton(problem), Newton(problem, new SolverOptions { Threads = 2 }));
        yield return new Row(
            "Two threads against one, 512²",
            $"{t[0] / t[1]:F2}×",
            $"{t[1] * 1e3:G3} against {t[0] * 1e3:G3} ms"
        );
    }

    public static IEnumerable<Row> HardCases()
    {
        double? ball = null;
        foreach ((string name, Func<StepProblem> create) in Hard)
        {
            StepProblem problem = create();
            StepResult step = new NewtonEngine(OneThread).Solve(problem);
            double time = Clock.Medians(5, Newton(problem))[0];
            int linear = step
                .History.Where(record => record.CellCount == problem.Density.Length)
                .Sum(record => record.LinearIterations);
            yield return new Row(
                name,
                $"{time / (ball ??= time):F1}× the ball",
                $"{time * 1e3:G3} ms, {step.Iterations} Newton steps, {linear} CG iterations"
            );
        }
    }

    public static Action Newton(StepProblem problem, InstructionSet instructions) =>
        Newton(problem, OneThread with { Instructions = instructions });

    public static Action Newton(StepProblem problem, SolverOptions? options = null) =>
        () => new NewtonEngine(options ?? OneThread).Solve(problem);
}
