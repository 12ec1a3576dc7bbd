using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.References.Laws;
using static System.FormattableString;

namespace HeleShaw.References.Direct;

/// <summary>Steps under the hard constraint for any growth law, each of which is a direct solution.</summary>
/// <remarks>
/// With a = G(p = 0, ρ = 1) at the step's middle, φ = (e^(aτ) − 1)/a and the step's mean pressure p, a step is
/// ρ′ = e^(aτ)ρ + φ(μΔp + G(p) − a). For u = τμp/h², each tangent to G makes that a <see cref="Complementarity"/>.
/// </remarks>
internal sealed class ConstrainedSteps : IDensitySteps
{
    // In density. Thousands of steps leave this far below the error of any grid that fits in memory.
    private const double Tolerance = 1e-9;

    // Keeps a full room's equations regular where the law is level. Newton's method takes it out again.
    private const float LeastSink = 1e-11f;

    private readonly Medium medium;
    private readonly Law law;
    private readonly double typicalSlope;
    private readonly Workers workers;
    private readonly Level level;
    private readonly Complementarity problem;
    private readonly Rooms rooms;
    private readonly Tangents tangents;
    private readonly ConstrainedTransport? transport;
    private readonly double[] density;

    // μ/h².
    private readonly double conductance;

    // a, e^(aτ), τ/φ, and what the cell can take up, (1 − ρ)e^(aτ)τ/φ.
    private readonly double[] rate;
    private readonly double[] growth;
    private readonly double[] weight;
    private readonly double[] space;
    private readonly float[] sinks;

    // ρ at the step's start.
    private readonly double[] before;

    // The sum of u since the pressure reached each cell.
    private readonly double[] history;
    private double[] nutrient = [];
    private double now;
    private double tau;
    private double elapsed;

    public ConstrainedSteps(Medium medium, Terms terms, double[] density, Workers workers)
    {
        (Equations equations, Feedback line, _, _) = terms;
        this.medium = medium;
        this.workers = workers;
        law = equations.Growth;
        typicalSlope = line.Slope;
        conductance = equations.Mobility / (medium.Spacing * medium.Spacing);
        level = new Level(medium.Operator(Math.Max(LeastSink, typicalSlope / conductance), workers), workers);
        problem = new Complementarity(level, workers);
        rooms = new Rooms(level.Whole);
        transport = equations.HasTransport ? new ConstrainedTransport(medium, terms, conductance, workers) : null;
        this.density = density;
        tangents = new Tangents(law, Inputs.Pressure, density.Length);
        rate = Graph.Field<double>();
        growth = Graph.Field<double>();
        weight = Graph.Field<double>();
        space = Graph.Field<double>();
        sinks = Graph.Field<float>();
        before = Graph.Field<double>();
        history = Graph.Field<double>();
    }

    public Laplacian Faces => level.Whole;

    public double Lead => 0.5;

    public MassBalance Balance => transport?.Balance ?? default;

    private Graph Graph => medium.Graph;

    private double[] Potential => problem.Potential;

    // Nearly even, but the first step is short, as its nutrient cannot be extrapolated.
    public double Schedule(double share) => 1.25 * share * share / (share + 0.25);

    public double[] Density() => density;

    public double HighestPressure() => tau > 0 ? Graph.Largest(Potential) / (tau * conductance) : 0;

    public void Save(Backup backup)
    {
        (double, double) saved = (tau, elapsed);
        backup.Keep(Undo, density, Potential, history);
        transport?.Save(backup);
        void Undo()
        {
            (tau, elapsed) = saved;
            level.Reset();
        }
    }

    public void Step(TimeStep step, double[] nutrient)
    {
        double length = step.Length;
        Freeze(step.Start + (length / 2), nutrient);
        GrowDilute(length / 2);
        workers.Copy(density, before);
        workers.Each(Graph.Runs, run => MeasureSpace(run, length));
        transport?.Find(step, density, growth);
        MakeRoomForSupply();
        Solve(length);
        workers.Each(Graph.Runs, Unload);
        if (step.IsCertified)
        {
            Certify();
        }

        transport?.Grow(workers.Sum(Graph.Runs, Book));
        transport?.BookWalls(Potential);

        GrowDilute(length / 2);
        elapsed += length;
    }

