using HeleShaw.Solver.Machine;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Properties;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Properties.Steps;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Tests.Properties;

public class LargeGridTests
{
    private const double Error = 1e-5;
    private static readonly CheckContext Context = new(Rig.Sound, 1);

    private static IEnumerable<string> Faults => LargeFaults.All.Select(fault => fault.Name);

    // On wrong answers, where the residual is large and so shows every entry that either plan gets wrong.
    [Test]
    public void TheWindowedPlanIsTheDenseOne()
    {
        for (int index = 0; index < 210; index++)
        {
            StepCase item = PropertyCheck<StepCase>.Draw(RandomSteps.Widest, index, seed: 3, Rig.Sound.Info);
            Random random = item.Choices();
            var parameters = item.Problem.Parameters;
            double peak = Math.Pow(10, 3 * random.NextDouble()) * parameters.Epsilon / parameters.Tau;
            var output = new StepOutput(
                item.Problem.Density,
                [.. item.Problem.Density.Select(_ => peak * random.NextDouble())]
            );
            var step = new Step(item.Problem, output);

            double windowed = CellCertificate.OfGradientFlow(step, CancellationToken.None).Value;

            // What the windows leave out, and rounding over ε.
            Assert.That(windowed, Is.EqualTo(step.Certificate.Residual).Within(1e-8 * (1 + windowed)), $"case {index}");
        }
    }

    [Test]
    public void APressureThatHasNoPotentialFails()
    {
        var problem = new StepProblem(new Domain(new Grid([3], [1])), [1, 1, 0], new StepParameters(1, 0.1, 0.01));
        var step = new Step(problem, new StepOutput([1, 1, 0], [0, -5, 0]));
        Assert.That(CellCertificate.OfGradientFlow(step, CancellationToken.None).Holds, Is.False);
    }

    [TestCaseSource(nameof(Faults))]
    public void AFaultIsCaught(string name) =>
        Rig.AssertPasses(CheckRunner.Run(LargeFaults.All.Single(fault => fault.Name == name).Trial(), Context));

    [Test]
    public void AHarmlessFaultIsNotCaught()
    {
        var harmless = new LargeFault(
            "harmless",
            "",
            problem => problem.Domain.Grid.Dimension == 3,
            (problem, solve) => solve(problem)
        );
        Assert.That(CheckRunner.Run(harmless.Trial(), Context).Status, Is.EqualTo(CheckStatus.Fail));
    }

    [Test]
    public void AnErrorInOneCellIsCaught() => AssertSharp(seed: 1, mostCells: 2500);

    [Test]
    public void AUsersSolverGetsTheLargestGridsThatItTakes()
    {
        int largest = 0;
        IStepSolver solver = Rig.Users(
            problem =>
            {
                largest = Math.Max(largest, problem.Density.Length);
                return problem.Parameters.Debias
                    ? throw new NotSupportedException("No debiasing.")
                    : Rig.Sound.Solve(problem);
            },
            dimensions: [2],
            maxCells: 1600
        );
        Rig.AssertPasses(CheckRunner.Run(new LargeOptimality().Check(6), new CheckContext(solver, 1)));
        Assert.That(largest, Is.EqualTo(1600));
    }

    [Test]
    public void ASolverThatDeclinesLargeGridsGetsSmallerOnes()
    {
        IStepSolver solver = Rig.Users(
            problem =>
                problem.Density.Length > 1100
                    ? throw new NotSupportedException("Too large.")
                    : Rig.Sound.Solve(problem),
            dimensions: [1]
        );
        CheckResult result = CheckRunner.Run(new LargeOptimality().Check(3), new CheckContext(solver, 1));
        Rig.AssertPasses(result);
        Assert.That(result.Message, Does.Contain("Too large."));
    }

    [TestCase("three threads")]
    [TestCase("scalar instructions")]
    [TestCase("scaling engine")]
    [TestCase("one iteration")]
    public void AFaultInOneSettingOfTheEnginesIsCaught(string setting)
    {
        var property = new EngineSettings(
            (engine, options) =>
            {
                bool strikes = setting switch
                {
                    "three threads" => options.Threads == 3,
                    "scalar instructions" => options.Instructions == InstructionSet.Scalar,
                    "scaling engine" => engine is ScalingEngine,
                    _ => options.MaxIterations == 1,
                };
                return new BuiltInSolver(
                    strikes ? new NewtonEngine(new SolverOptions { Tolerance = 1e-2, Threads = 1 }) : engine
                );
            }
        );
        IStepSolver small = Rig.Users(Rig.Sound.Solve, maxCells: 1280);

        Assert.That(
            CheckRunner.Run(property.Check(2, shrink: false), new CheckContext(small, 1)).Message,
            Does.Contain(setting).And.Contain("exceeds")
        );
    }

    /// <summary>Each kind of case passes, and fails once any one cell's density or pressure is off.</summary>
    internal static void AssertSharp(ulong seed, int? mostCells)
    {
        for (int index = 0; index < LargeSteps.GradientFlow.Kinds; index++)
        {
            StepCase item = PropertyCheck<StepCase>.Draw(
                LargeSteps.GradientFlow,
                index,
                seed,
                Rig.Sound.Info with
                {
                    MaxCells = mostCells,
                }
            );
            StepOutput right = Rig.Sound.Solve(item.Problem);
            bool Holds(StepOutput output) =>
                LargeOptimality
                    .Bounds(new Step(item.Problem, output), null, CancellationToken.None)
                    .All(bound => bound.Holds);
            Random random = item.Choices();
            ImmutableArray<double> Spoiled(ImmutableArray<double> field)
            {
                int cell = random.Next(field.Length);
                return field.SetItem(cell, field[cell] + (random.Next(2) == 0 ? Error : -Error));
            }

            Assert.That(Holds(right), Is.True, $"case {index}");
            Assert.That(Holds(right with { Density = Spoiled(right.Density) }), Is.False, $"density, case {index}");
            Assert.That(Holds(right with { Pressure = Spoiled(right.Pressure) }), Is.False, $"pressure, case {index}");
        }
    }
}
