using System.Runtime.InteropServices;
using HeleShaw.Solver;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Checks;

/// <summary>A solver returned a field of the wrong length, or a value that is not finite.</summary>
internal sealed class InvalidAnswerException(string message) : Exception(message);

/// <summary>
/// Stands between a check and a solver, so that checks see only finite fields of the right length.
/// A cast to a capability succeeds exactly when it would on the solver inside.
/// </summary>
internal sealed class GuardedSolver(IStepSolver inner) : IFlowSolver, IDynamicInterfaceCastable
{
    private static readonly Dictionary<Type, Type> Guards = new()
    {
        [typeof(IIteratingSolver)] = typeof(IGuardedIterates),
        [typeof(ISplittingSolver)] = typeof(IGuardedSplitting),
        [typeof(IDistanceSolver)] = typeof(IGuardedDistance),
        [typeof(IPartitionSolver)] = typeof(IGuardedPartitions),
        [typeof(IGeodesicSolver)] = typeof(IGuardedGeodesics),
    };

    [DynamicInterfaceCastableImplementation]
    private interface IGuardedIterates : IIteratingSolver
    {
        IEnumerable<ImmutableArray<double>> IIteratingSolver.Iterates(StepProblem problem, ImmutableArray<double> start)
        {
            var guard = (GuardedSolver)(object)this;
            return ((IIteratingSolver)guard.Inner)
                .Iterates(problem, start)
                .Select(iterate => guard.Checked(iterate, problem.Domain.Grid.CellCount, "iterate"));
        }
    }

    [DynamicInterfaceCastableImplementation]
    private interface IGuardedSplitting : ISplittingSolver
    {
        StepOutput ISplittingSolver.Split(
            StepProblem problem,
            ImmutableArray<double> pressure,
            double growthExponent,
            CancellationToken cancellationToken
        )
        {
            var guard = (GuardedSolver)(object)this;
            return guard.Checked(
                ((ISplittingSolver)guard.Inner).Split(problem, pressure, growthExponent, cancellationToken),
                problem
            );
        }
    }

    [DynamicInterfaceCastableImplementation]
    private interface IGuardedDistance : IDistanceSolver
    {
        (double Lower, double Upper) IDistanceSolver.SquaredDistance(
            Grid grid,
            ImmutableArray<double> first,
            ImmutableArray<double> second,
            double relativeGap,
            CancellationToken cancellationToken
        )
        {
            var guard = (GuardedSolver)(object)this;
            var (lower, upper) = ((IDistanceSolver)guard.Inner).SquaredDistance(
                grid,
                first,
                second,
                relativeGap,
                cancellationToken
            );
            return double.IsFinite(lower) && double.IsFinite(upper)
                ? (lower, upper)
                : throw guard.Invalid(
                    $"The solver's bounds on the distance are {lower} and {upper}; both must be finite."
                );
        }
    }

    [DynamicInterfaceCastableImplementation]
    private interface IGuardedPartitions : IPartitionSolver
    {
        StepOutput IPartitionSolver.SolveOn(PartitionProblem problem, CancellationToken cancellationToken)
        {
            var guard = (GuardedSolver)(object)this;
            StepOutput answer = ((IPartitionSolver)guard.Inner).SolveOn(problem, cancellationToken);
            guard.Checked(answer.Density, problem.Partition.CellCount, "density");
            guard.Checked(answer.Pressure, problem.Partition.CellCount, "pressure");
            return answer;
        }
    }

    [DynamicInterfaceCastableImplementation]
    private interface IGuardedGeodesics : IGeodesicSolver
    {
        Curve IGeodesicSolver.Join(GeodesicProblem problem, CancellationToken cancellationToken)
        {
            var guard = (GuardedSolver)(object)this;
            Curve curve = ((IGeodesicSolver)guard.Inner).Join(problem, cancellationToken);
            return time => guard.Checked(curve(time), problem.Grid.CellCount, "geodesic");
        }
    }

    public SolverInfo Info => Inner.Info;

    public bool TakesFlows => Inner is IFlowSolver { TakesFlows: true };

    /// <summary>The first invalid answer, remembered in case the check swallowed its exception.</summary>
    public string? InvalidAnswer { get; private set; }

    public IStepSolver Inner { get; } = inner;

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

    public bool IsInterfaceImplemented(RuntimeTypeHandle interfaceType, bool throwIfNotImplemented) =>
        Type.GetTypeFromHandle(interfaceType) is Type type && Guards.ContainsKey(type) && type.IsInstanceOfType(Inner);

    public RuntimeTypeHandle GetInterfaceImplementation(RuntimeTypeHandle interfaceType) =>
        Guards[Type.GetTypeFromHandle(interfaceType)!].TypeHandle;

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
}
