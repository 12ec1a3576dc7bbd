using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.References.Direct;
using HeleShaw.References.Laws;
using static System.FormattableString;
using static System.Runtime.Intrinsics.Vector256;

namespace HeleShaw.References.Flows;

/// <summary>
/// The nutrient, by the two-step backward difference formula or at its steady state, after each step of the density.
/// Newton's method solves each step, with the density's multigrid. Fields are on the nodes.
/// </summary>
internal sealed class NutrientSteps
{
    // Of the largest value: the residual over the diagonal, and the last correction, of which a hundredth remains.
    private const double Tolerance = 1e-9;
    private const double LastCorrection = 1e-5;
    private const double Reduction = 3e-3;
    private const double Diverged = 1e100;

    // Keeps the equations of a closed room regular where the reaction does not fall as c rises.
    private const double LeastSink = 1e-11;

    private readonly Medium medium;
    private readonly NutrientLaw nutrient;
    private readonly Law law;
    private readonly LawOnCells onCells;
    private readonly Workers workers;
    private readonly Level level;
    private readonly Tangents tangents;

    // h²/D, and the conductance of each cell to the walls, which are half a cell away.
    private readonly double resistance;
    private readonly float[] walls;
    private readonly OpenWalls open;

    // What the walls would bring into a cell that held no nutrient, and the extrapolated c.
    private readonly double[] supply;
    private readonly double[] ahead;
    private readonly float[] sinks;
    private readonly double[] older;
    private readonly double[] oldest;
    private readonly double[] known;
    private readonly double[] load;
    private readonly double[] residual;
    private readonly double leastSize;
    private readonly bool varies;
    private double? settled;

    // The length of the step before the last; 0 if a jump or the start came after it.
    private double olderLength;
    private double[] density = [];
    private double now;

    // 1 over the formula's weight; 0 for a steady state.
    private double inertia;

    public NutrientSteps(Medium medium, NutrientLaw nutrient, ImmutableArray<double> initial, Workers workers)
    {
        this.medium = medium;
        this.nutrient = nutrient;
        this.workers = workers;
        law = nutrient.Reaction with { Name = "nutrient's reaction" };
        resistance = medium.Spacing * medium.Spacing / nutrient.Diffusion;
        level = new Level(medium.Operator(0, workers), workers);
        Values = medium.OnNodes(initial, workers);
        open = new OpenWalls(medium, nutrient.Boundary.Or(nutrient.Walls));
        walls = open.Conductances();
        varies = nutrient.Laws.Any(part => part.UsesAny(Inputs.Time));
        for (int node = Graph.First; node < Graph.End; node++)
        {
            Values[node] = medium.IsOpen(node) ? (initial.IsEmpty ? FirstValue(node) : Values[node]) : 0;
        }

        FreeAll();
        onCells = new LawOnCells(law, medium);
        tangents = new Tangents(onCells, Inputs.Nutrient, Graph);
        leastSize = 1e-3 * Graph.Largest(Values);
        older = [.. Values];
        oldest = [.. Values];
        sinks = Graph.Field<float>();
        supply = Graph.Field<double>();
        ahead = Graph.Field<double>();
        known = Graph.Field<double>();
        load = Graph.Field<double>();
        residual = Graph.Field<double>();
    }

    /// <summary>c now.</summary>
    public double[] Values { get; }

    private Graph Graph => medium.Graph;

    /// <summary>Brings a steady nutrient into balance: at the start, and after its laws have jumped.</summary>
    public void Settle(double[] first, double time)
    {
        if (nutrient.Steady && (settled is null || (varies && settled != time)))
        {
            Certify(Solve(first, time));
            settled = time;
        }
    }

    public void Save(Backup backup)
    {
        (double?, double) saved = (settled, olderLength);
        backup.Keep(Undo, Values, older, oldest);
        void Undo()
        {
            (settled, olderLength) = saved;
            FreeAll();
        }
    }

