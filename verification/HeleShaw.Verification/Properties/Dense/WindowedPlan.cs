using System.Numerics;
using System.Runtime.CompilerServices;

namespace HeleShaw.Verification.Properties.Dense;

/// <summary>
/// The plan that a potential v determines, one row at a time and never stored, so that a grid of any size can be
/// certified in every cell. It shares nothing with the solver's windows. All it assumes is c ≥ |x − y|²: no score
/// v − c on a line of cells is then above a bound on v less the squared distance. The line's largest v gives one
/// bound, and its steepest slope another.
/// </summary>
internal sealed class WindowedPlan
{
    // What all rows together leave out of a column, as a share of the heaviest row: a hundredth of the slack R.
    private const double Omitted = 1e-9;
    private static readonly int Width = Vector<double>.Count;

    private readonly Grid grid;
    private readonly Func<double, double> cost;
    private readonly double epsilon;
    private readonly double depth;
    private readonly int nx;
    private readonly int ny;
    private readonly int nz;
    private readonly double[] v;
    private readonly double[] lineTop;
    private readonly double[] lineSlope;
    private readonly double top;
    private readonly double[]?[] costLines;
    private readonly Shadows? shadows;

    // The row in hand: its scores, and then its weights, a vector of neighbouring cells at a time.
    private readonly int[] starts;
    private readonly Vector<double>[] entries;
    private int count;

    /// <param name="domain">The grid and its obstacles.</param>
    /// <param name="cost">The cost of a distance, which is at least its square.</param>
    /// <param name="epsilon">The regularization.</param>
    /// <param name="potential">v in each cell.</param>
    public WindowedPlan(Domain domain, Func<double, double> cost, double epsilon, double[] potential)
    {
        grid = domain.Grid;
        this.cost = cost;
        this.epsilon = epsilon;
        depth = epsilon * Math.Log(grid.CellCount / Omitted);
        nx = grid.Dimension > 2 ? grid.Cells[^3] : 1;
        ny = grid.Dimension > 1 ? grid.Cells[^2] : 1;
        nz = grid.Cells[^1];
        v = new double[nx * ny * Pitch];
        Array.Fill(v, double.NegativeInfinity);
        for (int cell = 0; cell < potential.Length; cell++)
        {
            v[Position(cell)] = domain.Obstacles[cell] ? double.NegativeInfinity : potential[cell];
        }

        lineTop = [.. v.Chunk(Pitch).Select(line => line.Aggregate(Math.Max))];
        lineSlope = [.. v.Chunk(Pitch).Select(line => Steepest(line.AsSpan(0, nz)))];
        top = lineTop.Aggregate(Math.Max);
        costLines = new double[nx * ny][];
        shadows = domain.Walls == Walls.Solid && domain.HasObstacles ? new Shadows(domain, nx, ny, nz) : null;
        starts = new int[v.Length / Width];
        entries = new Vector<double>[starts.Length];
    }

    // Each line ends in dead cells, so that a vector may start at any of its own.
    private int Pitch => nz + Width;

