using System.Runtime.CompilerServices;

namespace HeleShaw.Solver.Distance;

/// <summary>
/// Two densities as the nodes of a bipartite graph: the first one's occupied cells (sources), then the second one's
/// (targets).
/// </summary>
internal sealed class MassPair
{
    private readonly int[] sourceAt;
    private readonly int[] targetAt;

    public MassPair(Lattice lattice, double[] first, double[] second)
    {
        Lattice = lattice;
        var masses = new List<double>();
        var sites = new List<Site>();
        sourceAt = Number(first);
        SourceCount = masses.Count;
        targetAt = Number(second);
        Masses = [.. masses];
        Sites = [.. sites];

        int[] Number(double[] field)
        {
            var nodes = new int[field.Length];
            for (int cell = 0; cell < field.Length; cell++)
            {
                nodes[cell] = field[cell] > 0 ? masses.Count : -1;
                if (field[cell] > 0)
                {
                    masses.Add(field[cell]);
                    sites.Add(lattice.SiteOf(cell));
                }
            }

            return nodes;
        }
    }

    public Lattice Lattice { get; }

    public double[] Masses { get; }

    public Site[] Sites { get; }

    public int SourceCount { get; }

    public int Count => Masses.Length;

    public bool IsSource(int node) => node < SourceCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int node, int other) => Lattice.Cost(Sites[node] - Sites[other]);

    /// <summary>The source, or the target, at a site; −1 if there is none.</summary>
    public int NodeAt(Site site, bool source) =>
        Lattice.Contains(site) ? (source ? sourceAt : targetAt)[Lattice.CellOf(site)] : -1;

    /// <summary>The site on the grid of <see cref="Coarsen"/> that covers a node.</summary>
    public Site CoarseSite(int node) => new(Sites[node].X / 2, Sites[node].Y / 2, Sites[node].Z / 2);

    /// <summary>The same masses on cells twice as wide.</summary>
    public MassPair Coarsen()
    {
        var (x, y, z) = Lattice.Extent;
        var coarse = new Lattice(new Site((x + 1) / 2, (y + 1) / 2, (z + 1) / 2), 2 * Lattice.Spacing);
        var first = new double[coarse.CellCount];
        var second = new double[coarse.CellCount];
        for (int node = 0; node < Count; node++)
        {
            (IsSource(node) ? first : second)[coarse.CellOf(CoarseSite(node))] += Masses[node];
        }

        return new MassPair(coarse, first, second);
    }
}
