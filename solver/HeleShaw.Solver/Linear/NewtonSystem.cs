using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Duals;
using HeleShaw.Solver.Kernels;

namespace HeleShaw.Solver.Linear;

/// <summary>An approximate inverse of a <see cref="NewtonSystem"/>, symmetric and positive.</summary>
internal unsafe interface IPreconditioner
{
    /// <summary>Adapts to the system's present plan and free set.</summary>
    void Prepare();

    /// <summary>
    /// Sets <paramref name="result"/> on the system's region, 0 on cells that are not free, and returns its product
    /// with <paramref name="residual"/>.
    /// </summary>
    double Apply(double* residual, double* result);
}

/// <summary>
/// Newton's equations for δφ/ε on the free cells, solved by conjugate gradients:
/// (ρε·diag(γ²) + diag(γ²) − Γᵀ diag(1/γ¹) Γ/(1 + ρε)) y = limit − γ².
/// A pressure law adds its pins to the diagonal. A direction is 0 on every cell that is not free.
/// </summary>
internal sealed unsafe class NewtonSystem
{
    private readonly double* diagonal;
    private readonly double* residual;
    private readonly double* direction;
    private readonly double* product;
    private readonly (int First, int End)[] extents;
    private double alpha;
    private double beta;

    public NewtonSystem(Dual dual)
    {
        Dual = dual;
        Workspace workspace = dual.Workspace;
        Region = new Region(workspace.Layout, workspace.Team);
        extents = new (int, int)[workspace.Layout.Nx * workspace.Layout.Ny];
        diagonal = workspace.Field<double>();
        residual = workspace.Field<double>();
        direction = workspace.Field<double>();
        product = workspace.Field<double>();
        Jacobi = workspace.Field<double>();
        Solution = workspace.Field<double>();

        // The projection's system is singular on a full compartment, which a trace of growth cures.
        Softness = dual.Level.Model.IsProjection ? 1e-6 * dual.Epsilon : dual.Epsilon;
        Plan = new StoredPlan(workspace, dual.Kernel.Rows, Math.Min(1, Softness));
    }

    public Dual Dual { get; }

    public StoredPlan Plan { get; }

    public Region Region { get; }

    /// <summary>ρε, the weight of the system's term that couples no cells.</summary>
    public double Softness { get; }

    /// <summary>
    /// A link added between all open neighbours. As in Levenberg and Marquardt's method it shortens a step, but only
    /// its differences from cell to cell, which are what the plan is sensitive to; long waves pass.
    /// </summary>
    public double Viscosity { get; set; }

    /// <summary>
    /// A bound on the solution, kept by adding |gradient| / Radius to the diagonal, which restrains only the cells that
    /// would overshoot.
    /// </summary>
    public double Radius { get; set; } = double.PositiveInfinity;

    /// <summary>1/γ² on free cells and 0 on the rest: the inverse of the system on the shortest waves.</summary>
    public double* Jacobi { get; }

    public double* Solution { get; }

    private double Coupling => 1 / (1 + (Dual.Level.Model.Growth * Dual.Epsilon));

    /// <summary>Sets the system up at the last evaluation, which must have filled <see cref="Plan"/>.</summary>
    public void Assemble()
    {
        Region.Zero(direction);
        Region.Zero(Solution);
        Region.Clear();
        Layout layout = Dual.Workspace.Layout;
        Dual.Workspace.ForLines(layout, (x, y) => extents[(x * layout.Ny) + y] = AssembleLine(layout, x, y));
        for (int line = 0; line < extents.Length; line++)
        {
            Region.Add(line / layout.Ny, line % layout.Ny, extents[line].First, extents[line].End);
        }
    }

    /// <summary>
    /// The part of a free cell's diagonal that no stored entry accounts for; known from assembly until the solve.
    /// </summary>
    public double* Uncoupled => product;

    /// <summary>The solution's largest entry in size.</summary>
    public double Largest() =>
        Region
            .Segments.Select(segment =>
                Enumerable.Range(segment.From, segment.To - segment.From).Max(i => Math.Abs(Solution[i]))
            )
            .DefaultIfEmpty()
            .Max();