    /// <summary>c at a share of a step, on the parabola through the last three states. It does not cross 0.</summary>
    public double[] Ahead(TimeStep step, double share)
    {
        (double time, double last) = (share * step.Length, step.LastLength);
        double bend = last > 0 && olderLength > 0 ? time * (time + last) / (last + olderLength) : 0;
        (double, double) weights = last > 0 ? ((time + bend) / last, bend > 0 ? bend / olderLength : 0) : (0, 0);
        workers.Each(Graph.Runs, run => Extrapolate(run, weights));
        return ahead;
    }

    /// <summary>Takes a step, at whose end the density is <paramref name="next"/>.</summary>
    public void Step(TimeStep step, double[] next)
    {
        Ahead(step, 1);
        inertia = nutrient.Steady ? 0 : 1 / step.Weight;
        workers.Each(Graph.Runs, run => Advance(run, step.Memory));
        olderLength = step.LastLength;
        double size = Solve(next, step.End);
        if (step.IsCertified)
        {
            Certify(size);
        }
    }

    private void FreeAll()
    {
        level.Reset();
        level.FreeAbove(Array.ConvertAll(level.Whole.Volume, volume => (double)volume), 0);
    }

    private double FirstValue(int node)
    {
        if (nutrient.Profile is not { } profile)
        {
            return nutrient.FirstValue;
        }

        Local at = medium.Place(node, 0);
        return profile.Finite(at) is >= 0 and double value
            ? value
            : throw new LawException(
                Invariant($"The {profile.Name} is {profile.At(at):G6}{profile.Where(at)}. It must be at least 0.")
            );
    }

    /// <returns>The size of c, to which the tolerance is relative.</returns>
    private double Solve(double[] next, double time)
    {
        density = next;
        now = onCells.Time = time;
        open.MoveTo(time);
        Array.ForEach(open.Faces, face => supply[face.Node] = 0);
        foreach ((int k, Face face) in open.Faces.Index())
        {
            supply[face.Node] += OpenWalls.Conductance * open.Values[k];
        }

        double least = Math.Max(Math.Max(leastSize, open.Largest), 1e-100);

        // Where the model keeps c at 0 or more, so must every iterate: the reaction may mean nothing below.
        double floor = workers.Max(Graph.Runs, Deficit) > 0 ? double.NegativeInfinity : 0;
        workers.Each(Graph.Runs, run => Raise(run, floor));
        double correction = double.PositiveInfinity;
        for (int round = 0; round < medium.MostRounds; round++)
        {
            double size = Math.Max(least, workers.Largest(Graph.Runs, Values));
            tangents.Smallest = Tolerance * size;
            tangents.Size = size / (resistance * Graph.CellCount);
            double mismatch = workers.Max(Graph.Runs, Linearize);
            level.SetSinks(sinks);
            double error = Math.Max(mismatch, workers.Max(Graph.Runs, Residual));
            if (error == 0 || (error <= Tolerance * size && correction <= LastCorrection * size))
            {
                return size;
            }

            if (!(error < Diverged))
            {
                break;
            }

            // Over its own size, the residual suits single precision in any unit.
            workers.Each(Graph.Runs, run => SetSource(run, 1 / error));
            level.Solve(Reduction);
            correction = workers.Max(Graph.Runs, run => Correct(run, error, floor));
        }

        string failure = Invariant($"The nutrient did not converge at t = {now:G4}.");
        throw nutrient.Steady && open.Faces.Length == 0
            ? new LawException($"{failure} It may have no steady state: with closed walls, its reaction must sum to 0.")
            : new ArithmeticException(failure);
    }

