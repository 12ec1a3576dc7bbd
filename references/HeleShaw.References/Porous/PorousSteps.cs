using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.References.Direct;
using HeleShaw.References.Laws;
using static System.FormattableString;

namespace HeleShaw.References.Porous;

/// <summary>Implicit finite volumes for any pressure law and any growth law.</summary>
/// <remarks>
/// With Φ = μ∫ρ dp and a = G at p = 0, the model is ∂(e^(−at)ρ)/∂t = e^(−at) (ΔΦ + (G − a)ρ). The two-step
/// backward difference formula is applied to that form, so its error in the density vanishes as a power law
/// stiffens, and what is
/// left is the direct solution. Densities are kept over the largest initial one, to suit single precision.
/// </remarks>
internal sealed class PorousSteps : IDensitySteps
{
    // Of the largest density. Some hundred steps leave this far below the error of any grid that fits in memory.
    private const double Tolerance = 1e-9;

    // An implicit step has a solution only while it grows a cell by less than its whole. Shorter steps lift this cap.
    private const double MostImplicitGrowth = 0.5;

    // A pressure that has no lower bound, such as log ρ, is given for at least this share of the highest density.
    private const double ThinnestPressed = 1e-6;

    private readonly Medium medium;
    private readonly Equations equations;
    private readonly Law law;
    private readonly PressureLaw pressureLaw;
    private readonly PotentialTable? table;
    private readonly OpenWalls walls;
    private readonly PorousTransport? transport;
    private readonly Feedback line;
    private readonly Workers workers;
    private readonly ImplicitStep equation;
    private readonly Tangents? tangents;
    private readonly double unit;

    // a, and the formula's part from earlier steps.
    private readonly double[] rate;
    private readonly double[] carried;
    private readonly double[] olderDensity;
    private readonly double[] olderPotential;
    private readonly double[] inOwnUnits;

    // The share of the highest density at which a is taken.
    private readonly double rateShare = 1;
    private double[] nutrient = [];
    private double now;
    private double densest;

    // The weight of the new state in the formula, as a time.
    private double weight;

    /// <param name="medium">The grid.</param>
    /// <param name="terms">They have a pressure law.</param>
    /// <param name="density">ρ at the start.</param>
    /// <param name="onWalls">About the highest density that the walls will have.</param>
    /// <param name="workers">The threads.</param>
    public PorousSteps(Medium medium, Terms terms, double[] density, double onWalls, Workers workers)
    {
        this.medium = medium;
        this.workers = workers;
        (equations, line, walls, _) = terms;
        law = equations.Growth;
        pressureLaw = equations.Pressure!;
        inOwnUnits = density;
        unit = Math.Max(density.Max(), onWalls) is > 0 and double most ? most : 1;
        table = pressureLaw is PressureFormula formula ? new PotentialTable(formula, unit) : null;
        table?.Require(density.Max() / unit);
        equation = new ImplicitStep(medium, terms, table, Array.ConvertAll(density, value => value / unit), workers);
        transport = equations.HasTransport ? new PorousTransport(medium, terms, equation, unit, workers) : null;
        if (table is not null && law.UsesAny(Inputs.Pressure))
        {
            // Φ/ρ gives p only for a power, so G becomes a law of ρ. Near a pole its value is no typical rate.
            Law growth = law;
            law = new Law(
                (in at) => growth.At(at with { P = pressureLaw.At(Math.Min(at.Rho, unit * table.Top)) }),
                (growth.Uses & ~Inputs.Pressure) | Inputs.Density
            );
            (line, rateShare) = (new Feedback(line.Rate, 0, IsExact: false), 0.5);
        }

        if (!line.IsExact && law.UsesAny(Inputs.Pressure | Inputs.Density))
        {
            tangents = new Tangents(
                law,
                law.UsesAny(Inputs.Pressure) ? Inputs.Pressure : Inputs.Density,
                density.Length
            );
        }

        rate = Graph.Field<double>();
        carried = Graph.Field<double>();
        olderDensity = Graph.Field<double>();
        olderPotential = Graph.Field<double>();
    }

    public Laplacian Faces => equation.Faces;

    public double Lead => 1;

    private Graph Graph => medium.Graph;

    public MassBalance Balance => transport?.Balance ?? default;

    private double Exponent => (pressureLaw as PowerLaw)?.Exponent ?? 1;

    /// <summary>p over Φ/ρ, for a power. Φ is kept times weight/h², so that each face conducts 1.</summary>
    private double PressureScale =>
        medium.Spacing * medium.Spacing * (Exponent + 1) / (Exponent * weight * equations.Mobility);

    // Squares, since a density that starts with a jump or far from balance first changes very fast.
    public double Schedule(double share) => share * share;

    public double[] Density() => inOwnUnits;

    public double HighestPressure() => Math.Max(0, pressureLaw.At(Graph.Largest(inOwnUnits)));

