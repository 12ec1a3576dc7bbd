using System.Numerics;
using System.Runtime.CompilerServices;

namespace HeleShaw.Verification.Faults.Controls;

/// <summary>
/// The finite-volume operator A = τ(reaction − Δ) with no flux into walls and obstacles, which the grid controls share.
/// </summary>
internal sealed class PressureEquation
{
    // A flow factorizes thousands of times, and new arrays would cost as much as the solves.
    [ThreadStatic]
    private static Subsystem? reused;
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Inflow(double[] pressure, double[] inflow)
    {
        Array.Clear(inflow);
        for (int axis = 0; axis < faces.Length; axis++)
        {
            (double[] weights, int stride) = (faces[axis], strides[axis]);
            for (int cell = stride; cell < pressure.Length; cell++)
            {
                inflow[cell] += weights[cell] * pressure[cell - stride];
                inflow[cell - stride] += weights[cell] * pressure[cell];
            }
        }
    }

    /// <summary>
    /// The equation on some cells, with p = 0 on the rest. It lasts until this thread asks for another.
    /// </summary>
    /// <param name="chosen">Those cells.</param>
    /// <param name="diagonal">Replaces the diagonal of A, and is no smaller.</param>
    public Subsystem On(bool[] chosen, double[] diagonal)
    {
        reused = reused?.Capacity >= chosen.Length ? reused : new Subsystem(chosen.Length);
        reused.Factorize(this, chosen, diagonal);
        return reused;
    }

    /// <summary>
    /// The rows and columns of some cells, numbered afresh and scaled so that a modified incomplete Cholesky factor is
    /// 1 − L, where L is the matrix's own lower part. Conjugate gradients then need no product with the matrix
    /// (Eisenstat's trick).
    /// </summary>
    public sealed class Subsystem(int capacity)
    {
        private readonly int[] cells = new int[capacity];
        private readonly int[] numbers = new int[capacity];
        private readonly double[] scales = new double[capacity];
        private readonly double[] diagonal = new double[capacity];

        // The entries of L by row and by column. Those between successive rows stand apart, so that a sweep carries
        // the last value in a register.
        private readonly double[] successive = new double[capacity + 1];
        private readonly Links[] earlier = new Links[capacity];
        private readonly Links[] later = new Links[capacity];
        private readonly double[] residual = new double[capacity];
        private readonly double[] solution = new double[capacity];
        private readonly double[] direction = new double[capacity];
        private readonly double[] spread = new double[capacity];
        private readonly double[] product = new double[capacity];
        private int count;

        public int Capacity => capacity;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Factorize(PressureEquation equation, bool[] chosen, double[] wholeDiagonal)
        {
            count = chosen.AsSpan().Count(true);
            Array.Clear(successive, 0, count + 1);
            Array.Clear(earlier, 0, count);
            Array.Clear(later, 0, count);
            int last = equation.strides.Length - 1;
            for (int cell = 0, i = 0; cell < chosen.Length; cell++)
            {
                if (!chosen[cell])
                {
                    continue;
                }

                for (int axis = 0; axis <= last; axis++)
                {
                    double weight = equation.faces[axis][cell];
                    int before = cell - equation.strides[axis];
                    if (weight > 0 && chosen[before] && axis == last)
                    {
                        successive[i] = weight;
                    }
                    else if (weight > 0 && chosen[before])
                    {
                        earlier[i] = earlier[i].With(numbers[before], weight);
                        later[numbers[before]] = later[numbers[before]].With(i, weight);
                    }
                }

                numbers[cell] = i;
                cells[i++] = cell;
            }

            // The dropped fill-in goes to the pivot. That keeps the row sums, which the reaction makes positive.
            double[] dropped = product;
            dropped[0] = 0;
            for (int i = 0; i < count; i++)
            {
                double whole = wholeDiagonal[cells[i]];
                double pivot = whole - earlier[i].Times(dropped) - (i > 0 ? successive[i] * dropped[i - 1] : 0);
                dropped[i] = (successive[i + 1] + later[i].First + later[i].Second) / pivot;
                diagonal[i] = whole / pivot;
                scales[i] = 1 / Math.Sqrt(pivot);
            }

            for (int i = 0; i < count; i++)
            {
                successive[i] *= i > 0 ? scales[i] * scales[i - 1] : 0;
                earlier[i] = earlier[i].Scaled(scales, i);
                later[i] = later[i].Scaled(scales, i);
            }
        }

