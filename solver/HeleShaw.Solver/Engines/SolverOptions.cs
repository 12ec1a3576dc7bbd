using HeleShaw.Solver.Geometry;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver;

/// <summary>How hard an engine works. Only <see cref="Tolerance"/> changes a result.</summary>
public sealed record SolverOptions
{
    /// <summary>The bound on max |γ² − ν e⁻ᵛ|; 1e-8 unless set.</summary>
    public double Tolerance
    {
        get;
        init => field = Guard.Positive(value, "tolerance");
    } = 1e-8;

    /// <summary>The most threads to use; all processors unless set. Results are bit-identical for any number.</summary>
    public int Threads
    {
        get;
        init => field = (int)Guard.Positive(value, "threads");
    } = Environment.ProcessorCount;

    /// <summary>The most Newton steps, or sweeps, for one grid and one ε; the engine's own limit if null.</summary>
    public int? MaxIterations
    {
        get;
        init => field = value is int limit ? (int)Guard.Positive(limit, "maxIterations") : null;
    }

    internal InstructionSet Instructions { get; init; } = Lanes.Best;
}
