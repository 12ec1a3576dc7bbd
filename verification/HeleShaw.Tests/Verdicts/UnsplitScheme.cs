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

    /// <summary>Two Picard iterations on the chord of Φ across each face, with Patankar's implicit losses.</summary>
    Patankar,

    /// <summary>The linear relaxation of Berger, Brezis and Rogers, with one slope for all cells and short steps.</summary>
    Relaxation,

    /// <summary>The L-stable Rosenbrock method of two stages on −∇Φ, between two halves of exponential growth.</summary>
    Rosenbrock,

    /// <summary>The θ-method with θ = 0.6 on the tangent to Φ, after Heun's method for growth.</summary>
    Theta,

    /// <summary>Douglas's approximate factors, which make the whole explicit change implicit along one axis at a time.</summary>
    Douglas,

    /// <summary>Backward Euler by three iterations of Newton's method, with the growth of each iterate.</summary>
    Newton,

    /// <summary>Locally one-dimensional: a linearly implicit step on −∇Φ along each axis in turn.</summary>
    AxisByAxis,

    /// <summary>The donor cell's step, extrapolated from one whole step and two halves.</summary>
    ExtrapolatedDonorCell,

    /// <summary>The θ-method after an artificial viscosity of the order of h, as in Lax and Friedrichs' scheme.</summary>
    Viscous,
}

/// <summary>For the same models as <see cref="ModelScheme"/>, with a general linear solver and a nutrient whose uptake is implicit.</summary>
/// <param name="info">Its first line, with the model that it declares.</param>
/// <param name="solved">The model that it solves.</param>
/// <param name="method">Its method.</param>
internal sealed class UnsplitScheme(SolverInfo info, string solved, Unsplit method) : IFlowSolver
{
    private readonly Equations model = ModelReader.OfSolver(JsonInput.Parse(solved, "model")).Equations;

    // The relaxation leaves a layer at the front, and its errors fall at about that order.
    public SolverInfo Info { get; } = method == Unsplit.Relaxation ? info with { Order = 0.75 } : info;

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
                Unsplit.Patankar => Patankar(mesh, rho, Patankar(mesh, rho, rho, c, dt), c, dt),
                Unsplit.Relaxation => Enumerable
                    .Range(0, 4)
                    .Aggregate(rho, (now, _) => Relaxed(mesh, Grown(now, c, dt / 4), dt / 4)),
                Unsplit.Rosenbrock => Exponential(Rosenbrock(mesh, Exponential(rho, c, dt / 2), dt), c, dt / 2),
                Unsplit.Theta => Theta(
                    mesh,
                    [.. rho.Zip(Grown(Grown(rho, c, dt), c, dt), (old, twice) => (old + twice) / 2)],
                    mesh.Weights(dt),
                    0.6
                ),
                Unsplit.Douglas => Douglas(mesh, rho, c, dt),
                Unsplit.Newton => Enumerable.Range(0, 3).Aggregate(rho, (guess, _) => Newton(mesh, rho, guess, c, dt)),
                Unsplit.AxisByAxis => mesh.AlongEachAxis(dt)
                    .Aggregate(Grown(rho, c, dt), (now, along) => Theta(mesh, now, along, 1)),
                Unsplit.ExtrapolatedDonorCell => Extrapolated(rho, dt, (now, step) =>
                    DonorCell(mesh, Grown(now, c, step), step)
                ),
                Unsplit.Viscous => Theta(
                    mesh,
                    Grown(Sum(rho, mesh.Inflow(mesh.Weights(0.05 * mesh.H * mesh.H * dt / tau), rho)), c, dt),
                    mesh.Weights(dt),
                    0.6
                ),
                _ => Extrapolated(rho, dt, (now, step) => Euler(mesh, now, c, step)),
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

    private double[] Exponential(double[] rho, double[] c, double dt) =>
        [.. rho.Zip(Grown(rho, c, dt), (old, grown) => old > 0 ? old * Math.Exp((grown / old) - 1) : 0)];

    private double Phi(double rho) =>
        rho > 0 ? model.Mobility * Law.Exponent / (Law.Exponent + 1) * rho * Law.At(rho) : 0;

    private double PhiSlope(double rho) => model.Mobility * Law.Exponent * Law.At(rho);

    private double[] Patankar(Mesh mesh, double[] rho, double[] guess, double[] c, double dt)
    {
        double Chord(double a, double b) =>
            Math.Abs(a - b) > 1e-9 * (a + b) ? (Phi(a) - Phi(b)) / (a - b) : PhiSlope(a);
        double[] weights =
        [
            .. mesh.Faces.Select(face => dt / (mesh.H * mesh.H) * Chord(guess[face.Lower], guess[face.Upper])),
        ];
        double[] gain =
        [
            .. guess.Select((value, i) => dt * model.Growth.At(new(Law.At(value), value, c[i], 0, 0, 0, 0))),
        ];
        double[] load = [.. mesh.Inflow(weights, rho).Select((inflow, i) => inflow + (gain[i] * rho[i]))];
        double[] change = mesh.Solve(Array.ConvertAll(gain, one => 1 + Math.Max(0, -one)), weights, load);
        return Sum(rho, change);
    }

