using HeleShaw.References.Direct;
using HeleShaw.References.Flows;
using HeleShaw.References.Laws;
using HeleShaw.Verification.Properties.Large;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Faults;

/// <summary>Mistakes in the references, the distance and the partitions that lie in wait for large data.</summary>
internal static class LargeLibraryFaults
{
    private const int Large = 5000;

    public static IEnumerable<FaultTrial> Trials() =>
        [
            Trial(
                "direct-large-weak-z",
                "Among obstacles on a large grid, the direct solution's flux along z is 10% low.",
                MirroredCopies.OfDirect(new(WithWeakZ))
            ) with
            {
                Demands =
                [
                    new Demand("Certificates that fail", "The solve itself must refuse.", result =>
                        result.Failed
                        && result.Message?.Contains("failed its certificate", StringComparison.Ordinal) == true
                    ),
                ],
            },
            Trial(
                "reference-large-mobility",
                "On a large grid, the mobility of the finite volumes is 0.1% high.",
                MirroredCopies.OfFiniteVolumes(new(WithHighMobility))
            ),
            Trial(
                "distance-large-high",
                "On more than 5,000 cells, the distance is 1% high.",
                new LargeTransport(Large + 1),
                sound => new FaultySolver(sound) { Distance = WithHighDistance }
            ),
            Trial(
                "partition-large-high-pressure",
                "On more than 2,000 points, the pressure is 1% high.",
                new LargePartition(2001),
                sound => new FaultySolver(sound) { PartitionStep = WithHighPressure }
            ),
        ];

    private static FaultTrial Trial(
        string name,
        string mistake,
        LargeProperty property,
        Func<IStepSolver, IStepSolver>? plant = null
    )
    {
        IStepSolver Planted(IStepSolver sound) => plant?.Invoke(sound) ?? sound;
        return new FaultTrial(
            FaultTrial.AboutFault(name, $"{mistake} {property.Info.Id} catches this."),
            property.CaseCost,
            context =>
                FaultTrial.Try([property.Check(1)], FaultTrial.ContextFor(Planted(FaultTrial.Sound(context)), context)),
            new Demand("Properties that catch it", "On one case. An error does not count.", Demand.FailsProperty)
        );
    }

    private static StepOutput WithWeakZ(DirectRequest request, CancellationToken cancellationToken)
    {
        var law = new Feedback(4 * request.Lambda, 4, IsExact: true);
        var workers = new Workers(1, cancellationToken);
        var end = new DirectSolution(new WeakAlongZ(request), request.Density, law, 1, (0, request.Time), workers);
        return new StepOutput(end.Density, end.Pressure);
    }

    private static FlowEnd WithHighMobility(FlowRequest request, CancellationToken cancellationToken)
    {
        Equations equations = request.Equations with { Mobility = request.Start.Density.Length > Large ? 1.001 : 1 };
        return FlowMethod.Sound.Solve(request with { Equations = equations }, cancellationToken);
    }

    private static Measure WithHighDistance(Measure measure) =>
        (grid, first, second) =>
        {
            (double lower, double upper) = measure(grid, first, second);
            double factor = grid.CellCount > Large ? 1.01 : 1;
            return (factor * lower, factor * upper);
        };

    private static StepOutput WithHighPressure(PartitionProblem problem, Func<PartitionProblem, StepOutput> solve)
    {
        StepOutput output = solve(problem);
        double factor = problem.Density.Length > 2000 ? 1.01 : 1;
        return output with { Pressure = [.. output.Pressure.Select(p => factor * p)] };
    }

    private sealed class WeakAlongZ(DirectRequest request)
        : Medium(request.Grid.Cells, request.Grid.Size, request.Domain.Obstacles.AsSpan(), request.Density.AsSpan(), 1)
    {
        public override Laplacian Operator(double absorption, Workers workers)
        {
            Laplacian matrix = base.Operator(absorption, workers);
            if (Graph.CellCount > Large && matrix.Faces is [_, _, float[] alongZ])
            {
                matrix.Faces[2] = Array.ConvertAll(alongZ, face => 0.9f * face);
            }

            return matrix;
        }
    }
}
