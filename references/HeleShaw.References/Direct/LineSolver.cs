using System.Runtime.CompilerServices;

namespace HeleShaw.References.Direct;

/// <summary>
/// Gaussian elimination for nodes in one line. It is faster than multigrid there, and a line of a million cells is too
/// ill-conditioned for single precision.
/// </summary>
internal sealed class LineSolver(Graph graph)
{
    private readonly double[] pivots = graph.Field<double>();
    private readonly double[] sources = graph.Field<double>();

    public static bool Suits(Graph graph) => graph.Strides.Length == 1 && graph.CellOfExtra.Length == 0;

    /// <summary>Solves Ax = b where <paramref name="free"/> is above 0, with x = 0 elsewhere.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Solve(Laplacian matrix, float[] free, float[] b, float[] x)
    {
        float[] faces = matrix.Faces[0];

        // The conductance to ground through all the nodes before. Summing these in series subtracts nothing.
        double behind = 0;
        double carried = 0;
        for (int i = graph.First; i < graph.End; i++)
        {
            if (free[i] == 0)
            {
                behind = faces[i];
                carried = 0;
                continue;
            }

            double ground = matrix.Sink[i] + behind;
            pivots[i] = 1 / (ground + faces[i]);
            sources[i] = b[i] + carried;
            behind = faces[i] * ground / (ground + faces[i]);
            carried = faces[i] * pivots[i] * sources[i];
        }

        double next = 0;
        for (int i = graph.End - 1; i >= graph.First; i--)
        {
            next = free[i] == 0 ? 0 : (sources[i] * pivots[i]) + (faces[i] * pivots[i] * next);
            x[i] = (float)next;
        }
    }
}
