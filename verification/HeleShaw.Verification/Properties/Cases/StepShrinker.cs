using System.Globalization;

namespace HeleShaw.Verification.Properties.Cases;

/// <summary>
/// Simpler versions of a step: fewer cells first, then fewer features, rounder numbers and less mass.
/// </summary>
internal static class StepShrinker
{
    public static IEnumerable<StepProblem> All(StepProblem problem) =>
        Slices(problem)
            .Concat(Crops(problem))
            .Concat(FewerOptions(problem))
            .Concat(UnitLambda(problem))
            .Concat(RounderParameters(problem))
            .Concat(PlainerDensities(problem));

    public static IEnumerable<StepProblem> Slices(StepProblem problem)
    {
        var grid = problem.Domain.Grid;
        return Enumerable
            .Range(0, grid.Dimension > 1 ? grid.Dimension : 0)
            .Select(axis => CellMap.Slice(grid, axis).Apply(problem));
    }

    /// <summary>The two halves along each axis, the longest axis first.</summary>
    public static IEnumerable<StepProblem> Halves(StepProblem problem) =>
        from axis in problem.Domain.Grid.Cells.Index()
        where axis.Item > 1
        orderby axis.Item descending
        from start in new[] { 0, axis.Item - (axis.Item / 2) }
        select CellMap.Crop(problem.Domain.Grid, axis.Index, start, axis.Item / 2).Apply(problem);

    public static IEnumerable<StepProblem> UnitLambda(StepProblem problem) =>
        problem.Parameters.Lambda == 1
            ? []
            : [problem.With(lambda: 1, tau: problem.Parameters.Tau * problem.Parameters.Lambda)];

    /// <summary>The problem without debiasing, without solid walls, and without obstacles, where it has them.</summary>
    public static IEnumerable<StepProblem> FewerOptions(StepProblem problem)
    {
        if (problem.Parameters.Debias)
        {
            yield return problem.With(debias: false);
        }

        if (problem.Domain.Walls == Walls.Solid)
        {
            yield return problem.WithPermeableWalls();
        }

        if (problem.Domain.HasObstacles)
        {
            yield return problem.WithoutObstacles();
        }
    }

    private static IEnumerable<StepProblem> Crops(StepProblem problem) =>
        from axis in Enumerable.Range(0, problem.Domain.Grid.Dimension)
        let count = problem.Domain.Grid.Cells[axis]
        from kept in new[] { count / 2, count * 3 / 4, count - 1 }.Distinct()
        where kept > 0
        from start in new[] { 0, count - kept }
        select CellMap.Crop(problem.Domain.Grid, axis, start, kept).Apply(problem);

    private static IEnumerable<StepProblem> RounderParameters(StepProblem problem)
    {
        var parameters = problem.Parameters;
        double tau = OneDigit(parameters.Tau);
        if (tau != parameters.Tau && 2 * tau * parameters.Lambda <= 0.95)
        {
            yield return problem.With(tau: tau);
        }

        if (OneDigit(parameters.Epsilon) != parameters.Epsilon)
        {
            yield return problem.With(epsilon: OneDigit(parameters.Epsilon));
        }
    }

    private static IEnumerable<StepProblem> PlainerDensities(StepProblem problem)
    {
        StepProblem[] rounded =
        [
            problem.WithDensity((value, _) => Math.Round(value)),
            problem.WithDensity((value, _) => OneDigit(value)),
        ];
        var emptied = Enumerable
            .Range(0, problem.Density.Length)
            .Select(gone => problem.WithDensity((value, cell) => cell == gone ? 0 : value));
        return rounded.Concat(emptied).Where(candidate => !candidate.Density.SequenceEqual(problem.Density));
    }

    private static double OneDigit(double value) =>
        double.Parse(value.ToString("E0", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