    public double[] Pressure(double time, double[] nutrient)
    {
        double largest = Graph.Largest(inOwnUnits);
        double least = double.IsFinite(pressureLaw.At(0)) ? 0 : ThinnestPressed * (largest > 0 ? largest : unit);
        double[] pressure = Graph.Field<double>();
        for (int node = Graph.First; node < Graph.End; node++)
        {
            pressure[node] = medium.IsOpen(node) ? pressureLaw.At(Math.Max(least, inOwnUnits[node])) : 0;
        }

        return pressure;
    }

    public void Save(Backup backup)
    {
        double saved = weight;
        backup.Keep(Undo, equation.Density, equation.Potential, olderDensity, olderPotential, inOwnUnits);
        transport?.Save(backup);
        void Undo()
        {
            weight = saved;
            equation.Reset();
        }
    }

    public void Step(TimeStep step, double[] nutrient)
    {
        walls.MoveTo(step.End);
        densest = Math.Max(Graph.Largest(equation.Density), walls.Largest / unit);
        if (densest <= 0 && transport is null)
        {
            return;
        }

        // An empty box may still be fed, by the drift, from what its walls held earlier.
        densest = densest > 0 ? densest : Tolerance;
        table?.Require(densest);
        double rescaling = weight > 0 ? step.Weight / weight : 0;
        (double[] Older, double[] Old) past = step.IsCertified ? ([.. olderDensity], [.. equation.Density]) : ([], []);
        this.nutrient = nutrient;
        now = step.End;
        weight = step.Weight;
        equation.LogWeight = pressureLaw is PowerLaw power
            ? Math.Log(power.Coefficient / PressureScale) + (power.Exponent * Math.Log(unit))
            : Math.Log(weight * equations.Mobility / (medium.Spacing * medium.Spacing));
        double fastest = workers.Max(Graph.Runs, run => Prepare(run, step, rescaling));
        transport?.Add(step, carried);
        if (tangents is not null)
        {
            double highest = Math.Min(pressureLaw.At(unit * densest), line.Halting);
            tangents.Smallest = Math.Max(Tolerance * (law.UsesAny(Inputs.Pressure) ? highest : unit * densest), 1e-200);
            tangents.Size = fastest;
            workers.Each(Graph.Runs, run => Linearize(run));
        }

        Solve();
        if (step.IsCertified)
        {
            Certify(past.Older, past.Old, step);
        }

        transport?.Book(carried);
        table?.Require(Graph.Largest(equation.Density));
        workers.Each(Graph.Runs, Publish);
    }

