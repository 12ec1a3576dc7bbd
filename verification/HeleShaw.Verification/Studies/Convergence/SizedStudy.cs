using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Exact;

namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>A convergence study on the finest grid that the solver takes, up to the scenario's own.</summary>
internal sealed class SizedStudy : ICheck
{
    // With fewer cells across its radius a shape has no interior to hold a pressure.
    private const double FewestCellsInRadius = 2.5;

    private readonly Scenario scenario;
    private readonly ExactProblem problem;
    private readonly Refinement times;

    public SizedStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "exact", "steps");
        scenario = entry.Scenario();
        if (scenario.Epsilon is not null || scenario.Grid.Cells.Distinct().Count() > 1)
        {
            throw json.Required("scenario")
                .Error(
                    "this study picks its own grid, so give the same cells on every axis, and leave \"epsilon\" out."
                );
        }

        times = Refinement.InTime(json, scenario);
        problem = ExactProblem.Read(scenario, json);
        Info = entry.Info(
            $"Convergence in {scenario.Grid.Dimension}-D, sized to the solver",
            $"On the finest grid that it takes, the solver converges to the {problem.Name}. An entropic solver "
                + "must show the scheme's own time error; any other must have errors that keep falling as τ and h "
                + "shrink together.",
            "Section 4.2"
        );
    }

    public CheckInfo Info { get; }

    public double Cost => times.Cost;

    public Findings Run(CheckContext context)
    {
        SolverInfo solver = context.Solver.Info;
        int fewest = (int)Math.Ceiling(FewestCellsInRadius * scenario.Grid.Size[0] / problem.Likeness.Radius);
        SolverFlows.RequireSupport(context.Solver, scenario.OnCells(fewest));
        int most = Math.Min(
            scenario.Grid.Cells[0],
            (int)(Math.Pow(solver.MaxCells ?? int.MaxValue, 1.0 / scenario.Grid.Dimension) + 1e-9)
        );

        // The scenario's own steps are the finest for a solver without ε, whose error must vanish and does not grow as
        // 1/τ.
        IEnumerable<Scenario> runs =
            solver.Scheme == SolverScheme.Entropic
                ? times.Select(run => run.OnCells(most))
                : from halvings in Enumerable.Range(0, 5).Reverse()
                where halvings == 0 || (most >> halvings >= fewest && scenario.Steps >> halvings >= times[0].Steps)
                select scenario.InSteps(scenario.Steps >> halvings).OnCells(most >> halvings);
        return new ExactRefinement(problem, new(runs, Resolution.TimeStep)) { OrderIsOptional = true }.Run(context);
    }
}
