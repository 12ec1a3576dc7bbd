using HeleShaw.Solver.Machine;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Steps;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Statements;

/// <summary>
/// Reaches the code that a run's own solver never enters: it has one engine, one instruction set, mostly one thread,
/// and it converges.
/// </summary>
/// <param name="solverOf">Makes a solver of an engine. A test plants its faults here.</param>
internal sealed class EngineSettings(Func<IEngine, SolverOptions, IStepSolver> solverOf) : StepProperty
{
    // The scaling algorithm needs about 1/ε sweeps.
    private const double LeastScalingEpsilon = 0.01;

    private static readonly SolverOptions OneThread = new() { Threads = 1 };

    public EngineSettings()
        : this((engine, _) => new BuiltInSolver(engine)) { }

    public override CheckInfo Info { get; } =
        new(
            "property/large/engine-settings",
            "Every setting of the engines gives the step",
            "Each instruction set, and the scaling engine in both schemes, gives the minimizer in every cell. Three "
                + "threads give the same bits as one. A solve that is cut short says so, or is right.",
            "Section 3.2: the regularized step has one solution"
        );

    public override double CaseCost => 0.3;

    public override bool IsSelfTest => true;

    protected override StepCases EntropicCases => LargeSteps.Settings;

    public override Observation Examine(StepCase item, CheckContext context)
    {
        CheckContext With(IEngine engine, SolverOptions options) => context with { Solver = solverOf(engine, options) };
        Step Newton(SolverOptions options) => Step.Solve(item.Problem, With(new NewtonEngine(options), options));
        List<Bound> bounds = [];
        void Certify(string setting, Step step, Growth? growth = null)
        {
            Bound[] all = LargeOptimality.Bounds(step, growth, context.Cancellation);
            Bound shown = all.FirstOrDefault(bound => !bound.Holds, all[0]);
            bounds.Add(shown with { Name = $"{shown.Name}, {setting}" });
        }

        Step one = Newton(OneThread);
        Step three = Newton(OneThread with { Threads = 3 });
        int differing = one
            .Density.Concat(one.Pressure)
            .Zip(three.Density.Concat(three.Pressure))
            .Count(pair => pair.First != pair.Second);
        bounds.Add(new Bound("values that three threads change = 0", differing, 0, "No slack."));
        foreach (InstructionSet set in Enum.GetValues<InstructionSet>())
        {
            Certify(
                $"{set.ToString().ToLowerInvariant()} instructions",
                set == OneThread.Instructions ? one : Newton(OneThread with { Instructions = set })
            );
        }

        if (item.Problem.Parameters.Epsilon >= LeastScalingEpsilon)
        {
            CheckContext scaling = With(new ScalingEngine(OneThread), OneThread);
            Certify("scaling engine", Step.Solve(item.Problem, scaling));
            var (projection, growth) = SplittingMass.Split(item, scaling);
            Certify("scaling engine", projection, growth);
        }

        try
        {
            Certify("one iteration", Newton(OneThread with { MaxIterations = 1 }));
        }
        catch (ConvergenceException)
        {
            // The honest outcome.
        }

        return new(one.HasPressure, bounds);
    }
}
