using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>The memory and the threads for work on one grid.</summary>
internal sealed unsafe class Workspace(Layout layout, Team team, InstructionSet instructions) : IDisposable
{
    // Small enough to balance threads, large enough that handing out a block costs nothing.
    public const int BlockCells = 4096;

    public Layout Layout => layout;

    public Team Team => team;

    public InstructionSet Instructions => instructions;

    public Arena Arena { get; } = new();

    /// <summary>A new field, with room for a stencil or a packet to reach past either end.</summary>
    public T* Field<T>(T fill)
        where T : unmanaged => Field<T>(layout, cells => cells.Fill(fill));

    /// <summary>A field of zeros, which takes less time than one of any other value.</summary>
    public T* Field<T>(Layout? shape = null)
        where T : unmanaged => Field<T>(shape ?? layout, cells => cells.Clear());

    /// <summary>
    /// Runs over all positions of a field, padding included, in ranges whose ends are multiples of 8.
    /// </summary>
    public void ForCells(Action<int, int> body) => Blocks(layout.Length, BlockCells, body);

    /// <summary>As <see cref="ForCells"/>, combining the ranges' results in a fixed order.</summary>
    public T Reduce<T>(Func<int, int, T> body, Func<T, T, T> combine)
    {
        var parts = new T[(layout.Length + BlockCells - 1) / BlockCells];
        ForCells((from, to) => parts[from / BlockCells] = body(from, to));
        return parts.Aggregate(combine);
    }

    /// <summary>Calls <paramref name="body"/> with the x and y of each line of a grid.</summary>
    public void ForLines(Layout shape, Action<int, int> body) =>
        Blocks(shape.Nx * shape.Ny, Math.Max(1, BlockCells / shape.Pitch), (from, to) =>
        {
            for (int line = from; line < to; line++)
            {
                body(line / shape.Ny, line % shape.Ny);
            }
        });

    public void Copy(double* source, double* target) =>
        ForCells(
            (from, to) => new Span<double>(source + from, to - from).CopyTo(new Span<double>(target + from, to - from))
        );

    public void Dispose() => Arena.Dispose();

    private T* Field<T>(Layout shape, Action<Span<T>> fill)
        where T : unmanaged
    {
        int length = shape.Length + (2 * shape.Margin);
        T* start = Arena.Allocate<T>(length);
        Blocks(length, 8 * BlockCells, (from, to) => fill(new Span<T>(start + from, to - from)));
        return start + shape.Margin;
    }

    private void Blocks(int count, int size, Action<int, int> body)
    {
        if (count <= size)
        {
            body(0, count);
        }
        else
        {
            Share(count, size, body);
        }
    }

    private void Share(int count, int size, Action<int, int> body) =>
        team.For((count + size - 1) / size, (block, _) => body(block * size, Math.Min(count, (block + 1) * size)));
}
