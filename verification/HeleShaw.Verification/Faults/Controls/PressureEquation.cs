using HeleShaw.Solver;

namespace HeleShaw.Verification.Faults.Controls;

/// <summary>
/// The finite-volume operator A = τ(reaction − Δ) with no flux into walls and obstacles, which the grid controls share.
/// </summary>
internal sealed class PressureEquation
{
    private readonly int[] strides;

    // For each axis and cell, the weight of its face towards the cell before it; 0 for a closed face.
    private readonly double[][] faces;

    /// <param name="problem">The domain and τ.</param>
    /// <param name="reaction">The factor of p.</param>
    /// <param name="mobility">The factor of the flux along each axis.</param>
    public PressureEquation(StepProblem problem, double reaction, Func<int, double> mobility)
    {
        Grid grid = problem.Domain.Grid;
        ImmutableArray<bool> blocked = problem.Domain.Obstacles;
        double tau = problem.Parameters.Tau;
        int count = grid.CellCount;
        strides = [.. grid.Cells.Select((_, axis) => grid.Cells.Skip(axis + 1).Aggregate(1, (a, b) => a * b))];
        faces = [.. strides.Select(_ => new double[count])];
        Diagonal = new double[count];
        Array.Fill(Diagonal, tau * reaction);
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            double weight = mobility(axis) * tau / (grid.Spacing * grid.Spacing);
            int stride = strides[axis];
            int block = stride * grid.Cells[axis];
            for (int first = 0; first < count; first += block)
            {
                for (int cell = first + stride; cell < first + block; cell++)
                {
                    if (!blocked[cell] && !blocked[cell - stride])
                    {
                        faces[axis][cell] = weight;
                        Diagonal[cell] += weight;
                        Diagonal[cell - stride] += weight;
                    }
                }
            }
        }
    }

    public double[] Diagonal { get; }

    /// <summary>Finds what each cell receives from its neighbours: the diagonal's part of A p, less A p.</summary>
    public void Inflow(double[] pressure, double[] inflow)
    {
        Array.Clear(inflow);
        foreach ((double[] weights, int stride) in faces.Zip(strides))
        {
            for (int cell = stride; cell < pressure.Length; cell++)
            {
                inflow[cell] += weights[cell] * pressure[cell - stride];
                inflow[cell - stride] += weights[cell] * pressure[cell];
            }
        }
    }

    /// <summary>The equation on some cells, with p = 0 on the rest.</summary>
    /// <param name="chosen">Those cells.</param>
    /// <param name="diagonal">Replaces the diagonal of A, and is no smaller.</param>
    public Subsystem On(bool[] chosen, double[] diagonal) => new(this, chosen, diagonal);

    /// <summary>
    /// The rows and columns of some cells, numbered afresh and scaled so that a modified incomplete Cholesky factor is
    /// 1 − L, where L is the matrix's own lower part. Conjugate gradients then need no product with the matrix
    /// (Eisenstat's trick).
    /// </summary>
    public sealed class Subsystem
    {
        private readonly int[] cells;
        private readonly double[] scales;
        private readonly double[] diagonal;

        // The entries of L, in the order of their later cell.
        private readonly (int Later, int Earlier, double Weight)[] links;
        private readonly int linkCount;

        public Subsystem(PressureEquation equation, bool[] chosen, double[] wholeDiagonal)
        {
            int count = chosen.AsSpan().Count(true);
            cells = new int[count];
            links = new (int, int, double)[count * equation.strides.Length];
            var numbers = new int[chosen.Length];
            var onward = new double[count];
            for (int cell = 0, i = 0; cell < chosen.Length; cell++)
            {
                if (!chosen[cell])
                {
                    continue;
                }

                for (int axis = 0; axis < equation.strides.Length; axis++)
                {
                    double weight = equation.faces[axis][cell];
                    int before = cell - equation.strides[axis];
                    if (weight > 0 && chosen[before])
                    {
                        links[linkCount++] = (i, numbers[before], weight);
                        onward[numbers[before]] += weight;
                    }
                }

                numbers[cell] = i;
                cells[i++] = cell;
            }

            diagonal = Array.ConvertAll(cells, cell => wholeDiagonal[cell]);
            scales = [.. diagonal];
            foreach ((int later, int earlier, double weight) in Links)
            {
                // The dropped fill-in goes to the pivot. That keeps the row sums, which the reaction makes positive.
                scales[later] -= weight * onward[earlier] / scales[earlier];
            }

            for (int i = 0; i < count; i++)
            {
                diagonal[i] /= scales[i];
                scales[i] = 1 / Math.Sqrt(scales[i]);
            }

            foreach (ref var link in Links)
            {
                link.Weight *= scales[link.Later] * scales[link.Earlier];
            }
        }

        private Span<(int Later, int Earlier, double Weight)> Links => links.AsSpan(0, linkCount);

        /// <param name="source">The right side, on all cells.</param>
        /// <param name="pressure">A first guess on all cells, which becomes the solution.</param>
        /// <param name="tolerance">The residual to reach, relative to the right side.</param>
        public void Solve(double[] source, double[] pressure, double tolerance)
        {
            int n = cells.Length;
            var residual = new double[n];
            var solution = new double[n];
            var spread = new double[n];
            var product = new double[n];
            for (int i = 0; i < n; i++)
            {
                solution[i] = pressure[cells[i]] / scales[i];
                product[i] = source[cells[i]] * scales[i];
                residual[i] = product[i] - (diagonal[i] * solution[i]);
            }

            foreach ((int later, int earlier, double weight) in Links)
            {
                residual[later] += weight * solution[earlier];
                residual[earlier] += weight * solution[later];
            }

            Forward(product);
            Forward(residual);
            double goal = tolerance * tolerance * Dot(product, product);
            double size = Dot(residual, residual);
            double[] direction = [.. residual];
            for (int iteration = 0; !(size <= goal); iteration++)
            {
                if (iteration > n + 100)
                {
                    throw new ConvergenceException("A control's pressure did not converge.", Math.Sqrt(size));
                }

                Multiply(direction, spread, product);
                double length = size / Dot(direction, product);
                Add(solution, length, spread, solution);
                Add(residual, -length, product, residual);
                double previous = size;
                size = Dot(residual, residual);
                Add(residual, size / previous, direction, direction);
            }

            for (int i = 0; i < n; i++)
            {
                pressure[cells[i]] = solution[i] * scales[i];
            }
        }

        private static double Dot(double[] first, double[] second)
        {
            double sum = 0;
            for (int i = 0; i < first.Length; i++)
            {
                sum += first[i] * second[i];
            }

            return sum;
        }

        private static void Add(double[] first, double factor, double[] second, double[] sum)
        {
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] = first[i] + (factor * second[i]);
            }
        }

        /// <summary>Sets spread to (1 − Lᵀ)⁻¹ vector, and product to (1 − L)⁻¹ A spread.</summary>
        private void Multiply(double[] vector, double[] spread, double[] product)
        {
            vector.CopyTo(spread, 0);
            for (int k = linkCount - 1; k >= 0; k--)
            {
                (int later, int earlier, double weight) = links[k];
                spread[earlier] += weight * spread[later];
            }

            for (int i = 0; i < product.Length; i++)
            {
                product[i] = vector[i] + ((diagonal[i] - 2) * spread[i]);
            }

            Forward(product);
            Add(product, 1, spread, product);
        }

        private void Forward(double[] vector)
        {
            foreach ((int later, int earlier, double weight) in Links)
            {
                vector[later] += weight * vector[earlier];
            }
        }
    }
}
