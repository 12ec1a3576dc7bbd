using FsCheck;
using FsCheck.Fluent;
using HeleShaw.Scenarios.Input;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Tests.Properties;

public class CaseTests
{
    private static readonly StepCase[] Cases =
    [
        .. Enumerable
            .Range(0, 400)
            .Select(index =>
                RandomSteps.Widest.Generate(index, Rig.Sound.Info).Sample(1, new Rnd((ulong)index), 100)[0]
            ),
    ];

    [Test]
    public void TheGeneratorReachesEveryKindOfCase() =>
        Assert.That(
            Cases.SelectMany(RandomSteps.Widest.Classify).Select(kind => $"{kind.Aspect} {kind.Kind}").Distinct(),
            Is.SupersetOf(
                new[]
                {
                    "Dimension 1-D",
                    "Dimension 2-D",
                    "Dimension 3-D",
                    "Axes unequal, some odd",
                    "Axes equal, all even",
                    "Cells over 128",
                    "Density empty",
                    "Density dilute",
                    "Density saturated",
                    "Density rough",
                    "Density full",
                    "Width over π/2",
                    "Obstacles permeable",
                    "Obstacles solid",
                    "Cost debiased",
                }
            )
        );

    [Test]
    public void TheGeneratorReachesBothEndsOfEachRange()
    {
        var parameters = Cases.Select(item => item.Problem.Parameters).ToList();
        double leastBlur = Cases.Min(item =>
            item.Problem.Parameters.Epsilon / Math.Pow(item.Problem.Domain.Grid.Spacing, 2)
        );
        Assert.That(
            new[]
            {
                parameters.Min(p => p.Lambda),
                parameters.Max(p => p.Lambda),
                parameters.Max(p => 1 - p.Kappa),
                leastBlur,
                parameters.Max(p => p.Epsilon),
            },
            Is.EqualTo(new[] { 0.1, 10, 0.95, 0.01, 1 }).Within(1e-12)
        );
    }

    [Test]
    public void ASavedCaseReadsBackBitForBit()
    {
        static (string, int) Key(StepCase item) => (Fingerprint.Of(item.Problem), item.Variant);
        static StepCase Reloaded(StepCase item) =>
            RandomSteps.Widest.Load(JsonInput.Parse(RandomSteps.Widest.Save(item).ToJsonString(), "saved"));
        Assert.That(Cases.Take(80).Select(Reloaded).Select(Key), Is.EqualTo(Cases.Take(80).Select(Key)));
    }

    [Test]
    public void AFingerprintSeesEveryPartOfAProblem()
    {
        var problem = Cases
            .First(item =>
                item.Problem.Domain is { HasObstacles: true, Walls: Solver.Walls.Solid }
                && item.Problem.Density.Max() > 0
            )
            .Problem;
        Solver.StepProblem[] versions =
        [
            problem,
            problem.With(lambda: 0.01),
            problem.With(tau: 1e-9),
            problem.With(epsilon: 2),
            problem.With(debias: !problem.Parameters.Debias),
            problem.WithPermeableWalls(),
            problem.WithoutObstacles(),
            problem.WithDensity((value, _) => value / 2),
        ];
        Assert.That(versions.Select(Fingerprint.Of), Is.Unique);
    }
}
