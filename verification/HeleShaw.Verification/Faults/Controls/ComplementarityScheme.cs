using static System.Runtime.InteropServices.ImmutableCollectionsMarshal;

namespace HeleShaw.Verification.Faults.Controls;

/// <summary>How a grid scheme integrates the free growth 4λρ over a step.</summary>
internal enum GrowthRule
{
    Explicit,
    Implicit,

    /// <summary>By its exponential, half before the pressure acts and half after: no error in time.</summary>
    Exponential,
}

/// <summary>
/// Finite volumes for ρ′ = ρ + τ(4λρ + Δp − 4p) with p ≥ 0, ρ′ ≤ 1 and p(1 − ρ′) = 0, solved by active sets.
/// </summary>
internal sealed record ComplementarityScheme(SolverInfo Info, GrowthRule Growth) : IStepSolver
{
    // Far below any band, also after the condition number and a flow's steps have multiplied it.
    private const double Tolerance = 1e-7;

    // The first leaves errors in the density far below the second.
    private const double RoughTolerance = 1e-3;
    private const double ClearOverflow = 0.01;

    /// <summary>For planted faults: the factor of the flux along an axis.</summary>
    public Func<int, double> Mobility { get; init; } = _ => 1;

    /// <summary>For planted faults: the cells that never get a pressure, and lose what does not fit.</summary>
    public Func<StepProblem, int, bool> Drains { get; init; } = (_, _) => false;

    public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken)
    {
        double rate = 4 * problem.Parameters.Lambda * problem.Parameters.Tau;
        (double before, double after) = Growth switch
        {
            GrowthRule.Explicit => (1 + rate, 1),
            GrowthRule.Implicit when rate >= 1 => throw new NotSupportedException("Implicit growth needs 4τλ < 1."),
            GrowthRule.Implicit => (1, 1 / (1 - rate)),
            _ => (Math.Exp(rate / 2), Math.Exp(rate / 2)),
        };
        var equation = new PressureEquation(problem, reaction: 4, Mobility);
        int count = problem.Density.Length;
        var excess = new double[count];
        for (int cell = 0; cell < count; cell++)
        {
            excess[cell] = (before * problem.Density[cell]) - (1 / after);
        }

        var pressure = new double[count];
        var inflow = new double[count];
        var full = new bool[count];

        // The pressure only rises from one set to the next, so no cell ever leaves. A rough pressure is enough to find
        // the cells that clearly overflow, and the last solves start from it.
        bool exact = !Admit(problem, excess, inflow, full, margin: 0);
        while (!exact)
        {
            cancellationToken.ThrowIfCancellationRequested();
            PressureEquation.Subsystem system = equation.On(full, equation.Diagonal);
            system.Solve(excess, pressure, RoughTolerance);
            equation.Inflow(pressure, inflow);
            if (!Admit(problem, excess, inflow, full, ClearOverflow))
            {
                system.Solve(excess, pressure, Tolerance);
                equation.Inflow(pressure, inflow);
                exact = !Admit(problem, excess, inflow, full, margin: 0);
            }
        }

        var density = new double[count];
        for (int cell = 0; cell < count; cell++)
        {
            density[cell] = full[cell] ? 1 : Math.Min(1, after * ((before * problem.Density[cell]) + inflow[cell]));
        }

        return new StepOutput(AsImmutableArray(density), AsImmutableArray(pressure));
    }

    /// <summary>Marks the cells that overflow by more than a margin as full, and says whether there were any.</summary>
    private bool Admit(StepProblem problem, double[] excess, double[] inflow, bool[] full, double margin)
    {
        bool any = false;
        for (int cell = 0; cell < full.Length; cell++)
        {
            if (!full[cell] && excess[cell] + inflow[cell] > margin && !Drains(problem, cell))
            {
                full[cell] = true;
                any = true;
            }
        }

        return any;
    }
}
