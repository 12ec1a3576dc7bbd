using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.References.Direct;
using HeleShaw.References.Laws;
using static System.FormattableString;
using static System.Runtime.Intrinsics.Vector256;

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
    private readonly LawOnCells onCells;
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
    private readonly double[] oldestDensity;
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

        onCells = new LawOnCells(law, medium);
        if (!line.IsExact && law.UsesAny(Inputs.Pressure | Inputs.Density))
        {
            tangents = new Tangents(onCells, law.UsesAny(Inputs.Pressure) ? Inputs.Pressure : Inputs.Density, Graph);
        }

        rate = Graph.Field<double>();
        carried = Graph.Field<double>();
        olderDensity = Graph.Field<double>();
        oldestDensity = Graph.Field<double>();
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

        // A box may start empty, or lose its tissue through a wall. What is then left is of no account.
        densest = densest > 0 && walls.Faces.Length == 0 ? densest : Math.Max(densest, Tolerance);
        table?.Require(densest);
        double rescaling = weight > 0 ? step.Weight / weight : 0;
        workers.Copy(step.IsCertified ? olderDensity : [], oldestDensity);
        this.nutrient = nutrient;
        now = onCells.Time = step.End;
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
            workers.Max(equation.Runs, Linearize);
        }

        Solve();
        if (step.IsCertified)
        {
            Certify(oldestDensity, olderDensity, step);
        }

        transport?.Book(carried);
        table?.Require(Graph.Largest(equation.Density));
        workers.Each(equation.Runs, Publish);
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
        Vector256<double> a = default;
        Vector256<double> fastest = default;
        (double ratio, double memory) = (step.Ratio, step.Memory);
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            if (varies || i == run.From)
            {
                Vector256<double> open = varies ? Lanes.Positive(Faces.Volume.WideAt(i)) : Vector256<double>.AllBitsSet;
                a = onCells.Finite(
                    i,
                    new States(default, Create(unit * rateShare * densest), nutrient.AtOrZero(i)),
                    open
                );
                fastest = MaxNative(fastest, Abs(a));
                bool isNeeded = !varies || Lanes.Any(Lanes.Positive(Abs(density.At(i)) + Abs(olderDensity.At(i))));
                (growth, lastGrowth) = isNeeded ? (Exp(step.Length * a), Exp(step.LastLength * a)) : default;
            }

            Vector256<double> trend = density.At(i) - (lastGrowth * olderDensity.At(i));
            Vector256<double> old = rescaling * potential.At(i);
            Vector256<double> guess = old + (ratio * (old - (rescaling * olderPotential.At(i))));
            rate.Put(i, a);
            carried.Put(i, growth * (density.At(i) + (memory * trend)));
            olderDensity.Put(i, density.At(i));
            olderPotential.Put(i, old);
            potential.Put(i, old);
            equation.Guess.Put(i, Vector256.MaxNative(guess, Vector256<double>.Zero));
            equation.Load.Put(i, carried.At(i));
            equation.Absorption.Put(i, absorption);
        }

        return Lanes.Largest(fastest);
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
            double mismatch = tangents is null ? 0 : workers.Max(equation.Runs, Linearize);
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
        bool ofPressure = law.UsesAny(Inputs.Pressure);
        (double scale, double exponent) = (PressureScale, Exponent);
        Vector256<double> thinnest = Create(Tolerance * densest);
        Vector256<double> mismatch = default;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> density = equation.Density.At(i);
            Vector256<double> isWet = Lanes.Positive(density);
            if (!Lanes.Any(isWet))
            {
                equation.Mass.Put(i, Vector256<double>.One);
                equation.Absorption.Put(i, default);
                equation.Load.Put(i, carried.At(i));
                continue;
            }

            // A law such as Gompertz's has no bound as ρ falls to 0, so thinner tissue grows as the thinnest does.
            Vector256<double> potential = equation.Potential.At(i);
            Vector256<double> pressure = (scale * potential / density) & isWet;
            var at = new States(pressure, unit * MaxNative(density, thinnest), nutrient.AtOrZero(i));
            Vector256<double> value = ConditionalSelect(isWet, tangents!.Move(i, at, isWet), rate.At(i));
            Tangent tangent = Tangent.Choose(
                GreaterThan(density, thinnest),
                tangents[i],
                new(pressure, value, default)
            );
            mismatch = Max(mismatch, weight * density * Abs(value - tangent.Value));

            Vector256<double> loss = weight * (rate.At(i) - tangent.Value);
            Vector256<double> slope = (-weight * tangent.Slope) & GreaterThan(loss, Create(-MostImplicitGrowth));
            Vector256<double> mass = Vector256<double>.One + MaxNative(loss, Create(-MostImplicitGrowth));
            if (ofPressure)
            {
                foreach (
                    int lane in Lanes.Where(0, AndNot(Lanes.Positive(slope), Vector256.Equals(tangent.Point, pressure)))
                )
                {
                    potential = potential.WithElement(lane, PotentialAt(tangent.Point[lane]));
                }

                // ρ dp is m/(m + 1) d(pρ).
                Vector256<double> absorption = scale * exponent / (exponent + 1) * slope;
                equation.Mass.Put(i, mass);
                equation.Absorption.Put(i, absorption);
                equation.Load.Put(i, carried.At(i) + (absorption * potential));
            }
            else
            {
                Vector256<double> crowding = MaxNative(slope * tangent.Point, Create(-MostImplicitGrowth / 2));
                equation.Mass.Put(i, mass + crowding);
                equation.Load.Put(i, carried.At(i) + (crowding * tangent.Point / unit));
            }
        }

        return Lanes.Largest(mismatch);
    }

    private double PotentialAt(double pressure) => pressure / PressureScale * pressureLaw.DensityAt(pressure) / unit;

    private void Certify(double[] older, double[] old, TimeStep step)
    {
        double h = medium.Spacing;
        double scale = h * h / (equations.Mobility * step.Weight) * (1 + (1 / Exponent));
        double Imbalance(int node, double inflow)
        {
            double density = equation.Density[node];
            if (density == 0 && old[node] == 0 && older[node] == 0)
            {
                return inflow + (transport?.Gain(node, now) ?? 0);
            }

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

        Certificate.Require(
            medium,
            workers,
            equation.Potential,
            Imbalance,
            Tolerance * densest,
            "A step of the finite volumes"
        );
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