    public double[] Pressure(double time, double[] nutrient)
    {
        Freeze(time, nutrient);
        double fastest = rate.Where((_, node) => density[node] >= PressureWindow.Full).DefaultIfEmpty().Max();
        fastest = Math.Max(fastest, transport?.Rate(time) ?? 0);
        if (fastest <= 0)
        {
            return Graph.Field<double>();
        }

        // At this instant only the full cells have a pressure, as if the others could take up any amount.
        for (int node = Graph.First; node < Graph.End; node++)
        {
            space[node] = density[node] >= PressureWindow.Full ? 0 : 1e3 * Graph.CellCount;
        }

        transport?.FindAt(time, 1 / fastest, density);
        MakeRoomForSupply();
        Solve(1 / fastest);
        double[] instant = [.. Potential];
        double[] InOwnUnits(double[] field) =>
            Array.ConvertAll(field, value => Math.Max(0, value) * fastest / conductance);

        // The window would hold the drift of the front's cells still, though it changes as they fill.
        if (transport is { HasDrift: true })
        {
            return InOwnUnits(instant);
        }

        double[] drive = [.. sinks.Select((_, node) => Drive(node) + (transport?.Supply[node] ?? 0))];

        // The window needs a solved problem with these tangents, in which time can run both ways.
        for (int node = Graph.First; node < Graph.End; node++)
        {
            Potential[node] = instant[node] > 0 ? history[node] : 0;
        }

        problem.Adopt(density);
        double future = rooms.Space(density).Where(share => share > Rooms.LeastSpace).DefaultIfEmpty().Min();
        var window = new PressureWindow(level, problem, spare: space, workers);
        return InOwnUnits(window.Mean(density, Math.Min(fastest * elapsed, future / 2), instant, drive) ?? instant);
    }

    /// <summary>Fixes the time and the nutrient that the law sees, and finds a.</summary>
    private void Freeze(double time, double[] field)
    {
        now = time;
        nutrient = field;
        tangents.Size = workers.Max(Graph.Runs, FindRates);
        tangents.Smallest = Math.Max(1e-3 * tangents.Size / conductance, 1e-200);
    }

    [MethodImpl(Lanes.Hot)]
    private double FindRates(Run run)
    {
        bool varies = law.UsesAny(Inputs.Nutrient | Inputs.Place);
        double uniform = varies ? 0 : law.Finite(At(run.From, 0, 1));
        double largest = 0;
        for (int node = run.From; node < run.To; node++)
        {
            rate[node] = medium.IsOpen(node) ? (varies ? law.Finite(At(node, 0, 1)) : uniform) : 0;
            largest = Math.Max(largest, Math.Abs(rate[node]));
        }

        return largest;
    }

    /// <summary>
    /// Grows cells that are not full at the rate G(0, ρ) − a, by the midpoint rule. It leaves empty and full cells
    /// alone, so that half of it on each side of a step keeps the second order while a front sweeps through.
    /// </summary>
    private void GrowDilute(double length)
    {
        double grown = 0;
        for (int node = Graph.First; law.UsesAny(Inputs.Density) && node < Graph.End; node++)
        {
            double old = density[node];
            if (old is > 0 and < 1)
            {
                double middle = Grown(node, old, old, length / 2);
                density[node] = middle > 0 ? Grown(node, old, middle, length) : 0;
                grown += density[node] - old;
            }
        }

        transport?.Grow(grown);
    }

    private double Grown(int node, double old, double asIf, double length) =>
        Math.Min(1, old * Math.Exp(length * (law.Finite(At(node, 0, asIf)) - rate[node])));

    [MethodImpl(Lanes.Hot)]
    private void MeasureSpace(Run run, double length)
    {
        for (int node = run.From; node < run.To; node++)
        {
            double x = rate[node] * length;
            bool isSame = node > run.From && rate[node] == rate[node - 1];
            growth[node] = isSame ? growth[node - 1] : Math.Exp(x);
            weight[node] = Math.Abs(x) < 1e-5 ? 1 - (x / 2) + (x * x / 12) : x / (growth[node] - 1);
            space[node] = (1 - density[node]) * growth[node] * weight[node];
        }
    }

    private void MakeRoomForSupply()
    {
        if (transport is not null)
        {
            workers.Each(Graph.Runs, run => Lanes.Add(run, space, -1, transport.Supply, space));
        }
    }

    /// <summary>Solves Δu + τG ≤ space, with equality where u &gt; 0, from the last pressure.</summary>
    private void Solve(double length)
    {
        bool isFirst = tau == 0;
        for (int node = Graph.First; !isFirst && node < Graph.End; node++)
        {
            Potential[node] *= length / tau;
        }

        // The coarser grids, from which a first solve starts, know of no open walls.
        if (isFirst && transport is { IsOpen: true })
        {
            isFirst = false;
            level.Reset();
        }

        tau = length;
        Linearize();

        // While the tangents move, an accurate solve is wasted.
        double needed = law.UsesAny(Inputs.Pressure) ? Math.Max(Tolerance, 1e-3 * tau * tangents.Size) : Tolerance;
        for (int round = 1; round <= medium.MostRounds; round++)
        {
            double residual = isFirst && round == 1 ? problem.Solve(needed) : problem.Improve(needed);
            double mismatch = Linearize();
            bool isSolved = Math.Max(residual, mismatch) <= Tolerance;
            if (isSolved || round % 8 == 0 || !law.UsesAny(Inputs.Pressure))
            {
                RequireRoom();
            }

            if (isSolved)
            {
                return;
            }

            needed = Math.Max(Tolerance, 1e-3 * Math.Min(mismatch, 30 * needed));
        }

        throw new ArithmeticException(Invariant($"The direct solution's step at t = {now:G4} did not converge."));
    }

    /// <returns>The most by which the old tangents missed the law, as a density.</returns>
    private double Linearize()
    {
        double mismatch = workers.Max(Graph.Runs, Linearize);
        level.SetSinks(sinks);
        return mismatch;
    }

