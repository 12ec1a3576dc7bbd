using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HeleShaw.References.Direct;

/// <summary>
/// One grid of the hierarchy, and its equations Ax = b on the free nodes, with x = 0 on the others. They are solved in
/// single precision, by conjugate gradients with multigrid; <see cref="Complementarity"/> refines the answer in double.
/// </summary>
internal sealed class Level
{
    // Two Jacobi sweeps with these weights make the Chebyshev polynomial that damps the eigenvalues from 0.45 to 2.
    private const float LongSweep = 1.477f;
    private const float ShortSweep = 0.564f;

    // Where each sink is this much of its diagonal, no eigenvalue is smaller, and the sweeps need no coarser grid.
    private const float LocalShare = 0.2f;

    // A grid is visited twice once it is this much smaller than the last that was, which keeps the work linear.
    private const int ShrinkageForTwoVisits = 7;

    // The hardest grids that we know, with two cells in five blocked at random, take about twenty.
    private const int MostIterations = 500;

    private readonly Workers workers;
    private readonly LineSolver? line;

    /// <summary>The operator while this grid corrects a finer one, which is null if it never does.</summary>
    private readonly Laplacian? truncated;
    private readonly float[] inverseDiagonal;
    private readonly float[] estimate;
    private readonly float[] scratch;
    private readonly float[] direction;
    private readonly float[] image;
    private readonly bool[] liveTiles;
    private readonly bool[] isStale;
    private readonly bool[] staleTiles;
    private readonly Loops loops;
    private Laplacian matrix;
    private bool isLocal;

    // What the loops of the current iteration work with.
    private float memory;
    private float length;
    private float[] correction = [];

    public Level(Laplacian finest, Workers workers)
        : this(finest, workers, corrects: false) { }

    private Level(Laplacian whole, Workers workers, bool corrects)
    {
        this.workers = workers;
        Whole = whole;
        matrix = whole;
        truncated = corrects ? new Laplacian(Graph, whole.Absorption) { Ground = Graph.Field<float>() } : null;
        line = LineSolver.Suits(Graph) ? new LineSolver(Graph) : null;
        Source = Graph.Field<float>();
        Solution = Graph.Field<float>();
        inverseDiagonal = Graph.Field<float>();
        estimate = WorkField();
        scratch = WorkField();
        direction = WorkField();
        image = WorkField();
        isStale = Graph.Field<bool>();
        liveTiles = new bool[Graph.End / Graph.Tile];
        staleTiles = new bool[liveTiles.Length];
        loops = new Loops(this);
        if (Graph.CellCount > 1)
        {
            Coarsening = new Coarsening(whole, workers);
            Coarser = new Level(Coarsening.Coarse, workers, corrects: line is null);
        }

        float[] WorkField() => line is null ? Graph.Field<float>() : [];
    }

    /// <summary>The operator on all nodes.</summary>
    public Laplacian Whole { get; }

    public Graph Graph => Whole.Graph;

    public Coarsening? Coarsening { get; }

    public Level? Coarser { get; }

    /// <summary>b, which a solve uses up. Only the free nodes count.</summary>
    public float[] Source { get; }

    public float[] Solution { get; }

    /// <summary>Runs that cover the free nodes, and those that have been free since <see cref="Reset"/>.</summary>
    public List<Run> Live { get; private set; } = [];

    /// <summary>Makes this the grid that is solved on, with no free node.</summary>
    public void Reset()
    {
        for (Level? level = this; level is not null; level = level.Coarser)
        {
            level.Forget();
        }

        matrix = Whole;
    }

    public bool IsFree(int node) => inverseDiagonal[node] > 0;

    /// <summary>A mask of the free ones among four nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> AreFree(int i) => Vector256.GreaterThan(inverseDiagonal.WideAt(i), Vector256<double>.Zero);

    /// <summary>Frees a node, or holds it at 0.</summary>
    [MethodImpl(Lanes.Hot)]
    public void SetFree(int node, bool free)
    {
        SetDiagonal(node, free ? Whole.Diagonal[node] : 0);
        if (Coarser?.truncated is null)
        {
            return;
        }

        int[] parent = Coarsening!.Parent;
        Coarser.MarkStale(parent[node]);
        foreach ((int other, _) in Whole.Around(node))
        {
            Coarser.MarkStale(parent[other]);
        }
    }

    /// <summary>Frees the nodes where a field is above a value of at least 0, and holds the others at 0.</summary>
    /// <param name="field">On the nodes.</param>
    /// <param name="least">That value.</param>
    /// <param name="runs">Where anything can change; null for everywhere.</param>
    /// <returns>Whether any node was freed.</returns>
    public bool FreeAbove(double[] field, double least, List<Run>? runs = null) =>
        workers.Max(runs ?? Graph.Runs, run => FreeAbove(run, field, least) ? 1 : 0) > 0;

