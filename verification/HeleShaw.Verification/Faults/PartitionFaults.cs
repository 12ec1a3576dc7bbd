using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Faults;

/// <summary>Answers a step on a partition, given a sound way to solve one.</summary>
internal delegate StepOutput PartitionTampering(PartitionProblem problem, Func<PartitionProblem, StepOutput> solve);

/// <summary>Mistakes in the step on a partition.</summary>
internal static class PartitionFaults
{
    public static IReadOnlyList<PlantedFault> All { get; } =
    [
        OnCells("partition-equal-volumes", "Every cell is given the mean volume, as on a grid.", problem =>
            new(problem.Points, [.. Enumerable.Repeat(problem.Partition.Volumes.Average(), problem.Density.Length)])
        ),
        OnCells("partition-stretched", "Distances along x are 0.1% too long.", problem =>
            new([.. problem.Points.Select(x => (double[])[1.001 * x[0], .. x[1..]])], problem.Partition.Volumes)
        ),
        On(
            "partition-sorted",
            "The answer comes back sorted along x, not in the order of the points.",
            (problem, solve) =>
            {
                StepOutput output = solve(problem);
                ImmutableArray<double> Sorted(ImmutableArray<double> field) =>
                    [
                        .. field
                            .Index()
                            .OrderBy(cell => problem.Partition.Coordinate(cell.Index, 0))
                            .Select(cell => cell.Item),
                    ];
                return new(Sorted(output.Density), Sorted(output.Pressure));
            }
        ),
        On("partition-no-growth", "The old density comes back, with no pressure.", (problem, _) =>
            new(problem.Density, [.. new double[problem.Density.Length]])
        ),
    ];

    private static PlantedFault OnCells(string name, string description, Func<PartitionProblem, Partition> change) =>
        On(name, description, (problem, solve) => solve(problem with { Partition = change(problem) }));

    private static PlantedFault On(string name, string description, PartitionTampering step) =>
        new(name, description, sound => new FaultySolver(sound) { PartitionStep = step })
        {
            Properties = PropertyCatalogue.OfPartitions,
        };
}