    private double[] Relaxed(Mesh mesh, double[] rho, double dt)
    {
        double slope = PhiSlope(rho.Max());
        double[] weights = mesh.Weights(dt);
        double[] rise = mesh.Solve(
            [.. rho.Select(_ => 1 / slope)],
            weights,
            mesh.Inflow(weights, Array.ConvertAll(rho, Phi))
        );
        return [.. rho.Zip(rise, (old, more) => Math.Max(0, old + (more / slope)))];
    }

    /// <summary>A change of the density, made implicit by the tangent to Φ at <paramref name="rho"/>.</summary>
    private double[] Implicit(Mesh mesh, double[] rho, double[] weights, double theta, double[] change)
    {
        double least = 1e-12 * PhiSlope(rho.Max());
        double[] diagonal = Array.ConvertAll(rho, value => 1 / (theta * Math.Max(PhiSlope(value), least)));
        return [.. change.Zip(mesh.Inflow(weights, mesh.Solve(diagonal, weights, change)), (a, b) => a + b)];
    }

    private static double[] Extrapolated(double[] rho, double dt, Func<double[], double, double[]> step) =>
        [.. step(step(rho, dt / 2), dt / 2).Zip(step(rho, dt), (halves, whole) => Math.Max(0, (2 * halves) - whole))];

    private double[] Theta(Mesh mesh, double[] rho, double[] weights, double theta) =>
        Sum(rho, Implicit(mesh, rho, weights, theta, mesh.Inflow(weights, Array.ConvertAll(rho, Phi))));

    private double[] Douglas(Mesh mesh, double[] rho, double[] c, double dt) =>
        Sum(
            rho,
            mesh.AlongEachAxis(dt)
                .Aggregate(Change(mesh, rho, rho, c, dt), (change, along) => Implicit(mesh, rho, along, 1, change))
        );

    private double[] Newton(Mesh mesh, double[] rho, double[] guess, double[] c, double dt) =>
        Sum(guess, Implicit(mesh, guess, mesh.Weights(dt), 1, Change(mesh, rho, guess, c, dt)));

    /// <summary>What is missing from a guess, by Euler's step with the rates of that guess.</summary>
    private double[] Change(Mesh mesh, double[] rho, double[] guess, double[] c, double dt)
    {
        double[] inflow = mesh.Inflow(mesh.Weights(dt), Array.ConvertAll(guess, Phi));
        return [.. Grown(guess, c, dt).Select((grown, i) => rho[i] + inflow[i] + grown - (2 * guess[i]))];
    }

    private static double[] Sum(double[] rho, double[] change) =>
        [.. rho.Zip(change, (old, more) => Math.Max(0, old + more))];

    private double[] Rosenbrock(Mesh mesh, double[] rho, double dt)
    {
        double[] weights = mesh.Weights(dt);
        double[] Stage(double[] change) => Implicit(mesh, rho, weights, 1 + Math.Sqrt(0.5), change);
        double[] first = Stage(mesh.Inflow(weights, Array.ConvertAll(rho, Phi)));
        double[] ahead = mesh.Inflow(weights, [.. rho.Zip(first, (old, more) => Phi(old + more))]);
        double[] second = Stage([.. ahead.Zip(first, (inflow, more) => inflow - (2 * more))]);
        return [.. rho.Select((old, i) => Math.Max(0, old + (1.5 * first[i]) + (0.5 * second[i])))];
    }

    private double[] DonorCell(Mesh mesh, double[] rho, double dt)
    {
        double k = model.Mobility * dt / (mesh.H * mesh.H);
        double[] weights = [.. mesh.Faces.Select(face => k * Math.Max(rho[face.Lower], rho[face.Upper]))];
        return LinearStep(mesh, rho, weights, Law.At, Law.Exponent);
    }

    private double[] Euler(Mesh mesh, double[] rho, double[] c, double dt)
    {
        double[] weights = mesh.Weights(dt);
        return LinearStep(mesh, Grown(rho, c, dt), weights, Phi, Law.Exponent + 1);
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
        double[] weights = mesh.Weights(nutrient.Diffusion * dt);
        double[] diagonal = [.. c.Select((level, i) => 1 + ((Gain(i, 0) - Gain(i, level)) / level))];
        double[] load = [.. mesh.Inflow(weights, c).Select((inflow, i) => inflow + Gain(i, c[i]))];
        return [.. c.Zip(mesh.Solve(diagonal, weights, load), (level, change) => level + change)];
    }
}
