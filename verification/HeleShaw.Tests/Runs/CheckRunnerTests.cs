using HeleShaw.Scenarios.Output;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Tests.Runs;

internal sealed class CheckRunnerTests
{
    private static readonly StepProblem Problem = new(
        new Domain(new Grid([2], [1])),
        [1, 0],
        new StepParameters(1, 0.1, 0.1)
    );

    [TestCase(new[] { 1.0 }, new[] { 0.0, 0 }, "density has the wrong length: 1 values for 2 cells")]
    [TestCase(new[] { 1.0, 0 }, new[] { 0.0, 0, 0 }, "pressure has the wrong length")]
    [TestCase(new[] { 1.0, double.NaN }, new[] { 0.0, 0 }, "density is NaN in cell 1")]
    [TestCase(new[] { 1.0, 0 }, new[] { double.PositiveInfinity, 0 }, "pressure is Infinity in cell 0")]
    public void AnInvalidAnswerFailsEvenACheckThatIgnoresIt(double[] density, double[] pressure, string cause)
    {
        var result = Run(new Constant(new StepOutput([.. density], [.. pressure])), solver =>
            solver.Solve(Problem, default)
        );

        Assert.That(
            (result.Status, result.Message!.Contains(cause, StringComparison.Ordinal)),
            Is.EqualTo((CheckStatus.Fail, true)),
            result.Message
        );
    }

    [Test]
    public void ACheckCannotSwallowAMissingAnswer([Values] bool isNull)
    {
        var result = Run(new Constant(isNull ? null! : new StepOutput(default, default)), solver =>
            Assert.That(() => solver.Solve(Problem, default), Throws.TypeOf<InvalidAnswerException>())
        );

        Assert.That(result.Status, Is.EqualTo(CheckStatus.Fail));
    }

    [Test]
    public void ACheckSeesExactlyTheSolversCapabilities()
    {
        List<bool> seen = [];
        void Look(IStepSolver solver) => seen.Add(solver is ILibrarySolver);

        Run(new Constant(null!), Look);
        Run(new Capable(), Look);
        Run(new Constant(null!), Look);
        Run(GuardedSolver.Around(new Capable()), Look);

        Assert.That(seen, Is.EqualTo(new[] { false, true, false, true }));
    }

    [Test]
    public void EveryCapabilityIsGuarded()
    {
        Action<IStepSolver>[] uses =
        [
            solver => _ = solver.Library().Iterates(Problem, []).First(),
            solver => solver.Library().Split(Problem, [], 1, default),
            solver => solver.Library().SquaredDistance(Problem.Domain.Grid, [], [], 0.1, default),
            solver => solver.Library().Join(new(Problem.Domain.Grid, [], [], 0.1), default)(0.5),
        ];

        Assert.That(uses.Select(use => Run(new Capable(), use).Message), Has.All.Contains("NaN"));
    }

    [Test]
    public void AnExceptionDecidesTheStatus()
    {
        Exception[] thrown =
        [
            new NotSupportedException(),
            new ConvergenceException("stalled", 1),
            new OperationCanceledException(),
        ];

        Assert.That(
            thrown
                .Select(error => Run(new Capable(), _ => throw error))
                .Select(result => (result.Status, result.NotConverged)),
            Is.EqualTo(new[] { (CheckStatus.Skip, false), (CheckStatus.Error, true), (CheckStatus.Error, false) })
        );
    }

    [Test]
    public void ACheckThatAssertsNothingDoesNotPass() =>
        Assert.That(
            CheckRunner
                .Run(Sample.Check("study/idle", run: _ => new Findings()), new CheckContext(new Capable(), 1))
                .Status,
            Is.EqualTo(CheckStatus.Error)
        );

    [TestCase(1.23456, "x is 1.235 (at most 1 allowed)")]
    [TestCase(1.000001, "x is 1.000001 (at most 1 allowed)")]
    [TestCase(double.NaN, "x is NaN (at most 1 allowed)")]
    public void ABrokenBoundIsNamedWithEnoughDigits(double value, string message)
    {
        var findings = new Findings { Measurements = [Sample.Passing.Measurements[0] with { Value = value }] };

        var result = CheckRunner.Run(Sample.Check("study/a", run: _ => findings), new CheckContext(new Capable(), 1));

        Assert.That((result.Status, result.Message), Is.EqualTo((CheckStatus.Fail, message)));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void AReplayCommandIsQuotedForTheShell()
    {
        using var temp = new TempFolder();
        using var folder = OutputFolder.Open(temp.PathOf("my runs"));
        var context = new CheckContext(new Capable(), 1) { Output = folder, SolverCommand = "python3 'a b.py' $HOME" };

        Assert.That(
            context.ReplayCommand("case.json"),
            Is.EqualTo(
                $@"heleshaw verify --suite '{folder.Root}/case.json' "
                    + $@"--solver-command 'python3 '\''a b.py'\'' $HOME' --out '{folder.Root}/replay'"
            )
        );
    }

    private static CheckResult Run(IStepSolver solver, Action<IStepSolver> use)
    {
        var check = Sample.Check("property/careless", run: context =>
        {
            use(context.Solver);
            return Sample.Passing;
        });
        return Rig.Run(check, solver);
    }

    private class Constant(StepOutput answer) : IStepSolver
    {
        public SolverInfo Info { get; } = new("constant", SolverScheme.Entropic, [1]);

        public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken) => answer;
    }

    private sealed class Capable() : Constant(new StepOutput([double.NaN, 0], [0, 0])), ILibrarySolver
    {
        public IEnumerable<ImmutableArray<double>> Iterates(StepProblem problem, ImmutableArray<double> start) =>
            [
                [double.NaN, 0],
            ];

        public StepOutput Split(
            StepProblem problem,
            ImmutableArray<double> pressure,
            double growthExponent,
            CancellationToken cancellationToken
        ) => Solve(problem, cancellationToken);

        public (double Lower, double Upper) SquaredDistance(
            Grid grid,
            ImmutableArray<double> first,
            ImmutableArray<double> second,
            double relativeGap,
            CancellationToken cancellationToken
        ) => (0, double.NaN);

        public StepOutput SolveOn(PartitionProblem problem, CancellationToken cancellationToken) =>
            Solve(Problem, cancellationToken);

        public Curve Join(GeodesicProblem problem, CancellationToken cancellationToken) => _ => [double.NaN, 0];
    }
}
