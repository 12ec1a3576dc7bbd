using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Verification.Properties.Statements;

internal sealed class ClosedWall : StepProperty
{
    public override CheckInfo Info { get; } =
        new(
            "property/closed-wall",
            "No mass behind a solid wall",
            "Under solid walls, the cells that a closed wall parts from the tumour hold exactly no mass after a step.",
            "Beyond the paper, whose Euclidean cost (Section 1.2) lets mass jump thin walls"
        );

    public override string NonTrivialIf => "the tumour is under pressure, and there is room behind the wall";

    public override ICases<StepCase> CasesFor(IStepSolver solver) => WalledSteps.Instance;

    public override Observation Examine(StepCase item, CheckContext context)
    {
        var step = Step.Solve(item.Problem, context);
        var domain = item.Problem.Domain;
        var reached = Reached(item.Problem);

        // Shrinking may make the wall permeable, and then nothing is behind it.
        bool IsBehind(int cell) => domain.Walls == Walls.Solid && !domain.Obstacles[cell] && !reached.Contains(cell);
        return new(
            step.HasPressure && Enumerable.Range(0, domain.Grid.CellCount).Any(IsBehind),
            new Bound(
                "ν = 0 behind the wall",
                step.Largest(cell => IsBehind(cell) ? Math.Abs(step.Density[cell]) : 0),
                0,
                "No slack."
            )
        );
    }

    /// <summary>The cells that the tumour can reach through the faces of open cells.</summary>
    private static HashSet<int> Reached(StepProblem problem)
    {
        int[][] cells = Lattice.Indices(problem.Domain.Grid);
        HashSet<int> reached = [.. Enumerable.Range(0, cells.Length).Where(cell => problem.Density[cell] > 0)];
        var waiting = new Queue<int>(reached);
        while (waiting.TryDequeue(out int from))
        {
            for (int to = 0; to < cells.Length; to++)
            {
                if (
                    Lattice.SquaredDistance(cells[from], cells[to]) == 1
                    && !problem.Domain.Obstacles[to]
                    && reached.Add(to)
                )
                {
                    waiting.Enqueue(to);
                }
            }
        }

        return reached;
    }
}
