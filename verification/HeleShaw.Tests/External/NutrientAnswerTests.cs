using System.Text;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers.External;

namespace HeleShaw.Tests.External;

/// <summary>How a solver hands in its nutrient: in a reply, in a file, or from .NET.</summary>
internal sealed class NutrientAnswerTests
{
    private const string Fed = """{"growth": "c", "nutrient": {"diffusion": 1, "reaction": "-rho * c"}}""";

    private static readonly Scenario Segment = new()
    {
        Grid = new Grid([4], [1]),
        Initial = [new BallShape([0.25], 0.125, 0.5)],
        Obstacles = [new BoxShape([0.75], [1])],
        Tau = 0.125,
        Steps = 3,
    };

    [TestCase("[5, 6]", true, new double[] { 5, 6 })]
    [TestCase("0.5", true, new double[0])]
    [TestCase("null", true, new double[0])]
    [TestCase("[5, 6, 7]", false, new double[0])]
    public void AReplyGivesItOnlyAsAListAndUnderAModelThatHasOne(string value, bool hasNutrient, double[] read) =>
        Assert.That(Reply(value, hasNutrient).Nutrient, Is.EqualTo(read));

    [TestCase("[5]", "1 values for 2 cells")]
    [TestCase("[5, null]", "must be finite")]
    public void ABadListIsNamed(string value, string cause) =>
        Assert.That(
            () => Reply(value, hasNutrient: true),
            Throws.TypeOf<ExternalSolverException>().With.Message.Contain("nutrient").And.Message.Contain(cause)
        );

    [Test]
    public void ItReachesTheStateWithZeroOnObstacles()
    {
        Assert.That(End(Fed, [5, 6, 7, 8]).Nutrient, Is.EqualTo([5, 6, 7, 0]));
        Assert.That(End(Fed, default).Nutrient, Is.Empty);
        Assert.That(End("""{"growth": "1 - p"}""", [5, 6, 7, 8]).Nutrient, Is.Empty);
        Assert.That(() => End(Fed, [5, double.NaN, 7, 8]), Throws.TypeOf<InvalidAnswerException>());
    }

    [TestCase("np.save('density.npy', rho); np.save('nutrient.npy', c)", null, true)]
    [TestCase("savemat('density.mat', dict(rho=rho, c=c))", null, true)]
    [TestCase("savemat('density.mat', dict(rho=rho, food=c))", "food", true)]
    [TestCase("savemat('state.mat', dict(rho=rho)); savemat('nutrient.mat', dict(c=c))", null, true)]
    [TestCase("savemat('nutrient.mat', dict(rho=rho, c=c))", null, true)]
    [TestCase("savemat('nutrient.mat', dict(rho=rho))", null, false)]
    [TestCase("savemat('density.mat', dict(c=rho))", null, false)]
    public void AnAnswerHasItInAFileOfItsOwnOrBesideTheDensity(string save, string? array, bool found)
    {
        using var folder = new TempFolder();
        Python.Run(
            "scipy",
            folder.Path,
            "import numpy as np; from scipy.io import savemat\n"
                + $"rho, c = np.array([0.5, 0.5, 0, 0]), np.arange(5.0, 9)\n{save}"
        );
        var files = new AnswerFiles(new SolverFile(InfoOf(Fed), null, null, array), _ => { });

        StepOutput answer = files.Read(folder.Path, new FlowProblem(Flow.Of(Segment), Segment.Steps));

        Assert.That(answer.Density, Is.EqualTo([0.5, 0.5, 0, 0]));
        Assert.That(answer.Nutrient, found ? Is.EqualTo([5, 6, 7, 8]) : Is.Empty);
    }

    private static StepOutput Reply(string nutrient, bool hasNutrient) =>
        Protocol.ReadReply(
            Encoding.UTF8.GetBytes($$"""{"density": [1, 0], "nutrient": {{nutrient}}}"""),
            cells: 2,
            needsPressure: false,
            hasNutrient
        );

    private static SolverInfo InfoOf(string model) => new("mock", SolverScheme.Other, [1]) { Model = model };

    private static FlowState End(string model, ImmutableArray<double> nutrient) =>
        Flow.Of(Segment)
            .End(
                new SolverStepper(GuardedSolver.Around(new Fixed(InfoOf(model), nutrient))) { TakesWholeFlows = true },
                default
            );

    private sealed record Fixed(SolverInfo Info, ImmutableArray<double> Nutrient) : IFlowSolver
    {
        public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken) =>
            new([1, 1, 0, 0], []) { Nutrient = Nutrient };
    }
}
