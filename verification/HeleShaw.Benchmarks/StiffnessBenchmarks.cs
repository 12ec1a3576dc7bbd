namespace HeleShaw.Benchmarks;

/// <summary>Steps under p = ρᵐ, on one thread.</summary>
internal static class StiffnessBenchmarks
{
    private static readonly double[] Stiffnesses = [2, 40, 1000];

    public static IEnumerable<Row> AgainstHard()
    {
        StepProblem hard = Workloads.Ball(Workloads.Cube(256, 256));
        IEnumerable<StepProblem> soft = Stiffnesses.Select(m => new StepProblem(
            hard.Domain,
            hard.Density.AsSpan(),
            hard.Parameters with
            {
                Stiffness = m,
            }
        ));
        double[] t = Clock.Medians(7, [.. soft.Prepend(hard).Select(problem => StepBenchmarks.Newton(problem))]);
        return Stiffnesses.Select(
            (m, k) =>
                new Row(
                    $"A step with m = {m} over the hard one, 256²",
                    $"{t[k + 1] / t[0]:F1}×",
                    $"{t[k + 1] * 1e3:G3} against {t[0] * 1e3:G3} ms"
                )
        );
    }
}
