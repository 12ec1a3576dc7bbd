using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.References.Laws;
using static System.FormattableString;
using static System.Runtime.Intrinsics.Vector256;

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
    private const double LeastSink = 1e-11;

    // A rate that would change the flow by less than this, as long after a pulse, makes no pressure.
    private const double Faded = 1e-30;

    // The last pressure is no guess for a step that is longer than the last by more than this.
    private const double MostStretch = 1e4;

    private readonly Medium medium;
    private readonly Law law;
    private readonly LawOnCells onCells;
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
        onCells = new LawOnCells(law, medium);
        tangents = new Tangents(onCells, Inputs.Pressure, Graph);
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
        if (fastest <= 0 || (elapsed > 0 && fastest * elapsed < Faded))
        {
            return Graph.Field<double>();
        }

        fastest = Math.Max(fastest, Tolerance * tangents.Size);

        // At this instant only the full cells have a pressure, as if the others could take up any amount.
        for (int node = Graph.First; node < Graph.End; node++)
        {
            space[node] =
                density[node] >= PressureWindow.Full
                    ? 0
                    : (1e3 * Graph.CellCount) + (Math.Max(0, rate[node]) / fastest);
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

        double[] drive = Graph.Field<double>();
        for (int i = Graph.First; i < Graph.End; i += Lanes.Doubles)
        {
            drive.Put(i, (Drive(i) + SupplyAt(i)) & IsOpen(i));
        }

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
        now = onCells.Time = time;
        nutrient = field;
        tangents.Size = workers.Max(Graph.Runs, FindRates);
        tangents.Smallest = Math.Max(1e-3 * tangents.Size / conductance, 1e-200);
    }

    [MethodImpl(Lanes.Hot)]
    private double FindRates(Run run)
    {
        bool varies = law.UsesAny(Inputs.Nutrient | Inputs.Place);
        Vector256<double> uniform = Create(varies ? 0 : law.Finite(At(run.From, 0, 1)));
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            var at = new States(default, Vector256<double>.One, nutrient.AtOrZero(i));
            rate.Put(i, varies ? onCells.Finite(i, at, IsOpen(i)) : uniform & IsOpen(i));
        }

        return Lanes.Largest(run, rate);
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
        Vector256<double> one = Vector256<double>.One;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> x = length * rate.At(i);
            bool isSame = i > run.From && rate.At(i) == rate.At(i - Lanes.Doubles);
            growth.Put(i, isSame ? growth.At(i - Lanes.Doubles) : Exp(x));
            Vector256<double> series = one - (0.5 * x) + (1.0 / 12 * x * x);
            weight.Put(i, ConditionalSelect(LessThan(Abs(x), Create(1e-5)), series, x / (growth.At(i) - one)));
            space.Put(i, (one - density.At(i)) * growth.At(i) * weight.At(i));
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
        double change = isFirst ? 0 : Math.Min(length / tau, MostStretch) - 1;
        workers.Each(Graph.Runs, run => Lanes.Add(run, Potential, change, Potential, Potential));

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
        Vector256<double> mismatch = default;
        double toPressure = 1 / (tau * conductance);
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> potential = Potential.At(i);
            Vector256<double> pressure = toPressure * potential;
            Vector256<double> isPressed = law.UsesAny(Inputs.Pressure) ? Lanes.Positive(pressure) : default;
            Vector256<double> value = rate.At(i);
            if (Lanes.Any(isPressed))
            {
                var at = new States(pressure, Vector256<double>.One, nutrient.AtOrZero(i));
                value = ConditionalSelect(isPressed, tangents.Move(i, at, isPressed), value);
            }

            Tangent tangent = Tangent.Choose(isPressed, tangents[i], new(pressure, value, Create(-typicalSlope)));
            tangents[i] = tangent;
            Vector256<double> held = OwnSink(i) * potential;
            Vector256<double> missed = Abs(problem.Load.At(i) + space.At(i) - held - (tau * value));
            Vector256<double> sink = MaxNative(-1 / conductance * tangent.Slope, Create(LeastSink));

            // At the foot of a steep part, the law has the old value a rounding error away.
            Vector256<double> excused = (1e-10 * sink * potential) & GreaterThan(sink, 4 * sinks.WideAt(i));
            mismatch = Max(mismatch, (missed - excused - (1e-14 * (held + Abs(space.At(i))))) & IsOpen(i));
            sinks.PutNarrow(i, (sink + WallsAt(i)) & IsOpen(i));
            problem.Load.Put(i, (Drive(i) - space.At(i)) & IsOpen(i));
        }

        return Lanes.Largest(mismatch);
    }

    /// <summary>τG at u = 0 on the tangents of four nodes, whose slopes are the sinks as they were rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> Drive(int i) =>
        tau * (tangents[i].Value + (conductance * OwnSink(i) * tangents[i].Point));

    /// <summary>The part of the sinks that is not the conductance to the walls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> OwnSink(int i) => sinks.WideAt(i) - WallsAt(i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> WallsAt(int i) => transport is null ? default : transport.Walls.WideAt(i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> SupplyAt(int i) => transport is null ? default : transport.Supply.At(i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> IsOpen(int i) => Lanes.Positive(level.Whole.Volume.WideAt(i));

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
        var stencil = new Stencil(level.Whole);
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> isPressed = Lanes.Positive(Potential.At(i));
            Vector256<double> gain = (stencil.SumAround(i, Potential) + SupplyAt(i)) / weight.At(i);
            Vector256<double> value = Clamp((growth.At(i) * density.At(i)) + gain, default, Vector256<double>.One);
            history.Put(i, (history.At(i) + Potential.At(i)) & isPressed);
            density.Put(i, ConditionalSelect(isPressed, Vector256<double>.One, value));
        }
    }

    /// <summary>Puts the solution into each cell's equation, and keeps what that leaves over.</summary>
    /// <returns>The mass that grew.</returns>
    [MethodImpl(Lanes.Hot)]
    private double Book(Run run)
    {
        var stencil = new Stencil(level.Whole);
        Vector256<double> grown = default;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> faces = WidenLower(stencil.OpenFaces(i)) + WallsAt(i);
            Vector256<double> moved = stencil.SumAround(i, Potential) - (faces * Potential.At(i)) + SupplyAt(i);
            Vector256<double> held = tau * (tangents[i].Value - rate.At(i));
            Vector256<double> exact = (growth.At(i) * before.At(i)) + ((moved + held) / weight.At(i));
            transport!.Remainder.Put(i, exact - density.At(i));
            grown += exact - before.At(i) - moved;
        }

        return Sum(grown);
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

        Certificate.Require(medium, workers, Potential, Imbalance, Tolerance, "A step of the direct solution");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Local At(int node, double pressure, double rho) => medium.At(law, node, pressure, rho, nutrient, now);
}