    [MethodImpl(Lanes.Hot)]
    private double Linearize(Run run)
    {
        double mismatch = 0;
        double toPressure = 1 / (tau * conductance);
        for (int node = run.From; node < run.To; node++)
        {
            if (!medium.IsOpen(node))
            {
                continue;
            }

            double pressure = Potential[node] * toPressure;
            double value = rate[node];
            if (pressure > 0 && law.UsesAny(Inputs.Pressure))
            {
                value = tangents.Move(node, At(node, pressure, 1));
            }
            else
            {
                tangents[node] = new Tangent(pressure, value, -typicalSlope);
            }

            double held = OwnSink(node) * Potential[node];
            double missed = Math.Abs(problem.Load[node] + space[node] - held - (tau * value));
            float sink = Math.Max(LeastSink, (float)(-tangents[node].Slope / conductance));

            // At the foot of a steep part, the law has the old value a rounding error away.
            double excused = sink > 4 * sinks[node] ? 1e-10 * sink * Potential[node] : 0;
            mismatch = Math.Max(mismatch, missed - excused - (1e-14 * (held + Math.Abs(space[node]))));
            sinks[node] = sink + (transport?.Walls[node] ?? 0);
            problem.Load[node] = Drive(node) - space[node];
        }

        return mismatch;
    }

    /// <summary>τG at u = 0 on a node's tangent, whose slope is the sink as it was rounded.</summary>
    private double Drive(int node) =>
        tau * (tangents[node].Value + (OwnSink(node) * conductance * tangents[node].Point));

    /// <summary>The part of a node's sink that is not its conductance to the walls.</summary>
    private double OwnSink(int node) => (double)sinks[node] - (transport?.Walls[node] ?? 0);

    /// <summary>Refuses a full room that would still grow under a much higher pressure than its own.</summary>
    private void RequireRoom()
    {
        foreach (List<int> room in rooms.All.Where(room => room.TrueForAll(node => Potential[node] > 0)))
        {
            double pressure = 16 * room.Max(node => Potential[node]) / (tau * conductance);
            double mean = room.Average(node => law.At(At(node, pressure, 1)));
            if (transport?.Vents(room) != true && mean > 0 && tau * mean > room.Average(node => space[node]))
            {
                throw DirectSolution.Overfilled(now, Invariant($"{mean:G4} at p = {pressure:G2}"));
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Unload(Run run)
    {
        double[] inflow = problem.Excess;
        var stencil = new Stencil(level.Whole);
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            inflow.Put(i, stencil.SumAround(i, Potential));
        }

        for (int node = run.From; node < run.To; node++)
        {
            bool isPressed = Potential[node] > 0;
            history[node] = isPressed ? history[node] + Potential[node] : 0;
            double gain = (inflow[node] + (transport?.Supply[node] ?? 0)) / weight[node];
            density[node] = isPressed ? 1 : Math.Clamp((growth[node] * density[node]) + gain, 0, 1);
        }
    }

    /// <summary>Puts the solution into each cell's equation, after <see cref="Unload"/>.</summary>
    /// <returns>The mass that grew.</returns>
    [MethodImpl(Lanes.Hot)]
    private double Book(Run run)
    {
        var stencil = new Stencil(level.Whole);
        double grown = 0;
        for (int i = run.From; i < run.To; i += Lanes.Floats)
        {
            Vector256<float> faces = stencil.OpenFaces(i) + transport!.Walls.At(i);
            for (int node = i; node < i + Lanes.Floats; node++)
            {
                double moved = problem.Excess[node] - (faces[node - i] * Potential[node]) + transport.Supply[node];
                double held = Potential[node] > 0 ? tau * (tangents[node].Value - rate[node]) : 0;
                double exact = (growth[node] * before[node]) + ((moved + held) / weight[node]);
                grown += transport.Book(node, moved, (before[node], exact, density[node]));
            }
        }

        return grown;
    }

    private void Certify()
    {
        double Imbalance(int node, double inflow)
        {
            inflow += transport?.Gain(node, Potential[node]) ?? 0;
            double a = law.At(At(node, 0, 1));
            double phi = Math.Abs(a * tau) < 1e-5 ? tau * (1 + (a * tau / 2)) : (Math.Exp(a * tau) - 1) / a;
            double needed = ((density[node] - (Math.Exp(a * tau) * before[node])) / phi) + a - (inflow / tau);

            // A steep law may take any value that it has within its tangents' resolution.
            double pressure = Potential[node] / (tau * conductance);
            double shift = pressure > 0 ? Tangents.Resolution * Math.Max(pressure, tangents.Smallest) : 0;
            double most = law.At(At(node, Math.Max(0, pressure - shift), 1));
            double missed = Certificate.Outside(needed, most, law.At(At(node, pressure + shift, 1)));
            return (Math.Min(tau, phi) * missed) + Certificate.Constraint(Potential[node], density[node]);
        }

        Certificate.Require(medium, Potential, Imbalance, Tolerance, "A step of the direct solution");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Local At(int node, double pressure, double rho) => medium.At(law, node, pressure, rho, nutrient, now);
}
