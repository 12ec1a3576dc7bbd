using System.Runtime.InteropServices;

namespace HeleShaw.Solver.Machine;

/// <summary>Aligned native memory that is all returned at once, so that peak use does not depend on the garbage collector.</summary>
internal sealed unsafe class Arena : IDisposable
{
    private const int CacheLine = 64;
    private readonly HashSet<nint> blocks = [];

    /// <summary>Allocates memory with arbitrary contents.</summary>
    public T* Allocate<T>(long count)
        where T : unmanaged
    {
        void* block = NativeMemory.AlignedAlloc((nuint)((count * sizeof(T)) + CacheLine), CacheLine);
        lock (blocks)
        {
            blocks.Add((nint)block);
        }

        return (T*)block;
    }

    public void Free(void* block)
    {
        lock (blocks)
        {
            blocks.Remove((nint)block);
        }

        NativeMemory.AlignedFree(block);
    }

    public void Dispose()
    {
        foreach (nint block in blocks)
        {
            NativeMemory.AlignedFree((void*)block);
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
    public T* Reserve(long count, long keep = 0)
    {
        if (count > capacity)
        {
            Grow(count, keep);
        }

        return Data;
    }

    private void Grow(long count, long keep)
    {
        capacity = Math.Max(count + (count / 4), 2 * keep);
        T* larger = arena.Allocate<T>(capacity);
        NativeMemory.Copy(Data, larger, (nuint)(keep * sizeof(T)));
        arena.Free(Data);
        Data = larger;
    }
}
