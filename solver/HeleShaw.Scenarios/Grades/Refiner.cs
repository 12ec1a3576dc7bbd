using HeleShaw.Scenarios.Flows;

namespace HeleShaw.Scenarios.Grades;

/// <summary>
/// Grades against finer and finer references, until their own error is small beside the error found or the budget ends.
/// </summary>
internal static class Refiner
{
    /// <summary>For all references together, in the seconds of <see cref="TruthCost"/>.</summary>
    public const double Budget = 30;

    // What the first reference may take: to be refined twice, and to be refined more.
    private const double SecondsForTwice = 10;
    private const double SecondsForMore = 1;

    /// <param name="submission">What to grade.</param>
    /// <param name="budget">As <see cref="Budget"/>.</param>
    /// <param name="threads">Does not change the result.</param>
    /// <param name="progress">Told of each reference after the first, before it is solved.</param>
    /// <param name="cancellationToken">Stops the solves.</param>
    public static Grade Measure(
        Submission submission,
        double budget,
        int threads,
        Action<string> progress,
        CancellationToken cancellationToken
    )
    {
        Scenario scenario = submission.Scenario;
        int first = Math.Max(
            TruthCost.RefinementWithin(scenario, scenario.FinalTime, SecondsForMore),
            Math.Min(2, TruthCost.RefinementWithin(scenario, scenario.FinalTime, SecondsForTwice))
        );
        Grade grade = submission.Measure(first, threads, cancellationToken);
        for (double spent = TruthCost.Of(grade.Truth); grade.NeedsFinerGrid; spent += TruthCost.Of(grade.Truth))
        {
            int next = 2 * grade.Truth.Refinement;
            if (!grade.Truth.CanBeRefined || spent + TruthCost.OfNext(grade.Truth) > budget)
            {
                break;
            }

            string cells = string.Join(" × ", scenario.Grid.Cells.Select(n => n * next));
            string why = grade.Unsettled.FirstOrDefault() is { } error
                ? Invariant(
                    $"The error in the {error.Name} is {error.Error:0.0e+0} ± {error.ReferenceError:0.0e+0} so far."
                )
                : "The reference does not resolve the scenario yet.";
            progress($"{why} Solving the reference on {cells} cells.");
            try
            {
                grade = submission.Measure(next, threads, cancellationToken);
            }
            catch (ConvergenceException failure)
            {
                return grade with { Obstacle = $"On {cells} cells it failed: {failure.Message}" };
            }
        }

        return grade;
    }
}
