using HeleShaw.Solver;

namespace HeleShaw.Verification.Faults.Controls;

/// <summary>
/// The finite-volume operator A = τ(reaction − Δ) with no flux into walls and obstacles, which the grid controls share.
/// </summary>
internal sealed class PressureEquation
{
    // Far below any band, also after the condition number and a flow's steps have multiplied it.
    private const double Tolerance = 1e-9;

    private readonly int dimension;
    private readonly int[] strides;

    // For each cell and axis, the weight of its face towards the cell before it; 0 for a closed face.
    private readonly double[] faces;

    /// <param name="problem">The domain and τ.</param>
    /// <param name="reaction">The factor of p.</param>
    /// <param name="mobility">The factor of the flux along each axis.</param>
    public PressureEquation(StepProblem problem, double reaction, Func<int, double> mobility)
    {
        Grid grid = problem.Domain.Grid;
        ImmutableArray<bool> blocked = problem.Domain.Obstacles;
        double tau = problem.Parameters.Tau;
        dimension = grid.Dimension;
        strides =
        [
            .. Enumerable.Range(0, dimension).Select(axis => grid.Cells.Skip(axis + 1).Aggregate(1, (a, b) => a * b)),
        ];
        faces = new double[grid.CellCount * dimension];
        Diagonal = [.. Enumerable.Repeat(tau * reaction, grid.CellCount)];
        for (int axis = 0; axis < dimension; axis++)
        {
            double weight = mobility(axis) * tau / (grid.Spacing * grid.Spacing);
            for (int cell = strides[axis]; cell < grid.CellCount; cell++)
            {
                int before = cell - strides[axis];
                if (cell / strides[axis] % grid.Cells[axis] > 0 && !blocked[cell] && !blocked[before])
                {
                    faces[(cell * dimension) + axis] = weight;
                    Diagonal[cell] += weight;
                    Diagonal[before] += weight;
                }
            }
        }
    }

    public double[] Diagonal { get; }

    /// <summary>What each cell receives from its neighbours: the diagonal's part of A p, less A p.</summary>
    public double[] Inflow(double[] pressure)
    {
        var inflow = new double[pressure.Length];
        for (int axis = 0; axis < dimension; axis++)
        {
            for (int cell = strides[axis]; cell < pressure.Length; cell++)
            {
                double weight = faces[(cell * dimension) + axis];
                inflow[cell] += weight * pressure[cell - strides[axis]];
                inflow[cell - strides[axis]] += weight * pressure[cell];
            }
        }

        return inflow;
    }

    /// <summary>
    /// Solves A p = source on some cells, with p = 0 on the rest, by conjugate gradients with an incomplete Cholesky
    /// factor.
    /// </summary>
    /// <param name="cells">Those cells, in rising order.</param>
    /// <param name="diagonal">Replaces the diagonal of A, and is no smaller.</param>
    /// <param name="source">The right side, on all cells.</param>
    /// <param name="tolerance">The residual to reach, relative to the right side.</param>
    public double[] Solve(int[] cells, double[] diagonal, double[] source, double tolerance = Tolerance)
    {
        var system = new Subsystem(this, cells, diagonal);
        int n = cells.Length;
        double[] residual = Array.ConvertAll(cells, cell => source[cell]);
        var solution = new double[n];
        var direction = new double[n];
        var work = new double[n];
        double size = 0;
        double goal = 0;
        for (int iteration = 0; ; iteration++)
        {
            system.Precondition(residual, work);
            double previous = size;
            size = Dot(residual, work);
            goal = iteration == 0 ? tolerance * tolerance * size : goal;
            if (size <= goal)
            {
                break;
            }

            if (iteration > n + 100)
            {
                throw new ConvergenceException("A control's pressure did not converge.", Math.Sqrt(size));
            }

            double turn = iteration == 0 ? 0 : size / previous;
            for (int i = 0; i < n; i++)
            {
                direction[i] = work[i] + (turn * direction[i]);
            }

            system.Multiply(direction, work);
            double length = size / Dot(direction, work);
            for (int i = 0; i < n; i++)
            {
                solution[i] += length * direction[i];
                residual[i] -= length * work[i];
            }
        }

        var pressure = new double[source.Length];
        for (int i = 0; i < n; i++)
        {
            pressure[cells[i]] = solution[i];
        }

        return pressure;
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

    /// <summary>
    /// The rows and columns of some cells, numbered afresh, with the faces between them in the order of their later
    /// cell.
    /// </summary>
    private sealed class Subsystem
    {
        private readonly (int Later, int Earlier, double Weight)[] links;
        private readonly double[] diagonal;
        private readonly double[] inversePivots;

        public Subsystem(PressureEquation equation, int[] cells, double[] wholeDiagonal)
        {
            var numbers = new int[wholeDiagonal.Length];
            Array.Fill(numbers, -1);
            var found = new List<(int, int, double)>(cells.Length * equation.dimension);
            var onward = new double[cells.Length];
            for (int i = 0; i < cells.Length; i++)
            {
                numbers[cells[i]] = i;
                for (int axis = 0; axis < equation.dimension; axis++)
                {
                    double weight = equation.faces[(cells[i] * equation.dimension) + axis];
                    if (weight > 0 && numbers[cells[i] - equation.strides[axis]] is >= 0 and int earlier)
                    {
                        found.Add((i, earlier, weight));
                        onward[earlier] += weight;
                    }
                }
            }

            links = [.. found];
            diagonal = Array.ConvertAll(cells, cell => wholeDiagonal[cell]);
            double[] pivots = [.. diagonal];
            foreach ((int later, int earlier, double weight) in links)
            {
                // The dropped fill-in goes to the diagonal. That keeps the row sums, which the reaction makes positive.
                pivots[later] -= weight * onward[earlier] / pivots[earlier];
            }

            inversePivots = Array.ConvertAll(pivots, pivot => 1 / pivot);
        }

        public void Multiply(double[] vector, double[] product)
        {
            for (int i = 0; i < vector.Length; i++)
            {
                product[i] = diagonal[i] * vector[i];
            }

            foreach ((int later, int earlier, double weight) in links)
            {
                product[later] -= weight * vector[earlier];
                product[earlier] -= weight * vector[later];
            }
        }

        public void Precondition(double[] residual, double[] result)
        {
            for (int i = 0; i < result.Length; i++)
            {
                result[i] = residual[i] * inversePivots[i];
            }

            foreach ((int later, int earlier, double weight) in links)
            {
                result[later] += weight * inversePivots[later] * result[earlier];
            }

            for (int k = links.Length - 1; k >= 0; k--)
            {
                (int later, int earlier, double weight) = links[k];
                result[earlier] += weight * inversePivots[earlier] * result[later];
            }
        }
    }
}
