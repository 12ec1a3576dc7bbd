using HeleShaw.References;

namespace HeleShaw.Verification.Studies.Exact;

/// <summary>An exact solution at one time, as functions of a point of the domain.</summary>
/// <param name="Lengths">The values of <see cref="ExactProblem.LengthNames"/>.</param>
/// <param name="Density">The density.</param>
/// <param name="Pressure">The pressure; null if it is not known well enough to compare with.</param>
internal sealed record ExactState(
    ImmutableArray<double> Lengths,
    Func<double[], double> Density,
    Func<double[], double>? Pressure
);

/// <summary>
/// A scenario whose solution is known, and how to read that solution's lengths off a computed density.
/// </summary>
internal abstract class ExactProblem
{
    /// <summary>Names the direct solution, which has no formula and so is not among <see cref="All"/>.</summary>
    public const string Direct = "direct";

    /// <summary>Ends a message with the cure for a scenario that has no exact solution.</summary>
    protected const string UseDirect = "use the kind \"convergence\" with \"exact\": { \"solution\": \"direct\" }.";

    /// <summary>
    /// The solutions that a study may name. A new one takes a line here and an entry in suite.schema.json.
    /// </summary>
    public static IReadOnlyList<(string Name, Func<Scenario, JsonInput, ExactProblem> Read)> All { get; } =
    [
        ("ball", (scenario, json) => BallProblem.Of(scenario, json.Keys("solution"))),
        ("ball-in-background", (scenario, json) => new BackgroundProblem(scenario, json.Keys("solution"))),
        ("segments", (scenario, json) => new SegmentsProblem(scenario, json.Keys("solution"))),
        ("annulus", (scenario, json) => new AnnulusProblem(scenario, json.Keys("solution", "innerRadius"))),
        ("perturbed-disc", (scenario, json) =>
            new PerturbedDiscProblem(scenario, json.Keys("solution", "mode", "amplitude"))
        ),
    ];

    /// <summary>What is solved, to follow "the" in a sentence.</summary>
    public abstract string Name { get; }

    public virtual ImmutableArray<string> LengthNames => ["radius"];

    /// <summary>A ball as thick as the initial shape, whose speed and pressure set the scale of grid errors.</summary>
    public abstract BesselBall Likeness { get; }

    /// <summary>A point through which profiles are drawn.</summary>
    public abstract ImmutableArray<double> Center { get; }

    public static bool IsDirect(JsonInput study) => NameIn(study) == Direct;

    /// <summary>Reads a study's "exact"; without it the solution is the ball.</summary>
    public static ExactProblem Read(Scenario scenario, JsonInput study)
    {
        JsonInput? json = study.Optional("exact");
        string? name = NameIn(study);
        if (name == Direct)
        {
            throw json!.Error("only the kind \"convergence\" takes the direct solution.");
        }

        if (!scenario.Obstacles.IsEmpty)
        {
            throw study.Error($"no exact solution has obstacles. Remove them, or {UseDirect}");
        }

        ExactProblem problem = json is null
            ? BallProblem.Of(scenario, study)
            : All.First(solution => solution.Name == name).Read(scenario, json);
        return scenario.Scheme == TimeScheme.GradientFlow || problem is GrowthLawProblem
            ? problem
            : throw study.Error(
                "under the splitting scheme only a ball of density 1 has an exact solution. Use the kind "
                    + "\"richardson\"."
            );
    }

    public abstract ExactState At(double time);

    /// <summary>The state after each exact time step, with no grid and no ε; null if it is not known.</summary>
    public virtual IEnumerable<ExactState>? Steps(double tau) => null;

    public abstract ImmutableArray<double> Measure(Grid grid, ImmutableArray<double> density);

    /// <summary>The scenario to solve, for a solution whose initial shape a scenario file cannot express.</summary>
    public virtual Scenario Start(Scenario scenario) => scenario;

    private static string? NameIn(JsonInput study) =>
        study.Optional("exact")?.Required("solution").Choice([.. All.Select(solution => solution.Name), Direct]);
}
