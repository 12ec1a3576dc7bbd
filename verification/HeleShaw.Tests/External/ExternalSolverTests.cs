using HeleShaw.Verification.Solvers.External;

namespace HeleShaw.Tests.External;

/// <summary>The solvers here are shell scripts that each misbehave in one way.</summary>
[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.All)]
internal sealed class ExternalSolverTests
{
    private const string Hello =
        """echo '{"name": "mock", "scheme": "other", "dimensions": [1], "maxCells": 100000, "extra": 1}'; """;
    private const string Reply = """echo '{"density": [1, 0.5], "pressure": [0.25, 0]}'""";

    private static readonly StepParameters Parameters = new(1, 0.01, 1e-3);
    private static readonly StepProblem Problem = new(new Domain(new Grid([2], [1])), [1, 0], Parameters);

    // Long enough never to pass on a busy machine, except in the tests of hanging.
    private static ExternalSolver Start(string script, double replySeconds = 60) =>
        ExternalSolver.Start(
            script,
            new Timeouts(TimeSpan.FromSeconds(60), TimeSpan.FromSeconds(replySeconds)),
            default
        );

    private static string Failure(ExternalSolver solver, StepProblem? problem = null) =>
        Assert.Throws<ExternalSolverException>(() => solver.Solve(problem ?? Problem, default))!.Message;

    /// <summary>
    /// Asserts that the processes whose ids are in a file are gone, or are zombies that nobody has reaped.
    /// </summary>
    internal static void AssertEnded(string idFile)
    {
        static bool Runs(string id)
        {
            try
            {
                return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal);
            }
            catch (IOException)
            {
                return false;
            }
        }

