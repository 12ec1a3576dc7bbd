using HeleShaw.Benchmarks;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Tests.Engines;

// Each bound is about one and a half times the count on x64, which leaves room for another CPU's rounding and none for
// a cliff.
public class HardCaseTests
{
    private static readonly Dictionary<string, (int Newton, int Linear)> Bounds = new()
    {
        ["the ball"] = (8, 28),
        ["rough random density"] = (12, 45),
        ["60 merging discs"] = (9, 35),
        ["maze, permeable"] = (12, 200),
        ["maze, solid"] = (15, 75),
        ["nearly full"] = (10, 36),

        // This one takes 7 steps or, if it has to back up to a larger ε, about 25.
        ["long step, 2τλ = 0.9"] = (36, 360),
        ["ε = h²/3"] = (12, 50),
        ["ε = h²/20"] = (40, 400),
        ["257 × 131"] = (8, 28),
        ["3-D, 40³"] = (8, 26),
    };

    private static IEnumerable<string> Names => Workloads.Hard.Select(each => each.Name);

    [TestCaseSource(nameof(Names))]
    public void ConvergesInFewIterations(string name) =>
        AssertWithin(Workloads.Hard.Single(each => each.Name == name).Create(), Bounds[name]);

    [TestCase(64, 64)]
    [TestCase(512, 512)]
    [TestCase(1024)]
    [TestCase(8192)]
    public void IterationsDoNotGrowWithTheGrid(params int[] cells) =>
        AssertWithin(Workloads.Ball(Workloads.Cube(cells)), (12, 32));

    [Test]
    public void CompartmentsThatHangByWeakTiesConverge()
    {
        var grid = new Grid([170], [0.6]);
        var parameters = new StepParameters(1, 0.3, grid.Spacing * grid.Spacing / 50);
        IEnumerable<int> steps = Enumerable
            .Range(0, 300)
            .Select(seed =>
            {
                var random = new Random(seed);
                bool[] blocked = [.. Enumerable.Range(0, 170).Select(_ => random.Next(8) == 0)];
                double[] density = [.. blocked.Select(wall => wall || random.Next(5) == 0 ? 0.0 : 1)];
                return new NewtonEngine()
                    .Solve(new StepProblem(new Domain(grid, blocked, Walls.Solid), density, parameters))
                    .Iterations;
            });
        Assert.That(steps.Max(), Is.LessThan(100));
    }

    [TestCase("the ball")]
    [TestCase("maze, solid")]
    [TestCase("ε = h²/20")]
    [TestCase("3-D, 40³")]
    public void AnyNumberOfThreadsGivesTheSameBits(string name)
    {
        StepProblem problem = Workloads.Hard.Single(each => each.Name == name).Create();
        StepResult one = new NewtonEngine(new SolverOptions { Threads = 1 }).Solve(problem);
        StepResult three = new NewtonEngine(new SolverOptions { Threads = 3 }).Solve(problem);
        Assert.That(three.Density.SequenceEqual(one.Density) && three.Pressure.SequenceEqual(one.Pressure), Is.True);
        Assert.That(three.History, Is.EqualTo(one.History));
    }

    [Test]
    public void EveryInstructionSetGivesTheSameStep()
    {
        StepProblem problem = Workloads.Ball(Workloads.Cube(61, 45));
        StepResult[] steps =
        [
            .. Enum.GetValues<InstructionSet>()
                .Select(set =>
                    new NewtonEngine(new SolverOptions { Tolerance = 1e-12, Instructions = set }).Solve(problem)
                ),
        ];

        // A thousand pressed cells, each within 1e-12.
        Assert.That(steps.Select(step => step.Density), Has.All.EqualTo(steps[0].Density).Within(1e-9));
    }

    private static void AssertWithin(StepProblem problem, (int Newton, int Linear) bound)
    {
        StepResult step = new NewtonEngine().Solve(problem);
        Assert.That(step.Iterations, Is.InRange(1, bound.Newton));
        Assert.That(
            step.History.Where(record => record.CellCount == problem.Density.Length)
                .Sum(record => record.LinearIterations),
            Is.InRange(1, bound.Linear)
        );
    }
}
