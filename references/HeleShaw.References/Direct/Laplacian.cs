using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HeleShaw.References.Direct;

/// <summary>
/// A = −Δ + a sink on a graph, in units of the finest cell: (Ax)ᵢ = sinkᵢ xᵢ + Σ cᵢⱼ (xᵢ − xⱼ). It is summed as
/// differences, which keep their digits where x is large and smooth.
/// </summary>
/// <param name="graph">The nodes.</param>
/// <param name="absorption">The sink of one finest cell, 4h² for the paper's law, until the sinks <see cref="Vary"/>.</param>
internal sealed class Laplacian(Graph graph, double absorption)
{
    // With no absorption, this keeps a guess that fills a whole room from making the linear equations singular.
    private const float LeastSink = 1e-13f;

    /// <summary>The tiles of the finest grid in which every face is open.</summary>
    private readonly bool[] openTiles = new bool[graph.End / Graph.Tile];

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

    /// <summary>The second part of <see cref="Sink"/>.</summary>
    public float[] Ground { get; } = graph.Field<float>();

    public float[] Diagonal { get; } = graph.Field<float>();

    /// <summary>Whether each node has a sink of its own, in place of <see cref="Absorption"/>.</summary>
    public bool Vary { get; set; }

    /// <summary>The (2d + 1)-point operator, with the faces of blocked cells and of the box closed.</summary>
    [MethodImpl(Lanes.Hot)]
    public static Laplacian OnCells(Medium medium, double absorption)
    {
        Graph graph = medium.Graph;
        var result = new Laplacian(graph, absorption);
        float[] volume = result.Volume;
        for (int cell = 0; cell < graph.CellCount; cell++)
        {
            int node = graph.First + cell;
            volume[node] = medium.IsBlocked(cell) ? 0 : 1;
            result.Sink[node] = (absorption > 0 ? (float)absorption : LeastSink) * volume[node];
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

        Array.Fill(result.openTiles, graph.Strides.Length > 0);
        for (int node = graph.First; node < graph.End; node++)
        {
            for (int axis = 0; axis < graph.Strides.Length; axis++)
            {
                float[] faces = result.Faces[axis];
                result.openTiles[node / Graph.Tile] &= faces[node] * faces[node - graph.Strides[axis]] == 1;
            }
        }

        return result;
    }

    public Neighbours Around(int node) => new(this, node);

    /// <summary>Σ cᵢⱼ xⱼ for four nodes of the finest grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> SumAround(int i, double[] x)
    {
        Vector256<double> sum = Vector256<double>.Zero;
        for (int axis = 0; axis < Faces.Length; axis++)
        {
            (float[] faces, int stride) = Axis(axis);
            sum += (faces.WideAt(i) * x.At(i + stride)) + (faces.WideAt(i - stride) * x.At(i - stride));
        }

        return sum;
    }

    /// <summary>Σ cᵢⱼ for eight nodes of the finest grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> OpenFaces(int i)
    {
        Vector256<float> sum = Vector256<float>.Zero;
        for (int axis = 0; axis < Faces.Length; axis++)
        {
            (float[] faces, int stride) = Axis(axis);
            sum += faces.At(i) + faces.At(i - stride);
        }

        return sum;
    }

    public void Clear()
    {
        foreach (float[] field in Faces.Concat([Links, Volume, Sink, Ground, Diagonal]))
        {
            Array.Clear(field);
        }
    }

    /// <summary>result = Ax.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Apply(Run run, float[] x, float[] result)
    {
        // A large grid waits for memory, so all axes share one pass, and open tiles read no coefficient.
        int axes = Faces.Length;
        (float[] first, int firstStride) = Axis(0);
        (float[] second, int secondStride) = Axis(1);
        (float[] third, int thirdStride) = Axis(2);
        float[] sink = Sink;
        bool vary = Vary;
        var openSink = Vector256.Create(Absorption > 0 ? (float)Absorption : LeastSink);
        for (int tile = run.From; tile < run.To; tile += Graph.Tile)
        {
            bool open = openTiles[tile / Graph.Tile];
            for (int i = tile; open && i < tile + Graph.Tile; i += Lanes.Floats)
            {
                Vector256<float> absorbed = (vary ? sink.At(i) : openSink) * x.At(i);
                Vector256<float> sum = absorbed + Outflow(x, i, firstStride) + Outflow(x, i, secondStride);
                result.Put(i, axes > 2 ? sum + Outflow(x, i, thirdStride) : sum);
            }

            for (int i = tile; !open && i < tile + Graph.Tile; i += Lanes.Floats)
            {
                Vector256<float> sum =
                    (sink.At(i) * x.At(i)) + Outflow(x, i, firstStride, first) + Outflow(x, i, secondStride, second);
                result.Put(i, axes > 2 ? sum + Outflow(x, i, thirdStride, third) : sum);
            }
        }

        for (int link = Graph.FirstLink(run.From), end = Graph.FirstLink(run.To); link < end; link++)
        {
            (int from, int to) = Graph.Links[link];
            result[from] += Links[link] * (x[from] - x[to]);
        }
    }

    /// <summary>result = f − Au in double precision, for an operator that holds no cell at 0.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Residual(Run run, double[] f, double[] u, double[] result)
    {
        int axes = Faces.Length;
        (float[] first, int firstStride) = Axis(0);
        (float[] second, int secondStride) = Axis(1);
        (float[] third, int thirdStride) = Axis(2);
        float[] volume = Volume;
        bool vary = Vary;
        var absorption = Vector256.Create(Absorption);
        for (int tile = run.From; tile < run.To; tile += Graph.Tile)
        {
            bool open = openTiles[tile / Graph.Tile];
            for (int i = tile; open && i < tile + Graph.Tile; i += Lanes.Doubles)
            {
                Vector256<double> absorbed = (vary ? Sink.WideAt(i) : absorption) * u.At(i);
                Vector256<double> sum = f.At(i) - absorbed - Outflow(u, i, firstStride) - Outflow(u, i, secondStride);
                result.Put(i, axes > 2 ? sum - Outflow(u, i, thirdStride) : sum);
            }

            for (int i = tile; !open && i < tile + Graph.Tile; i += Lanes.Doubles)
            {
                Vector256<double> absorbed = (vary ? Sink.WideAt(i) : volume.WideAt(i) * absorption) * u.At(i);
                Vector256<double> sum =
                    f.At(i) - absorbed - Outflow(u, i, firstStride, first) - Outflow(u, i, secondStride, second);
                result.Put(i, axes > 2 ? sum - Outflow(u, i, thirdStride, third) : sum);
            }
        }

        for (int link = Graph.FirstLink(run.From), end = Graph.FirstLink(run.To); link < end; link++)
        {
            (int from, int to) = Graph.Links[link];
            result[from] -= Links[link] * (u[from] - u[to]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Outflow<T>(T[] x, int i, int stride) =>
        (x.At(i) - x.At(i + stride)) + (x.At(i) - x.At(i - stride));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Outflow(float[] x, int i, int stride, float[] faces) =>
        (faces.At(i) * (x.At(i) - x.At(i + stride))) + (faces.At(i - stride) * (x.At(i) - x.At(i - stride)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Outflow(double[] x, int i, int stride, float[] faces) =>
        (faces.WideAt(i) * (x.At(i) - x.At(i + stride))) + (faces.WideAt(i - stride) * (x.At(i) - x.At(i - stride)));

    /// <summary>An axis's faces and stride. One that the grid lacks has the stride 0, and so no outflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (float[] Faces, int Stride) Axis(int axis) =>
        axis < Faces.Length ? (Faces[axis], Graph.Strides[axis]) : (Sink, 0);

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
