namespace HeleShaw.Verification.Studies.Inequalities;

/// <summary>
/// How far a discrete flow may be from one that obeys the paper's inequalities, to leading order and from its
/// parameters alone. Every term vanishes when τ and h shrink together with ε = h².
/// </summary>
/// <param name="Time">The relative error in the rate of growth that the time step causes.</param>
/// <param name="Bias">The same for the mass that ε loses or adds, or that a solver declares as its model error.</param>
/// <param name="Diffusion">The squared displacement that ε causes, for a unit of mass and of λt.</param>
/// <param name="Quantization">What placing a unit of mass at cell centres adds to Ŵ².</param>
/// <param name="Spacing">h. A front is placed to within a cell, and moves no faster than 2λ.</param>
internal sealed record Allowance(double Time, double Bias, double Diffusion, double Quantization, double Spacing)
{
    /// <summary>The relative error in the rate of growth.</summary>
    public double Rate => Time + Bias;

    public static Allowance Of(Scenario run, double mass, SolverInfo solver)
    {
        Grid grid = run.Grid;
        double step = run.Lambda * run.Tau;
        double epsilon = run.Parameters.Epsilon;
        double h = grid.Spacing;
        double quantization = grid.Dimension * h * h / 4;
        if (solver.Scheme == SolverScheme.Other)
        {
            // Twice the error of an Euler step, and the numerical diffusion of an upwind scheme at the top speed.
            return new Allowance(4 * step, solver.ModelError, 2 * h, quantization, h);
        }

        // Free growth is 1/κ² a step, a rate of 4λ (1 + λτ + …). A step also multiplies the density ρ by about (Z/ρ)^ε,
        // with Z ≥ w.
        double logarithms = Math.Abs(Math.Log(grid.CellVolume)) + Math.Log(grid.CellVolume * grid.CellCount / mass) + 1;
        return new Allowance(
            step / run.Parameters.Kappa,
            epsilon * logarithms / (4 * step),
            grid.Dimension * epsilon / (2 * step),
            quantization,
            h
        );
    }
}
