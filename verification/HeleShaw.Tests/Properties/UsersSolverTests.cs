using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Tests.Properties;

public class UsersSolverTests
{
    private static readonly string[] ForAnyMethod =
    [
        "density-and-pressure",
        "mass-bounds",
        "comparison",
        "symmetry",
        "rescaling",
        "growth-law",
    ];

    private static readonly string[] ForEntropic =
    [
        .. ForAnyMethod,
        "optimality",
        "dissipation",
        "flow-dissipation",
        "engine-agreement",
    ];

    [TestCase(new[] { 1 }, 40)]
    [TestCase(new[] { 2 }, 100)]
    [TestCase(new[] { 3, 1 }, 30)]
    public void ASmallSolverGetsEveryPropertyOnCasesThatFit(int[] dimensions, int maxCells) =>
        AssertPassesOnly(
            Rig.Users(Rig.Sound.Solve, SolverScheme.Entropic, dimensions, maxCells),
            [.. ForEntropic, "closed-wall"]
        );

    [Test]
    public void ASolverTooSmallForACaseIsToldWhy([Values("growth-law", "closed-wall")] string property)
    {
        var result = Rig.Run(property, Rig.Users(Rig.Sound.Solve, dimensions: [2], maxCells: 8));
        Assert.That($"{result.Status}: {result.Message}", Does.StartWith("Skip").And.Contain("takes 8"));
    }

    [Test]
    public void AnHonestSolverMayUseAllOfTheDefaultTolerance()
    {
        static StepOutput Solve(StepProblem problem)
        {
            var exact = Rig.Sound.Solve(problem);
            double error = 1e-8 * exact.Density.Max() / problem.Parameters.Kappa;
            return exact with { Density = [.. exact.Density.Select(nu => nu < 1 ? Math.Max(0, nu - error) : nu)] };
        }

        AssertPassesOnly(Rig.Users(Solve, maxCells: 100), [.. ForEntropic, "closed-wall"]);
    }

    [Test]
    public void FrontTrackingPassesWhatHoldsForAnyMethod([Values(32, 400)] int maxCells) =>
        AssertPassesOnly(Rig.Users(FrontTracker.Solve, SolverScheme.Other, [1], maxCells), ForAnyMethod);

    [Test]
    public void TheEntropicStepIsAConsistentMethodToo() =>
        AssertPassesOnly(Rig.Users(Rig.Sound.Solve, SolverScheme.Other, [1, 2], 400), [.. ForAnyMethod, "closed-wall"]);

    [TestCase("lambda-ignored", "growth-law")]
    [TestCase("lambda-ignored", "rescaling")]
    [TestCase("no-growth", "growth-law")]
    [TestCase("pressure-doubled", "growth-law")]
    [TestCase("pressure-halved", "growth-law")]
    [TestCase("pressure-misprint", "density-and-pressure")]
    [TestCase("no-clamp", "density-and-pressure")]
    [TestCase("double-step", "growth-law")]
    public void AWrongMethodFails(string fault, string property)
    {
        var wrong = PlantedFaults.Named(fault).Plant(Rig.Users(FrontTracker.Solve, SolverScheme.Other, [1]));
        Assert.That(Demand.FailsProperty(Rig.Run(property, wrong)));
    }

    [Test]
    public void ADeclinedOptionIsDroppedAndReported()
    {
        var plain = Rig.Users(problem =>
            problem.Domain.HasObstacles || problem.Parameters.Debias
                ? throw new NotSupportedException("no options")
                : Rig.Sound.Solve(problem)
        );
        var result = Rig.Run("optimality", plain);
        using (Assert.EnterMultipleScope())
        {
            Rig.AssertPasses(result);
            Assert.That(result.Message, Does.Match(@"Held on 12 cases.*declined an option \d+ times.*no options"));
            Assert.That(
                result.Findings.Tables[1].Rows.Where(row => row[0].Text == "Obstacles").Select(row => row[1].Text),
                Is.EqualTo(new[] { "none" })
            );
            Assert.That(Rig.Run("closed-wall", plain).Status, Is.EqualTo(CheckStatus.Skip));
        }
    }

