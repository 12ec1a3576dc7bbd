using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Properties;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Properties.Steps;

namespace HeleShaw.Tests.Properties;

/// <summary>
/// Gives each property a made-up answer, and compares both sides of each bound with a calculation by hand.
/// </summary>
public class StatementTests
{
    // w = 0.25, 2τ = 0.1, κ = 0.8, 4τλ = 0.4, m₀ = 0.4, |Ω| = 1.
    private static readonly StepProblem Problem = new(
        new Domain(Lattice.GridOf([4], 0.25), [false, false, false, true]),
        [1, 0.5, 0.1, 0],
        new StepParameters(2, 0.05, 0.04)
    );

    // m₁ = 0.5.
    private static readonly StepOutput Answer = new([1.2, 0.8, -0.1, 0.1], [3, 2, -0.5, 0]);

    private static readonly StepOutput Plausible = new([1, 0.8, 0.2, 0], [2, 0, 0, 0]);

    private static readonly double R = Slack.Residual(Problem);
    private static readonly double F = Slack.Consistency(Problem);

    [Test]
    public void DensityAndPressureOfTheEntropicStep() =>
        AssertSides(
            new DensityAndPressure(),
            Canned(Answer),
            (1.2, 1 + 1e-14),
            (0.1, 1e-14),
            (0.05, 1e-14),
            (0.1, 0),
            (0.04, R)
        );

    [Test]
    public void DensityAndPressureOfAnyMethod() =>
        AssertSides(
            new DensityAndPressure(),
            Canned(Answer, SolverScheme.Other),
            (1.2, 1 + (0.4 * F) + 0.5),
            (0.1, 0.4 * F),
            (0.5, 2 * F),
            (0.25 * 1.55, 0.8 * F)
        );

    [Test]
    public void MassOfTheEntropicStep()
    {
        double free = new Step(Problem, Plausible).Certificate.FreeMass;
        AssertSides(
            new MassBounds(),
            Canned(Plausible),
            (0.5, free + (R / 0.8)),
            (free / Math.Pow(1.25, 1 / 1.04), 0.5625 + (R / 0.8))
        );
    }

    [Test]
    public void MassOfAnyMethod() =>
        AssertSides(
            new MassBounds(),
            Canned(Answer, SolverScheme.Other),
            (0.5, 0.625 + (0.16 * F)),
            (0.4, 0.5 + (0.16 * F))
        );

    [Test]
    public void OptimalityAndDissipation()
    {
        var plan = new Step(Problem, Plausible).Certificate;
        AssertSides(new Optimality(), Canned(Plausible), (plan.Residual, R), (Math.Abs(plan.DualityGap), 2 * R / 0.8));
        AssertSides(
            new Dissipation(),
            Canned(Plausible),
            (Math.Pow(Math.Sqrt(plan.MatchedMass) - Math.Sqrt(0.4), 2), plan.Cost + (R / 0.8)),
            (plan.Cost, 0.02 + plan.EntropicSlack + (3 * R / 0.8))
        );
    }

    [Test]
    public void DissipationOverAFlow()
    {
        var first = new Step(Problem, Plausible).Certificate;
        var later = new Step(Problem.WithDensity((_, cell) => Plausible.Density[cell]), Plausible).Certificate;
        AssertSides(
            new FlowDissipation(),
            Canned(Plausible),
            (first.Cost + (2 * later.Cost), 0.02 + first.EntropicSlack + (2 * later.EntropicSlack) + (9 * R / 0.8)),
            (later.Residual, R),
            (later.Residual, R)
        );
    }

    [Test]
    public void TheGrowthLawOfAnyMethodAllowsItsFirstStepALayer()
    {
        double layer = 0.25 * (1 + Math.Log(2));
        double peak = 2 * (1 - (1 / Math.Cosh(0.8)));
        AssertSides(
            new GrowthLaw(),
            Canned(Answer, SolverScheme.Other),
            (0.15, (0.16 * F) + (0.2 * layer)),
            (0.05, (0.16 * F) + (0.4 * layer)),
            (3 - peak, (2 * F) + (peak * layer / 0.4))
        );
    }

    [Test]
    public void TheGrowthLaw() =>
        AssertSides(
            new GrowthLaw(),
            Canned(Answer),
            (Math.Abs(0.1 - (0.2 * 0.25 * (-1.1 + 0.1))), 0.16 * F),
            (0.05, 0.16 * F),
            (3 - (2 * (1 - (1 / Math.Cosh(0.8)))), 2 * F)
        );

    [Test]
    public void ComparisonCountsOnlyWhatTheSmallerDensityGains([Range(0, 5)] int variant)
    {
        var solver = Rig.Users(problem => problem == Problem ? Plausible : new([0.5, 0.9, 0.2, 0], [1, 0, 3, 0]));
        var bound = Examine(new ComparisonPrinciple(), solver, variant).Bounds.Single();
        Assert.That(
            new[] { bound.Value, bound.Limit },
            Is.EqualTo(new[] { 0.25 * ((0.8 * 0.1) + (0.1 * 3)), 2 * R }).Within(1e-15)
        );
    }

    [Test]
    public void SymmetryInOneDimensionAlwaysReflects([Range(0, 5)] int variant) =>
        Assert.That(
            Examine(new Symmetry(), Canned(Plausible), variant).Bounds.Single().Value,
            Is.EqualTo(0.25 * ((0.8 * 3.2) + (0.1 * 4))).Within(1e-15)
        );

