using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HeleShaw.Solver.Machine;

/// <summary>
/// Aligned native memory that is all returned at once, so that peak use does not depend on the garbage collector.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    // A small grid has dozens of small fields, which are cut from shared blocks.
    private const int SharedBlock = BlockPool.SmallestBlock * 2;
    private readonly List<(nint Start, (long Size, nint Address) Block)> blocks = [];
    private byte* next;
    private long room;

    /// <summary>Allocates memory with arbitrary contents, and a cache line to spare for loads that run over.</summary>
    public T* Allocate<T>(long count)
        where T : unmanaged =>
        (T*)Allocate(((count * sizeof(T)) + (2 * BlockPool.CacheLine) - 1) & -BlockPool.CacheLine);

    /// <summary>Returns a large allocation early.</summary>
    public void Free(void* start)
    {
        lock (blocks)
        {
            if (blocks.FindLastIndex(block => block.Start == (nint)start) is >= 0 and int index)
            {
                BlockPool.Return(blocks[index].Block);
                blocks.RemoveAt(index);
            }
        }
    }

    public void Dispose()
    {
        blocks.ForEach(rented => BlockPool.Return(rented.Block));
        blocks.Clear();
        room = 0;
    }

    private byte* Allocate(long bytes)
    {
        lock (blocks)
        {
            if (bytes >= BlockPool.SmallestBlock)
            {
                // Large blocks start on a page, so fields that are read side by side would compete for cache lines.
                int stagger = bytes < 1 << 18 ? 0 : blocks.Count % 31 * 37 * BlockPool.CacheLine;
                (long, nint Address) block = BlockPool.Rent(bytes + stagger);
                blocks.Add((block.Address + stagger, block));
                return (byte*)block.Address + stagger;
            }

            if (bytes > room)
            {
                (long Size, nint Address) shared = BlockPool.Rent(SharedBlock);
                blocks.Add((-1, shared));
                next = (byte*)shared.Address;
                room = shared.Size;
            }

            room -= bytes;
            return (next += bytes) - bytes;
        }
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