        string[] ids = File.ReadAllLines(idFile);
        Assert.That(ids, Is.Not.Empty);
        Assert.That(() => ids.Where(Runs), Is.Empty.After(20_000, 20));
    }

    [Test]
    public void OneProcessAnswersEveryThread()
    {
        using var folder = new TempFolder();
        using (
            ExternalSolver solver = Start(
                $"echo >> {folder.PathOf("starts")}; {Hello} while read line; do echo; {Reply}; done"
            )
        )
        {
            Assert.That(
                (solver.Info.Name, solver.Info.Scheme, solver.Info.MaxCells),
                Is.EqualTo(("mock", SolverScheme.Other, (int?)100000))
            );
            StepOutput[] outputs = [.. ParallelEnumerable.Range(0, 50).Select(_ => solver.Solve(Problem, default))];
            Assert.That(
                outputs.Select(output => output.Density.AddRange(output.Pressure).ToArray()),
                Has.All.EqualTo(new[] { 1, 0.5, 0.25, 0 })
            );
        }

        Assert.That(folder.Read("starts"), Is.EqualTo("\n"));
    }

    [Test]
    public void ARequestIsOneLineWithTheContractsKeys()
    {
        var problem = new StepProblem(new Domain(new Grid([2], [1]), [false, true]), [0.1, 0], Parameters);
        Assert.That(
            System.Text.Encoding.UTF8.GetString(Protocol.Request(problem)),
            Is.EqualTo(
                """{"cells":[2],"size":[1],"lambda":1,"tau":0.01,"epsilon":0.001,"density":[0.1,0],"obstacle":[0,1]}"""
                    + "\n"
            )
        );
    }

    [TestCase("exit 7", "exited with code 7")]
    [TestCase("kill -s SEGV $$", "signal 11")]
    [TestCase("sleep 600 & exit 1", "exited with code 1")]
    [TestCase("exec >&-; sleep 600", "closed its standard output")]
    [TestCase("""echo '{"density": [1., 0.], "pressure": [0, 0]}'""", "Write one valid object")]
    [TestCase("""echo '{"level": "info"}'""", "not the JSON object that was due")]
    [TestCase("cat /dev/zero", "without ending the line")]
    [TestCase("""echo '{"density": [NaN, 0], "pressure": [0, 0]}'""", "returned NaN")]
    [TestCase("""echo '{"density": [0, 0], "pressure": [0, null]}'""", "pressure[1]: found null")]
    [TestCase("""echo '{"density": [0, 1e999], "pressure": [0, 0]}'""", "density[1]: found 1e999")]
    [TestCase("""echo '{"density": [0], "pressure": [0, 0]}'""", "wrong length: 1 values for 2 cells")]
    [TestCase("""echo '{"density": [[0, 0]], "pressure": [0, 0]}'""", "flatten")]
    [TestCase("""echo '{"density": [0, 0]}'""", "\"pressure\" is missing")]
    [TestCase("""echo '{"error": "singular matrix"}'""", "reported an error: singular matrix")]
    public void AMisstepGivesItsCauseAndTheEndOfStandardError(string misstep, string cause)
    {
        using ExternalSolver solver = Start($"seq 100000 >&2; echo last words >&2; {Hello} read line; {misstep}");
        Assert.That(Failure(solver), Does.Contain(cause).And.Contain("100000\nlast words").And.Length.LessThan(3000));
    }

    [TestCase("echo Loading; exit 1", "its log:\nLoading")]
    [TestCase("echo oops >&2; exit 1", "oops")]
    [TestCase("""echo '{"name": "x", "scheme": "entropc", "dimensions": [1]}'""", "Did you mean \"entropic\"?")]
    [TestCase("""echo '{"name": "x", "scheme": "other", "dimensions": []}'""", "dimensions: the list is empty")]
    public void ABadFirstLineIsTheErrorOfEveryCheck(string script, string cause)
    {
        using ExternalSolver solver = Start(script);
        Assert.That(Failure(solver), Does.StartWith("The solver did not start.").And.Contain(cause));
    }

    [Test]
    public void LinesThatAreNoJsonObjectsGoToTheLog()
    {
        const string chatter = """echo '[1, 2]'; echo "{'density': 0.5}"; echo '{ unbalanced'; echo 7""";
        using ExternalSolver solver = Start($"echo Banner; {Hello} while read line; do {chatter}; {Reply}; done");
        Assert.That(solver.Solve(Problem, default).Density[1], Is.EqualTo(0.5));
        Assert.That(solver.Log, Is.EqualTo("Banner\n[1, 2]\n{'density': 0.5}\n{ unbalanced\n7\n"));
    }

    [TestCase(@"t = 1\rt = 2\r", @"\n", "t = 1\nt = 2\n")]
    [TestCase(@"\rt = 1\rt = 2", @"\n", "t = 1\n")]
    [TestCase(@"t = 1\r\n", @"\r\n", "t = 1\n")]
    [TestCase("", @"\r", "")]
    public void ACarriageReturnHidesNoReply(string progress, string ending, string log)
    {
        string reply = $$"""printf '{{progress}}{"density": [1, 0.5],\r"pressure": [0, 0]}{{ending}}'""";
        using ExternalSolver solver = Start($"{Hello} while read line; do {reply}; done");
        Assert.That(solver.Solve(Problem, default).Density[1], Is.EqualTo(0.5));
        Assert.That(solver.Log, Is.EqualTo(log));
    }

    [Test]
    public void EndlessChatterTimesOutInBoundedMemory()
    {
        using ExternalSolver solver = Start($"{Hello} read line; seq 500000; yes noise", replySeconds: 0.3);
        Assert.That(Failure(solver), Does.StartWith("The solver timed out").And.Length.LessThan(3000));
        Assert.That(solver.Log, Has.Length.AtMost(1 << 20));
    }

    [Test]
    public void ASilentStartTimesOut()
    {
        using var solver = ExternalSolver.Start(
            "sleep 600",
            new Timeouts(TimeSpan.FromSeconds(0.2), TimeSpan.MaxValue),
            default
        );
        Assert.That(Failure(solver), Does.Contain(Timeouts.HelloVariable));
    }

    [Test]
    public void AMissingProgramIsBadInput() =>
        Assert.That(
            () => Start("./no-such-solver"),
            Throws.TypeOf<InputException>().With.Message.Contains("cannot run `./no-such-solver`")
        );

    [Test]
    public void WhatCannotBeAskedOrIsDeclinedIsNotSupported()
    {
        using ExternalSolver solver = Start(Hello + """read line; echo '{"unsupported": "too smooth"}'""");
        (StepProblem Problem, string Why)[] cases =
        [
            (new(Problem.Domain, [1, 0], new StepParameters(1, 0.01, 1e-3, debias: true)), "debiased"),
            (new(new Domain(Problem.Domain.Grid, [false, true], Walls.Solid), [1, 0], Parameters), "solid walls"),
            (new(new Domain(new Grid([1, 1], [1, 1])), [1], Parameters), "2-D"),
            (new(new Domain(new Grid([100001], [1])), new double[100001], Parameters), "at most 100000 cells"),
            (Problem, "too smooth"),
        ];
        foreach ((StepProblem problem, string why) in cases)
        {
            Assert.That(
                () => solver.Solve(problem, default),
                Throws.TypeOf<NotSupportedException>().With.Message.Contains(why)
            );
        }
    }

    [Test]
    public void ItIsStartedAgainAfterACrash()
    {
        using ExternalSolver solver = Start($"{Hello} read line; {Reply}; read line; exit 1");
        for (int i = 0; i < 12; i++)
        {
            Assert.That(solver.Solve(Problem, default).Density[1], Is.EqualTo(0.5));
            Assert.That(Failure(solver), Does.StartWith("The solver exited"));
        }
    }

    [Test]
    public void ItIsGivenUpIfItKeepsCrashing()
    {
        using ExternalSolver solver = Start($"{Hello} read line; exit 1");
        string[] messages = [.. Enumerable.Range(0, 11).Select(_ => Failure(solver))];
        Assert.That(messages[..10], Has.All.StartsWith("The solver exited"));
        Assert.That(messages[10], Does.StartWith("The solver kept failing").And.Contain("exited with code 1"));
    }

    [Test]
    public void OneThatNeverReadsALargeRequestTimesOutAndIsGivenUp()
    {
        using ExternalSolver solver = Start($"{Hello} sleep 600", replySeconds: 0.2);
        var large = new StepProblem(new Domain(new Grid([100000], [1])), new double[100000], Parameters);
        Assert.That(Failure(solver, large), Does.StartWith("The solver timed out").And.Contain(Timeouts.ReplyVariable));
        Assert.That(Failure(solver), Does.StartWith("The solver kept failing"));
    }

    [Test]
    [Platform("Linux")]
    public void NoProcessIsLeftBehind([Values("dispose", "timeout", "cancel")] string ending)
    {
        using var folder = new TempFolder();
        string ids = folder.PathOf("ids");

        // Itself, a child, an orphan with no pipe of ours, and an orphan in a session of its own.
        string family =
            $"echo $$ > {ids}; sleep 600 & echo $! >> {ids}; (sleep 600 >/dev/null 2>&1 & echo $! >> {ids}); "
            + $"(setsid sleep 600 & echo $! >> {ids}); trap '' TERM INT;";
        using ExternalSolver solver = Start(
            $"{family} {Hello} read line; echo > {ids}.asked; wait",
            ending == "timeout" ? 0.2 : 60
        );
        using var cancellation = new CancellationTokenSource();
        if (ending == "dispose")
        {
            solver.Dispose();
        }
        else if (ending == "timeout")
        {
            Assert.That(Failure(solver), Does.Contain("timed out"));
        }
        else
        {
            Task solving = Task.Run(() => solver.Solve(Problem, cancellation.Token));
            Assert.That(() => File.Exists($"{ids}.asked"), Is.True.After(60_000, 20));
            cancellation.Cancel();
            Assert.Catch<OperationCanceledException>(solving.GetAwaiter().GetResult);
        }

        AssertEnded(ids);
    }
}
