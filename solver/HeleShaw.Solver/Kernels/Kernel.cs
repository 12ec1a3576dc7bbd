using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>The mass that a row sends: exp(MassPower × its log mass + SumPower × log₂ of its sum + Shift).</summary>
internal readonly record struct RowLaw(double MassPower, double SumPower, double Shift);

/// <summary>
/// The matrix exp(−c/ε) b, truncated with a certificate and never stored. Both engines do all their work through it.
/// Depths are in bits: at depth 40, an entry that is left out is under 2⁻⁴⁰ of its row's largest.
/// </summary>
internal sealed unsafe class Kernel
{
    // A window that is kept may lose a few bits of depth each time, so all are searched anew now and then.
    private const int MostMendings = 8;
    private readonly Workspace workspace;
    private readonly Sightlines? walls;
    private readonly BoundTree tree;
    private readonly Scratch[] scratch;
    private readonly double* best;
    private readonly double* searched;
    private double searchedDepth = double.NegativeInfinity;
    private double drift;
    private int mendings;

    public Kernel(Workspace workspace, Rows rows, CostTable costs, Sightlines? walls)
    {
        this.workspace = workspace;
        Rows = rows;
        Costs = costs;
        this.walls = walls;
        Potential = new Potential(workspace);
        tree = new BoundTree(workspace);
        scratch = [.. Enumerable.Range(0, workspace.Team.Threads).Select(_ => new Scratch(workspace.Arena))];
        searched = workspace.Field(double.NegativeInfinity);
        long lanes = (long)rows.Packets.Length * Lanes.Packet;
        best = workspace.Arena.Allocate<double>(lanes);
        RowBits = workspace.Arena.Allocate<double>(lanes);
        Sent = workspace.Arena.Allocate<double>(lanes);
    }

    public Rows Rows { get; }

    public CostTable Costs { get; }

    public Potential Potential { get; }

    /// <summary>log₂ of each row's sum, by packet and lane.</summary>
    public double* RowBits { get; }

    /// <summary>The mass that each row sends, by packet and lane.</summary>
    public double* Sent { get; }

    /// <summary>How deep the windows are for the present potential.</summary>
    public double Depth { get; private set; }

    /// <summary>Whether that depth is proved, and not only likely.</summary>
    public bool IsCertified { get; private set; }

    /// <summary>Takes in a changed <see cref="Potential"/>, and searches anew unless the old windows are deep enough.</summary>
    /// <param name="depth">The depth needed.</param>
    /// <param name="spare">Extra depth for a new search, so that its windows last.</param>
    /// <param name="certify">
    /// Whether the depth must be proved. If not, only the windows in which the potential has moved unevenly are
    /// searched again; they are mostly at the front.
    /// </param>
    /// <param name="floor">
    /// Scores that matter are above this, less the depth. By default, every row is also a column.
    /// </param>
    /// <param name="logMass">If given, a row lighter than 1 gets that much less depth where none is proved.</param>
    public void Update(double depth, double spare, bool certify, double? floor = null, double* logMass = null)
    {
        Extremes range = workspace.Reduce(Absorb, Extremes.Combine);

        // No score has gained on its row's best by more than the spread of the change.
        Depth = searchedDepth - (range.MostChange - range.LeastChange);
        drift = (range.MostChange + range.LeastChange) / 2;
        if (Depth >= depth && (IsCertified || !certify))
        {
            return;
        }

        // On a line a search costs little.
        bool mends = !certify && workspace.Layout.Ny > 1 && searchedDepth >= depth + spare && mendings < MostMendings;
        double* before = mends ? searched : null;
        mendings = mends ? mendings + 1 : 0;
        IsCertified = certify;
        logMass = certify ? null : logMass;
        Depth = depth + spare;
        searchedDepth = depth + spare;
        drift = 0;
        tree.Build(Potential.Bits, range.Highest);
        double lowest = floor ?? range.Lowest;
        Costs.Cover(double.IsFinite(range.Highest) ? Costs.Cost.Reach(range.Highest - lowest + Depth) : 0);
        workspace.Team.For(Rows.Slabs.Length, (slab, thread) =>
        {
            switch (workspace.Instructions)
            {
                case InstructionSet.Wide:
                    Search<WideLanes>(Rows.Slabs[slab], scratch[thread], lowest, before, logMass);
                    break;
                case InstructionSet.Portable:
                    Search<PortableLanes>(Rows.Slabs[slab], scratch[thread], lowest, before, logMass);
                    break;
                default:
                    Search<ScalarLanes>(Rows.Slabs[slab], scratch[thread], lowest, before, logMass);
                    break;
            }
        });
        workspace.Copy(Potential.Bits, searched);
    }

