namespace HeleShaw.Verification.Snapshots;

/// <summary>A named array of a snapshot: a field on the grid, or a diagnostic with one value a step.</summary>
/// <param name="Name">One word.</param>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Values">Flat, in C order.</param>
internal sealed record SnapshotField(string Name, ImmutableArray<int> Shape, ImmutableArray<double> Values)
{
    public string ShapeText => string.Join(" × ", Shape);

    /// <summary>The indices of a flat position.</summary>
    public int[] IndicesOf(int position)
    {
        int[] indices = new int[Shape.Length];
        for (int axis = Shape.Length - 1; axis >= 0; axis--)
        {
            (position, indices[axis]) = Math.DivRem(position, Shape[axis]);
        }

        return indices;
    }
}
