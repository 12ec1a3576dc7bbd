using HeleShaw.Results;
using HeleShaw.Scenarios.Output;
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
}
