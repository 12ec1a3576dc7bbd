using HeleShaw.References;

namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>One relative error of one run against the true state.</summary>
/// <param name="Quantity">The mass, whose error is signed, or the density or the pressure, in L¹.</param>
/// <param name="Error">The solver's error.</param>
/// <param name="Reference">The true state's own error.</param>
/// <param name="Floor">An error that the grid, ε and the reference explain, whatever τ is.</param>
/// <param name="Order">The order to expect as τ and h shrink together.</param>
internal sealed record TruthError(string Quantity, double Error, double Reference, double Floor, double Order);

/// <summary>
/// Compares a run with its true state. What it allows follows from the parameters and that state, so no solver can
/// influence it. README.md gives the reasons.
/// </summary>
internal sealed class TruthComparison
{
    // What a hundred steps may misplace at the default tolerance.
    private const double SolverTolerance = 1e-6;

    // Where less of the edge than this is dilute, its blur hardly lowers the order.
    private const double DiluteShare = 0.1;

    private readonly Scenario run;
    private readonly TrueState truth;
    private readonly SolverInfo solver;

    /// <summary>t M′/M: the relative change of the mass for a relative change of the time.</summary>
    private readonly double elasticity;

    /// <summary>∫|∇ρ| over the mass: the density's relative error for each length that it is shifted by.</summary>
    private readonly double edges;

    /// <summary>
    /// The part of that which no pressure keeps sharp. ε diffuses it, and most other schemes smear it too.
    /// </summary>
    private readonly double diluteEdges;

    public TruthComparison(Scenario run, TrueState truth, SolverInfo solver)
    {
        this.run = run;
        this.truth = truth;
        this.solver = solver;
        ImmutableArray<double> density = truth.Density;
        double mass = Math.Max(density.Sum(), double.Epsilon);
        elasticity = 4 * Time * density.Zip(truth.Pressure, (rho, p) => rho * (run.Lambda - p)).Sum() / mass;

        var isPushed = new bool[density.Length];
        foreach ((int lower, int upper) in Fields.Faces(truth.Domain))
        {
            isPushed[lower] |= truth.Pressure[upper] > 0;
            isPushed[upper] |= truth.Pressure[lower] > 0;
        }

        foreach ((int lower, int upper) in Fields.Faces(truth.Domain))
        {
            double edge = Math.Abs(density[lower] - density[upper]) / mass / run.Grid.Spacing;
            edges += edge;
            diluteEdges += isPushed[lower] || isPushed[upper] ? 0 : edge;
        }
    }

    private double Time => run.Tau * run.Steps;

    private bool IsEntropic => solver.Scheme == SolverScheme.Entropic;

    /// <summary>The radius of a ball with as much edge for its mass as the true state has.</summary>
    private double Radius => Math.Min(run.Grid.Dimension / edges, run.Grid.Size.Max());

    /// <param name="state">What the solver computed.</param>
    /// <param name="joint">Whether the grid is refined along with τ.</param>
    public IEnumerable<TruthError> Errors(FlowState state, bool joint)
    {
        Grid grid = run.Grid;
        StateErrors own = truth.OwnError;
        StateErrors errors = truth.ErrorsOf(state.Density.AsSpan(), []);
        ErrorBudget? budget = IsEntropic ? new(run, new BesselBall(grid.Dimension, run.Lambda, Radius), true) : null;

        // Through permeable walls mass jumps as far as √τ.
        double order = IsEntropic && truth.Domain.HasObstacles && run.Walls == Walls.Permeable ? 0.5 : 1;
        double drift = Drift(budget, joint) + (solver.ModelError * elasticity) + SolverTolerance + own.Mass;
        yield return new("mass", errors.Mass, own.Mass, drift, order);

        double fieldOrder = diluteEdges > DiluteShare * edges ? 0.5 : order;
        double shift = drift + ((joint ? 0.25 : 1) * grid.Spacing * edges) + own.Density;
        double blur = IsEntropic ? Math.Sqrt(run.Parameters.Epsilon * Time / (2 * run.Tau)) * diluteEdges : 0;
        yield return new("density", errors.Density, own.Density, shift + blur, fieldOrder);

        if (state.HasPressure && truth.Pressure.Sum() > 0)
        {
            // A ball's ∫p goes as r^(d + 2), and its mass as rᵈ.
            double shifted = (1 + (2.0 / grid.Dimension)) * shift;
            double floor = Math.Max(shifted, budget?.ForPressure(0).Size ?? 0) + own.Pressure;
            double error = Fields.RelativeDistance(state.Pressure, truth.Pressure);
            yield return new(ErrorPoint.Pressure, error, own.Pressure, floor, fieldOrder);
        }
    }

    /// <summary>The error of the mass that the grid and ε may cause.</summary>
    private double Drift(ErrorBudget? budget, bool joint)
    {
        if (budget?.ForLength(elasticity) is { } entropic)
        {
            return Math.Abs(entropic.Bias) + entropic.Doubt;
        }

        // On one grid another scheme may misplace its front by a cell. Under refinement that error has to fall.
        double cell = run.Grid.Dimension * run.Grid.Spacing / Radius;
        return joint ? cell * cell / 4 : cell;
    }
}
