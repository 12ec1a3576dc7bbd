using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;
using HeleShaw.Verification.Studies;

namespace HeleShaw.Tests.Verdicts;

/// <summary>How a <see cref="ModelScheme"/> spreads tissue.</summary>
internal enum Spreading
{
    /// <summary>Implicit along one axis at a time, with the mean diffusivity of the step's start on each face.</summary>
    Split,

    /// <summary>Likewise with the larger diffusivity of the two cells, which smears a front, and the axes in turn.</summary>
    SplitUpwind,

    /// <summary>Explicit super time steps of Runge, Kutta and Legendre, on the flux −∇Φ.</summary>
    Legendre,
}

/// <summary>
/// Finite volumes in any dimension for a declared model with p = κρᵐ, and with or without a nutrient that is not steady.
/// </summary>
/// <param name="info">Its first line, with the model that it declares.</param>
/// <param name="solved">The model that it solves.</param>
/// <param name="spreading">Its method.</param>
internal sealed class ModelScheme(SolverInfo info, string solved, Spreading spreading) : IFlowSolver
{
    private readonly Equations model = ModelReader.OfSolver(JsonInput.Parse(solved, "model")).Equations;

    public SolverInfo Info => info;

    private PowerLaw Law => (PowerLaw)model.Pressure!;

    public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken)
    {
        Domain domain = flow.First.Domain;
        (int Lower, int Upper)[] faces = [.. Verification.Studies.Fields.Faces(domain)];
        double[] rho = [.. flow.First.Density];
        double[] c = [.. rho.Select(_ => model.Nutrient?.Initial ?? 0)];
        double h = domain.Grid.Spacing;
        bool reverse = false;
        for (double left = flow.Steps * flow.First.Parameters.Tau; left > 1e-9 * flow.First.Parameters.Tau; )
        {
            // No front crosses more than a cell in a step.
            double[] p = Array.ConvertAll(rho, Law.At);
            double speed = model.Mobility * faces.Max(face => Math.Abs(p[face.Lower] - p[face.Upper])) / h;
            double dt = Math.Min(Math.Min(left, flow.First.Parameters.Tau), h / speed);
            left -= dt;
            reverse = spreading == Spreading.SplitUpwind && !reverse;
            for (int i = 0; i < rho.Length; i++)
            {
                var at = new Local(p[i], rho[i], c[i], 0, 0, 0, 0);
                rho[i] *= Math.Exp(dt * model.Growth.At(at));
                c[i] = Math.Max(0, c[i] + (dt * model.Nutrient?.Reaction.At(at) ?? 0));
            }

            double k = dt / (h * h);
            double slope = k * model.Mobility * Law.Exponent;
            if (spreading == Spreading.Legendre)
            {
                rho = SuperStep(rho, faces, k, domain.Grid.Dimension);
            }
            else
            {
                bool mean = spreading == Spreading.Split;
                Diffuse(domain, rho, (i, j) => slope * (mean ? (p[i] + p[j]) / 2 : Math.Max(p[i], p[j])), reverse);
            }

            if (model.Nutrient is { } nutrient)
            {
                Diffuse(domain, c, (_, _) => k * nutrient.Diffusion, reverse);
            }
        }

        return new StepOutput([.. rho], [.. rho.Select(Law.At)]) { Nutrient = model.Nutrient is null ? [] : [.. c] };
    }

    /// <summary>Backward Euler along each axis, by elimination from the first cell to the last and back.</summary>
    private static void Diffuse(Domain domain, double[] field, Func<int, int, double> conductance, bool reverse)
    {
        Grid grid = domain.Grid;
        IEnumerable<int> axes = Enumerable.Range(0, grid.Dimension);
        foreach (int axis in reverse ? axes.Reverse() : axes)
        {
            int stride = grid.Stride(axis);
            var upper = new double[field.Length];
            var ratio = new double[field.Length];
            for (int i = 0; i < field.Length; i++)
            {
                int index = i / stride % grid.Cells[axis];
                bool open = index < grid.Cells[axis] - 1 && !domain.Obstacles[i] && !domain.Obstacles[i + stride];
                upper[i] = open ? conductance(i, i + stride) : 0;
                int before = index > 0 ? i - stride : i;
                double lower = index > 0 ? upper[before] : 0;
                double pivot = 1 + upper[i] + (lower * (1 - ratio[before]));
                ratio[i] = upper[i] / pivot;
                field[i] = (field[i] + (lower * field[before])) / pivot;
            }

            for (int i = field.Length - stride - 1; i >= 0; i--)
            {
                field[i] += ratio[i] * field[i + stride];
            }
        }
    }

    /// <summary>s stages are stable for (s² + s)/2 of Euler's longest steps. This takes half of that.</summary>
    private double[] SuperStep(double[] rho, (int Lower, int Upper)[] faces, double k, int dimension)
    {
        double m = Law.Exponent;
        int stages = (int)Math.Ceiling(Math.Sqrt(8 * dimension * k * model.Mobility * m * Law.At(rho.Max())));
        (double[] older, double[] last) = (rho, rho);
        for (int j = 1; j <= Math.Max(1, stages); j++)
        {
            double mu = ((2.0 * j) - 1) / j;
            double weight = 2 * mu * k * model.Mobility * m / (m + 1) / Math.Max(2, stages * (stages + 1));
            double[] phi = Array.ConvertAll(last, value => value > 0 ? weight * value * Law.At(value) : 0);
            var next = new double[rho.Length];
            for (int i = 0; i < next.Length; i++)
            {
                next[i] = (mu * last[i]) + ((1 - mu) * older[i]);
            }

            foreach ((int lower, int upper) in faces)
            {
                next[lower] += phi[upper] - phi[lower];
                next[upper] -= phi[upper] - phi[lower];
            }

            (older, last) = (last, next);
        }

        return Array.ConvertAll(last, value => Math.Max(0, value));
    }
}
