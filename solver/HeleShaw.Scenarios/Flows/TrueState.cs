using System.Runtime.InteropServices;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Solver;
using HeleShaw.Verification;
using static System.FormattableString;

namespace HeleShaw.Scenarios.Flows;

/// <summary>How far a state is from the true one.</summary>
/// <param name="Mass">Signed, over the true mass.</param>
/// <param name="Density">The L¹ distance, over the true mass.</param>
/// <param name="Pressure">The largest difference, over the true peak; over λ where there is no pressure.</param>
internal sealed record StateErrors(double Mass, double Density, double Pressure);

/// <summary>
/// A scenario's true state at one time: its <see cref="Reference"/> on a finer grid, brought back to the scenario's.
/// </summary>
/// <remarks>
/// The finer grid poses the problem that a solver was given. Its obstacles are the scenario's blocked cells, cut up,
/// and not the shapes drawn again. Balls and boxes of density are drawn again, and values stay constant on their cells.
/// Walls are solid whatever the scenario says, since that is the limit of permeable ones too.
/// </remarks>
internal sealed record TrueState
{
    private const int MostRefinement = 16;

    // On one core of the machine in docs/performance.md, for a tumour that fills half the domain.
    private const double SecondsPerCell = 1e-6;

    public required Domain Domain { get; init; }

    public required double Lambda { get; init; }

    /// <summary>Cell averages.</summary>
    public required ImmutableArray<double> Density { get; init; }

    /// <summary>Values at the cells' centres.</summary>
    public required ImmutableArray<double> Pressure { get; init; }

    /// <summary>Into how many parts each cell was cut along each axis.</summary>
    public required int Refinement { get; init; }

    /// <summary>
    /// The size of this state's own errors: its distance from the solution on a grid half as fine. That is the error
    /// itself at first order, and three times it at second.
    /// </summary>
    public StateErrors OwnError { get; private init; } = new(0, 0, 0);

    public double Mass => Domain.Grid.Mass(Density.AsSpan());

    private double InitialMass { get; init; }

    /// <summary>Why the direct solution does not cover a scenario, as a sentence; null if it does.</summary>
    public static string? Refusal(Scenario scenario) =>
        scenario.Model switch
        {
            { Stiffness: double m } => Invariant($"stiffness is {m}, and the direct solution holds only for the hard ")
                + "constraint ρ ≤ 1.",
            { GrowthExponent: not 1 and double exponent } => Invariant(
                $"growthExponent is {exponent}, and the direct solution holds only for the "
            ) + "paper's growth law 4(λ − p), whose exponent is 1.",
            _ => null,
        };

    /// <summary>
    /// About how long <see cref="Of"/> takes on one core. It depends on the arguments alone, not on a clock.
    /// </summary>
    public static double Seconds(Scenario scenario, double time, int refinement)
    {
        Grid grid = scenario.Grid;
        double cells = DirectMemory.FineCells(grid, Usable(scenario, refinement)) * (1 + Math.Pow(0.5, grid.Dimension));

        // Each further stage of 4λt = 5 solves for the density again, until the front has crossed the domain.
        double exponent = Math.Min(4 * scenario.Lambda * time, 10 + (4 * grid.Size.Sum()));
        return SecondsPerCell * cells * (1 + (0.5 * Math.Floor(exponent / 5)));
    }

    /// <summary>The largest power of 2, up to 16, that is predicted to take at most so long; 1 if none is.</summary>
    public static int RefinementWithin(Scenario scenario, double time, double seconds)
    {
        int refinement = MostRefinement;
        while (
            refinement > 1
            && (Seconds(scenario, time, refinement) > seconds || !DirectMemory.Fits(scenario.Grid, refinement))
        )
        {
            refinement /= 2;
        }

        return refinement;
    }

