using System.Text.Json;
using System.Text.Json.Nodes;
using HeleShaw.Fields.NumPy;
using HeleShaw.Results;
using HeleShaw.Scenarios.Output;
using HeleShaw.Solver;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Batch;

/// <summary>A folder of problems, exported and verified in this process.</summary>
internal sealed class Export : IDisposable
{
    private readonly TempFolder temp = new();

    public Export(RunPlan plan, ImmutableArray<int>? dimensions = null, int? maxCells = null) =>
        Again(plan, dimensions, maxCells);

    /// <summary>Exports the problems for this solver, and lets it answer them step by step.</summary>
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
        Array.ForEach(Folders, folder => Answer(folder, solver));
    }

    public string Root => temp.Path;

    public RunPlan Plan { get; private set; } = null!;

    /// <summary>The paths of the listed folders.</summary>
    public string[] Folders =>
        [.. File.ReadAllLines(temp.PathOf(ProblemExport.List)).Select(name => temp.PathOf(name))];

    public List<string> Warnings { get; } = [];

    public static RunPlan BuiltIn(Profile profile) => new(Suite.Load(null), profile) { OutsideSolver = true };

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

    private static void Answer(string folder, IStepSolver solver)
    {
        JsonNode request = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "problem.json")))!;
        T Read<T>(string key) => request[key].Deserialize<T>()!;
        var grid = new Grid(Read<int[]>("cells"), Read<double[]>("size"));
        var domain = new Domain(grid, Read<int[]?>("obstacle")?.Select(blocked => blocked == 1).ToArray());
        var parameters = new StepParameters(Read<double>("lambda"), Read<double>("tau"), Read<double>("epsilon"));
        StepOutput state = solver.TakeSteps(
            new StepProblem(domain, Read<double[]>("density"), parameters),
            Read<int>("steps")
        );

        AtomicFile.Write(Path.Combine(folder, "density.npy"), stream =>
            Npy.Write(stream, [.. grid.Cells], [.. state.Density])
        );
        AtomicFile.Write(Path.Combine(folder, "pressure.npy"), stream =>
            Npy.Write(stream, [.. grid.Cells], [.. state.Pressure])
        );
    }
}
