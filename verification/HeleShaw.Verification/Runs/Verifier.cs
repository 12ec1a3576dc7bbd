using System.Diagnostics;
using HeleShaw.Results.Storage;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Snapshots;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Studies.Posing;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Verification.Runs;

/// <summary>Runs a selection of checks against a solver, and gives the graded results.</summary>
internal sealed class Verifier(RunPlan plan)
{
    /// <summary>The solver under verification; null for the built-in one.</summary>
    public IStepSolver? Solver { get; init; }

    /// <summary>The command that started <see cref="Solver"/>, for the record.</summary>
    public string? SolverCommand { get; init; }

    /// <summary>The most threads to use. Results are the same for any number.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Called as each check ends, by one thread at a time.</summary>
    public Action<ICheck, CheckResult>? Finished { get; init; }

    public static IStepSolver BuiltIn(int threads) =>
        new BuiltInSolver(new NewtonEngine(new SolverOptions { Threads = threads }));

    /// <summary>Takes a small step for nothing, so that the first checks need not wait for the compiler.</summary>
    public static void Rehearse()
    {
        var grid = new Grid([12, 12], [1, 1]);
        double[] half = [.. Enumerable.Range(0, grid.CellCount).Select(cell => cell < grid.CellCount / 2 ? 1.0 : 0)];
        BuiltIn(threads: 1).Solve(new StepProblem(new Domain(grid), half, new StepParameters(1, 0.1, 0.01)), default);
    }

    /// <summary>Cancellation does not throw: it gives an incomplete run, with the checks that had finished.</summary>
    public RunResult Run(Selection selection, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        int workers = Scheduler.Workers(selection.Checks, Threads);
        var solver = Solver ?? BuiltIn(Threads / workers);
        var provenance = Origin.Of(plan, solver.Info.Name, SolverCommand, Threads) with
        {
            Declared = Solver is null ? null : Declared(Solver.Info),
            Answers = (Solver as AnswerFolder)?.Root,
        };
        var context = new CheckContext(solver, plan.Seed)
        {
            GoldenDirectory = plan.GoldenDirectory ?? GoldenFiles.FindInCheckout(),
            Output = plan.Output,
            SolverCommand = SolverCommand,
            Cancellation = cancellation,
        };
        ICheck[] checks = [.. selection.Checks.Select(check => FlowScope.Fit(check, plan, solver))];
        var results = Scheduler.Run(checks, context, workers, Finished);
        return Grading.Grade(
            new RunResult
            {
                Verdict = Verdict.Fail,
                Summary = "",
                Complete = results.Count == selection.Checks.Count,
                Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds,
                Provenance = provenance,
                Checks = results,
                AllShardsChecks = selection.AllShardsChecks,
                Claims = PaperClaims.Evaluate(results),
            }
        );
    }

    private static Declaration Declared(SolverInfo info)
    {
        var claims = new Declaration(
            info.Scheme.Word(),
            info.Dimensions,
            info.Order,
            info.ModelError,
            info.MaxCells,
            info.Stiffness
        );
        if (info.Declared is not { } model)
        {
            return claims;
        }

        // An interrupted run still records its solver, and these trials are brief.
        var branches = BranchFlows.Of(model, CancellationToken.None);
        return claims with
        {
            Model = [.. model.Describe()],
            Features = OwnUnits.Features(model, branches.Any),
            Unreached = branches.Unreached is [] ? null : branches.Unreached,
            Warnings = model.Warnings is [] ? null : model.Warnings,
        };
    }
}