    /// <param name="scenario">Its τ, ε, steps, engine and scheme play no part.</param>
    /// <param name="time">At least 0.</param>
    /// <param name="refinement">
    /// At least 1. The error estimate needs a grid half as fine, so 1 becomes 2 where the cells or the obstacles cannot
    /// be halved.
    /// </param>
    /// <param name="threads">Does not change the result.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="InputException">Its growth law has no reference.</exception>
    /// <exception cref="InsufficientMemoryException">The finer grid is too large for this machine.</exception>
    /// <exception cref="ConvergenceException">The direct solution did not reach its tolerance.</exception>
    public static TrueState Of(
        Scenario scenario,
        double time,
        int refinement,
        int threads,
        CancellationToken cancellationToken
    )
    {
        if (scenario.Model.GrowthExponent != 1)
        {
            throw new InputException(Refusal(scenario)!);
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(refinement, 1);
        DirectMemory.Require(scenario.Grid, refinement);
        refinement = Usable(scenario, refinement);
        DirectMemory.Require(scenario.Grid, refinement);
        Domain domain = scenario.DrawDomain();
        TrueState state = Solve(domain, refinement);
        TrueState rough = refinement > 1 ? Solve(domain, refinement / 2) : Solve(Nesting.Halved(domain)!, 1);
        TrueState judge = refinement > 1 ? state : state.On(rough.Domain, 2);
        StateErrors gap = judge.ErrorsOf(rough.Density.AsSpan(), rough.Pressure.AsSpan());

        // Two grids may agree by chance, as a front's error depends on where it stands in its cell. What remains is
        // that a flat front is fast by the fraction h²/6.
        double h = scenario.Grid.Spacing / refinement;
        double gained = state.Mass > 0 ? 1 - (state.InitialMass / state.Mass) : 0;
        return state with { OwnError = gap with { Mass = Math.Max(Math.Abs(gap.Mass), gained * h * h / 6) } };

        TrueState Solve(Domain coarse, int factor)
        {
            Domain fine = Nesting.Refined(coarse, factor);
            double[] initial = Raster.Averages(fine.Grid, scenario.Initial);
            for (int cell = 0; fine.HasObstacles && cell < initial.Length; cell++)
            {
                initial[cell] = fine.Obstacles[cell] ? 0 : initial[cell];
            }

            StepAnswer solution = Reference.Solve(scenario.Model, fine, initial, time, threads, cancellationToken);
            return new TrueState
            {
                Domain = fine,
                Lambda = scenario.Lambda,
                Density = solution.Density,
                Pressure = solution.Pressure,
                Refinement = 1,
                InitialMass = fine.Grid.Mass(initial),
            }.On(coarse, factor);
        }
    }

    /// <summary>
    /// The errors of fields on the same grid. With no pressure, that error is NaN. With no true mass, the others are
    /// over the domain's volume.
    /// </summary>
    public StateErrors ErrorsOf(ReadOnlySpan<double> density, ReadOnlySpan<double> pressure)
    {
        double mass = 0;
        double surplus = 0;
        double distance = 0;
        for (int cell = 0; cell < Density.Length; cell++)
        {
            mass += Density[cell];
            surplus += density[cell] - Density[cell];
            distance += Math.Abs(density[cell] - Density[cell]);
        }

        double peak = 0;
        double largest = pressure.IsEmpty ? double.NaN : 0;
        for (int cell = 0; !pressure.IsEmpty && cell < Pressure.Length; cell++)
        {
            peak = Math.Max(peak, Pressure[cell]);
            largest = Math.Max(largest, Math.Abs(pressure[cell] - Pressure[cell]));
        }

        double scale = mass > 0 ? mass : Density.Length;
        return new StateErrors(surplus / scale, distance / scale, largest / (peak > 0 ? peak : Lambda));
    }

    private static int Usable(Scenario scenario, int refinement) =>
        refinement == 1 && Nesting.Halved(scenario.DrawDomain()) is null ? 2 : refinement;

    private TrueState On(Domain coarse, int factor) =>
        this with
        {
            Domain = coarse,
            Density = ImmutableCollectionsMarshal.AsImmutableArray(Nesting.Averages(coarse.Grid, factor, Density)),
            Pressure = ImmutableCollectionsMarshal.AsImmutableArray(Nesting.Centres(coarse.Grid, factor, Pressure)),
            Refinement = Refinement * factor,
        };
}
