using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;

namespace HeleShaw.Tests.Verdicts;

/// <summary>The method of an <see cref="UnsplitScheme"/>.</summary>
internal enum Unsplit
{
    /// <summary>Implicit pressure and explicit transport from the upwind cell, as reservoir simulators have it.</summary>
    DonorCell,

    /// <summary>Linearly implicit Euler steps on −∇Φ, extrapolated from one whole step and two halves.</summary>
    Extrapolated,

    /// <summary>Damped Chebyshev stages on the flux −μρ∇p, with the mean density on each face, between two halves of growth.</summary>
    Chebyshev,
}

/// <summary>For the same models as <see cref="ModelScheme"/>, with all axes at once and a nutrient whose uptake is implicit.</summary>
/// <param name="info">Its first line, with the model that it declares.</param>
/// <param name="solved">The model that it solves.</param>
/// <param name="method">Its method.</param>
internal sealed class UnsplitScheme(SolverInfo info, string solved, Unsplit method) : IFlowSolver
{
    private readonly Equations model = ModelReader.OfSolver(JsonInput.Parse(solved, "model")).Equations;

    public SolverInfo Info => info;

    private PowerLaw Law => (PowerLaw)model.Pressure!;

    public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken)
    {
        var mesh = new Mesh(flow.First.Domain);
        double tau = flow.First.Parameters.Tau;
        double[] rho = [.. flow.First.Density];
        double[] c = [.. rho.Select(_ => model.Nutrient?.Initial ?? 0)];
        for (double left = flow.Steps * tau; left > 1e-9 * tau; )
        {
            // No front crosses more than half a cell in a step.
            double[] p = Array.ConvertAll(rho, Law.At);
            double speed = model.Mobility * mesh.Faces.Max(face => Math.Abs(p[face.Lower] - p[face.Upper])) / mesh.H;
            double dt = Math.Min(Math.Min(left, tau), mesh.H / (2 * speed));
            left -= dt;
            rho = method switch
            {
                Unsplit.DonorCell => Grown(DonorCell(mesh, rho, dt), c, dt),
                Unsplit.Chebyshev => Grown(Chebyshev(mesh, Grown(rho, c, dt / 2), dt), c, dt / 2),
                _ =>
                [
                    .. Euler(mesh, Euler(mesh, rho, c, dt / 2), c, dt / 2)
                        .Zip(Euler(mesh, rho, c, dt), (halves, whole) => Math.Max(0, (2 * halves) - whole)),
                ],
            };
            c = model.Nutrient is { } nutrient ? Fed(mesh, nutrient, rho, c, dt) : c;
        }

        return new StepOutput([.. rho], [.. rho.Select(Law.At)]) { Nutrient = model.Nutrient is null ? [] : [.. c] };
    }

    private double[] Grown(double[] rho, double[] c, double dt) =>
        [
            .. rho.Select(
                (value, i) => value * (1 + (dt * model.Growth.At(new(Law.At(value), value, c[i], 0, 0, 0, 0))))
            ),
        ];

    private double[] DonorCell(Mesh mesh, double[] rho, double dt)
    {
        double k = model.Mobility * dt / (mesh.H * mesh.H);
        double[] weights = [.. mesh.Faces.Select(face => k * Math.Max(rho[face.Lower], rho[face.Upper]))];
        return LinearStep(mesh, rho, weights, Law.At, Law.Exponent);
    }

    private double[] Euler(Mesh mesh, double[] rho, double[] c, double dt)
    {
        double k = model.Mobility * Law.Exponent / (Law.Exponent + 1) * dt / (mesh.H * mesh.H);
        double[] weights = [.. mesh.Faces.Select(_ => k)];
        return LinearStep(mesh, Grown(rho, c, dt), weights, value => value * Law.At(value), Law.Exponent + 1);
    }

    /// <summary>Backward Euler for the flux of a power of the density, with that power replaced by its tangent.</summary>
    private static double[] LinearStep(Mesh mesh, double[] rho, double[] weights, Func<double, double> of, double power)
    {
        double[] potential = Array.ConvertAll(rho, value => of(value));
        double[] slope = [.. rho.Zip(potential, (value, u) => value > 0 ? power * u / value : 0)];
        double least = 1e-12 * slope.Max();
        double[] inflow = mesh.Inflow(weights, potential);
        double[] rise = mesh.Solve(Array.ConvertAll(slope, one => 1 / Math.Max(one, least)), weights, inflow);
        return [.. mesh.Inflow(weights, rise).Select((more, i) => Math.Max(0, rho[i] + inflow[i] + more))];
    }

    /// <summary>s stages are stable for about s² of Euler's longest steps. This takes a third of that.</summary>
    private double[] Chebyshev(Mesh mesh, double[] rho, double dt)
    {
        double k = model.Mobility * dt / (mesh.H * mesh.H);
        int stages = 1 + (int)Math.Sqrt(6 * mesh.Dimension * k * Law.Exponent * Law.At(rho.Max()));
        double angle = 1.0 / stages;
        double shift = Math.Cosh(angle);
        double length = Math.Sinh(angle) / (stages * Math.Tanh(1));
        (double[] older, double[] last) = (rho, rho);
        for (int j = 1; j <= stages; j++)
        {
            double ratio = (j == 1 ? 1 : 2) * Math.Cosh((j - 1) * angle) / Math.Cosh(j * angle);
            double[] p = Array.ConvertAll(last, value => value > 0 ? Law.At(value) : 0);
            var next = new double[rho.Length];
            for (int i = 0; i < next.Length; i++)
            {
                next[i] = (ratio * shift * last[i]) + ((1 - (ratio * shift)) * older[i]);
            }

            foreach ((int lower, int upper) in mesh.Faces)
            {
                double flux = ratio * length * k * (last[lower] + last[upper]) / 2 * (p[upper] - p[lower]);
                next[lower] += flux;
                next[upper] -= flux;
            }

            (older, last) = (last, next);
        }

        return Array.ConvertAll(last, value => Math.Max(0, value));
    }

    /// <summary>Backward Euler, with the reaction's chord from c = 0.</summary>
    private static double[] Fed(Mesh mesh, NutrientLaw nutrient, double[] rho, double[] c, double dt)
    {
        double Gain(int i, double level) => dt * nutrient.Reaction.At(new Local(0, rho[i], level, 0, 0, 0, 0));
        double[] weights = [.. mesh.Faces.Select(_ => nutrient.Diffusion * dt / (mesh.H * mesh.H))];
        double[] diagonal = [.. c.Select((level, i) => 1 + ((Gain(i, 0) - Gain(i, level)) / level))];
        double[] load = [.. mesh.Inflow(weights, c).Select((inflow, i) => inflow + Gain(i, c[i]))];
        return [.. c.Zip(mesh.Solve(diagonal, weights, load), (level, change) => level + change)];
    }

    private sealed class Mesh(Domain domain)
    {
        /// <summary>In the order of their lower cells.</summary>
        public (int Lower, int Upper)[] Faces { get; } = [.. Verification.Studies.Fields.Faces(domain).Order()];

        public double H => domain.Grid.Spacing;

        public int Dimension => domain.Grid.Dimension;

        public double[] Inflow(double[] weights, double[] x)
        {
            var inflow = new double[x.Length];
            for (int face = 0; face < Faces.Length; face++)
            {
                (int lower, int upper) = Faces[face];
                double flux = weights[face] * (x[upper] - x[lower]);
                inflow[lower] += flux;
                inflow[upper] -= flux;
            }

            return inflow;
        }

        /// <summary>Solves diagonal · x − Inflow(x) = load by conjugate gradients, with an incomplete Cholesky factor.</summary>
        public double[] Solve(double[] diagonal, double[] weights, double[] load)
        {
            double[] pivots = Pivots(diagonal, weights);
            (double[] x, double[] residual, double[] way) = (
                new double[load.Length],
                [.. load],
                new double[load.Length]
            );
            for (double first = 0, last = 1; ; )
            {
                double[] guess = Precondition(pivots, weights, residual);
                double energy = Dot(guess, residual);
                first = Math.Max(first, energy);
                if (!(energy > 1e-14 * first))
                {
                    return x;
                }

                for (int i = 0; i < x.Length; i++)
                {
                    way[i] = guess[i] + (energy / last * way[i]);
                }

                double[] image = Inflow(weights, way);
                for (int i = 0; i < x.Length; i++)
                {
                    image[i] = (diagonal[i] * way[i]) - image[i];
                }

                double step = (last = energy) / Dot(way, image);
                for (int i = 0; i < x.Length; i++)
                {
                    x[i] += step * way[i];
                    residual[i] -= step * image[i];
                }
            }
        }

        private static double Dot(double[] one, double[] other)
        {
            double sum = 0;
            for (int i = 0; i < one.Length; i++)
            {
                sum += one[i] * other[i];
            }

            return sum;
        }

        private double[] Pivots(double[] diagonal, double[] weights)
        {
            double[] pivots = [.. diagonal];
            foreach ((int face, (int lower, int upper)) in Faces.Index())
            {
                pivots[lower] += weights[face];
                pivots[upper] += weights[face];
            }

            foreach ((int face, (int lower, int upper)) in Faces.Index())
            {
                pivots[upper] -= weights[face] * weights[face] / pivots[lower];
            }

            return pivots;
        }

        private double[] Precondition(double[] pivots, double[] weights, double[] residual)
        {
            double[] x = [.. residual];
            for (int face = 0; face < Faces.Length; face++)
            {
                x[Faces[face].Upper] += weights[face] * x[Faces[face].Lower] / pivots[Faces[face].Lower];
            }

            for (int i = 0; i < x.Length; i++)
            {
                x[i] /= pivots[i];
            }

            for (int face = Faces.Length - 1; face >= 0; face--)
            {
                x[Faces[face].Lower] += weights[face] * x[Faces[face].Upper] / pivots[Faces[face].Lower];
            }

            return x;
        }
    }
}
