namespace HeleShaw.Verification.Faults.Controls;

/// <summary>
/// Front tracking in 1-D: the ends of each saturated segment move by Heun's method, at the speed that its exact
/// pressure gives. It keeps no mass balance, so it loses what overlaps where segments meet, and it knows no dilute
/// tissue.
/// </summary>
internal sealed record FrontTracker(SolverInfo Info) : IStepSolver
{
    /// <summary>For a planted fault: Euler's method instead.</summary>
    public bool FirstOrder { get; init; }

    public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken)
    {
        Grid grid = problem.Domain.Grid;
        double lambda = problem.Parameters.Lambda;
        double tau = problem.Parameters.Tau;
        List<Segment> moved = [];
        foreach (Segment old in Segments(problem))
        {
            double speed = old.Speed(lambda);
            double later = FirstOrder ? speed : old.Grown(tau * speed).Speed(lambda);
            Segment next = old.Grown(tau * (speed + later) / 2);
            if (moved.Count > 0 && moved[^1].End >= next.Start)
            {
                moved[^1] = moved[^1] with { End = Math.Max(moved[^1].End, next.End) };
            }
            else
            {
                moved.Add(next);
            }
        }

        double h = grid.Spacing;
        IEnumerable<int> cells = Enumerable.Range(0, grid.CellCount);
        return new StepOutput(
            [
                .. cells.Select(cell =>
                    problem.Domain.Obstacles[cell]
                        ? 0
                        : Math.Min(
                            1,
                            moved.Sum(one =>
                                Math.Clamp(Math.Min(one.End / h, cell + 1) - Math.Max(one.Start / h, cell), 0, 1)
                            )
                        )
                ),
            ],
            [.. cells.Select(cell => moved.Sum(one => one.Pressure(lambda, grid.Center(cell, 0))))]
        );
    }

    /// <summary>Each run of full cells, with its share of the cell beyond each end.</summary>
    private static List<Segment> Segments(StepProblem problem)
    {
        ImmutableArray<double> density = problem.Density;
        double h = problem.Domain.Grid.Spacing;
        bool IsOpen(int cell) => cell >= 0 && cell < density.Length && !problem.Domain.Obstacles[cell];
        bool IsFull(int cell) => IsOpen(cell) && density[cell] > 1 - 1e-9;
        if (
            Enumerable
                .Range(0, density.Length)
                .Any(cell => density[cell] > 1e-9 && !IsFull(cell) && !IsFull(cell - 1) && !IsFull(cell + 1))
        )
        {
            throw new NotSupportedException("It tracks saturated segments only.");
        }

        double Share(int cell) => IsOpen(cell) ? density[cell] / (IsFull(cell - 1) && IsFull(cell + 1) ? 2 : 1) : 0;
        int Walk(int cell, int way, Func<int, bool> holds)
        {
            while (holds(cell + way))
            {
                cell += way;
            }

            return cell;
        }

        return
        [
            .. from first in Enumerable.Range(0, density.Length)
            where IsFull(first) && !IsFull(first - 1)
            let last = Walk(first, 1, IsFull)
            select new Segment(
                h * (first - Share(first - 1)),
                h * (last + 1 + Share(last + 1)),
                h * Walk(first, -1, IsOpen),
                h * (Walk(last, 1, IsOpen) + 1)
            ),
        ];
    }

    private sealed record Segment(double Start, double End, double WallBefore, double WallAfter)
    {
        public Segment Grown(double distance) =>
            this with
            {
                Start = Math.Max(WallBefore, Start - distance),
                End = Math.Min(WallAfter, End + distance),
            };

        /// <summary>The speed of its free ends.</summary>
        public double Speed(double lambda) => 2 * lambda * Math.Tanh(2 * Mirrored().Radius);

        public double Pressure(double lambda, double x)
        {
            (double center, double radius) = Mirrored();
            return x > Start && x < End ? lambda * (1 - (Math.Cosh(2 * (x - center)) / Math.Cosh(2 * radius))) : 0;
        }

        // A wall is a mirror.
        private (double Center, double Radius) Mirrored() =>
            (Start <= WallBefore, End >= WallAfter) switch
            {
                (true, true) => (Start, double.PositiveInfinity),
                (true, false) => (Start, End - Start),
                (false, true) => (End, End - Start),
                _ => ((Start + End) / 2, (End - Start) / 2),
            };
    }
}
