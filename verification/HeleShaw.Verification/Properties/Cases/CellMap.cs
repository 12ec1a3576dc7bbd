namespace HeleShaw.Verification.Properties.Cases;

/// <summary>
/// A new grid whose cells each copy a cell of an old one: a crop, a slice, a reflection or a swap of axes.
/// </summary>
internal sealed class CellMap
{
    private readonly Grid target;
    private readonly int[] sources;

    private CellMap(Grid source, IReadOnlyList<int> cells, Func<int[], IEnumerable<int>> origin)
    {
        target = Lattice.GridOf(cells, source.Spacing);
        sources = [.. Lattice.Indices(target).Select(indices => Lattice.Flat(source, origin(indices)))];
    }

    public static CellMap Crop(Grid grid, int axis, int start, int count) =>
        new(grid, grid.Cells.SetItem(axis, count), indices =>
            indices.Select((index, a) => a == axis ? index + start : index)
        );

    /// <summary>The first layer across an axis, as a grid of one dimension fewer.</summary>
    public static CellMap Slice(Grid grid, int axis) =>
        new(grid, grid.Cells.RemoveAt(axis), indices => [.. indices[..axis], 0, .. indices[axis..]]);

    /// <summary>
    /// The new axis k is the old axis order[k]; the old axes in <paramref name="reflected"/> run backwards.
    /// </summary>
    public static CellMap Turn(Grid grid, int[] order, IReadOnlyList<bool> reflected) =>
        new(grid, [.. order.Select(axis => grid.Cells[axis])], indices =>
            grid.Cells.Select((count, axis) => (Index: indices[Array.IndexOf(order, axis)], Last: count - 1))
                .Select((old, axis) => reflected[axis] ? old.Last - old.Index : old.Index)
        );

    /// <summary>A <see cref="Turn"/> that is never the identity.</summary>
    public static CellMap RandomTurn(Grid grid, Random choices)
    {
        int[] order = [.. Enumerable.Range(0, grid.Dimension).OrderBy(_ => choices.Next())];
        bool[] reflected = [.. order.Select(_ => choices.Next(2) == 0)];
        reflected[0] |= !reflected.Contains(true) && order.SequenceEqual(order.Order());
        return Turn(grid, order, reflected);
    }

    public Domain Apply(Domain domain) => new(target, Apply(domain.Obstacles), domain.Walls);

    public T[] Apply<T>(ImmutableArray<T> field) => [.. sources.Select(cell => field[cell])];

    public StepProblem Apply(StepProblem problem) =>
        new(Apply(problem.Domain), Apply(problem.Density), problem.Parameters);
}
