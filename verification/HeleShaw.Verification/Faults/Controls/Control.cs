namespace HeleShaw.Verification.Faults.Controls;

/// <summary>A right solver of a kind that this field writes. The checks must pass it.</summary>
/// <param name="Name">The last part of its check's id.</param>
/// <param name="Description">The method, as a noun phrase.</param>
/// <param name="Make">Makes it, given its dimensions and size.</param>
internal sealed record Control(string Name, string Description, Func<SolverInfo, IStepSolver> Make)
{
    public static Control Explicit { get; } =
        new(
            "explicit-complementarity",
            "a complementarity scheme with explicit growth",
            info => new ComplementarityScheme(info, GrowthRule.Explicit)
        );

    public static Control Porous { get; } =
        new("porous-medium", "finite volumes for p = ρᵐ with m = 4/h", info => new PorousMediumScheme(info, h =>
            4 / h
        ));

    public static Control Front { get; } =
        new("front-tracking", "front tracking of second order in 1-D", info => new FrontTracker(
            info with
            {
                Dimensions = [1],
                Order = 2,
            }
        ));

    public static Control SecondOrder { get; } =
        new(
            "exponential-complementarity",
            "a complementarity scheme of second order",
            info => new ComplementarityScheme(info with { Order = 2 }, GrowthRule.Exponential)
        );

    public static Control Ball { get; } =
        new("ball-tracking", "a tracker of one ball, of fourth order", info => new BallTracker(
            info with
            {
                Order = 4,
            }
        ));

    public static IReadOnlyList<Control> All { get; } =
    [
        Explicit,
        new(
            "implicit-complementarity",
            "a complementarity scheme with implicit growth",
            info => new ComplementarityScheme(info, GrowthRule.Implicit)
        ),
        SecondOrder,
        Porous,
        Front,
        Ball,
    ];

    public IStepSolver Solver(int maxCells, params ImmutableArray<int> dimensions) =>
        Make(new SolverInfo(Name, SolverScheme.Other, dimensions, maxCells));
}