    [Test]
    public void SymmetryTriesEveryTransformationOfASquareButTheIdentity()
    {
        var square = new StepProblem(
            new Domain(Lattice.GridOf([2, 2], 0.25)),
            [0.1, 0.2, 0.3, 0.4],
            Problem.Parameters
        );
        Assert.That(
            Asked(new Symmetry(), square).Select(Fingerprint.Of).Distinct().ToList(),
            Has.Count.EqualTo(7).And.No.Member(Fingerprint.Of(square))
        );
    }

    [Test]
    public void RescalingChangesLambdaByHalfOrMoreWithinItsRange([Values(0.1, 0.99, 1, 10)] double lambda) =>
        Assert.That(
            Asked(new Rescaling(), Problem.With(lambda: lambda, tau: 0.01))
                .Select(problem => problem.Parameters.Lambda),
            Is.All.InRange(0.1, 10).And.All.Not.InRange(lambda / 1.499, lambda * 1.499)
        );

    [Test]
    public void ComparisonTriesCutsAndVeryClosePairs()
    {
        double[] lost = [.. Asked(new ComparisonPrinciple(), Problem).Select(problem => 1.6 - problem.Density.Sum())];
        Assert.That(lost, Has.Some.InRange(1e-9, 1e-3).And.Some.EqualTo(0.1).Within(1e-12));
    }

    [Test]
    public void ContractionIsHeldToTheSquaredRate([Values(0.9245, 0.9246)] double factor)
    {
        // 1/1.04² is 0.92456.
        var solver = new FaultySolver(Rig.Sound) { Sweep = (v, _) => factor * v };
        var between = Examine(new ThompsonContraction(), solver).Bounds.Take(6);
        Assert.That(between.Select(bound => bound.Holds), Is.All.EqualTo(factor < 0.92456));
    }

    [Test]
    public void IteratesThatContractToAnotherPointFail()
    {
        var solver = new FaultySolver(Rig.Sound) { Sweep = (_, swept) => swept - 0.5 };
        Assert.That(Examine(new ThompsonContraction(), solver).Failure, Does.StartWith("d(Sv, v_ε)"));
    }

    [Test]
    public void AgreementIsMeasuredAgainstTheScalingEngine()
    {
        var exact = Rig.Sound.Solve(Problem);
        var solver = Canned(exact with { Density = exact.Density.SetItem(2, exact.Density[2] - 0.01) });
        var bound = Examine(new EngineAgreement(), solver).Bounds.Single();
        Assert.That(
            new[] { bound.Value, bound.Limit },
            Is.EqualTo(new[] { 0.25 * 0.8 * 0.01, 2 * R }).Within(0.01).Percent
        );
    }

    [Test]
    public void SplittingHoldsWithExponentsOnBothSidesOf1([Values(0.2, 5)] double lambda)
    {
        double used = 0;
        var solver = new FaultySolver(Rig.Sound) { Growth = (pressure, exponent) => (pressure, used = exponent) };
        var problem = Problem.With(lambda: lambda, tau: 0.1 / lambda, epsilon: 0.004);
        var observation = new SplittingMass().Examine(new(problem, 1), new(solver, 1));
        Assert.That(
            (observation.Failure, observation.NonTrivial, used > 1),
            Is.EqualTo(((string?)null, true, lambda < 1))
        );
    }

    [TestCase(0, true)]
    [TestCase(double.Epsilon, false)]
    [TestCase(-double.Epsilon, false)]
    public void NoMassAtAllMayCrossAClosedWall(double behind, bool holds)
    {
        var domain = new Domain(
            Lattice.GridOf([3, 3], 0.1),
            [false, false, true, false, true, false, true, false, false],
            Walls.Solid
        );
        var problem = new StepProblem(domain, [1, .. new double[8]], Problem.Parameters);
        var solver = Canned(new([1, 1, 0, 1, 0, behind, 0, 0, 0], [1, .. new double[8]]));
        var observation = new ClosedWall().Examine(new(problem, 0), new(solver, 1));
        Assert.That((observation.NonTrivial, observation.Failure is null), Is.EqualTo((true, holds)));
    }

    [Test]
    public void AnEmptyDomainIsTrivialForEveryPropertyOfDensityAndPressure() =>
        Assert.That(
            PropertyCatalogue
                .All.OfType<StepProperty>()
                .Where(property =>
                    property.Examine(new(Problem.WithoutObstacles().WithDensity((_, _) => 0), 0), new(Rig.Sound, 1))
                        is not { NonTrivial: false, Failure: null }
                ),
            Is.Empty
        );

    private static IStepSolver Canned(StepOutput answer, SolverScheme scheme = SolverScheme.Entropic) =>
        Rig.Users(_ => answer, scheme);

    private static Observation Examine(StepProperty property, IStepSolver solver, int variant = 0) =>
        property.Examine(new(Problem, variant), new CheckContext(solver, 1));

    /// <summary>The other problems that a property poses, over many variants of one case.</summary>
    private static List<StepProblem> Asked(StepProperty property, StepProblem problem)
    {
        List<StepProblem> asked = [];
        var context = new CheckContext(
            Rig.Users(other =>
            {
                asked.Add(other);
                return Plausible;
            }),
            1
        );
        for (int variant = 0; variant < 100; variant++)
        {
            property.Examine(new(problem, variant), context);
        }

        return asked[1..];
    }

    private static void AssertSides(
        StepProperty property,
        IStepSolver solver,
        params (double Value, double Limit)[] expected
    ) =>
        Assert.That(
            Examine(property, solver).Bounds.SelectMany(bound => new[] { bound.Value, bound.Limit }),
            Is.EqualTo(expected.SelectMany(sides => new[] { sides.Value, sides.Limit })).Within(2e-15)
        );
}
