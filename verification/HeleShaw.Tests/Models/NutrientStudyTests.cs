using HeleShaw.References.Flows;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;
using HeleShaw.Tests.Properties;

namespace HeleShaw.Tests.Models;

/// <summary>The studies that the built-in solver cannot take, on a solver that is the reference on the cells asked.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class NutrientStudyTests
{
    private static IEnumerable<string> Ids =>
        Rig.Suite.Studies(Profile.Full).Where(study => study.NeedsOwnModel).Select(study => study.Info.Id);

    [TestCaseSource(nameof(Ids))]
    public void ItPassesARightSolverAndFailsAWrongUptake(string id)
    {
        var study = Rig.Suite.Studies(Profile.Full).Single(each => each.Info.Id == id);

        Rig.AssertPasses(Rig.Run(study, new CoarseReference(uptake: 25)));
        Assert.That(Rig.Run(study, new CoarseReference(uptake: 50)).Status, Is.EqualTo(CheckStatus.Fail));
    }

    private sealed class CoarseReference(int uptake) : IFlowSolver
    {
        public SolverInfo Info { get; } = new("coarse", SolverScheme.Other, [1, 2, 3], 4096) { Model = Model(25) };

        public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken)
        {
            Grid grid = flow.First.Domain.Grid;
            var equations = ModelReader.OfSolver(JsonInput.Parse(Model(uptake), "model")).Equations;
            var start = new FlowStart(grid.Cells, grid.Size, flow.First.Density)
            {
                Obstacles = flow.First.Domain.Obstacles,
            };
            FlowEnd end = new ModelFlow(equations, start).InSteps(flow.Steps * flow.First.Parameters.Tau, flow.Steps);
            return new StepOutput(end.Density, end.Pressure);
        }

        private static string Model(int uptake) =>
            $$"""
                { "growth": "4 * c - p", "nutrient": { "diffusion": 1, "reaction": "9 * (1 - c) - {{uptake}} * rho * c", "steady": true } }
                """;
    }
}
