using static System.Runtime.InteropServices.ImmutableCollectionsMarshal;

namespace HeleShaw.Verification.Faults.Controls;

/// <summary>
/// Finite volumes for the pressure law p = ρᵐ, implicit in the pressure. With m = 4/h it converges to the hard
/// constraint, though its density may exceed 1 and its first step is an initial layer.
/// </summary>
/// <param name="Info">What it declares.</param>
/// <param name="Exponent">m, given the size of a cell.</param>
internal sealed record PorousMediumScheme(SolverInfo Info, Func<double, double> Exponent) : IStepSolver
{
    // The mass that a cell may gain or lose in a step: far below any band.
    private const double Tolerance = 1e-7;

    // A cell that passes on less than this share of what it receives is left out of the linear system.
    private const double Idle = 1e-9;

    /// <summary>For a planted fault: the factor of λ.</summary>
    public double Growth { get; init; } = 1;

    public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken)
    {
        // With u = m/(m + 1) ρ^(m+1) the flux ρ∇p is ∇u, and the step is ρ + A u = grown. The unknown is each cell's
        // load ρ + diag(A) u: u is convex and nearly linear in it, so Newton's method converges from any start.
        double m = Exponent(problem.Domain.Grid.Spacing);
        var equation = new PressureEquation(problem, reaction: 4 * (m + 1) / m, _ => 1);
        double growth = 1 + (4 * Growth * problem.Parameters.Lambda * problem.Parameters.Tau);
        double[] grown = Array.ConvertAll(AsArray(problem.Density)!, density => growth * density);
        int count = grown.Length;

        // Below a pressure of e⁻⁵⁰ a cell keeps its whole load.
        double idleLoad = Math.Exp(-50 / m);
        double[] load = [.. grown];
        double[] density = [.. problem.Density];
        var pressure = new double[count];
        var potential = new double[count];
        var diagonal = new double[count];
        var pressed = new bool[count];
        var inflow = new double[count];
        var residual = new double[count];
        var change = new double[count];
        for (int iteration = 0; iteration < count + 100; iteration++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int cell = 0; cell < count; cell++)
            {
                double weight = equation.Diagonal[cell] * m / (m + 1);
                (density[cell], pressure[cell]) =
                    load[cell] > idleLoad ? Split(load[cell], weight, m, density[cell]) : (load[cell], 0);
                potential[cell] = m / (m + 1) * density[cell] * pressure[cell];
                pressed[cell] = m * pressure[cell] * equation.Diagonal[cell] > Idle;
                diagonal[cell] = equation.Diagonal[cell] + (1 / (m * pressure[cell]));
            }

            equation.Inflow(potential, inflow);
            double worst = 0;
            for (int cell = 0; cell < count; cell++)
            {
                residual[cell] = grown[cell] + inflow[cell] - load[cell];
                worst = Math.Max(worst, Math.Abs(residual[cell]));
            }

            if (worst <= Tolerance)
            {
                return new StepOutput(AsImmutableArray(density), AsImmutableArray(pressure));
            }

            Array.Clear(change);
            equation.On(pressed, diagonal).Solve(residual, change, tolerance: 1e-3);
            equation.Inflow(change, inflow);
            for (int cell = 0; cell < count; cell++)
            {
                load[cell] = Math.Max(0, load[cell] + residual[cell] + inflow[cell]);
            }
        }

        throw new ConvergenceException("The porous-medium control did not converge.", double.NaN);
    }

    /// <summary>The ρ with ρ + weight·ρ^(m+1) = load, and its pressure, by Newton's method on log p.</summary>
    private static (double Density, double Pressure) Split(double load, double weight, double m, double last)
    {
        // The equation is convex and rising in log p, so any start will do. In a full cell, the last density is close.
        double logLoad = Math.Log(load);
        double guess =
            load > 1.001 * last ? Math.Min(load, (load / last) - 1) : Math.Max(load - 1, 0) + (50 * load / m);
        double logPressure = Math.Min(m * logLoad, Math.Log(guess / weight));
        double passed;
        double change;
        do
        {
            passed = weight * Math.Exp(logPressure);
            change = ((logPressure / m) + Math.Log(1 + passed) - logLoad) / ((1 / m) + (passed / (1 + passed)));
            logPressure -= change;
        } while (Math.Abs(change) > 1e-6);

        // So small a change needs no exponential.
        passed *= 1 - change + (change * change / 2);
        return (load / (1 + passed), passed / weight);
    }
}
