using HeleShaw.Solver;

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
        double[] excess = [.. problem.Density.Select(density => (before * density) - (1 / after))];
        var pressure = new double[excess.Length];
        var inflow = new double[excess.Length];
        var full = new bool[excess.Length];

        // The pressure only rises from one set to the next, so no cell ever leaves.
        while (Admit(problem, excess, inflow, full))
        {
            cancellationToken.ThrowIfCancellationRequested();
            pressure = equation.Solve(
                [.. Enumerable.Range(0, full.Length).Where(cell => full[cell])],
                equation.Diagonal,
                excess
            );
            inflow = equation.Inflow(pressure);
        }

        return new StepOutput(
            [
                .. problem.Density.Select(
                    (old, cell) => full[cell] ? 1 : Math.Min(1, after * ((before * old) + inflow[cell]))
                ),
            ],
            [.. pressure]
        );
    }

    /// <summary>Marks the cells that overflow as full, and says whether there were any.</summary>
    private bool Admit(StepProblem problem, double[] excess, double[] inflow, bool[] full)
    {
        bool any = false;
        for (int cell = 0; cell < full.Length; cell++)
        {
            if (!full[cell] && excess[cell] + inflow[cell] > 0 && !Drains(problem, cell))
            {
                full[cell] = true;
                any = true;
            }
        }

        return any;
    }
}