        /// <param name="source">The right side, on all cells.</param>
        /// <param name="pressure">A first guess on all cells, which becomes the solution.</param>
        /// <param name="tolerance">The residual to reach, relative to the right side.</param>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Solve(double[] source, double[] pressure, double tolerance)
        {
            // An absent entry of L reads the first row, which must be a number.
            int n = count;
            spread[0] = 0;
            for (int i = 0; i < n; i++)
            {
                solution[i] = pressure[cells[i]] / scales[i];
                product[i] = source[cells[i]] * scales[i];
                residual[i] = product[i] - (diagonal[i] * solution[i]);
            }

            for (int i = 0; i < n; i++)
            {
                residual[i] += earlier[i].Times(solution) + later[i].Times(solution);
                residual[i] += i > 0 ? successive[i] * solution[i - 1] : 0;
                residual[i] += i + 1 < n ? successive[i + 1] * solution[i + 1] : 0;
            }

            Forward(product);
            Forward(residual);
            double goal = tolerance * tolerance * Dot(product, product);
            double size = Dot(residual, residual);
            double turn = 0;
            Array.Clear(direction, 0, n);
            for (int iteration = 0; !(size <= goal); iteration++)
            {
                if (iteration > n + 100)
                {
                    throw new ConvergenceException("A control's pressure did not converge.", Math.Sqrt(size));
                }

                double length = size / Multiply(turn);
                double previous = size;
                size = Advance(length);
                turn = size / previous;
            }

            for (int i = 0; i < n; i++)
            {
                pressure[cells[i]] = solution[i] * scales[i];
            }
        }

        private double Dot(double[] first, double[] second)
        {
            double sum = 0;
            for (int i = 0; i < count; i++)
            {
                sum += first[i] * second[i];
            }

            return sum;
        }

        /// <summary>
        /// Turns the direction d towards the residual. Then sets spread to (1 − Lᵀ)⁻¹ d, and product to
        /// (1 − L)⁻¹ A spread less spread. Returns the product of their sum with d.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double Multiply(double turn)
        {
            // Spans of one length need no checks of their bounds.
            int n = count;
            Span<double> vector = direction.AsSpan(0, n);
            Span<double> back = spread.AsSpan(0, n);
            Span<double> rest = product.AsSpan(0, n);
            Span<double> next = successive.AsSpan(1, n);
            Span<double> wanted = residual.AsSpan(0, n);
            Span<Links> links = later.AsSpan(0, n);
            double carried = 0;
            for (int i = n - 1; i >= 0; i--)
            {
                double turned = vector[i] = wanted[i] + (turn * vector[i]);
                back[i] = carried = double.MultiplyAddEstimate(next[i], carried, turned + links[i].Times(back));
            }

            Span<double> before = successive.AsSpan(0, n);
            Span<double> own = diagonal.AsSpan(0, n);
            links = earlier.AsSpan(0, n);
            double energy = 0;
            for (int i = 0; i < n; i++)
            {
                double part = vector[i] + ((own[i] - 2) * back[i]) + links[i].Times(rest);
                rest[i] = carried = double.MultiplyAddEstimate(before[i], carried, part);
                energy += vector[i] * (carried + back[i]);
            }

            return energy;
        }

        /// <summary>Moves the solution and the residual, and returns the residual's square.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double Advance(double length)
        {
            int whole = count - (count % Vector<double>.Count);
            Vector<double> squares = default;
            for (int i = 0; i < whole; i += Vector<double>.Count)
            {
                var way = new Vector<double>(spread, i);
                Vector<double> rest =
                    new Vector<double>(residual, i) - (length * (new Vector<double>(product, i) + way));
                (new Vector<double>(solution, i) + (length * way)).CopyTo(solution, i);
                rest.CopyTo(residual, i);
                squares += rest * rest;
            }

            double size = Vector.Sum(squares);
            for (int i = whole; i < count; i++)
            {
                solution[i] += length * spread[i];
                residual[i] -= length * (product[i] + spread[i]);
                size += residual[i] * residual[i];
            }

            return size;
        }

        private void Forward(double[] vector)
        {
            double carried = 0;
            for (int i = 0; i < count; i++)
            {
                carried = (successive[i] * carried) + (vector[i] + earlier[i].Times(vector));
                vector[i] = carried;
            }
        }
    }

    /// <summary>A row's entries along the two other axes. One that is absent has the weight 0.</summary>
    private readonly record struct Links(int FirstRow, int SecondRow, double First, double Second)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Links With(int row, double weight) => new(row, FirstRow, weight, First);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Links Scaled(double[] scales, int row) =>
            new(FirstRow, SecondRow, First * scales[FirstRow] * scales[row], Second * scales[SecondRow] * scales[row]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Times(ReadOnlySpan<double> vector) => (First * vector[FirstRow]) + (Second * vector[SecondRow]);
    }
}
