using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HeleShaw.Solver.Machine;

/// <summary>
/// Aligned native memory that is all returned at once, so that peak use does not depend on the garbage collector.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    private readonly Dictionary<nint, (long Size, nint Address)> blocks = [];
    private int allocations;

    /// <summary>Allocates memory with arbitrary contents, and a cache line to spare for loads that run over.</summary>
    public T* Allocate<T>(long count)
        where T : unmanaged
    {
        // Large blocks start on a page, so fields that are read side by side would compete for the same cache lines.
        long bytes = count * sizeof(T);
        int stagger = bytes < 1 << 18 ? 0 : Interlocked.Increment(ref allocations) % 31 * 37 * BlockPool.CacheLine;
        (long size, nint address) = BlockPool.Rent(bytes + stagger + BlockPool.CacheLine);
        lock (blocks)
        {
            blocks.Add(address + stagger, (size, address));
        }

        return (T*)(address + stagger);
    }

    public void Free(void* block)
    {
        lock (blocks)
        {
            if (blocks.Remove((nint)block, out (long, nint) rented))
            {
                BlockPool.Return(rented);
            }
        }
    }

    public void Dispose()
    {
        foreach ((long, nint) rented in blocks.Values)
        {
            BlockPool.Return(rented);
        }

        blocks.Clear();
    }
}

/// <summary>A growable array in an arena.</summary>
internal sealed unsafe class Buffer<T>(Arena arena)
    where T : unmanaged
{
    private long capacity;

    public T* Data { get; private set; }

    /// <summary>Makes room for <paramref name="count"/> items, keeping the first <paramref name="keep"/>.</summary>
    /// <remarks>
    /// If it has to grow, it makes room for the <paramref name="expected"/> final count, to avoid growing again.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Reserve(long count, long keep = 0, long expected = 0)
    {
        if (count > capacity)
        {
            Grow(Math.Max(count, expected), keep);
        }

        return Data;
    }

    private void Grow(long count, long keep)
    {
        capacity = count + (count / 8) + (keep / 4);
        T* larger = arena.Allocate<T>(capacity);
        NativeMemory.Copy(Data, larger, (nuint)(keep * sizeof(T)));
        arena.Free(Data);
        Data = larger;
    }
}
