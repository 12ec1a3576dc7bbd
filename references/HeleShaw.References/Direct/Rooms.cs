using System.Runtime.CompilerServices;

namespace HeleShaw.References.Direct;

/// <summary>The regions into which obstacles cut a box. A growth that no pressure stops can overfill one.</summary>
internal sealed class Rooms
{
    /// <summary>A room with less than this share left is full, to the accuracy that its pressure needs.</summary>
    public const double LeastSpace = 1e-8;

    private readonly List<List<int>> rooms = [];

    [MethodImpl(Lanes.Hot)]
    public Rooms(Laplacian matrix)
    {
        bool[] seen = matrix.Graph.Field<bool>();
        for (int first = matrix.Graph.First; first < matrix.Graph.End; first++)
        {
            if (seen[first] || matrix.Volume[first] == 0)
            {
                continue;
            }

            List<int> room = [first];
            seen[first] = true;
            for (int k = 0; k < room.Count; k++)
            {
                foreach ((int other, _) in matrix.Around(room[k]))
                {
                    if (!seen[other])
                    {
                        seen[other] = true;
                        room.Add(other);
                    }
                }
            }

            rooms.Add(room);
        }
    }

    /// <summary>The nodes of each room.</summary>
    public IReadOnlyList<List<int>> All => rooms;

    /// <summary>The share of each room that a density leaves empty.</summary>
    public IEnumerable<double> Space(double[] density) => rooms.Select(room => 1 - room.Average(node => density[node]));
}
