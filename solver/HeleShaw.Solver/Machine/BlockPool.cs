using System.Runtime.InteropServices;

namespace HeleShaw.Solver.Machine;

/// <summary>
/// Keeps large native blocks between solves, because the first touch of fresh pages costs about a fifth of a step.
/// It never holds much more than was in use at one time, and gives everything back after a few idle seconds.
/// </summary>
internal static unsafe class BlockPool
{
    public const int CacheLine = 64;

    // The system allocator recycles blocks under this size by itself.
    private const long SmallestPooled = 32 * 1024;
    private static readonly TimeSpan IdleTime = TimeSpan.FromSeconds(3);
    private static readonly List<(long Size, nint Address)> Free = [];
    private static readonly Timer Cleaner = new(_ => Release(long.MaxValue));

    public static (long Size, nint Address) Rent(long size)
    {
        if (size >= SmallestPooled)
        {
            lock (Free)
            {
                int fit = ~Free.BinarySearch((size, 0));
                if (fit < Free.Count && Free[fit].Size <= 8 * size)
                {
                    (long, nint) block = Free[fit];
                    Free.RemoveAt(fit);
                    return block;
                }
            }

            Release(size);
        }

        return (size, (nint)NativeMemory.AlignedAlloc((nuint)size, CacheLine));
    }

    public static void Return((long Size, nint Address) block)
    {
        if (block.Size < SmallestPooled)
        {
            NativeMemory.AlignedFree((void*)block.Address);
            return;
        }

        lock (Free)
        {
            Free.Insert(~Free.BinarySearch(block), block);
            Cleaner.Change(IdleTime, Timeout.InfiniteTimeSpan);
        }
    }

    /// <summary>Frees the largest blocks that together fit in <paramref name="bytes"/>.</summary>
    private static void Release(long bytes)
    {
        lock (Free)
        {
            for (int k = Free.Count - 1; k >= 0; k--)
            {
                if (Free[k].Size <= bytes)
                {
                    bytes -= Free[k].Size;
                    NativeMemory.AlignedFree((void*)Free[k].Address);
                    Free.RemoveAt(k);
                }
            }
        }
    }
}
