using System.Text;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers.External;

namespace HeleShaw.Tests.External;

internal sealed class WholeFlowTests
{
    private static readonly Scenario Segment = new()
    {
        Grid = new Grid([4], [1]),
        Initial = [new BallShape([0.25], 0.125, 0.5)],
        Obstacles = [new BoxShape([0.75], [1])],
        Tau = 0.125,
        Steps = 3,
    };

    private static CheckContext Context(IStepSolver solver) => new(GuardedSolver.Around(solver), 1);

    private static string Request(Scenario scenario) =>
        Encoding.UTF8.GetString(Protocol.Request(new FlowProblem(Flow.Of(scenario), scenario.Steps)));

    [Test]
    public void ARequestHasTheStepsAndTheShapes() =>
        Assert.That(
            Request(Segment),
            Is.EqualTo(
                """
                {"cells":[4],"size":[1],"lambda":1,"tau":0.125,"epsilon":0.0625,"steps":3,
                "initial":[{"shape":"ball","center":[0.25],"radius":0.125,"density":0.5}],
                "obstacles":[{"shape":"box","min":[0.75],"max":[1]}],
                "density":[0.25,0.25,0,0],"obstacle":[0,0,0,1]}
                """.ReplaceLineEndings("") + "\n"
            )
        );

    [Test]
    public void DataThatAreNoShapesComeAsCellAveragesAlone() =>
        Assert.That(
            Request(Segment with { Initial = [new ValuesShape([4], [1, 0, 0, 0])] }),
            Does.Contain("\"steps\":3").And.Not.Contain("initial").And.Not.Contain("obstacles")
        );

    [Test]
    public void AFlowIsAskedForOnceWithItsShapes()
    {
        var solver = new Listener();
        FlowState end = SolverFlows.End(Context(solver), Segment);
        Assert.That(solver.Asked.Select(flow => flow.Steps), Is.EqualTo([3]));
        Assert.That(solver.Asked[0].Initial, Is.EqualTo(Segment.Initial));
        Assert.That(solver.Asked[0].Obstacles, Is.EqualTo(Segment.Obstacles));
        Assert.That(end.Time, Is.EqualTo(0.375));
    }

    [Test]
    public void EachStateOnTheWayIsAFlowFromTheStart()
    {
        var solver = new Listener();
        Assert.That(SolverFlows.States(Context(solver), Segment).Count(), Is.EqualTo(4));
        Assert.That(solver.Asked.Select(flow => flow.Steps), Is.EqualTo([1, 2, 3]));
        Assert.That(solver.Asked.Select(flow => flow.First.Density[0]), Has.All.EqualTo(0.25));
    }

    [Test]
    public void WithoutAPressureWhatNeedsOneIsSkippedAndASingleStepFails()
    {
        CheckContext context = Context(new Listener());
        FlowState end = SolverFlows.End(context, Segment);
        Assert.That(end.HasPressure, Is.False);
        Assert.That(() => end.Pressure, Throws.TypeOf<NotSupportedException>());
        Assert.That(() => context.Solver.Solve(Segment.Rasterize(), default), Throws.TypeOf<InvalidAnswerException>());
    }

    [TestCase("true", 1)]
    [TestCase("false", 3)]
    [Platform(Exclude = "Win")]
    public void AProcessGetsWholeFlowsOnlyIfItAsksForThem(string flows, int requests)
    {
        using var folder = new TempFolder();
        string script = $$"""
            echo '{"name": "mock", "scheme": "other", "dimensions": [1], "flows": {{flows}}}'
            while read line; do
              echo "$line" >> {{folder.PathOf("asked")}}; echo '{"density": [1, 1, 0, 0], "pressure": [0, 0, 0, 0]}'
            done
            """;
        using var solver = ExternalSolver.Start(script);
        SolverFlows.End(Context(solver), Segment);
        string[] asked = File.ReadAllLines(folder.PathOf("asked"));
        Assert.That(asked, Has.Length.EqualTo(requests));
        Assert.That(asked[0].Contains("\"steps\":3", StringComparison.Ordinal), Is.EqualTo(requests == 1));
    }

    private sealed class Listener : IFlowSolver
    {
        public SolverInfo Info { get; } = new("listener", SolverScheme.Other, [1]);

        public List<FlowProblem> Asked { get; } = [];

        public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken)
        {
            Asked.Add(flow);
            return new StepOutput([1, 1, 0, 0], []);
        }
    }
}
