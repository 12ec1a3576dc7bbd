using HeleShaw.Scenarios.Models;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification;

/// <summary>A solver under verification. Checks may call it from several threads at once.</summary>
public interface IStepSolver
{
    /// <summary>What the solver claims to do.</summary>
    SolverInfo Info { get; }

    /// <summary>Takes one time step.</summary>
    /// <exception cref="NotSupportedException">The solver declines this problem; the message says why.</exception>
    StepOutput Solve(StepProblem problem, CancellationToken cancellationToken);
}

/// <summary>Which checks a solver must pass.</summary>
public enum SolverScheme
{
    /// <summary>It claims the entropic step exactly, and gets every check that density and pressure allow.</summary>
    Entropic,

    /// <summary>Any other method: it gets the checks that hold for every consistent one.</summary>
    Other,
}

/// <summary>What a solver claims to do.</summary>
/// <param name="Name">Its name in reports.</param>
/// <param name="Scheme">Which checks apply.</param>
/// <param name="Dimensions">The dimensions that it handles.</param>
/// <param name="MaxCells">The most cells that it takes; null for no limit.</param>
public sealed record SolverInfo(string Name, SolverScheme Scheme, ImmutableArray<int> Dimensions, int? MaxCells = null)
{
    /// <summary>
    /// Its order of convergence as τ and h shrink together, from 0.25 to 10. The limit studies enforce it.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is outside that range.</exception>
    public double Order
    {
        get;
        init =>
            field = value is >= LeastOrder and <= MostOrder
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Order), value, "The order is from 0.25 to 10.");
    } = 1;

    /// <summary>
    /// A relative error in growth that no refinement removes, as from a fixed exponent m; from 0 to 0.2. The bands
    /// widen by this much, and the verdict says so.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is outside that range.</exception>
    public double ModelError
    {
        get;
        init =>
            field = value is >= 0 and <= MostModelError
                ? value
                : throw new ArgumentOutOfRangeException(nameof(ModelError), value, "The model error is from 0 to 0.2.");
    }

    /// <summary>
    /// The exponent m, from 1 to 10⁴, if it solves the model with p = ρᵐ. It is then judged against that flow, and all
    /// its problems have this stiffness. Null for the hard constraint.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is outside that range.</exception>
    public double? Stiffness
    {
        get;
        init =>
            field = value is null or (>= 1 and <= StepParameters.MostStiffness)
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Stiffness), value, "The stiffness is from 1 to 10000.");
    }

    /// <summary>
    /// Its own equations, as the JSON of a <c>model</c> such as <c>{"growth": "1 - p"}</c>; null for the paper's. Its
    /// problems are then in the units of that model, their λ means nothing, and a density may exceed 1 under a
    /// pressure law. It needs the scheme <see cref="SolverScheme.Other"/>, and no <see cref="Stiffness"/>.
    /// </summary>
    /// <exception cref="InputException">The model has a mistake, or no study can be posed under it, as with a drift.</exception>
    public string? Model
    {
        get => Declared?.Json;
        init => Declared = value is null ? null : SolverModel.Read(JsonInput.Parse(value, nameof(Model)));
    }

    internal DeclaredModel? Declared { get; init; }

    internal bool HasNutrient => Declared?.Equations.Nutrient is not null;

    /// <summary>Whether it reads the stiffness from each problem, as the built-in solver does.</summary>
    internal bool TakesAnyStiffness { get; init; }

    internal const double LeastOrder = 0.25;
    internal const double MostOrder = 10;

    // A solver that is further off solves another model.
    internal const double MostModelError = 0.2;

    /// <exception cref="NotSupportedException">The solver is one of another model.</exception>
    internal void RequireModel(double? stiffness)
    {
        static string Law(double? m) =>
            m is null ? "the hard constraint" : FormattableString.Invariant($"p = ρᵐ with m = {m}");
        if (Declared is not null)
        {
            throw new NotSupportedException("This holds only for the paper's model, and the solver declares its own.");
        }

        if (!TakesAnyStiffness && stiffness != Stiffness)
        {
            throw new NotSupportedException($"This concerns {Law(stiffness)}, and the solver has {Law(Stiffness)}.");
        }
    }

    internal bool Accepts(Grid grid) =>
        Dimensions.Contains(grid.Dimension) && grid.CellCount <= (MaxCells ?? int.MaxValue);
}

/// <summary>A solver's answer, which the checks do not trust.</summary>
/// <param name="Density">The new density, flat, in C order.</param>
/// <param name="Pressure">The pressure, flat, in C order.</param>
public sealed record StepOutput(ImmutableArray<double> Density, ImmutableArray<double> Pressure)
{
    /// <summary>
    /// For a whole flow: the initial density as the solver saw it, laid out like the density; empty if it gives none.
    /// The limit studies then take out what its errors cause, and require that it converges to the data.
    /// </summary>
    public ImmutableArray<double> Start { get; init; } = [];

    /// <summary>
    /// The nutrient at the end, laid out like the density; empty if it gives none. It is judged if the solver's
    /// <see cref="SolverInfo.Model"/> has one. Its values on obstacles must be finite, and are otherwise ignored.
    /// </summary>
    public ImmutableArray<double> Nutrient { get; init; } = [];

    /// <summary>Iterations spent, if the solver counts them. Comparisons between runs track this.</summary>
    public int? Iterations { get; init; }

    /// <summary>The solver's own residual, if it has one. It is shown, never relied on.</summary>
    public double? Residual { get; init; }

    internal ImmutableArray<StepWarning> Warnings { get; init; } = [];
}
