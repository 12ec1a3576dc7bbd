using System.Numerics;
using System.Runtime.CompilerServices;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Problems;

namespace HeleShaw.Solver.Duals;

/// <summary>The problem on one grid, the user's or a coarser one, with the potential found for it so far.</summary>
internal sealed unsafe class Level : IDisposable
{
    private Sightlines? sightlines;
    private double? ownLogCellSum;

    public Level(Workspace workspace, Model model, double spacing, bool solidWalls)
    {
        Workspace = workspace;
        Model = model;
        Spacing = spacing;
        SolidWalls = solidWalls;
        Density = workspace.Field<double>();
        Capacity = workspace.Field<double>();
        Phi = workspace.Field<double>();
    }

    public Workspace Workspace { get; }

    public Layout Layout => Workspace.Layout;

    public Model Model { get; }

    public double Spacing { get; }

    public bool SolidWalls { get; }

    /// <summary>The old density α, averaged over the whole cell.</summary>
    public double* Density { get; }

    /// <summary>The share θ of each cell that is open: 0 or 1 on the user's grid, and 0 on padding.</summary>
    public double* Capacity { get; }

    /// <summary>φ = v − v*: negative where there is pressure, and 0 elsewhere.</summary>
    public double* Phi { get; }

    /// <summary>The user's grid, or null if this is it.</summary>
    public Level? Finest { get; init; }

    /// <summary><see cref="LogCellSum"/> at the ε that was asked for.</summary>
    public double OwnLogCellSum => ownLogCellSum ??= LogCellSum(Model.Epsilon);

    public Sightlines Sightlines => sightlines ??= new Sightlines(Workspace, Capacity);

    /// <summary>
    /// The logarithm of a cell's weight in a row's sum. On the way to the user's grid and ε it is shifted so that
    /// unpressed mass grows exactly as it will there; otherwise each rung's own entropic bias would spoil the start
    /// that it gives the next.
    /// </summary>
    public double LogWeight(double epsilon)
    {
        if (Model.IsProjection || (Finest is null && epsilon == Model.Epsilon))
        {
            return Model.LogWeight;
        }

        double bias = Model.Epsilon * (Model.LogWeight + (Finest ?? this).OwnLogCellSum);
        return (bias / epsilon) - LogCellSum(epsilon);
    }

    /// <summary>The largest difference of φ between open neighbours.</summary>
    public double Steepest() => Workspace.Reduce(Steepest, Math.Max);

    /// <summary>The farthest that mass moves, in cells: the slope of φ is twice the displacement.</summary>
    public double CellsMoved() => Steepest() / (2 * Spacing * Spacing);

    public void Dispose() => Workspace.Dispose();

    /// <summary>log Σ exp(−c/ε) over the unbounded lattice, along the axes that have more than one cell.</summary>
    public double LogCellSum(double epsilon)
    {
        int dimension = Layout.Strides.Length;
        return dimension == 0
            ? 0
            : Model.CostOn(Spacing, epsilon).LogLatticeSum(dimension) - (dimension * Math.Log(Spacing));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Steepest(int from, int to)
    {
        Vector<double> steepest = default;
        foreach (int stride in Layout.Strides)
        {
            for (int i = from; i < to; i += Vector<double>.Count)
            {
                Vector<double> room = Vector.Load(Capacity + i) * Vector.Load(Capacity + i + stride);
                Vector<double> step = Vector.Abs(Vector.Load(Phi + i + stride) - Vector.Load(Phi + i));
                steepest = Vector.MaxNative(steepest, step & Vector.GreaterThan<double>(room, default));
            }
        }

        double largest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, steepest[lane]);
        }

        return largest;
    }
}
