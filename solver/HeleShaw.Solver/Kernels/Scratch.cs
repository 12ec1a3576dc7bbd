using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>One thread's working memory for one packet at a time.</summary>
internal sealed class Scratch(Arena arena)
{
    public Buffer<double> Thresholds { get; } = new(arena);

    public Buffer<double> Depths { get; } = new(arena);

    public Buffer<Stack> Stacks { get; } = new(arena);

    /// <summary>The open blocks of two tiers in turn.</summary>
    public Buffer<Block>[] Blocks { get; } = [new(arena), new(arena)];

    public Buffer<double> Entries { get; } = new(arena);
}
