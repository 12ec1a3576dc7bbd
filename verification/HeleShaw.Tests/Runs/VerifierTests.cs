using HeleShaw.Cli.Terminal;
using HeleShaw.Results.Storage;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Runs;
using static HeleShaw.Tests.Runs.Sample;

namespace HeleShaw.Tests.Runs;

internal sealed class VerifierTests
{
    private static readonly RunPlan Plan = new(Rig.Suite, Profile.Quick);

    [Test]
    public void TheDearestRunsFirstAndResultsKeepTheCataloguesOrder()
    {
        List<string> finished = [];
        var verifier = new Verifier(Plan) { Threads = 1, Finished = (_, result) => finished.Add(result.Id) };

        var run = verifier.Run(new Selection([Check("a", 1), Check("b", 3), Check("c", 2)]), default);

        using var scope = Assert.EnterMultipleScope();
        Assert.That(finished, Is.EqualTo(new[] { "b", "c", "a" }));
        Assert.That(run.Checks.Select(check => check.Id), Is.EqualTo(new[] { "a", "b", "c" }));
    }

    [Test]
    public void ChecksRunSideBySide()
    {
        using var meeting = new Barrier(2);
        Findings Meet(CheckContext context) =>
            meeting.SignalAndWait(TimeSpan.FromMinutes(1), context.Cancellation) ? Passing : new Findings();

        var run = new Verifier(Plan) { Threads = 2 }.Run(
            new Selection([Check("a", run: Meet), Check("b", run: Meet)]),
            default
        );

        Assert.That(run.Verdict, Is.EqualTo(Verdict.Pass));
    }

    [Test]
    public void ACheckThatDwarfsTheOthersGetsTheThreadsForItsEngine() =>
        Assert.That(Scheduler.Workers([Check("a", 100), Check("b", 1), Check("c", 1)], threads: 8), Is.EqualTo(1));

    [Test]
    public void AnInterruptedRunKeepsWhatHadFinishedAndDoesNotPass()
    {
        using var interruption = new CancellationTokenSource();
        var dying = Check("b", 2, _ =>
        {
            interruption.Cancel();
            throw new IOException("The solver died of the same Ctrl-C.");
        });

        var run = new Verifier(Plan) { Threads = 1 }.Run(
            new Selection([Check("a", 3), dying, Check("c", 1)]),
            interruption.Token
        );

        Assert.That(
            (run.Checks.Single().Id, run.Complete, run.Verdict, ExitCode.Of(run)),
            Is.EqualTo(("a", false, Verdict.Fail, 130))
        );
    }

    [Test]
    public void TheExitCodeTellsAWrongAnswerFromAMissingOne()
    {
        var stalled = Result("b", CheckStatus.Error) with { NotConverged = true };
        RunResult[] runs =
        [
            Run(Result("a"), Result("b", CheckStatus.Skip)),
            Run(),
            Run(Result("a", CheckStatus.Skip)),
            Run(Result("a"), stalled),
            Run(Result("a", CheckStatus.Fail), stalled),
        ];

        Assert.That(runs.Select(ExitCode.Of), Is.EqualTo(new[] { 0, 1, 1, 3, 1 }));
    }

    [Test]
    public void AProgramVerifiesItsOwnSolver([Values] bool frozen)
    {
        using var folder = new TempFolder();
        var options = new VerificationOptions
        {
            Suite = folder.Write("suite.json", Cli.SmallSuite.Text),
            Profile = Profile.Quick,
        };

        var verification = SolverVerification.Run(new OwnSolver(frozen), options);
        verification.Save(folder.PathOf("out", "results.json"));

        using var scope = Assert.EnterMultipleScope();
        Assert.That(verification.Passed, Is.EqualTo(!frozen), verification.Summary);
        Assert.That(
            verification.Checks.Select(check => check.Status),
            Has.All.EqualTo(frozen ? CheckStatus.Fail : CheckStatus.Pass)
        );
        Assert.That(ResultsFile.Read(folder.PathOf("out")).Provenance.Solver, Is.EqualTo("mine"));
        Assert.That(Tool.Run(folder.Path, "reproduce", "out").Error, Does.Contain("a solver inside another program"));
    }

    private sealed class OwnSolver(bool frozen) : IStepSolver
    {
        public SolverInfo Info { get; } = new("mine", SolverScheme.Entropic, [1, 2, 3]);

        public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken)
        {
            var step = new NewtonEngine().Solve(problem, cancellationToken);
            return new StepOutput(frozen ? problem.Density : step.Density, step.Pressure);
        }
    }
}
