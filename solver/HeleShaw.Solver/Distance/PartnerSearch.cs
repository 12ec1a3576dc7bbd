using System.Runtime.CompilerServices;

namespace HeleShaw.Solver.Distance;

/// <summary>
/// Minimizes c − potential over all the sources, or all the targets, without visiting most of them.
/// They are kept in nested boxes. In each, the potential lies under a plane, and the cost, being convex, over its
/// tangent plane.
/// </summary>
internal sealed class PartnerSearch
{
    private const int LeafSize = 8;

    // A box is skipped only if its bound clears the best value by far more than the bound's own rounding error.
    private const double Caution = 1e-11;

    private readonly Lattice lattice;
    private readonly Member[] members;
    private readonly Box[] boxes;
    private int lastBest;

    public PartnerSearch(MassPair pair, int start, int end)
    {
        lattice = pair.Lattice;
        members =
        [
            .. Enumerable.Range(start, end - start).Select(node => new Member { Node = node, Site = pair.Sites[node] }),
        ];
        var list = new List<Box>();
        Divide(list, 0, members.Length);
        boxes = [.. list];
    }

    /// <summary>Takes a copy of the potentials, and bounds them in each box.</summary>
    public void Load(double[] potentials)
    {
        foreach (ref var member in members.AsSpan())
        {
            member.Potential = potentials[member.Node];
        }

        foreach (ref var box in boxes.AsSpan())
        {
            var inside = members.AsSpan(box.Start..box.End);
            double sum = 0;
            double x = 0;
            double y = 0;
            double z = 0;
            foreach (ref var member in inside)
            {
                var (dx, dy, dz) = member.Site - box.Center;
                sum += member.Potential;
                x += member.Potential * dx;
                y += member.Potential * dy;
                z += member.Potential * dz;
            }

            box.SlopeX = box.X.Fit(x, sum);
            box.SlopeY = box.Y.Fit(y, sum);
            box.SlopeZ = box.Z.Fit(z, sum);
            box.Top = box.Height = double.NegativeInfinity;
            foreach (ref var member in inside)
            {
                var (dx, dy, dz) = member.Site - box.Center;
                box.Top = double.MaxNative(box.Top, member.Potential);
                box.Height = double.MaxNative(
                    box.Height,
                    member.Potential - (box.SlopeX * dx) - (box.SlopeY * dy) - (box.SlopeZ * dz)
                );
            }
        }
    }

    /// <summary>
    /// The least c − potential seen from a site, rounded down, and its node; the limit and no node if none is lower.
    /// </summary>
    public (double Value, int Node) Minimize(Site from, double limit)
    {
        var best = (Value: limit, Node: PlanForest.None);

        // The last site's answer is nearly this one's, and a good first value excludes most boxes.
        Try(lastBest, from, ref best);
        for (int at = 0; at < boxes.Length; )
        {
            ref var box = ref boxes[at];
            if (Excludes(box, from, best.Value))
            {
                at = box.After;
                continue;
            }

            if (++at != box.After)
            {
                continue;
            }

            for (int k = box.Start; k < box.End; k++)
            {
                Try(k, from, ref best);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Try(int k, Site from, ref (double Value, int Node) best)
    {
        double cost = lattice.Cost(members[k].Site - from);
        double value = cost - members[k].Potential;
        if (value <= best.Value)
        {
            // Subtracting from 0 is exact. That matters: between nearly equal densities all mass stays in place.
            best = (cost > 0 ? Math.BitDecrement(value) : value, members[k].Node);
            lastBest = k;
        }
    }

    private bool Excludes(in Box box, Site from, double best)
    {
        var offset = box.Center - from;
        var nearest = new Site(box.X.Nearest(offset.X), box.Y.Nearest(offset.Y), box.Z.Nearest(offset.Z));
        if (lattice.Cost(nearest) - box.Top > best + Caution)
        {
            return true;
        }

        double cost = lattice.Cost(offset);
        double slope = lattice.Slope(offset);
        double fall =
            box.X.Fall((slope * offset.X) - box.SlopeX)
            + box.Y.Fall((slope * offset.Y) - box.SlopeY)
            + box.Z.Fall((slope * offset.Z) - box.SlopeZ);

        // Close to π/2 the slope is too sensitive to rounding to rely on.
        return cost < 10 && cost - box.Height - fall > best + (Caution * (1 + fall));
    }

    // Boxes are listed before their contents, so a search needs no stack.
    private void Divide(List<Box> list, int start, int end)
    {
        var inside = members.AsSpan(start..end);
        var x = Side.Of(inside, 0);
        var y = Side.Of(inside, 1);
        var z = Side.Of(inside, 2);
        var center = new Site(x.Center, y.Center, z.Center);
        int at = list.Count;
        list.Add(default);
        if (inside.Length > LeafSize)
        {
            int axis =
                x.Length >= Math.Max(y.Length, z.Length) ? 0
                : y.Length >= z.Length ? 1
                : 2;
            int lower = 0;
            for (int k = 0; k < inside.Length; k++)
            {
                if (inside[k].Site[axis] <= center[axis])
                {
                    (inside[lower], inside[k]) = (inside[k], inside[lower]);
                    lower++;
                }
            }

            Divide(list, start, start + lower);
            Divide(list, start + lower, end);
        }

        list[at] = new Box
        {
            Start = start,
            End = end,
            After = list.Count,
            Center = center,
            X = x,
            Y = y,
            Z = z,
        };
    }

    private struct Member
    {
        public double Potential;
        public Site Site;
        public int Node;
    }

    private struct Box
    {
        /// <summary>The largest potential.</summary>
        public double Top;

        /// <summary>The height at the centre of the plane that lies over all potentials.</summary>
        public double Height;
        public double SlopeX;
        public double SlopeY;
        public double SlopeZ;
        public Side X;
        public Side Y;
        public Side Z;
        public Site Center;
        public int Start;
        public int End;

        /// <summary>The next box that is not inside this one.</summary>
        public int After;
    }

    /// <summary>
    /// A box along one axis. Low, High and Mean are offsets from its centre; Spread is the sum of squared deviations.
    /// </summary>
    private readonly record struct Side(int Center, int Low, int High, double Mean, double Spread)
    {
        public int Length => High - Low;

        public static Side Of(ReadOnlySpan<Member> inside, int axis)
        {
            int low = int.MaxValue;
            int high = 0;
            double mean = 0;
            double spread = 0;
            for (int k = 0; k < inside.Length; k++)
            {
                int index = inside[k].Site[axis];
                low = Math.Min(low, index);
                high = Math.Max(high, index);
                double deviation = index - mean;
                mean += deviation / (k + 1);
                spread += deviation * (index - mean);
            }

            int center = (low + high) / 2;
            return new Side(center, low - center, high - center, mean - center, spread);
        }

        /// <summary>The least-squares slope. Any slope gives a true bound; a good one gives a tight bound.</summary>
        public double Fit(double moment, double sum) => Spread > 0 ? (moment - (Mean * sum)) / Spread : 0;

        public int Nearest(int offset) => Math.Max(offset + Low, Math.Min(offset + High, 0));

        /// <summary>How far a line of this slope falls below its value at the centre.</summary>
        public double Fall(double slope) => -double.MinNative(slope * Low, slope * High);
    }
}
