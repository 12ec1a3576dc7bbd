namespace HeleShaw.Solver.Duals;

/// <summary>How much of the kernel a tolerance needs.</summary>
internal static class Truncation
{
    /// <summary>
    /// In bits. Each entry left out is under a thousandth of the tolerance times its row's largest. The entries fall
    /// off like a Gaussian, so all of them together are of that size too, and do not show in the residual.
    /// </summary>
    public static double Depth(double tolerance) => Math.Clamp(10 - Math.Log2(tolerance), 16, 60);

    /// <summary>
    /// In bits. A cell that sends this much less than the densest grows in place,
    /// or the kernel's tails would soon make every cell a row.
    /// </summary>
    public static double FaintDepth(double tolerance) => Depth(tolerance) + 10;
}