    [MethodImpl(Lanes.Hot)]
    private void Publish(Run run)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            inOwnUnits.Put(i, unit * Vector256.MaxNative(equation.Density.At(i), Vector256<double>.Zero));
        }
    }

    /// <summary>Finds a and the formula's known part, and extrapolates Φ as a guess.</summary>
    /// <returns>The largest |a|.</returns>
    [MethodImpl(Lanes.Hot)]
    private double Prepare(Run run, TimeStep step, double rescaling)
    {
        bool varies = law.UsesAny(Inputs.Nutrient | Inputs.Place);
        double[] density = equation.Density;
        double[] potential = equation.Potential;
        var absorption = Vector256.Create(line.IsExact ? weight * line.Slope * PressureScale : 0);
        Vector256<double> growth = default;
        Vector256<double> lastGrowth = default;
        double fastest = 0;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            if (varies || i == run.From)
            {
                for (int node = i; node < i + Lanes.Doubles; node++)
                {
                    rate[node] = !varies || medium.IsOpen(node) ? law.Finite(At(node, 0, rateShare * densest)) : 0;
                    fastest = Math.Max(fastest, Math.Abs(rate[node]));
                }

                growth = Vector256.Exp(step.Length * rate.At(i));
                lastGrowth = Vector256.Exp(step.LastLength * rate.At(i));
            }

            Vector256<double> trend = density.At(i) - (lastGrowth * olderDensity.At(i));
            Vector256<double> old = rescaling * potential.At(i);
            Vector256<double> guess = old + (step.Ratio * (old - (rescaling * olderPotential.At(i))));
            rate.Put(i, rate.At(varies ? i : run.From));
            carried.Put(i, growth * (density.At(i) + (step.Memory * trend)));
            olderDensity.Put(i, density.At(i));
            olderPotential.Put(i, old);
            potential.Put(i, old);
            equation.Guess.Put(i, Vector256.MaxNative(guess, Vector256<double>.Zero));
            equation.Load.Put(i, carried.At(i));
            equation.Absorption.Put(i, absorption);
        }

        return fastest;
    }

    private void Solve()
    {
        // The front gains one cell in a round at most, so only the rounds in which it stands still are counted.
        for (
            int round = 0, still = 0;
            still < medium.MostRounds && round < medium.MostRounds + Graph.CellCount;
            round++
        )
        {
            equation.Sweep(isFirst: round == 0);
            double mismatch = tangents is null ? 0 : workers.Max(Graph.Runs, Linearize);
            double residual = Math.Max(mismatch, equation.Linearize());

            // The error of a guess has the same sign in every step, and would add up.
            if (residual <= Tolerance * densest && round > 0)
            {
                return;
            }

            if (!double.IsFinite(residual))
            {
                break;
            }

            still += equation.Correct() ? 0 : 1;
        }

        throw new ArithmeticException(Invariant($"The finite volumes' step to t = {now:G4} did not converge."));
    }

    /// <summary>Puts the tangent to weight · (a − G)ρ into each cell's equation.</summary>
    /// <returns>The most by which a tangent misses that term, as it may where it was held back.</returns>
    [MethodImpl(Lanes.Hot)]
    private double Linearize(Run run)
    {
        double scale = PressureScale;
        double mismatch = 0;
        for (int node = run.From; node < run.To; node++)
        {
            double density = equation.Density[node];
            double potential = equation.Potential[node];
            double pressure = density > 0 ? scale * potential / density : 0;
            Tangent tangent = new(0, rate[node], 0);
            if (density > Tolerance * densest)
            {
                double value = tangents!.Move(node, At(node, pressure, density));
                tangent = tangents[node];
                mismatch = Math.Max(mismatch, weight * density * Math.Abs(value - tangent.Value));
            }
            else if (density > 0)
            {
                // A law such as Gompertz's has no bound as ρ falls to 0.
                tangent = new Tangent(0, law.Finite(At(node, pressure, Tolerance * densest)), 0);
            }

            double loss = weight * (rate[node] - tangent.Value);
            double slope = loss > -MostImplicitGrowth ? -weight * tangent.Slope : 0;
            equation.Mass[node] = 1 + Math.Max(loss, -MostImplicitGrowth);
            if (law.UsesAny(Inputs.Pressure))
            {
                // ρ dp is m/(m + 1) d(pρ).
                double held = slope > 0 && tangent.Point != pressure ? PotentialAt(tangent.Point) : potential;
                equation.Absorption[node] = slope * scale * Exponent / (Exponent + 1);
                equation.Load[node] = carried[node] + (equation.Absorption[node] * held);
            }
            else
            {
                double crowding = Math.Max(slope * tangent.Point, -MostImplicitGrowth / 2);
                equation.Mass[node] += crowding;
                equation.Load[node] = carried[node] + (crowding * tangent.Point / unit);
            }
        }

        return mismatch;
    }

    private double PotentialAt(double pressure) => pressure / PressureScale * pressureLaw.DensityAt(pressure) / unit;

    private void Certify(double[] older, double[] old, TimeStep step)
    {
        double h = medium.Spacing;
        double scale = h * h / (equations.Mobility * step.Weight) * (1 + (1 / Exponent));
        double Imbalance(int node, double inflow)
        {
            double density = equation.Density[node];
            double a = law.At(At(node, 0, rateShare * densest));
            double trend = old[node] - (Math.Exp(a * step.LastLength) * older[node]);
            double gain = density - (Math.Exp(a * step.Length) * (old[node] + (step.Memory * trend))) - inflow;
            gain -= transport?.Gain(node, now) ?? 0;
            if (density <= Tolerance * densest)
            {
                return Certificate.Outside(gain, -Tolerance * densest, Tolerance * densest);
            }

            // ρ is too coarse to give p for a large m, so the pressure law is checked the other way round.
            double pressure = scale * equation.Potential[node] / density;
            double offLaw =
                table is not null ? OffTable(density, equation.Potential[node])
                : pressure > 0 ? density - (pressureLaw.DensityAt(pressure) / unit)
                : pressureLaw.At(unit * density) / scale;
            double shift = Tangents.Resolution * Math.Max(pressure, tangents?.Smallest ?? 0);
            double Gain(double p, double rho) =>
                density * Math.Min(step.Weight * (law.At(At(node, p, rho)) - a), MostImplicitGrowth);
            double spread = law.UsesAny(Inputs.Pressure) ? 0 : Tangents.Resolution * density;
            double most = Gain(Math.Max(0, pressure - shift), density - spread);
            double missed = Certificate.Outside(gain, most, Gain(pressure + shift, density + spread));
            return Math.Abs(missed) + Math.Abs(offLaw * Math.Min(1, Exponent));
        }

        Certificate.Require(medium, equation.Potential, Imbalance, Tolerance * densest, "A step of the finite volumes");
    }

    /// <summary>How far Φ is from the table's values within the tolerance of a density.</summary>
    private double OffTable(double density, double potential) =>
        Certificate.Outside(
            potential,
            equation.PotentialOf(density - (Tolerance * densest)),
            equation.PotentialOf(density + (Tolerance * densest))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Local At(int node, double pressure, double density) =>
        medium.At(law, node, pressure, unit * density, nutrient, now);
}
