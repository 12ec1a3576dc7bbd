using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace HeleShaw.References.Direct;

/// <summary>
/// Puts a solution back into its equations, by plain loops over the cells. It uses none of the solver's operators, so a
/// mistake in those cannot pass at any size.
/// </summary>
internal static class Certificate
{
    // Of a sum of differences of a field, relative to the field.
    private const double Rounding = 1e-13;

    /// <summary>By how much a cell's equation fails, given Σ (xⱼ − xᵢ) over its open faces.</summary>
    public delegate double Imbalance(int node, double inflow);

    /// <param name="medium">The grid.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="field">x, on the nodes.</param>
    /// <param name="imbalance">Is asked for each open cell.</param>
    /// <param name="tolerance">What the solver claims. Ten times that is allowed, with the rounding of x.</param>
    /// <param name="name">What the message calls the solution.</param>
    /// <exception cref="ArithmeticException">An equation does not hold.</exception>
    public static void Require(
        Medium medium,
        Workers workers,
        double[] field,
        Imbalance imbalance,
        double tolerance,
        string name
    )
    {
        int[] n = [1, 1, .. medium.Cells];
        (int layers, int rows, int columns) = (n[^3], n[^2], n[^1]);
        int first = medium.Graph.First;
        workers.Each(layers * rows, 8 * columns, Row);

        [MethodImpl(Lanes.Hot)]
        void Row(int row)
        {
            (int i, int j) = Math.DivRem(row, rows);
            for (int k = 0, cell = row * columns; k < columns; k++, cell++)
            {
                if (medium.IsBlocked(cell))
                {
                    continue;
                }

                double inflow = 0;
                inflow += i > 0 ? From(cell, cell - (rows * columns)) : 0;
                inflow += i < layers - 1 ? From(cell, cell + (rows * columns)) : 0;
                inflow += j > 0 ? From(cell, cell - columns) : 0;
                inflow += j < rows - 1 ? From(cell, cell + columns) : 0;
                inflow += k > 0 ? From(cell, cell - 1) : 0;
                inflow += k < columns - 1 ? From(cell, cell + 1) : 0;
                double error = Math.Abs(imbalance(first + cell, inflow));
                double allowed = (10 * tolerance) + (Rounding * Math.Abs(field[first + cell]));
                if (!(error <= allowed))
                {
                    throw Failure(name, cell, error, allowed);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double From(int cell, int other) => medium.IsBlocked(other) ? 0 : field[first + other] - field[first + cell];
    }

    /// <summary>How far a cell is from u ≥ 0, 0 ≤ ρ ≤ 1 and u(1 − ρ) = 0: either 0 or infinite.</summary>
    public static double Constraint(double potential, double density) =>
        (potential == 0 && density is >= 0 and <= 1) || (potential > 0 && density == 1) ? 0 : double.PositiveInfinity;

    /// <summary>The distance of a value from the range between two others.</summary>
    public static double Outside(double value, double one, double other) =>
        value - Math.Clamp(value, Math.Min(one, other), Math.Max(one, other));

    private static ArithmeticException Failure(string name, int cell, double error, double allowed) =>
        new(
            Invariant($"{name} failed its certificate: the equation of cell {cell} is off by {error:G3}, and ")
                + Invariant($"{allowed:G3} is allowed. This is a fault in HeleShaw.")
        );
}
