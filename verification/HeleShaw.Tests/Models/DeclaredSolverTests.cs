using System.Text;
using System.Text.Json;
using HeleShaw.Results.Verdicts;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Solvers.External;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Models;

/// <summary><c>verify</c> and <c>problems</c> for a solver that declares its model.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class DeclaredSolverTests
{
    private static readonly RunPlan Plan = new(Suite.Load(null), Profile.Full) { OutsideSolver = true };

    private static SolverInfo Declaring(string? model) =>
        new("mine", SolverScheme.Other, [1, 2], 512) { Model = model };

    private static JsonElement[] Requests(string study, string? model) =>
        [
            .. from problem in FlowSurvey.Of(
                (Plan with { Filter = study }).Select().Checks[0],
                Declaring(model),
                default
            )
            select JsonElement.Parse(Protocol.Request(problem.Flow)),
        ];

    [TestCaseSource(typeof(SetUp), nameof(SetUp.All))]
    public void ASolverPassesInItsOwnUnitsAndFailsWithGrowthOnePercentOff(SetUp setUp)
    {
        string[] studies = ["growth-1d", "dilute-1d", "invasion-1d"];
        var selection = new Selection([.. Plan.Select().Checks.Where(check => studies.Any(check.Info.Id.EndsWith))]);
        RunResult Verify(double growth) =>
            new Verifier(Plan) { Solver = new LineScheme(setUp, growth), Threads = 1 }.Run(selection, default);

        Assert.That(Verify(1).Checks.Select(check => check.Status), Has.Exactly(3).EqualTo(CheckStatus.Pass));
        SolverVerdict spoilt = SolverVerdict.Of(Verify(1.01))!;
        Assert.That(
            spoilt.Cause,
            Does.Match($@"^Likely cause: (.*, or )?{setUp.Factor} is (0\.9\d|1\.0)% too high\.$")
        );
        Assert.That(spoilt.Features.Rows.Select(row => row[0].Text), Has.None.Match("λ|nutrient"));
    }

    [TestCase(3, CheckStatus.Pass)]
    [TestCase(3.2, CheckStatus.Fail)]
    public void AMobilityThatMovesNoTissueIsJudgedByThePressure(double mobility, CheckStatus status)
    {
        var options = new VerificationOptions { Filter = "limit/feedback-1d" };
        Assert.That(
            SolverVerification.Run(new FreeSegment(mobility), options).Checks.Single().Status,
            Is.EqualTo(status)
        );
    }

    [Test]
    public void ThePapersModelWrittenOutGetsThePapersProblemsWithoutLambda()
    {
        string[] paper =
        [
            .. Requests("obstacles-1d", null).Select(one => one.GetRawText().Replace("\"lambda\":1,", "")),
        ];
        Assert.That(
            Requests("obstacles-1d", """{ "growth": "4 * (1 - p)" }""").Select(one => one.GetRawText()),
            Is.EqualTo(paper).And.Not.Empty
        );
    }

    [Test]
    public void AProblemIsScaledToTheModel()
    {
        const string Model = """
            { "growth": "(1 - rho / 50) / 8", "mobility": 2, "pressure": { "coefficient": 0.01, "exponent": 2 } }
            """;
        static double[] Scales(JsonElement request) =>
            [
                request.GetProperty("size")[0].GetDouble(),
                request.GetProperty("tau").GetDouble(),
                request.GetProperty("density").EnumerateArray().Max(value => value.GetDouble()),
            ];

        // p* = 25 and a = ⅛, so the unit of length is √(4 · 2 · 25 · 8), and that of time 4/a.
        double[] paper = Scales(Requests("walls-1d", null)[0]);
        double[] own = Scales(Requests("walls-1d", Model)[0]);
        Assert.That(own.Zip(paper, (a, b) => a / b), Is.EqualTo(new[] { 40.0, 32, 50 }).Within(1e-9));
    }

    [Test]
    public void AFlowThatNothingSlowsEndsBeforeItsRoomIsFull()
    {
        JsonElement request = Requests("long-1d", """{ "growth": 3 }""")[0];
        double time = request.GetProperty("tau").GetDouble() * request.GetProperty("steps").GetInt32();
        double filled = request.GetProperty("density").EnumerateArray().Average(value => value.GetDouble());
        Assert.That(filled * Math.Exp(3 * time), Is.InRange(0.3, 0.9));
    }

    [TestCase("nutrient-1d", null)]
    [TestCase("lambda-1d", """{ "growth": "1 - p" }""")]
    [TestCase(
        "mobility-x-2d",
        """{ "growth": "c", "nutrient": { "diffusion": 1, "reaction": "-rho * c", "walls": 1 } }"""
    )]
    public void AStudyWithNoPlaceUnderAModelAsksNothing(string study, string? model) =>
        Assert.That(Requests(study, model), Is.Empty);

    [TestCase("""{ "growth": "1 - q" }""", "model.growth: at character 5")]
    [TestCase("""{ "growth": "1 - x" }""", "cannot depend on it")]
    [TestCase("""{ "growth": 0, "pressure": "-rho" }""", "must rise with rho")]
    [TestCase("""{ "growth": "1 + p" }""", "rises with")]
    [TestCase("""{ "growth": 1 }, "stiffness": 3""", "Leave the stiffness out")]
    [TestCase("""{ "growth": "c", "nutrient": { "diffusion": 1, "reaction": "-rho * c" } }""", "Take whole flows")]
    public void AModelThatCannotBeVerifiedIsRefusedWithTheFirstLine(string model, string cause) =>
        Assert.That(() => Hello(model), Throws.TypeOf<ExternalSolverException>().With.Message.Contains(cause));

    [TestCase("""{ "growth": "-p" }""", "model.growth: it is 0")]
    [TestCase("""{ "growth": 0, "potential": "x^2" }""", "model.potential: the studies")]
    [TestCase("""{ "growth": 1, "pressure": "rho", "boundary": { "xmin": { "density": 1 } } }""", "model.boundary")]
    public void AModelForWhichNoStudyCanBePosedIsBadInputThatPointsToConverge(string model, string cause) =>
        Assert.That(
            () => Hello(model),
            Throws.TypeOf<InputException>().With.Message.Contains(cause).And.Message.Contains("heleshaw converge")
        );

    [TestCase("0", "rho^2", 0, 1, 1, 1)]
    [TestCase("-4 * rho", "rho^2", -4, 1, 1, 1)]
    [TestCase("1 - rho / 50", "9 * log(rho)", 0.95, 9, 50, 6.16)]
    [TestCase("(rho - 0.2) * (1 - rho)", "4 * rho", 0.16, 4, 1, 10)]
    [TestCase("4", "rho / (500 - rho)", 4, 2.988, 400, 1.729)]
    public void ScalesAreFoundAlongTheDensity(
        string growth,
        string law,
        double rate,
        double p,
        double rho,
        double length
    )
    {
        var scales = Declaring($$"""{ "growth": "{{growth}}", "pressure": "{{law}}" }""").Declared!.Scales;
        Assert.That(
            new[] { scales.Rate, scales.Pressure, scales.Density, scales.Length },
            Is.EqualTo(new[] { rate, p, rho, length }).Within(0.2).Percent
        );
    }

    [TestCase("0", "rho^2")]
    [TestCase("1 - rho", "log(rho)")]
    [TestCase("1 - p", "0.2 * rho / (1 - rho)")]
    public void APressureFormulaOrNoGrowthPassesAndFailsWithAWrongMobility(string growth, string law)
    {
        string Model(string mobility) =>
            $$"""{ "growth": "{{growth}}", "pressure": "{{law}}", "mobility": {{mobility}} }""";
        var options = new VerificationOptions { Filter = "limit/feedback-1d", Threads = 1 };
        CheckOutcome Verify(string mobility) =>
            SolverVerification.Run(new CoarseReference(Model("1"), Model(mobility)), options).Checks.Single();

        Assert.That(Verify("1"), Has.Property("Status").EqualTo(CheckStatus.Pass));
        Assert.That(Verify("1.05"), Has.Property("Status").EqualTo(CheckStatus.Fail));
    }

    [Test]
    public void AnOlderSolverMayUseTheKeyForAName() => Assert.That(Hello("\"Hele-Shaw\"").Info.Model, Is.Null);

    private static FirstLine Hello(string model) =>
        Protocol.ReadHello(
            Encoding.UTF8.GetBytes($$"""{ "name": "mine", "scheme": "other", "dimensions": [1], "model": {{model}} }""")
        );

    /// <summary>The exact flow of one segment under G = 2, which declares the mobility 3.</summary>
    private sealed class FreeSegment(double mobility) : IFlowSolver
    {
        public SolverInfo Info { get; } = Declaring("""{ "growth": 2, "mobility": 3 }""");

        public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken)
        {
            var segment = (BallShape)flow.Initial!.Single();
            Grid grid = flow.First.Domain.Grid;
            double radius = segment.Radius * Math.Exp(2 * flow.Steps * flow.First.Parameters.Tau);
            IEnumerable<double> pressure =
                from cell in Enumerable.Range(0, grid.CellCount)
                let x = grid.Center(cell, 0) - segment.Center[0]
                select Math.Max(0, (radius * radius) - (x * x)) / mobility;
            return new StepOutput([.. (segment with { Radius = radius }).CellAverages(grid)], [.. pressure]);
        }
    }
}
