using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HeleShaw.References.Direct;

/// <summary>
/// A = −Δ + 4 on a graph, in units of the finest cell: (Ax)ᵢ = sinkᵢ xᵢ + Σ cᵢⱼ (xᵢ − xⱼ). It is summed as differences,
/// which keep their digits where x is large and smooth.
/// </summary>
/// <param name="graph">The nodes.</param>
/// <param name="absorption">4h², the sink of one finest cell.</param>
internal sealed class Laplacian(Graph graph, double absorption)
{
    public Graph Graph { get; } = graph;

    public double Absorption { get; } = absorption;

    /// <summary>For each stride, the conductance between a node and the one that far after it.</summary>
    public float[][] Faces { get; } = [.. graph.Strides.Select(_ => graph.Field<float>())];

    /// <summary>The conductance of each of the graph's links.</summary>
    public float[] Links { get; } = new float[graph.Links.Length];

    /// <summary>How many finest cells a node stands for; 0 where there is none.</summary>
    public float[] Volume { get; } = graph.Field<float>();

    /// <summary>The absorption of a node's volume, and its conductance to cells that are held at 0.</summary>
    public float[] Sink { get; } = graph.Field<float>();

    public float[] Diagonal { get; } = graph.Field<float>();

    /// <summary>The (2d + 1)-point operator, with the faces of blocked cells and of the box closed.</summary>
    [MethodImpl(Lanes.Hot)]
    public static Laplacian OnCells(int[] cells, double spacing, ReadOnlySpan<bool> blocked)
    {
        var graph = new Graph(cells, [], []);
        var result = new Laplacian(graph, 4 * spacing * spacing);
        float[] volume = result.Volume;
        for (int cell = 0; cell < graph.CellCount; cell++)
        {
            int node = graph.First + cell;
            volume[node] = !blocked.IsEmpty && blocked[cell] ? 0 : 1;
            result.Sink[node] = (float)result.Absorption * volume[node];
            result.Diagonal[node] = result.Sink[node];
        }

        int period = graph.CellCount;
        foreach ((int stride, float[] faces) in graph.Strides.Zip(result.Faces))
        {
            for (int start = graph.First; start < graph.FirstExtra; start += period)
            {
                for (int node = start; node < start + period - stride; node++)
                {
                    faces[node] = volume[node] * volume[node + stride];
                    result.Diagonal[node] += faces[node];
                    result.Diagonal[node + stride] += faces[node];
                }
            }

            period = stride;
        }

        return result;
    }

    public Neighbours Around(int node) => new(this, node);

    public void Clear()
    {
        foreach (float[] field in Faces.Concat([Links, Volume, Sink, Diagonal]))
        {
            Array.Clear(field);
        }
    }

    /// <summary>result = Ax.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Apply(Run run, float[] x, float[] result)
    {
        float[] sink = Sink;
        for (int i = run.From; i < run.To; i += Lanes.Floats)
        {
            result.Put(i, sink.At(i) * x.At(i));
        }

        for (int axis = 0; axis < Faces.Length; axis++)
        {
            float[] faces = Faces[axis];
            int stride = Graph.Strides[axis];
            for (int i = run.From; i < run.To; i += Lanes.Floats)
            {
                Vector256<float> here = x.At(i);
                Vector256<float> ahead = faces.At(i) * (here - x.At(i + stride));
                Vector256<float> behind = faces.At(i - stride) * (here - x.At(i - stride));
                result.Put(i, result.At(i) + (ahead + behind));
            }
        }

        for (int link = Graph.FirstLink(run.From), end = Graph.FirstLink(run.To); link < end; link++)
        {
            (int from, int to) = Graph.Links[link];
            result[from] += Links[link] * (x[from] - x[to]);
        }
    }

    /// <summary>
    /// result = f + shift · volume − Au in double precision, for an operator that holds no cell at 0.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Residual(Run run, double[] f, double shift, double[] u, double[] result)
    {
        float[] volume = Volume;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            result.Put(i, f.At(i) + (volume.WideAt(i) * (Vector256.Create(shift) - (Absorption * u.At(i)))));
        }

        for (int axis = 0; axis < Faces.Length; axis++)
        {
            float[] faces = Faces[axis];
            int stride = Graph.Strides[axis];
            for (int i = run.From; i < run.To; i += Lanes.Doubles)
            {
                Vector256<double> here = u.At(i);
                Vector256<double> ahead = faces.WideAt(i) * (here - u.At(i + stride));
                Vector256<double> behind = faces.WideAt(i - stride) * (here - u.At(i - stride));
                result.Put(i, result.At(i) - (ahead + behind));
            }
        }

        for (int link = Graph.FirstLink(run.From), end = Graph.FirstLink(run.To); link < end; link++)
        {
            (int from, int to) = Graph.Links[link];
            result[from] -= Links[link] * (u[from] - u[to]);
        }
    }

    /// <summary>The nodes that conduct to one node, for <c>foreach</c>.</summary>
    internal struct Neighbours(Laplacian matrix, int node)
    {
        private int face;
        private int link = matrix.Graph.FirstLink(node);

        public (int Node, float Conductance) Current { get; private set; }

        public readonly Neighbours GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (face < 2 * matrix.Faces.Length)
            {
                int axis = face >> 1;
                int stride = matrix.Graph.Strides[axis];
                int lower = node - ((face & 1) * stride);
                float conductance = matrix.Faces[axis][lower];
                face++;
                if (conductance > 0)
                {
                    Current = (lower == node ? node + stride : lower, conductance);
                    return true;
                }
            }

            while (link < matrix.Graph.FirstLink(node + 1))
            {
                Current = (matrix.Graph.Links[link].To, matrix.Links[link]);
                link++;
                if (Current.Conductance > 0)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
