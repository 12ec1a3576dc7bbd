using System.Numerics;
using HeleShaw.Solver.Duals;
using HeleShaw.Solver.Engines;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Machine;
using HeleShaw.Solver.Problems;
using static HeleShaw.Benchmarks.Workloads;

namespace HeleShaw.Benchmarks;

/// <summary>The inner loops, on one thread, at a solved step.</summary>
internal static unsafe class KernelBenchmarks
{
    private static readonly double Depth = Truncation.Depth(new SolverOptions().Tolerance);

    public static IEnumerable<Row> Vectors()
    {
        StepProblem problem = Ball(Cube(256, 256));
        using Solved scalar = new(problem, InstructionSet.Scalar);
        using Solved portable = new(problem, InstructionSet.Portable);
        using Solved best = new(problem, Lanes.Best);
        double[] kernel = Clock.Medians(31, scalar.Product, portable.Product, best.Product);
        double[] t = Clock.Medians(
            9,
            best.Sweep,
            StepBenchmarks.Newton(problem, InstructionSet.Scalar),
            StepBenchmarks.Newton(problem)
        );
        return
        [
            new Row(
                "Vector against scalar kernel, 256²",
                $"{kernel[0] / kernel[2]:F1}×",
                $"{kernel[0] / kernel[1]:F1}× with {Vector<byte>.Count * 8}-bit portable vectors; {t[1] / t[2]:F1}× for a whole step"
            ),
            new Row("A step's cost in sweeps, 256²", $"{t[2] / t[0]:F0}", $"a sweep takes {t[0] * 1e3:G3} ms"),
        ];
    }

    public static IEnumerable<Row> Bandwidth()
    {
        using var solved = new Solved(Ball(Cube(1024, 1024)), Lanes.Best);
        var plan = new StoredPlan(solved.Dual.Workspace, solved.Dual.Kernel.Rows, solved.Dual.Epsilon);
        solved.Dual.Evaluate(Depth, plan);

        // Far larger than any cache, and filled, so that each page is real.
        var stream = new double[1 << 27];
        Array.Fill(stream, 1);
        double[] t = Clock.Medians(9, () => plan.Multiply(solved.Dual.Level.Phi), () => Read(stream));
        double product = plan.Count * Lanes.Packet * sizeof(float) / t[0];
        double memory = 8.0 * stream.Length / t[1];
        return
        [
            new Row(
                "Hessian product at 1024², as a share of memory bandwidth",
                $"{product / memory:P0}",
                $"{product / 1e9:F1} of {memory / 1e9:F1} GB/s"
            ),
        ];
    }

    private static void Read(double[] stream)
    {
        Vector<double> even = default;
        Vector<double> odd = default;
        fixed (double* values = stream)
        {
            for (int i = 0; i < stream.Length; i += 2 * Vector<double>.Count)
            {
                even += Vector.Load(values + i);
                odd += Vector.Load(values + i + Vector<double>.Count);
            }
        }

        stream[0] = Vector.Sum(even + odd);
    }

    private sealed class Solved : IDisposable
    {
        private readonly Job job;

        public Solved(StepProblem problem, InstructionSet instructions)
        {
            var options = new SolverOptions { Threads = 1, Instructions = instructions };
            job = new Job(
                problem.Domain,
                problem.Density,
                Model.Step(problem.Domain.Grid, problem.Parameters),
                options,
                CancellationToken.None
            );
            Dual = new Ladder(job).Solve();
        }

        public Dual Dual { get; }

        public void Product() => Dual.ApplyKernel();

        public void Sweep()
        {
            Dual.Sweep();
            Dual.Evaluate(Depth);
        }

        public void Dispose()
        {
            Dual.Dispose();
            job.Dispose();
        }
    }
}
