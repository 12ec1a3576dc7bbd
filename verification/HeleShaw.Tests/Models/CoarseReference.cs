using HeleShaw.References.Flows;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;

namespace HeleShaw.Tests.Models;

/// <summary>The reference on the cells and steps asked. It declares one model, and may solve another.</summary>
internal sealed class CoarseReference(string declared, string? solved = null, int maxCells = 4096) : IFlowSolver
{
    public SolverInfo Info { get; init; } = new("coarse", SolverScheme.Other, [1, 2, 3], maxCells) { Model = declared };

    /// <summary>A factor on the side of a cell, from the numbers of cells.</summary>
    public Func<ImmutableArray<int>, double> Spacing { get; init; } = _ => 1;

    public bool HandsInNutrient { get; init; }

    public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken)
    {
        Grid grid = flow.First.Domain.Grid;
        var equations = ModelReader.OfSolver(JsonInput.Parse(solved ?? declared, "model")).Equations;
        var start = new FlowStart(grid.Cells, Units.Scaled(grid.Size, Spacing(grid.Cells)), flow.First.Density)
        {
            Obstacles = flow.First.Domain.Obstacles,
        };
        FlowEnd end = new ModelFlow(equations, start).InSteps(flow.Steps * flow.First.Parameters.Tau, flow.Steps);
        return new StepOutput(end.Density, end.Pressure) { Nutrient = HandsInNutrient ? end.Nutrient : [] };
    }
}
