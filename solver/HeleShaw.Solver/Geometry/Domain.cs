using HeleShaw.Solver.Geometry;

namespace HeleShaw.Solver;

/// <summary>Whether mass may jump over an obstacle within one step.</summary>
public enum Walls
{
    /// <summary>The paper's Euclidean cost: mass jumps walls thinner than about √(2τp).</summary>
    Permeable,

    /// <summary>
    /// No mass moves between two cells if the segment between their centres touches a blocked cell,
    /// even at an edge or a corner, so a diagonal staircase of blocked cells is a closed wall.
    /// </summary>
    Solid,
}

/// <summary>A grid with its obstacles. Blocked cells neither send nor receive mass.</summary>
public sealed class Domain
{
    /// <summary>Creates a domain.</summary>
    /// <param name="grid">The cells.</param>
    /// <param name="obstacles">True on blocked cells; empty for none.</param>
    /// <param name="walls">Whether mass may jump over blocked cells.</param>
    public Domain(Grid grid, ReadOnlySpan<bool> obstacles = default, Walls walls = Walls.Permeable)
    {
        ArgumentNullException.ThrowIfNull(grid);
        if (!obstacles.IsEmpty && obstacles.Length != grid.CellCount)
        {
            throw Guard.Bad(
                nameof(obstacles),
                $"obstacles has {obstacles.Length} values; the grid has {grid.CellCount} cells."
            );
        }

        Grid = grid;
        Obstacles = obstacles.IsEmpty ? [.. new bool[grid.CellCount]] : [.. obstacles];
        HasObstacles = obstacles.Contains(true);
        Walls = Enum.IsDefined(walls) ? walls : throw new ArgumentOutOfRangeException(nameof(walls));
    }

    /// <summary>The cells.</summary>
    public Grid Grid { get; }

    /// <summary>One value for each cell, true where it is blocked.</summary>
    public ImmutableArray<bool> Obstacles { get; }

    /// <summary>Whether any cell is blocked.</summary>
    public bool HasObstacles { get; }

    /// <summary>Whether mass may jump over blocked cells.</summary>
    public Walls Walls { get; }
}
