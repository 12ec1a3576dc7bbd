using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Properties;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Properties;

/// <summary>Solvers and shortcuts for the tests of properties, snapshots and faults.</summary>
internal static class Rig
{
    public static IStepSolver Sound { get; } = new BuiltInSolver(new NewtonEngine(new SolverOptions { Threads = 1 }));

    /// <summary>Read once, so that its studies compute their truths once.</summary>
    public static Suite Suite { get; } = Suite.Load(null);

    public static ICheck Study(string name) =>
        Suite.Studies(Profile.Deep).Single(one => one.Info.Id == $"study/{name}");

    public static CheckResult Run(ICheck check, IStepSolver solver) =>
        CheckRunner.Run(check, new CheckContext(solver, 1));

    public static IStepSolver Faulty(string fault) => PlantedFaults.Named(fault).Plant(Sound);

    public static IProperty Named(string name) =>
        PropertyCatalogue.All.Single(property => property.Info.Id == $"property/{name}");

    public static CheckResult Run(string property, IStepSolver solver, int cases = 12, ulong seed = 1) =>
        CheckRunner.Run(Named(property).Check(cases), new CheckContext(solver, seed));

    public static void AssertPasses(CheckResult result) =>
        Assert.That(result.Status, Is.EqualTo(CheckStatus.Pass), $"{result.Id}: {result.Message}");

    /// <summary>A solver as a user would supply it: steps only, with none of the capabilities.</summary>
    public static IStepSolver Users(
        Func<StepProblem, StepOutput> solve,
        SolverScheme scheme = SolverScheme.Entropic,
        int[]? dimensions = null,
        int? maxCells = null
    ) => new UsersSolver(new("a user's", scheme, [.. dimensions ?? [1, 2, 3]], maxCells), solve);

    public static StepOutput Solve(this IStepSolver solver, StepProblem problem) =>
        solver.Solve(problem, CancellationToken.None);

    /// <summary>A whole flow, one step at a time, as a user's program would take it.</summary>
    public static StepOutput TakeSteps(this IStepSolver solver, StepProblem first, int steps)
    {
        var state = new StepOutput(first.Density, []);
        for (int step = 0; step < steps; step++)
        {
            state = solver.Solve(new StepProblem(first.Parameters, first.Domain, state.Density));
        }

        return state;
    }

    private sealed record UsersSolver(SolverInfo Info, Func<StepProblem, StepOutput> Answer) : IStepSolver
    {
        public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken) =>
            Info.Accepts(problem.Domain.Grid)
                ? Answer(problem)
                : throw new InvalidOperationException("The grid does not fit this solver.");
    }
}
