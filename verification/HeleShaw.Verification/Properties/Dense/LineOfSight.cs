namespace HeleShaw.Verification.Properties.Dense;

/// <summary>The rule of solid walls, in exact integer arithmetic on cell indices.</summary>
internal static class LineOfSight
{
    /// <summary>
    /// Whether the segment between two cells' centres meets a third cell, faces, edges and corners included.
    /// </summary>
    /// <remarks>
    /// A segment misses a box only if a coordinate axis, or the segment's normal in a coordinate plane, separates them.
    /// </remarks>
    public static bool Touches(int[] from, int[] to, int[] cell)
    {
        for (int a = 0; a < cell.Length; a++)
        {
            if (cell[a] < Math.Min(from[a], to[a]) || cell[a] > Math.Max(from[a], to[a]))
            {
                return false;
            }

            for (int b = 0; b < a; b++)
            {
                long alongA = to[a] - from[a];
                long alongB = to[b] - from[b];
                long offset = (alongA * (cell[b] - from[b])) - (alongB * (cell[a] - from[a]));
                if (2 * Math.Abs(offset) > Math.Abs(alongA) + Math.Abs(alongB))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
