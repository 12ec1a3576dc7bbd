using HeleShaw.Results.Verdicts;
using HeleShaw.Scenarios.Models;
using HeleShaw.Verification.Studies.Posing;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>Tests whether a failed run ends where the true flow would without one branch of the solver's own laws.</summary>
internal static class MissingBranch
{
    // The share of the error that may be left in the cells, where the run's own error is larger than in smooth modes.
    private const double MostLeftInCells = 0.5;

    /// <summary>One for each branch whose lack accounts for the finest run's error in the density.</summary>
    public static IEnumerable<Symptom> Symptoms(
        Truth truth,
        ComputedRun finest,
        SolverInfo solver,
        CancellationToken cancellation
    )
    {
        if (
            solver.Declared is not { } model
            || truth.Quantities.FirstOrDefault(one => one.Name == Names.Shape) is not { } shape
        )
        {
            yield break;
        }

        EndState end = truth.Flatten(finest.OffObstacles);
        double[] InCells(EndState one, EndState other) =>
            [.. one.On(end.Grid).Density.Zip(other.On(end.Grid).Density, (a, b) => a - b)];
        double[] cells = InCells(end, truth.End);
        double[] modes = shape.Error(end);
        foreach (Branch branch in BranchFlows.Of(model, cancellation).Possible.DistinctBy(branch => branch.Name))
        {
            if (
                Without(branch, truth, cancellation) is { } flow
                && modes.Minus(shape.Error(flow.End).Minus(shape.Error(flow.Unchanged))).Size()
                    < LikelyCause.MostLeft * modes.Size()
                && cells.Minus(InCells(flow.End, flow.Unchanged)).Sum(Math.Abs) < MostLeftInCells * cells.Sum(Math.Abs)
            )
            {
                yield return new Symptom(SymptomKind.MissingBranch, branch.Name, 1);
            }
        }
    }

    private static NudgedFlow? Without(Branch branch, Truth truth, CancellationToken cancellation)
    {
        try
        {
            var equations = branch.Replacing(truth.Flow.Model.Equations, branch.Without);
            return truth.Flow.Sensitivity(cancellation).To($"without {branch.Name}", equations, cancellation);
        }
        catch (Exception error) when (error is InputException or ConvergenceException)
        {
            return null;
        }
    }
}