    [TestCase(1, CheckStatus.Pass, "Held on 12 cases.*declined 6 other cases, which were not tested: too many axes")]
    [TestCase(2, CheckStatus.Pass, "Held on [3-9] cases.*declined 13 other cases.*too many axes")]
    [TestCase(3, CheckStatus.Skip, "Not tested, as no case was solved. too many axes")]
    public void DecliningCasesNeverFails(int declinedDimensions, CheckStatus status, string message)
    {
        var result = Rig.Run(
            "mass-bounds",
            Rig.Users(problem =>
                problem.Domain.Grid.Dimension <= declinedDimensions
                    ? throw new NotSupportedException("too many axes")
                    : Rig.Sound.Solve(problem)
            )
        );
        using (Assert.EnterMultipleScope())
        {
            Assert.That(result.Status, Is.EqualTo(status));
            Assert.That(result.Message, Does.Match(message));
        }
    }

    [Test]
    public void DecliningEveryHardCaseEarnsNoPass()
    {
        var picky = Rig.Users(problem =>
            Rig.Sound.Solve(problem) is var answer && answer.Pressure.Max() > 0
                ? throw new NotSupportedException("no pressure")
                : answer
        );
        var result = Rig.Run("optimality", picky);
        Assert.That(result.Status, Is.EqualTo(CheckStatus.Skip));
        Assert.That(result.Message, Does.Match("too few non-trivial cases were solved: 0.*no pressure"));
    }

    [Test]
    public void AWrongAnswerAmongDeclinedCasesStillFails()
    {
        IStepSolver wrong = Rig.Faulty("double-step");
        var picky = Rig.Users(problem =>
            problem.Domain.Grid.Dimension > 1 ? throw new NotSupportedException("too many axes") : wrong.Solve(problem)
        );
        Assert.That(Rig.Run("optimality", picky).Status, Is.EqualTo(CheckStatus.Fail));
    }

    [TestCase("property/optimality")]
    [TestCase("study/limit/obstacles-1d")]
    public void OurOwnSolverCannotDecline(string id)
    {
        ICheck check = Rig.Suite.Checks(Profile.Quick).Single(one => one.Info.Id == id);
        var result = CheckRunner.Run(check, new CheckContext(new BuiltInSolver(new NoObstacles()), 1));
        Assert.That((result.Status, result.Message), Is.EqualTo((CheckStatus.Error, "no obstacles")));
    }

    [Test]
    public void PlantedFaultsAreSkipped() =>
        Assert.That(
            FaultCatalogue.Checks(Profile.Full, []).Select(check => Rig.Run(check, Rig.Users(Rig.Sound.Solve)).Status),
            Is.All.EqualTo(CheckStatus.Skip)
        );

    private static void AssertPassesOnly(IStepSolver solver, string[] passing)
    {
        var context = new CheckContext(solver, 1);
        using (Assert.EnterMultipleScope())
        {
            foreach (var result in PropertyCatalogue.Checks(15).Select(check => CheckRunner.Run(check, context)))
            {
                var expected = passing.Contains(result.Id["property/".Length..]) ? CheckStatus.Pass : CheckStatus.Skip;
                Assert.That(result.Status, Is.EqualTo(expected), $"{result.Id}: {result.Message}");
                Assert.That(result.Message, Is.Not.Empty);
            }
        }
    }

    private sealed class NoObstacles : IEngine
    {
        private readonly NewtonEngine sound = new(new SolverOptions { Threads = 1 });

        public string Name => "picky";

        public StepResult Solve(StepProblem problem, CancellationToken cancellationToken) =>
            problem.Domain.HasObstacles
                ? throw new NotSupportedException("no obstacles")
                : sound.Solve(problem, cancellationToken);

        public StepResult Project(
            Domain domain,
            ReadOnlySpan<double> density,
            StepParameters parameters,
            CancellationToken cancellationToken
        ) => sound.Project(domain, density, parameters, cancellationToken);
    }
}
