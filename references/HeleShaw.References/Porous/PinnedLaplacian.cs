using System.Runtime.CompilerServices;

namespace HeleShaw.References.Porous;

/// <summary>
/// The equations pinᵢ xᵢ + Σ (xᵢ − xⱼ) = rᵢ on some cells, with x = 0 on the rest, solved by conjugate gradients with a
/// modified incomplete Cholesky factor. On a line that factor is exact.
/// </summary>
internal sealed class PinnedLaplacian(Faces faces, int cellCount)
{
    // Newton's method around it gains no more than this in a round while the front moves.
    private const double Reduction = 1e-2;
    private const int MostIterations = 1000;

    // The share of the dropped entries that goes to the diagonal. All of it would leave the factor nearly singular.
    private const double Compensation = 0.99;

    // Each is 0 on cells that are no unknowns.
    private readonly double[] inversePivot = new double[cellCount];
    private readonly double[] direction = new double[cellCount];
    private readonly double[] work = new double[cellCount];

    private readonly double[] diagonal = new double[cellCount];
    private readonly double[] residual = new double[cellCount];
    private readonly double[] dropped = new double[cellCount];
    private readonly int[] cells = new int[cellCount];
    private int count;

    private ReadOnlySpan<int> Unknowns => cells.AsSpan(0, count);

    public void Clear()
    {
        count = 0;
        Array.Clear(inversePivot);
        Array.Clear(direction);
        Array.Clear(work);
    }

    /// <summary>Adds a cell's equation; cells come in rising order.</summary>
    public void Add(int cell, double pin, double right)
    {
        cells[count++] = cell;
        diagonal[cell] = pin + faces.Of(cell).Length;
        inversePivot[cell] = 1;
        residual[cell] = right;
    }

    /// <summary>Adds the solution to a field, which stays at least 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(double[] field)
    {
        Factorize();
        double energy = Precondition();
        double target = energy * Reduction * Reduction;
        double turn = 0;
        for (int iteration = 0; energy > target && iteration < MostIterations; iteration++)
        {
            foreach (int cell in Unknowns)
            {
                direction[cell] = work[cell] + (turn * direction[cell]);
            }

            double length = energy / Multiply();
            foreach (int cell in Unknowns)
            {
                field[cell] += length * direction[cell];
                residual[cell] -= length * work[cell];
            }

            double before = energy;
            energy = Precondition();
            turn = energy / before;
        }

        foreach (int cell in Unknowns)
        {
            field[cell] = Math.Max(0, field[cell]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factorize()
    {
        foreach (int cell in Unknowns)
        {
            double pivot = diagonal[cell];
            int later = 0;
            foreach (int other in faces.Of(cell))
            {
                pivot -= other < cell ? inversePivot[other] * (1 + dropped[other]) : 0;
                later += other > cell && inversePivot[other] > 0 ? 1 : 0;
            }

            inversePivot[cell] = 1 / pivot;
            dropped[cell] = Compensation * (later - 1);
        }
    }

    /// <summary>Puts the matrix times the direction in the work field, and returns their product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Multiply()
    {
        double product = 0;
        foreach (int cell in Unknowns)
        {
            double image = diagonal[cell] * direction[cell];
            foreach (int other in faces.Of(cell))
            {
                image -= direction[other];
            }

            work[cell] = image;
            product += image * direction[cell];
        }

        return product;
    }

    /// <summary>Puts the factors' solution for the residual in the work field, and returns their product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Precondition()
    {
        foreach (int cell in Unknowns)
        {
            double sum = residual[cell];
            foreach (int other in faces.Of(cell))
            {
                sum += other < cell ? work[other] : 0;
            }

            work[cell] = sum * inversePivot[cell];
        }

        double product = 0;
        for (int k = count - 1; k >= 0; k--)
        {
            int cell = cells[k];
            double sum = 0;
            foreach (int other in faces.Of(cell))
            {
                sum += other > cell ? work[other] : 0;
            }

            work[cell] += sum * inversePivot[cell];
            product += work[cell] * residual[cell];
        }

        return product;
    }
}
