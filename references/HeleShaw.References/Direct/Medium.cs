using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HeleShaw.References.Laws;
using static System.FormattableString;

namespace HeleShaw.References.Direct;

/// <summary>A box cut into equal cubes, some of which are blocked.</summary>
internal class Medium
{
    // Keeps every index of a field with its margins within an int.
    private const int MostCells = 1 << 28;

    /// <summary>Checks a grid, and that a density from 0 to <paramref name="mostDensity"/> fits it.</summary>
    /// <exception cref="ArgumentException">A value is out of range, or the lengths do not agree.</exception>
    public Medium(
        IReadOnlyList<int> cells,
        IReadOnlyList<double> size,
        ReadOnlySpan<bool> obstacles,
        ReadOnlySpan<double> density,
        double mostDensity
    )
    {
        Spacing = SpacingOf(cells, size, density.Length);
        if (!obstacles.IsEmpty && obstacles.Length != density.Length)
        {
            throw new ArgumentException(
                Invariant($"obstacles has {obstacles.Length} values; the grid has {density.Length} cells."),
                nameof(obstacles)
            );
        }

        Cells = [.. cells];
        Obstacles = [.. obstacles];
        Graph = new Graph([.. cells], [], []);
        for (int cell = 0; cell < density.Length; cell++)
        {
            if (!(density[cell] >= 0 && density[cell] <= (IsBlocked(cell) ? 0 : mostDensity)))
            {
                string range = mostDensity == 1 ? "from 0 to 1" : "finite and at least 0";
                throw new ArgumentException(
                    Invariant($"density is {density[cell]} in cell {cell}; it must be {range}, and 0 on obstacles."),
                    nameof(density)
                );
            }
        }
    }

    public ImmutableArray<int> Cells { get; }

    public double Spacing { get; }

    /// <summary>True on blocked cells; empty for none.</summary>
    public ImmutableArray<bool> Obstacles { get; }

    /// <summary>The box's lower corner, with three coordinates.</summary>
    public ImmutableArray<double> Origin { get; init; } = [0, 0, 0];

    public Graph Graph { get; }

    /// <summary>The limit for Newton's method, which may move an edge by only one cell in each round.</summary>
    public int MostRounds => 100 + (2 * Cells.Sum());

    /// <summary>The side of a cell, after checking the grid, and that a density has a value for each cell.</summary>
    public static double SpacingOf(IReadOnlyList<int> cells, IReadOnlyList<double> size, int values)
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentNullException.ThrowIfNull(size);
        Require.Dimension(cells.Count);
        double count = cells.Aggregate(1.0, (product, n) => product * Require.Positive(n, nameof(cells)));
        Require.That(count <= MostCells, count, nameof(cells), Invariant($"at most {MostCells} in all"));
        if (size.Count != cells.Count || values != count)
        {
            throw new ArgumentException(
                Invariant(
                    $"cells is [{string.Join(", ", cells)}], so size needs {cells.Count} entries and density {count}; "
                ) + Invariant($"they have {size.Count} and {values}.")
            );
        }

        double spacing = Require.Positive(size[0], nameof(size)) / cells[0];
        foreach ((int n, double length) in cells.Zip(size))
        {
            // A size such as 0.3333333333 passes as a third.
            bool isCube = Math.Abs((length / n) - spacing) <= 1e-9 * spacing;
            Require.That(isCube, length, nameof(size), Invariant($"{n * spacing}, for the cells to be cubes"));
        }

        return spacing;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBlocked(int cell) => !Obstacles.IsEmpty && Obstacles[cell];

    /// <summary>Whether a node of the graph's runs is a cell, and not blocked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOpen(int node) => node < Graph.FirstExtra && !IsBlocked(node - Graph.First);

    /// <summary>−Δ plus an absorption. A planted fault overrides it, to show that the certificates notice.</summary>
    public virtual Laplacian Operator(double absorption, Workers workers) =>
        Laplacian.OnCells(this, absorption, workers);

    /// <summary>A field on the nodes, from a value for each cell.</summary>
    public double[] OnNodes(ImmutableArray<double> values, Workers workers)
    {
        double[] field = Graph.Field<double>();
        workers.Copy(values.AsMemory(), field.AsMemory(Graph.First));
        return field;
    }

    /// <summary>A field's value for each cell.</summary>
    public ImmutableArray<double> OnCells(double[] field, Workers workers)
    {
        var values = new double[Graph.CellCount];
        workers.Copy(field.AsMemory(Graph.First, values.Length), values);
        return ImmutableCollectionsMarshal.AsImmutableArray(values);
    }

    /// <summary>What a law sees in a node's cell. The nutrient's field is empty if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Local At(Law law, int node, double pressure, double density, double[] nutrient, double time)
    {
        var at = new Local(pressure, density, nutrient.Length > 0 ? nutrient[node] : 0, 0, 0, 0, time);
        return law.UsesAny(Inputs.Place)
            ? at with
            {
                X = Centre(node, 0),
                Y = Centre(node, 1),
                Z = Centre(node, 2),
            }
            : at;
    }

    /// <summary>The centre of a node's cell, at a time.</summary>
    public Local Place(int node, double time) => new(0, 0, 0, Centre(node, 0), Centre(node, 1), Centre(node, 2), time);

    /// <summary>The next cell along an axis, in the direction +1 or −1; null at a wall or an obstacle.</summary>
    public int? Beside(int node, int axis, int towards)
    {
        int other = towards;
        for (int later = axis + 1; later < Cells.Length; later++)
        {
            other *= Cells[later];
        }

        return (uint)(IndexAlong(node, axis) + towards) < Cells[axis] && IsOpen(node + other) ? node + other : null;
    }

    /// <summary>The index of a node's cell along an axis.</summary>
    public int IndexAlong(int node, int axis)
    {
        int rest = node - Graph.First;
        for (int later = Cells.Length - 1; later > axis; later--)
        {
            rest /= Cells[later];
        }

        return rest % Cells[axis];
    }

    private double Centre(int node, int axis) =>
        axis < Cells.Length ? Origin[axis] + ((IndexAlong(node, axis) + 0.5) * Spacing) : 0;
}