    [MethodImpl(Lanes.Hot)]
    private bool FreeAbove(Run run, double[] field, double least)
    {
        bool freed = false;
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> wanted = Vector256.GreaterThan(field.At(i), Vector256.Create(least));
            foreach (int node in Lanes.Where(i, wanted ^ AreFree(i)))
            {
                SetFree(node, field[node] > least);
                freed |= field[node] > least;
            }
        }

        return freed;
    }

    /// <summary>
    /// Gives each node of the finest grid its own sink. Coarser grids only speed up the solve, so their rows are
    /// rebuilt only when a sink passes a power of 2.
    /// </summary>
    /// <param name="sinks">On the nodes.</param>
    /// <param name="runs">Where anything can change; null for everywhere.</param>
    public void SetSinks(float[] sinks, List<Run>? runs = null)
    {
        Whole.Vary = true;
        workers.Each(runs ?? Graph.Runs, run => SetSinks(run, sinks));
    }

    [MethodImpl(Lanes.Hot)]
    private void SetSinks(Run run, float[] sinks)
    {
        const int MantissaBits = 23;
        var stencil = new Stencil(Whole);
        for (int i = run.From; i < run.To; i += Lanes.Floats)
        {
            Vector256<int> moved = (sinks.At(i) ^ Whole.Sink.At(i)).AsInt32() >>> MantissaBits;
            Vector256<float> diagonal = sinks.At(i) + stencil.OpenFaces(i);
            Vector256<float> free = FreeAt(i);
            Whole.Sink.Put(i, sinks.At(i));
            Whole.Diagonal.Put(i, diagonal);
            inverseDiagonal.Put(i, (Vector256<float>.One / diagonal) & free);
            foreach (int node in Lanes.Where(i, Vector256.GreaterThan(moved, Vector256<int>.Zero) & free.AsInt32()))
            {
                Coarser?.MarkStale(Coarsening!.Parent[node]);
            }
        }
    }

    /// <summary>Iterates until a step is <paramref name="reduction"/> of the whole solution, in energy norm.</summary>
    /// <returns>The number of iterations.</returns>
    /// <exception cref="ArithmeticException">They stalled.</exception>
    public int Solve(double reduction)
    {
        Refresh();
        int iterations = Iterate(reduction, MostIterations);
        return iterations < MostIterations
            ? iterations
            : throw new ArithmeticException("The reference did not converge: its multigrid iteration stalled.");
    }

    private void Forget()
    {
        workers.Each(Graph.RunsOf(tile => liveTiles[tile]), Clear);
        Array.Clear(liveTiles);
        Graph.RunsOf(tile => staleTiles[tile]).ForEach(run => isStale.Over(run).Clear());
        Array.Clear(staleTiles);
        Live = [];
        matrix = truncated ?? Whole;
        isLocal = false;
    }

    private void Clear(Run run)
    {
        foreach (float[] field in (ReadOnlySpan<float[]>)[Solution, inverseDiagonal, estimate, scratch, direction])
        {
            field.AsSpan(field.Length > 0 ? run.From..run.To : 0..0).Clear();
        }

        truncated?.Clear(run);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetDiagonal(int node, float diagonal)
    {
        inverseDiagonal[node] = diagonal > 0 ? 1 / diagonal : 0;
        liveTiles[node / Graph.Tile] |= diagonal > 0;
    }

    // Two threads may mark one node, with the same values.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkStale(int node)
    {
        if (truncated is not null && !isStale[node] && node >= Graph.First)
        {
            isStale[node] = staleTiles[node / Graph.Tile] = true;
        }
    }

    /// <summary>
    /// Brings the coarser grids up to date. Only rows near a change are rebuilt, so a moving front is cheap.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Refresh()
    {
        Live = Graph.RunsOf(tile => liveTiles[tile]);
        isLocal = Live.TrueForAll(IsLocal);
        if (Coarser is not { truncated: not null } coarse)
        {
            return;
        }

        // A front crosses a tile in a few rows, and sinks that have moved fill it.
        List<Run> runs = coarse.Graph.RunsOf(tile => coarse.staleTiles[tile]);
        workers.Each(runs.Count, 4 * Coarsening.RowCost, k => Rebuild(runs[k], coarse));
        Array.Clear(coarse.staleTiles);
        coarse.Refresh();
    }

    [MethodImpl(Lanes.Hot)]
    private void Rebuild(Run run, Level coarse)
    {
        for (int node = run.From; node < run.To; node++)
        {
            if (coarse.isStale[node])
            {
                Coarsening!.Gather(node, matrix, inverseDiagonal, coarse.matrix);
                coarse.SetDiagonal(node, coarse.matrix.Diagonal[node]);
                coarse.isStale[node] = false;
                coarse.Coarser?.MarkStale(coarse.Coarsening!.Parent[node]);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private bool IsLocal(Run run)
    {
        for (int i = run.From; i < run.To; i += Lanes.Floats)
        {
            if (Vector256.LessThanAny(matrix.Sink.At(i), (LocalShare * matrix.Diagonal.At(i)) & FreeAt(i)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Flexible conjugate gradients, since a cycle that holds such iterations is not linear.</summary>
    private int Iterate(double reduction, int limit)
    {
        if (line is not null)
        {
            line.Solve(matrix, inverseDiagonal, Source, Solution);
            return 1;
        }

        workers.Each(Live, loops.Begin);
        double curvature = 0;
        double energy = 0;
        for (int iteration = 1; ; iteration++)
        {
            Cycle(Graph.End - Graph.First);
            memory = iteration == 1 ? 0 : (float)(-workers.Sum(Live, loops.Overlap) / curvature);
            double slope = workers.Sum(Live, loops.Turn);
            curvature = workers.Sum(Live, loops.Curvature);
            if (!(curvature > 0))
            {
                return iteration;
            }

            length = (float)(slope / curvature);
            workers.Each(Live, loops.Advance);
            double gain = slope / curvature * slope;
            energy += gain;
            if (iteration == limit || gain <= reduction * reduction * energy)
            {
                return iteration;
            }
        }
    }

    private double Turn(Run run)
    {
        Lanes.Add(run, estimate, memory, direction, direction);
        return Lanes.Dot(run, direction, Source);
    }

    private double Curvature(Run run)
    {
        matrix.Apply(run, direction, image);
        return Lanes.Dot(run, direction, image);
    }

    private void Advance(Run run)
    {
        Lanes.Add(run, Solution, length, direction, Solution);
        Lanes.Add(run, Source, -length, image, Source);
    }

    /// <summary>Estimates A⁻¹b by one multigrid cycle.</summary>
    /// <param name="lastIterated">The nodes of the nearest grid, this or a finer one, that iterates.</param>
    private void Cycle(int lastIterated)
    {
        workers.Each(Live, loops.FirstSweep);
        workers.Each(Live, loops.SecondSweep);
        if (!isLocal && Coarser is { Live.Count: > 0 } coarse)
        {
            workers.Each(Live, loops.Defect);
            workers.Each(coarse.Live, loops.Restrict);
            correction = coarse.Correction(lastIterated);
            workers.Each(Live, loops.Correct);
        }

        workers.Each(Live, loops.ThirdSweep);
        workers.Each(Live, loops.LastSweep);
    }

    // Coarse operators misjudge winding passages and small holes. Two iterations find the right scale by themselves.
    private float[] Correction(int lastIterated)
    {
        if (line is not null || (long)(Graph.End - Graph.First) * ShrinkageForTwoVisits <= lastIterated)
        {
            Iterate(0, 2);
            return Solution;
        }

        Cycle(lastIterated);
        return estimate;
    }

    [MethodImpl(Lanes.Hot)]
    private void FirstSweep(Run run)
    {
        for (int i = run.From; i < run.To; i += Lanes.Floats)
        {
            scratch.Put(i, LongSweep * inverseDiagonal.At(i) * Source.At(i));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Sweep(Run run, float weight, float[] from, float[] to)
    {
        matrix.Apply(run, from, to);
        for (int i = run.From; i < run.To; i += Lanes.Floats)
        {
            to.Put(i, from.At(i) + (weight * inverseDiagonal.At(i) * (Source.At(i) - to.At(i))));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Defect(Run run)
    {
        matrix.Apply(run, estimate, scratch);
        for (int i = run.From; i < run.To; i += Lanes.Floats)
        {
            scratch.Put(i, (Source.At(i) - scratch.At(i)) & FreeAt(i));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Correct(Run run)
    {
        (int[] parents, float[] coarse) = (Coarsening!.Parent, correction);
        for (int i = run.From; i < run.To; i += Lanes.Floats)
        {
            estimate.Put(i, estimate.At(i) + (coarse.At(parents.At(i)) & FreeAt(i)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> FreeAt(int node) => Vector256.GreaterThan(inverseDiagonal.At(node), Vector256<float>.Zero);

    /// <summary>The bodies of the loops, made once. On a coarse grid, making one costs more than running it.</summary>
    private sealed class Loops(Level on)
    {
        public Action<Run> Begin { get; } = run => on.Solution.Over(run).Clear();

        public Func<Run, double> Overlap { get; } = run => Lanes.Dot(run, on.estimate, on.image);

        public Func<Run, double> Turn { get; } = on.Turn;

        public Func<Run, double> Curvature { get; } = on.Curvature;

        public Action<Run> Advance { get; } = on.Advance;

        public Action<Run> FirstSweep { get; } = on.FirstSweep;

        public Action<Run> SecondSweep { get; } = run => on.Sweep(run, ShortSweep, on.scratch, on.estimate);

        public Action<Run> Defect { get; } = on.Defect;

        public Action<Run> Restrict { get; } = run => on.Coarsening!.Restrict(run, on.scratch, on.Coarser!.Source);

        public Action<Run> Correct { get; } = on.Correct;

        public Action<Run> ThirdSweep { get; } = run => on.Sweep(run, ShortSweep, on.estimate, on.scratch);

        public Action<Run> LastSweep { get; } = run => on.Sweep(run, LongSweep, on.scratch, on.estimate);
    }
}