    /// <summary>Iterates until the residual's Euclidean norm has fallen by <paramref name="reduction"/>.</summary>
    public (int Iterations, bool Converged) Solve(IPreconditioner preconditioner, double reduction, int limit)
    {
        Func<Segment, double> multiply = Multiply;
        Func<Segment, double> advance = Advance;
        Action<Segment> turn = Turn;
        alpha = 0;
        double squares = Region.Sum(advance);
        double target = squares * reduction * reduction;
        double previous = double.PositiveInfinity;
        int iterations = 0;
        for (; squares > target && iterations < limit; iterations++)
        {
            double energy = preconditioner.Apply(residual, product);
            beta = energy / previous;
            previous = energy;
            Region.ForEach(turn);
            Plan.Multiply(direction);
            alpha = energy / Region.Sum(multiply);
            if (!(alpha > 0 && double.IsFinite(alpha)))
            {
                break;
            }

            squares = Region.Sum(advance);
        }

        return (iterations, squares <= target);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int First, int End) AssembleLine(Layout layout, int x, int y)
    {
        int line = layout.Index(x, y, 0);
        int pitch = layout.Pitch;
        double* pins = Dual.Soft is null ? null : Dual.Soft.Pin;
        double uncoupled = 1 - Coupling;
        int first = pitch;
        int end = 0;
        for (int z = 0, i = line; z < pitch; z += Vector<double>.Count, i += Vector<double>.Count)
        {
            Vector<double> received = Vector.Load(Dual.Received + i);
            Vector<double> limit = Vector.Load(Dual.Limit + i);
            Vector<double> pin = pins is null ? default : Vector.Load(pins + i);
            Vector<long> free = pins is null
                ? Vector.LessThan(Vector.Load(Dual.Level.Phi + i), Vector<double>.Zero)
                    | Vector.GreaterThan(received, limit)
                : Vector.AsVectorInt64(Vector.IsFinite(pin));
            if (free == Vector<long>.Zero)
            {
                Vector<double>.Zero.Store(Jacobi + i);
                Vector<double>.Zero.Store(residual + i);
                continue;
            }

            first = Math.Min(first, z);
            end = z + Vector<double>.Count;

            // A cell that the stored plan all but misses keeps its own weight, or its step would be 1/ε too long.
            Vector<double> mass = Vector.MaxNative(received, limit * 0.25);
            Vector<double> missed = Vector.ConditionalSelect(
                Vector.LessThan(received, mass * 0.5),
                (mass * 0.5) - received,
                default
            );
            pin = Vector.ConditionalSelect(free, pin, default);
            missed += (Vector.Abs(limit - received) / Radius) + pin;
            missed.Store(product + i);
            Vector<double> links = Around(layout, y, Dual.Level.Capacity + i, countOnly: true) * Viscosity;
            ((received * uncoupled) + missed + (mass * Softness) + links).Store(diagonal + i);
            Vector.ConditionalSelect(free, Vector<double>.One / (mass + pin), default).Store(Jacobi + i);
            Vector.ConditionalSelect(free, limit - received, default).Store(residual + i);
        }

        return (first, end);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Turn(Segment segment)
    {
        double* p = direction;
        double* z = product;
        Vector<double> weight = new(beta);
        for (int i = segment.From; i < segment.To; i += Vector<double>.Count)
        {
            Vector.MultiplyAddEstimate(Vector.Load(p + i), weight, Vector.Load(z + i)).Store(p + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Multiply(Segment segment)
    {
        double* p = direction;
        double* q = product;
        double* d = diagonal;
        double* jacobi = Jacobi;
        Dual.Kernel.Rows.SumColumns(q, segment.From, segment.To);
        Layout layout = Dual.Workspace.Layout;
        Vector<double> viscosity = new(Viscosity);
        Vector<double> coupling = new(Coupling);
        Vector<double> energy = default;
        for (int i = segment.From; i < segment.To; i += Vector<double>.Count)
        {
            Vector<double> x = Vector.Load(p + i);
            Vector<double> image = (x * Vector.Load(d + i)) + (Vector.Load(q + i) * coupling);
            image -= Around(layout, segment.Y, p + i, countOnly: false) * viscosity;
            image = Vector.ConditionalSelect(
                Vector.GreaterThan(Vector.Load(jacobi + i), Vector<double>.Zero),
                image,
                default
            );
            image.Store(q + i);
            energy += x * image;
        }

        return Vector.Sum(energy);
    }

    /// <summary>A field's sum over each cell's neighbours, on the line at y; or how many of them have a share above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Around(Layout layout, int y, double* field, bool countOnly)
    {
        Vector<double> sum = At(field + 1, countOnly) + At(field - 1, countOnly);
        sum += y > 0 ? At(field - layout.Pitch, countOnly) : default;
        sum += y + 1 < layout.Ny ? At(field + layout.Pitch, countOnly) : default;
        return layout.Nx > 1 ? sum + At(field + layout.Plane, countOnly) + At(field - layout.Plane, countOnly) : sum;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<double> At(double* cell, bool countOnly) =>
            countOnly ? Vector.Ceiling(Vector.Load(cell)) : Vector.Load(cell);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Advance(Segment segment)
    {
        double* p = direction;
        double* q = product;
        double* r = residual;
        double* y = Solution;
        Vector<double> length = new(alpha);
        Vector<double> squares = default;
        for (int i = segment.From; i < segment.To; i += Vector<double>.Count)
        {
            Vector<double> rest = Vector.Load(r + i) - (length * Vector.Load(q + i));
            (Vector.Load(y + i) + (length * Vector.Load(p + i))).Store(y + i);
            rest.Store(r + i);
            squares += rest * rest;
        }

        return Vector.Sum(squares);
    }
}