    /// <summary>
    /// Sums the rows. Given masses, it also sends them along the rows into the slabs' column sums, in the same pass.
    /// </summary>
    /// <param name="logMass">A field, −∞ where there is none; null to sum the rows only.</param>
    /// <param name="law">What each row sends.</param>
    /// <param name="plan">If given, it receives the plan's larger entries.</param>
    public void Apply(double* logMass, RowLaw law, StoredPlan? plan) =>
        workspace.Team.For(Rows.Slabs.Length, (slab, thread) =>
        {
            switch (workspace.Instructions)
            {
                case InstructionSet.Wide:
                    Apply<WideLanes>(slab, scratch[thread], logMass, law, plan);
                    break;
                case InstructionSet.Portable:
                    Apply<PortableLanes>(slab, scratch[thread], logMass, law, plan);
                    break;
                default:
                    Apply<ScalarLanes>(slab, scratch[thread], logMass, law, plan);
                    break;
            }
        });

    private void Search<T>(Slab slab, Scratch memory, double floor, double* before, double* logMass)
        where T : struct, ILanes<T> =>
        new WindowSearch<T>(workspace.Layout, Costs, tree, walls, Potential.Bits, Depth, floor, logMass, memory).Search(
            slab,
            Rows.Packets,
            best,
            before
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Extremes Absorb(int from, int to)
    {
        Potential.Split(from, to);
        Vector<double> up = new(double.PositiveInfinity);
        Vector<double> down = -up;
        Vector<double> lowest = up;
        Vector<double> highest = down;
        Vector<double> leastChange = up;
        Vector<double> mostChange = down;
        for (int i = from; i < to; i += Vector<double>.Count)
        {
            Vector<double> bits = Vector.Load(Potential.Bits + i);
            Vector<double> change = bits - Vector.Load(searched + i);
            Vector<double> column = Vector.IsFinite(bits);
            highest = Vector.MaxNative(highest, bits);
            lowest = Vector.MinNative(lowest, Vector.ConditionalSelect(column, bits, up));
            leastChange = Vector.MinNative(leastChange, Vector.ConditionalSelect(column, change, up));
            mostChange = Vector.MaxNative(mostChange, Vector.ConditionalSelect(column, change, down));
        }

        var range = new Extremes(lowest[0], highest[0], leastChange[0], mostChange[0]);
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            range = Extremes.Combine(
                range,
                new Extremes(lowest[lane], highest[lane], leastChange[lane], mostChange[lane])
            );
        }

        return range;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply<T>(int slabIndex, Scratch memory, double* logMass, RowLaw law, StoredPlan? plan)
        where T : struct, ILanes<T>
    {
        Slab slab = Rows.Slabs[slabIndex];
        double* entries = memory.Entries.Reserve((slab.Widest + 4L) * Lanes.Packet);
        double* weight = entries + ((long)slab.Widest * Lanes.Packet);
        double* sum = weight + Lanes.Packet;
        double* largest = sum + Lanes.Packet;
        double* origin = largest + Lanes.Packet;
        double* columns = logMass is null ? null : slab.Clear();
        for (int p = slab.First; p < slab.End; p++)
        {
            int index = Rows.Packets[p].Index;
            int row = p * Lanes.Packet;
            Run* runs = slab.Runs.Data + slab.RunStart[p - slab.First];
            Run* end = slab.Runs.Data + slab.RunStart[p - slab.First + 1];
            for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
            {
                Lanes.Round(T.Load(best + row + lane) + T.Of(drift)).Store(origin + lane);
                Fill<T>(lane, runs, end, origin, entries, sum, largest);
            }

            for (int lane = 0; lane < Lanes.Packet; lane += T.Count)
            {
                // Lanes that are no rows have an infinite reference and an empty sum; the clamps keep them finite and
                // their mass 0.
                T total = T.Max(T.Load(sum + lane), T.Of(1e-300));
                T rowBits = T.Fma(T.Log(total), T.Of(1 / Cost.Ln2), T.Min(T.Load(origin + lane), T.Of(1e30)));
                rowBits.Store(RowBits + row + lane);
                if (logMass is not null)
                {
                    T logSent = T.Fma(
                        T.Load(logMass + index + lane),
                        T.Of(law.MassPower),
                        T.Fma(rowBits, T.Of(law.SumPower), T.Of(law.Shift))
                    );
                    T sent = Lanes.Exp2(logSent * T.Of(1 / Cost.Ln2));
                    sent.Store(Sent + row + lane);
                    (sent / total).Store(weight + lane);
                    Scatter<T>(entries + lane, runs, end, weight + lane, columns + lane);
                }
            }

            plan?.Keep<T>(slabIndex, p, entries, runs, end, weight, sum, largest);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Fill<T>(int lane, Run* run, Run* end, double* origin, double* entries, double* sum, double* largest)
        where T : struct, ILanes<T>
    {
        CostTable costs = Costs;
        double* exponent = Potential.Exponent + lane;
        double* mantissa = Potential.Mantissa + lane;
        double* entry = entries + lane;
        T total = default;
        T top = default;
        T zero = T.Of(Lanes.ZeroExponent);
        T bias = T.Of(Lanes.ExponentBias) - T.Load(origin + lane);
        for (; run < end; run++)
        {
            T shift = bias + T.Load(LaneMasks.Of(run->Hidden) + lane);
            nint target = run->Target;
            CostEntry* cost = costs.Line(run->Dx, run->Dy) + run->Dz;
            T whole = T.Load(exponent + target - 1);
            T fraction = T.Load(mantissa + target - 1);
            for (CostEntry* last = cost + run->Length; cost < last; cost++, target++, entry += Lanes.Packet)
            {
                whole = whole.Slide(exponent + target);
                fraction = fraction.Slide(mantissa + target);
                T scale = T.PowerOfTwo(T.Max(whole + T.Of(cost->Exponent) + shift, zero));
                T value = fraction * T.Of(cost->Mantissa) * scale;
                value.Store(entry);
                total += value;
                top = T.Max(top, value);
            }
        }

        total.Store(sum + lane);
        top.Store(largest + lane);
    }

    /// <summary>
    /// Neighbouring offsets share all their columns but one, so a register carries the sums along a run. To add each
    /// entry to memory would take three times as long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Scatter<T>(double* entry, Run* run, Run* end, double* weight, double* columns)
        where T : struct, ILanes<T>
    {
        T scale = T.Load(weight);
        for (; run < end; run++)
        {
            T carried = default;
            double* column = columns + run->Target;
            for (double* last = column + run->Length; column < last; column++, entry += Lanes.Packet)
            {
                carried = T.Fma(T.Load(entry), scale, carried).Shed(column);
            }

            (T.Load(column) + carried).Store(column);
        }
    }

    private readonly record struct Extremes(double Lowest, double Highest, double LeastChange, double MostChange)
    {
        public static Extremes Combine(Extremes a, Extremes b) =>
            new(
                Math.Min(a.Lowest, b.Lowest),
                Math.Max(a.Highest, b.Highest),
                Math.Min(a.LeastChange, b.LeastChange),
                Math.Max(a.MostChange, b.MostChange)
            );
    }
}
