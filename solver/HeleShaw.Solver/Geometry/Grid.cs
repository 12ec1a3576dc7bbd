using HeleShaw.Solver.Geometry;

namespace HeleShaw.Solver;

/// <summary>
/// A box with a corner at the origin, cut into equal cubes. A field on it is a flat array in C order:
/// the first index is x and the last varies fastest.
/// </summary>
public sealed class Grid
{
    /// <summary>The most cells that a grid may have, 2²⁶.</summary>
    public static int MaxCellCount => 1 << 26;

    // Lets a size such as 0.3333333333 pass as a third, and nothing that would move a result.
    private const double CubeTolerance = 1e-9;

    /// <summary>Creates a grid in 1, 2 or 3 dimensions.</summary>
    /// <param name="cells">Cells along each axis, at least 1.</param>
    /// <param name="size">Length of each axis; size / cells must be the same for all.</param>
    /// <exception cref="ArgumentException">The cells are not cubes, or a value is out of range.</exception>
    public Grid(IReadOnlyList<int> cells, IReadOnlyList<double> size)
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentNullException.ThrowIfNull(size);
        if (cells.Count is < 1 or > 3)
        {
            throw Guard.Bad(nameof(cells), $"cells has {cells.Count} entries; give 1, 2 or 3, one for each axis.");
        }

        if (size.Count != cells.Count)
        {
            throw Guard.Bad(
                nameof(size),
                $"size has {size.Count} entries and cells has {cells.Count}; give one of each for each axis."
            );
        }

        double count = cells.Aggregate(1.0, (product, n) => product * n);
        if (cells.Any(n => n < 1) || count > MaxCellCount)
        {
            throw Guard.Bad(
                nameof(cells),
                $"cells is [{string.Join(", ", cells)}]; each must be at least 1, and their product at most {MaxCellCount}."
            );
        }

        Spacing = size[0] / cells[0];
        for (int axis = 0; axis < cells.Count; axis++)
        {
            double side = Guard.Positive(size[axis], nameof(size)) / cells[axis];
            if (Math.Abs(side - Spacing) > CubeTolerance * Spacing)
            {
                throw Guard.Bad(
                    nameof(size),
                    $"The cells are not cubes: size / cells is {Spacing} along x and {side} along {"xyz"[axis]}. Make it the same on every axis."
                );
            }
        }

        Cells = [.. cells];
        Size = [.. size];
        CellCount = (int)count;
        CellVolume = Math.Pow(Spacing, cells.Count);
    }

    /// <summary>Cells along each axis.</summary>
    public ImmutableArray<int> Cells { get; }

    /// <summary>Length of each axis.</summary>
    public ImmutableArray<double> Size { get; }

    /// <summary>The number of axes: 1, 2 or 3.</summary>
    public int Dimension => Cells.Length;

    /// <summary>The number of cells, and so the length of a field.</summary>
    public int CellCount { get; }

    /// <summary>The side h of a cell.</summary>
    public double Spacing { get; }

    /// <summary>The volume w = hᵈ of a cell.</summary>
    public double CellVolume { get; }

    /// <summary>The index along <paramref name="axis"/> of the cell at a flat position.</summary>
    public int IndexAlong(int cell, int axis)
    {
        for (int later = Dimension - 1; later > axis; later--)
        {
            cell /= Cells[later];
        }

        return cell % Cells[axis];
    }

    /// <summary>The coordinate along <paramref name="axis"/> of a cell's centre.</summary>
    public double Center(int cell, int axis) => (IndexAlong(cell, axis) + 0.5) * Spacing;

    /// <summary>The integral Σ w ρ of a density.</summary>
    public double Mass(ReadOnlySpan<double> density)
    {
        double sum = 0;
        foreach (double value in density)
        {
            sum += value;
        }

        return sum * CellVolume;
    }
}
