using HeleShaw.Results.Verdicts;
using HeleShaw.Scenarios.Models;
using HeleShaw.Tests.Batch;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Studies.Posing;

namespace HeleShaw.Tests.Models;

/// <summary>The flows that are chosen for a solver: for its branches, its nutrient's level, and its slabs.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class PosedFlowTests
{
    private const string Hard = "";
    private const string Stiff = """, "pressure": {"exponent": 30}""";
    private const string Soft = """, "pressure": {"exponent": 2}""";
    private const string Fed =
        """, "nutrient": {"diffusion": 1, "reaction": "(1 - rho) * (1 - c) - rho * c", "steady": true}""";
    private const string SlowlyFed =
        """, "nutrient": {"diffusion": 1, "reaction": "(100 - c) / 1000 - rho * c / 10"}""";

    [TestCase("c - 0.2", "max(c - 0.2, 0)", Fed)]
    [TestCase("c - 3 * max(0.15 - c, 0)", "c", Fed)]
    [TestCase("max(1 - p, 0)", "1 - p", Stiff)]
    [TestCase("1 - rho", "max(1 - rho, 0)", Soft)]
    [TestCase("min(1 - p, 4 - 5 * p)", "1 - p", Hard)]
    [TestCase("(1 - p) * (1 - 0.5 * (rho < 0.1))", "1 - p", Hard)]
    public void ASolverThatLacksABranchFailsAndOneThatHasItPasses(string growth, string without, string rest)
    {
        RunResult Verify(string solved) =>
            Run(new CoarseReference(Model(growth, rest), Model(solved, rest), maxCells: 256), "branches-1d");

        RunResult right = Verify(growth);
        Assert.That(
            right.Verdict,
            Is.EqualTo(Verdict.Pass),
            string.Join('\n', right.Checks.Select(one => one.Message))
        );
        Assert.That(right.Provenance.Declared!.Features, Does.Contain(Feature.Branches));
        Assert.That(Verify(without).Checks.Select(check => check.Status), Does.Contain(CheckStatus.Fail));
    }

    [TestCase("max(c - 0.2, 0)", true)]
    [TestCase("c - 0.19", false)]
    [TestCase("max(c - 0.2, 2 * (c - 0.2))", false)]
    public void AMissingBranchIsNamedOnlyIfItsLackReproducesTheErrors(string solved, bool named)
    {
        RunResult run = Run(
            new CoarseReference(Model("c - 0.2", Fed), Model(solved, Fed), maxCells: 256),
            "branches-1d"
        );
        Assert.That(run.Checks[0].Status, Is.EqualTo(CheckStatus.Fail));
        Assert.That(LikelyCause.Of(run.Checks) == "the solver lacks the branch G < 0", Is.EqualTo(named));
    }

    [TestCase("1 - p", Hard, new string[0])]
    [TestCase("max(c, 0)", Fed, new string[0])]
    [TestCase("max(1 - p, 0)^1.5", Hard, new[] { "1 - p < 0 in G" })]
    [TestCase("min(c, 2) - abs(c - 3) / 9 + 1", Fed, new[] { "G < 0", "c > 2 in G", "c - 3 > 0 in G" })]
    public void ABranchThatNoFlowReachesIsNamedUnlessNoStateTakesIt(string growth, string rest, string[] names)
    {
        var flows = BranchFlows.Of(new CoarseReference(Model(growth, rest)).Info.Declared!, default);
        Assert.That(flows.Unreached, Is.EqualTo(names));
        Assert.That(flows.Any, Is.False);
    }

    [Test]
    public void ANutrientFarFromItsRichestLevelStillMakesATumourGrow()
    {
        var solver = new CoarseReference(Model("c", SlowlyFed));
        FlowProblem flow = FlowSurvey.Of(Plan("growth-1d").Select().Checks[0], solver.Info, default)[0].Flow;

        // Under the paper's model, the mass of this study about doubles.
        Assert.That(solver.Solve(flow, default).Density.Sum() / flow.First.Density.Sum(), Is.InRange(1.5, 3));
    }

    [Test]
    public void AFolderOfAnEarlierEditionKeepsTheRichestLevel()
    {
        using var folder = new TempFolder();
        string model = Model("c", SlowlyFed);
        folder.Write(
            SolverFile.Name,
            $$"""{"name": "old", "scheme": "other", "dimensions": [1], "model": {{model}}}"""
        );
        Scales ScalesOf(int edition)
        {
            folder.Write("export.json", $$"""{"edition": {{edition}}, "profile": "quick"}""");
            return new AnswerFolder(folder.Path).Info.Declared!.Scales;
        }

        Assert.That(ScalesOf(2).Rate, Is.EqualTo(100).Within(1e-9));
        Assert.That(ScalesOf(3).Rate, Is.InRange(1, 1.2));
    }

    [Test]
    public void AnErrorOfTheFewCellsAcrossASlabIsNoFailureButOneThatLastsIs()
    {
        CheckResult Study(Func<ImmutableArray<int>, double> spacing) =>
            Run(
                new CoarseReference(Model("1 - p", Hard), maxCells: 1536) { Spacing = spacing },
                "mobility-y-2d"
            ).Checks[0];

        Assert.That(Study(cells => cells[0] / (cells[0] - 1.0)).SkipCause, Is.EqualTo(SkipCause.NotPosed));
        Assert.That(Study(_ => 1.2).Status, Is.EqualTo(CheckStatus.Fail));
        Assert.That(Study(cells => 1.2 * cells[0] / (cells[0] - 1.0)).Status, Is.EqualTo(CheckStatus.Fail));
        Assert.That(Study(cells => (double)cells[1] / cells[0]).Status, Is.EqualTo(CheckStatus.Fail));
    }

    private static string Model(string growth, string rest) => $$"""{"growth": "{{growth}}"{{rest}}}""";

    private static RunPlan Plan(string filter) => Export.BuiltIn(Profile.Full) with { Filter = filter };

    private static RunResult Run(IStepSolver solver, string filter) =>
        new Verifier(Plan(filter)) { Solver = solver, Threads = 1 }.Run(Plan(filter).Select(), default);
}
