using System.Runtime.CompilerServices;

namespace HeleShaw.References.Direct;

/// <summary>
/// Guesses how far the front must advance, by pouring each overfull node's excess into those ahead of it. Plain active
/// sets gain one layer of cells for each solve, which is slow where the front runs through nearly full cells.
/// </summary>
internal sealed class Overflow(Level level)
{
    // Part of an excess flows back into the tumour, and a guess that goes too far costs more than one that is short.
    private const double FirstShare = 0.6;

    // After this many rounds the share halves whenever a guess went too far, so guesses cannot go round in a circle.
    private const int BoldRounds = 12;

    private double share;

    /// <summary>Frees the overfull nodes, and those that they fill.</summary>
    /// <param name="overfull">Nodes that are held at 0 and have an excess.</param>
    /// <param name="excess">ρ − 1, times the volume. It is overwritten.</param>
    /// <param name="round">The number of solves so far for this problem.</param>
    /// <param name="overshot">Whether the last solve took some nodes below 0.</param>
    [MethodImpl(Lanes.Hot)]
    public void Spread(List<int> overfull, double[] excess, int round, bool overshot)
    {
        if (round <= BoldRounds)
        {
            share = FirstShare;
        }
        else if (overshot)
        {
            share /= 2;
        }

        foreach (int node in overfull)
        {
            excess[node] *= share;
        }

        for (List<int> layer = overfull; layer.Count > 0; )
        {
            foreach (int node in layer)
            {
                level.SetFree(node, true);
            }

            var next = new List<int>();
            foreach (int node in layer)
            {
                Pour(node, excess, next);
            }

            layer = next;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Pour(int node, double[] excess, List<int> filled)
    {
        double outlets = level.Whole.Sink[node];
        foreach ((int other, float conductance) in level.Whole.Around(node))
        {
            outlets += level.IsFree(other) ? 0 : conductance;
        }

        foreach ((int other, float conductance) in level.Whole.Around(node))
        {
            if (level.IsFree(other))
            {
                continue;
            }

            bool hadRoom = excess[other] <= 0;
            excess[other] += excess[node] * conductance / outlets;
            if (hadRoom && excess[other] > 0)
            {
                filled.Add(other);
            }
        }
    }
}