    [MethodImpl(Lanes.Hot)]
    private void Extrapolate(Run run, (double Last, double Older) weights)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> value =
                Values.At(i)
                + (weights.Last * (Values.At(i) - older.At(i)))
                - (weights.Older * (older.At(i) - oldest.At(i)));
            ahead.Put(i, value & (Lanes.Positive(value) | Lanes.Positive(-Values.At(i))));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Advance(Run run, double memory)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            known.Put(i, Values.At(i) + (memory * (Values.At(i) - older.At(i))));
            oldest.Put(i, older.At(i));
            older.Put(i, Values.At(i));
            Values.Put(i, ahead.At(i));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Raise(Run run, double floor)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            known.Put(i, MaxNative(known.At(i), Create(floor)));
        }
    }

    /// <summary>Above 0 if some c is below 0, or is taken up even at 0.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Deficit(Run run)
    {
        Vector256<double> isShort = default;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> atZero = onCells.At(i, new States(default, density.At(i), default));
            isShort |=
                (Lanes.Positive(-older.At(i)) | Lanes.Positive(-atZero)) & Lanes.Positive(level.Whole.Volume.WideAt(i));
        }

        return Lanes.Any(isShort) ? 1 : 0;
    }

    /// <returns>The most by which a tangent that was held back misses the reaction, over the diagonal.</returns>
    [MethodImpl(Lanes.Hot)]
    private double Linearize(Run run)
    {
        Vector256<double> mismatch = default;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> isOpen = Lanes.Positive(level.Whole.Volume.WideAt(i));
            Vector256<double> c = Values.At(i);
            Vector256<double> value = tangents.Move(i, new States(default, density.At(i), c), isOpen);
            Tangent tangent = tangents[i];
            Vector256<double> own = MaxNative(resistance * (Create(inertia) - tangent.Slope), Create(LeastSink));
            sinks.PutNarrow(i, (walls.WideAt(i) + own) & isOpen);
            Vector256<double> gain = resistance * (tangent.At(c) + (inertia * (known.At(i) - c)));
            load.Put(i, (gain + (supply.At(i) - (walls.WideAt(i) * c)) + (sinks.WideAt(i) * c)) & isOpen);
            mismatch = Max(mismatch, Abs(value - tangent.At(c)) & isOpen);
        }

        return resistance * Lanes.Largest(mismatch);
    }

    [MethodImpl(Lanes.Hot)]
    private double Residual(Run run)
    {
        level.Whole.Residual(run, load, Values, residual);
        Vector256<double> largest = Vector256<double>.Zero;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            largest = Vector256.Max(largest, Vector256.Abs(residual.At(i)) / (Vector256<double>.One + sinks.WideAt(i)));
        }

        return Lanes.Largest(largest);
    }

    [MethodImpl(Lanes.Hot)]
    private void SetSource(Run run, double factor)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            level.Source.PutNarrow(i, factor * residual.At(i));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private double Correct(Run run, double factor, double floor)
    {
        Vector256<double> largest = Vector256<double>.Zero;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> step = factor * level.Solution.WideAt(i);
            Values.Put(i, Vector256.Max(Values.At(i) + step, Vector256.Create(floor)));
            largest = Vector256.Max(largest, Vector256.Abs(step));
        }

        return Lanes.Largest(largest);
    }

    private void Certify(double size) =>
        Certificate.Require(medium, workers, Values, Imbalance, Tolerance * size, "The nutrient");

    private double Imbalance(int node, double inflow)
    {
        double c = Values[node];
        double throughWalls = open.Inflow(node, now, c, value => value);
        double diffusion = nutrient.Diffusion * (inflow + throughWalls) / (medium.Spacing * medium.Spacing);
        double shift = Tangents.Resolution * Math.Max(Math.Abs(c), tangents.Smallest);
        double below = law.At(At(node) with { C = c >= 0 ? Math.Max(0, c - shift) : c - shift });
        double above = law.At(At(node) with { C = c + shift });
        double missed = Certificate.Outside((inertia * (c - known[node])) - diffusion, below, above);
        return resistance * missed / (1 + sinks[node]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Local At(int node) => medium.At(law, node, 0, density[node], Values, now);
}
