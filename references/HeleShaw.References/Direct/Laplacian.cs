using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HeleShaw.References.Direct;

/// <summary>
/// A = −Δ + a sink on a graph, in units of the finest cell: (Ax)ᵢ = sinkᵢ xᵢ + Σ cᵢⱼ (xᵢ − xⱼ). It is summed as
/// differences, which keep their digits where x is large and smooth.
/// </summary>
/// <param name="graph">The nodes.</param>
/// <param name="absorption">The sink of one finest cell, which is 4h² for the paper's law.</param>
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

    /// <summary>The second part of <see cref="Sink"/>; empty on the finest grid, which has none.</summary>
    public float[] Ground { get; init; } = [];

    public float[] Diagonal { get; } = graph.Field<float>();

    /// <summary>Whether each node has a sink of its own, in place of <see cref="Absorption"/>.</summary>
    public bool Vary { get; set; }

    private float UniformSink => Absorption > 0 ? (float)Absorption : LeastSink;

    /// <summary>The (2d + 1)-point operator, with the faces of blocked cells and of the box closed.</summary>
    public static Laplacian OnCells(Medium medium, double absorption, Workers workers)
    {
        var result = new Laplacian(medium.Graph, absorption);
        workers.Each(medium.Graph.Runs, run => result.SetVolumes(run, medium));
        workers.Each(medium.Graph.Runs, result.SetFaces);
        workers.Each(medium.Graph.Runs, result.SetDiagonal);
        return result;
    }

    public Neighbours Around(int node) => new(this, node);

    /// <summary>An axis's faces and stride. One that the grid lacks has the stride 0, and so no outflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float[] Faces, int Stride) Axis(int axis) =>
        axis < Faces.Length ? (Faces[axis], Graph.Strides[axis]) : (Sink, 0);

    public void Clear(Run run)
    {
        Links.AsSpan(Graph.FirstLink(run.From)..Graph.FirstLink(run.To)).Clear();
        foreach (float[] field in (ReadOnlySpan<float[]>)[.. Faces, Volume, Sink, Ground, Diagonal])
        {
            field.Over(run).Clear();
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
        var openSink = Vector256.Create(UniformSink);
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

    [MethodImpl(Lanes.Hot)]
    private void SetVolumes(Run run, Medium medium)
    {
        for (int node = run.From; node < run.To; node++)
        {
            Volume[node] = medium.IsOpen(node) ? 1 : 0;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void SetFaces(Run run)
    {
        for (int axis = 0, period = Graph.CellCount; axis < Faces.Length; period = Graph.Strides[axis++])
        {
            (float[] faces, int stride) = Axis(axis);
            for (int node = run.From, place = (node - Graph.First) % period; node < run.To; node++)
            {
                faces[node] = place < period - stride ? Volume[node] * Volume[node + stride] : 0;
                place = place + 1 < period ? place + 1 : 0;
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void SetDiagonal(Run run)
    {
        var stencil = new Stencil(this);
        Array.Fill(openTiles, Faces.Length > 0, run.From / Graph.Tile, (run.To - run.From) / Graph.Tile);
        for (int i = run.From; i < run.To; i += Lanes.Floats)
        {
            Sink.Put(i, UniformSink * Volume.At(i));
            Diagonal.Put(i, Sink.At(i) + stencil.OpenFaces(i));
            openTiles[i / Graph.Tile] &= stencil.OpenFaces(i) == Vector256.Create(2f * Faces.Length);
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
