using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Grades;

namespace HeleShaw.Scenarios.Solving;

/// <summary>The grade that ends a run, or why it has none.</summary>
/// <param name="Grade">Null if it was not computed.</param>
/// <param name="Sentence">The errors, or the reason.</param>
internal sealed record TrueError(Grade? Grade, string Sentence)
{
    // Both limits are on predicted times. A clock would make the files of two runs differ, and a resumed run has
    // taken only a part of the time. The first leaves room to compile the direct solution within a second.
    private const double AlwaysAffordable = 0.7;
    private const double ShareOfTheFlow = 0.1;

    // The reference is refined only where that goes unnoticed, so that it never takes more memory than the flow did.
    private const double Unnoticed = 0.05;

    // Half of what a step takes on one core of the machine in docs/performance.md, because threads speed the flow up
    // more than the direct solution.
    private const double SecondsPerCellAndStep = 0.6e-6;

    /// <summary>Whether it was left out for its cost alone, so that <c>grade</c> will give it.</summary>
    public bool IsLeftToGrade { get; private init; }

    /// <summary>
    /// The refinement of the reference that a run can afford; null if none. It depends on the scenario alone.
    /// </summary>
    public static int? Refinement(Scenario scenario)
    {
        // On its own grid, the direct scheme would be compared with itself.
        int least = scenario.Scheme == TimeScheme.Direct ? 2 : 1;
        int refinement = Math.Max(least, TruthCost.RefinementWithin(scenario, scenario.FinalTime, Unnoticed));
        double flow = SecondsPerCellAndStep * scenario.Grid.CellCount * scenario.Steps;
        double budget = Math.Max(AlwaysAffordable, ShareOfTheFlow * flow);
        return TruthCost.Seconds(scenario, scenario.FinalTime, refinement) <= budget ? refinement : null;
    }

    /// <summary>Grades a flow's last state. Only a cancellation is thrown: the flow itself is solved.</summary>
    public static TrueError Of(Scenario scenario, FlowState last, int threads, CancellationToken cancellationToken)
    {
        if (Refinement(scenario) is not int refinement)
        {
            IEnumerable<string> unresolved = Unresolved
                .In(
                    new Reference(scenario.Model, last.Domain, last.Density, scenario.FinalTime)
                    {
                        Origin = scenario.Origin,
                    }
                )
                .Select(law =>
                    $" The {law.Name} may jump, bend or peak inside some cells, as at {law.Place}, and this run took it at their centres."
                );
            return new TrueError(
                null,
                "The true error would take too long to add to this run; heleshaw grade gives it."
                    + string.Concat(unresolved)
            )
            {
                IsLeftToGrade = true,
            };
        }

        try
        {
            ImmutableArray<double> pressure = scenario.Model.HasPressureToJudge ? last.Pressure : [];
            Grade grade = new Submission(scenario, last.Density, pressure) { Nutrient = last.Nutrient }.Measure(
                refinement,
                threads,
                cancellationToken
            );
            return new TrueError(grade, string.Join(" ", [grade.Sentence, .. grade.Truth.Flow.Warnings]));
        }
        catch (Exception error) when (error is ConvergenceException or OutOfMemoryException or InputException)
        {
            return new TrueError(null, $"The true error is not known: {error.Message}");
        }
    }
}