    /// <summary>The marginal γ²; NaN everywhere if v is not a number somewhere.</summary>
    /// <param name="source">The cells above 0 are the rows.</param>
    /// <param name="rowMass">γ¹, given a row's source and its log Σ exp((v − c)/ε).</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public double[] Received(
        IReadOnlyList<double> source,
        Func<double, double, double> rowMass,
        CancellationToken cancellationToken
    )
    {
        if (!(top < double.PositiveInfinity))
        {
            return [.. source.Select(_ => double.NaN)];
        }

        var received = new double[v.Length];
        for (int cell = 0; cell < source.Count; cell++)
        {
            if (source[cell] > 0)
            {
                cancellationToken.ThrowIfCancellationRequested();
                double best = Score(cell);
                double sum = Weigh(best);
                Send(rowMass(source[cell], (best / epsilon) + Math.Log(sum)) / sum, received);
            }
        }

        return [.. source.Select((_, cell) => received[Position(cell)])];
    }

    /// <summary>The largest difference between neighbours; not finite if the line has an obstacle.</summary>
    private static double Steepest(ReadOnlySpan<double> line)
    {
        double steepest = 0;
        for (int z = 1; z < line.Length; z++)
        {
            steepest = Math.Max(steepest, Math.Abs(line[z] - line[z - 1]));
        }

        return steepest;
    }

    private int Position(int cell) => (cell / nz * Pitch) + (cell % nz);

    /// <summary>Collects every score that may be within the depth of a row's best, and returns that best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Score(int cell)
    {
        int x = cell / nz / ny;
        int y = cell / nz % ny;
        int z = cell % nz;
        double perArea = 1 / (grid.Spacing * grid.Spacing);
        double best = v[Position(cell)];
        int reach = (int)Math.Min(grid.CellCount, Math.Sqrt((top - best + depth) * perArea));
        count = 0;
        for (int dx = Math.Max(-x, -reach); dx <= Math.Min(nx - 1 - x, reach); dx++)
        {
            for (int dy = Math.Max(-y, -reach); dy <= Math.Min(ny - 1 - y, reach); dy++)
            {
                int line = ((x + dx) * ny) + y + dy;
                double room = ((lineTop[line] - best + depth) * perArea) - ((double)dx * dx) - ((double)dy * dy);
                double drift = lineSlope[line] * perArea / 2;
                double nearRoom = room + ((v[(line * Pitch) + z] - lineTop[line]) * perArea) + (drift * drift);
                if (!(room >= 0) || nearRoom < 0)
                {
                    continue;
                }

                double[] costs = CostLine(Math.Abs(dx), Math.Abs(dy));
                int half = (int)Math.Min(nz, double.MinNumber(Math.Sqrt(room), drift + Math.Sqrt(nearRoom)));
                Vector<double> floor = new(best - depth);
                Vector<double> highest = new(best);
                for (int dz = Math.Max(-z, -half), last = Math.Min(nz - 1 - z, half); dz <= last; dz += Width)
                {
                    int start = (line * Pitch) + z + dz;
                    Vector<double> score = new Vector<double>(v, start) - new Vector<double>(costs, nz + dz);
                    if (Vector.GreaterThanAny(score, floor))
                    {
                        score = shadows is null ? score : InSight(score, floor[0], cell, dx, dy, dz);
                        highest = Vector.MaxNative(highest, score);
                        starts[count] = start;
                        entries[count++] = score;
                    }
                }

                bool risen = Vector.GreaterThanAny(highest, new Vector<double>(best));
                for (int lane = 0; risen && lane < Width; lane++)
                {
                    best = double.MaxNative(best, highest[lane]);
                }
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<double> InSight(Vector<double> score, double floor, int cell, int dx, int dy, int dz)
    {
        for (int lane = 0; lane < Width; lane++)
        {
            if (!(score[lane] > floor) || shadows!.Hides(cell, dx, dy, dz + lane))
            {
                score = score.WithElement(lane, double.NegativeInfinity);
            }
        }

        return score;
    }

    /// <summary>Turns the scores into exp((score − best)/ε), and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Weigh(double best)
    {
        Vector<double> sum = default;
        Vector<double> floor = new(-depth);
        double inverse = 1 / epsilon;
        int kept = 0;
        for (int k = 0; k < count; k++)
        {
            Vector<double> below = entries[k] - new Vector<double>(best);
            Vector<long> matters = Vector.GreaterThan(below, floor);
            if (matters != Vector<long>.Zero)
            {
                Vector<double> weight = Vector.Exp(Vector.MaxNative(below, floor) * inverse);
                starts[kept] = starts[k];
                entries[kept] = Vector.ConditionalSelect(matters, weight, default);
                sum += entries[kept++];
            }
        }

        count = kept;
        return Vector.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(double scale, double[] received)
    {
        for (int k = 0; k < count; k++)
        {
            (new Vector<double>(received, starts[k]) + (entries[k] * scale)).CopyTo(received, starts[k]);
        }
    }

    /// <summary>The costs of the offsets (dx, dy, dz), with dz = 0 at index nz.</summary>
    private double[] CostLine(int dx, int dy) =>
        costLines[(dx * ny) + dy] ??= Costs(((double)dx * dx) + ((double)dy * dy));

    private double[] Costs(double across) =>
        [
            .. Enumerable
                .Range(-nz, (2 * nz) + Width)
                .Select(dz => cost(grid.Spacing * Math.Sqrt(across + ((double)dz * dz)))),
        ];
}
