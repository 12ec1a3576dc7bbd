using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Checks;

/// <summary>A solver returned a field of the wrong length, or a value that is not finite.</summary>
internal sealed class InvalidAnswerException(string message) : Exception(message);

/// <summary>Stands between a check and a solver, so that checks see only finite fields of the right length.</summary>
internal class GuardedSolver : IFlowSolver
{
    private GuardedSolver(IStepSolver inner) => Inner = inner;

    public SolverInfo Info => Inner.Info;

    public bool TakesFlows => Inner is IFlowSolver { TakesFlows: true };

    /// <summary>The first invalid answer, remembered in case the check swallowed its exception.</summary>
    public string? InvalidAnswer { get; private set; }

    public IStepSolver Inner { get; }

    /// <summary>The guard is an <see cref="ILibrarySolver"/> exactly when the solver inside is.</summary>
    public static GuardedSolver Around(IStepSolver solver) =>
        solver is ILibrarySolver library ? new GuardedLibrary(library) : new GuardedSolver(solver);

    public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return Checked(Inner.Solve(problem, cancellationToken), problem);
    }

    public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return Checked(((IFlowSolver)Inner).Solve(flow, cancellationToken), flow.First, needsPressure: false);
    }

    private StepOutput Checked(StepOutput? answer, StepProblem problem, bool needsPressure = true)
    {
        if (answer is null)
        {
            throw Invalid($"The solver returned no answer.");
        }

        Checked(answer.Density, problem.Domain.Grid.CellCount, "density");
        if (!answer.Start.IsDefaultOrEmpty)
        {
            Checked(answer.Start, problem.Domain.Grid.CellCount, "start");
        }

        if (!answer.Nutrient.IsDefaultOrEmpty)
        {
            Checked(answer.Nutrient, problem.Domain.Grid.CellCount, "nutrient");
        }

        if (!needsPressure && answer.Pressure.IsDefaultOrEmpty)
        {
            return answer with { Pressure = [] };
        }

        Checked(answer.Pressure, problem.Domain.Grid.CellCount, "pressure");
        return answer;
    }

    private ImmutableArray<double> Checked(ImmutableArray<double> field, int cells, string name)
    {
        var values = field.AsSpan();
        if (values.Length != cells)
        {
            throw Invalid($"The solver's {name} has the wrong length: {values.Length} values for {cells} cells.");
        }

        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw Invalid($"The solver's {name} is {values[i]} in cell {i} of {cells}; it must be finite.");
            }
        }

        return field;
    }

    private InvalidAnswerException Invalid(FormattableString cause)
    {
        string message = FormattableString.Invariant(cause);
        InvalidAnswer ??= message;
        return new InvalidAnswerException(message);
    }

    private sealed class GuardedLibrary(ILibrarySolver library) : GuardedSolver(library), ILibrarySolver
    {
        public IEnumerable<ImmutableArray<double>> Iterates(StepProblem problem, ImmutableArray<double> start) =>
            library.Iterates(problem, start).Select(iterate => Checked(iterate, problem.Density.Length, "iterate"));

        public StepOutput Split(
            StepProblem problem,
            ImmutableArray<double> pressure,
            double growthExponent,
            CancellationToken cancellationToken
        ) => Checked(library.Split(problem, pressure, growthExponent, cancellationToken), problem);

        public (double Lower, double Upper) SquaredDistance(
            Grid grid,
            ImmutableArray<double> first,
            ImmutableArray<double> second,
            double relativeGap,
            CancellationToken cancellationToken
        )
        {
            var (lower, upper) = library.SquaredDistance(grid, first, second, relativeGap, cancellationToken);
            return double.IsFinite(lower) && double.IsFinite(upper)
                ? (lower, upper)
                : throw Invalid($"The solver's bounds on the distance are {lower} and {upper}; both must be finite.");
        }

        public StepOutput SolveOn(PartitionProblem problem, CancellationToken cancellationToken)
        {
            StepOutput answer = library.SolveOn(problem, cancellationToken);
            Checked(answer.Density, problem.Partition.CellCount, "density");
            Checked(answer.Pressure, problem.Partition.CellCount, "pressure");
            return answer;
        }

        public Curve Join(GeodesicProblem problem, CancellationToken cancellationToken)
        {
            Curve curve = library.Join(problem, cancellationToken);
            return time => Checked(curve(time), problem.Grid.CellCount, "geodesic");
        }
    }
}
