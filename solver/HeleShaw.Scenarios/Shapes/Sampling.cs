namespace HeleShaw.Scenarios.Shapes;

/// <summary>Where a solver's n values along an axis lie, when it samples its initial data.</summary>
internal enum Sampling
{
    Centres,

    /// <summary>There are n + 1, and each cell has the mean of its corners.</summary>
    Nodes,

    /// <summary>As by linspace(0, L, n).</summary>
    WallToWall,

    /// <summary>As by h * arange(n).</summary>
    LowerCorners,

    /// <summary>As by h * (1:n).</summary>
    UpperCorners,
}
