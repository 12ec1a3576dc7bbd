using HeleShaw.References.Flows;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;
using static HeleShaw.Verification.Studies.Fields;

namespace HeleShaw.Tests.Verdicts;

/// <summary>Shows that the solvers whose alarms count as false are right, by a route that has no verdict in it.</summary>
internal sealed class SchemeTests
{
    private static IEnumerable<string> Methods => DeclaredSolvers.Methods.Select(method => method.Name);

    [Test]
    public void EachMethodConvergesToTheReference([ValueSource(nameof(Methods))] string method, [Values(1, 2)] int axes)
    {
        const double Time = 0.2;
        var info = new SolverInfo(method, SolverScheme.Other, [axes], 1 << 20);
        IFlowSolver solver = DeclaredSolvers.Methods.Single(one => one.Name == method).Make(info, DeclaredSolvers.Fed);
        var equations = ModelReader.OfSolver(JsonInput.Parse(DeclaredSolvers.Fed, "model")).Equations;
        double Error(int cells)
        {
            var grid = new Grid([.. Enumerable.Repeat(cells, axes)], [.. Enumerable.Repeat(2.0, axes)]);
            ImmutableArray<double> start =
            [
                .. new BallShape([.. Enumerable.Repeat(0.9, axes)], 0.3).CellAverages(grid),
            ];
            var first = new StepProblem(new Domain(grid), start.AsSpan(), new StepParameters(1, Time / cells, 1e-3));
            StepOutput end = solver.Solve(new FlowProblem(first, cells), default);
            FlowEnd truth = new ModelFlow(equations, new FlowStart(grid.Cells, grid.Size, start)).Within(Time, 1e-4);
            return RelativeDistance(end.Density, truth.Density) + RelativeDistance(end.Nutrient, truth.Nutrient);
        }

        // Four times the cells must halve the distance, as at order ½. An error that lasts would leave it alone.
        int coarse = axes == 1 ? 128 : 16;
        Assert.That(Error(4 * coarse), Is.LessThan(Error(coarse) / 2));
    }
}
