namespace HeleShaw.Verification.Solvers;

/// <summary>One time step to solve on a pointed partition.</summary>
internal sealed record PartitionProblem(Partition Partition, ImmutableArray<double> Density, StepParameters Parameters)
{
    public double[][] Points =>
        [
            .. Enumerable
                .Range(0, Partition.CellCount)
                .Select(cell =>
                    Enumerable.Range(0, Partition.Dimension).Select(axis => Partition.Coordinate(cell, axis)).ToArray()
                ),
        ];
}
