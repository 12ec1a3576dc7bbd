using System.Text.Json;
using HeleShaw.Fields.NumPy;
using HeleShaw.Scenarios.Output;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Runs;

namespace HeleShaw.Tests.Batch;

/// <summary>A folder of problems, exported and verified in this process.</summary>
internal sealed class Export : IDisposable
{
    private readonly TempFolder temp = new();

    public Export(RunPlan plan, ImmutableArray<int>? dimensions = null, int? maxCells = null) =>
        Again(plan, dimensions, maxCells);

    /// <summary>Exports the problems for this solver, and lets it answer them.</summary>
    public Export(RunPlan plan, IStepSolver solver)
    {
        SolverInfo info = solver.Info;
        temp.Write(
            SolverFile.Name,
            JsonSerializer.Serialize(
                new
                {
                    name = info.Name,
                    scheme = "other",
                    order = info.Order,
                    dimensions = info.Dimensions,
                    maxCells = info.MaxCells,
                }
            )
        );
        Again(plan);
        var problems = FlowScope.Studies(plan).SelectMany(study => FlowSurvey.Of(study, info, default));
        problems.DistinctBy(problem => problem.Key).ToList().ForEach(problem => Answer(problem, solver));
    }

    public string Root => temp.Path;

    public RunPlan Plan { get; private set; } = null!;

    /// <summary>The paths of the listed folders.</summary>
    public string[] Folders =>
        [.. File.ReadAllLines(temp.PathOf(ProblemExport.List)).Select(name => temp.PathOf(name))];

    public List<string> Warnings { get; } = [];

    public static RunPlan BuiltIn(Profile profile) => new(Rig.Suite, profile) { OutsideSolver = true };

    public void Again(RunPlan plan, ImmutableArray<int>? dimensions = null, int? maxCells = null)
    {
        Plan = plan;
        using var folder = OutputFolder.Open(Root, Warnings.Add);
        SolverInfo solver = SolverFile.Prepare(folder, dimensions, maxCells).Info;
        new ProblemExport(folder, Warnings.Add).Write(FlowScope.Studies(plan), solver, default);
    }

    public RunResult Verify() =>
        new Verifier(Plan) { Solver = new AnswerFolder(Root), Threads = 1 }.Run(Plan.Select(), default);

    public void Dispose() => temp.Dispose();

    private void Answer(Problem problem, IStepSolver solver)
    {
        string folder = Folders.Single(name => name.EndsWith(problem.Key, StringComparison.Ordinal));
        StepOutput end;
        try
        {
            end = new TamperedFlows(solver, (flow, solve) => solve(flow)).Solve(problem.Flow, default);
        }
        catch (NotSupportedException declined)
        {
            File.WriteAllText(Path.Combine(folder, AnswerFiles.Declined), declined.Message);
            return;
        }

        Grid grid = problem.Flow.First.Domain.Grid;
        foreach (
            var (name, field) in new[] { ("density", end.Density), ("pressure", end.Pressure), ("start", end.Start) }
        )
        {
            if (!field.IsEmpty)
            {
                using FileStream file = File.Create(Path.Combine(folder, $"{name}.npy"));
                Npy.Write(file, [.. grid.Cells], [.. field]);
            }
        }
    }
}
