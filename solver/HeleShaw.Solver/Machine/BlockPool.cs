using System.Runtime.InteropServices;

namespace HeleShaw.Solver.Machine;

/// <summary>
/// Keeps native blocks between solves, because the first touch of fresh pages costs about a fifth of a step.
/// It never holds much more than was in use at one time, and gives everything back after a few idle seconds.
/// </summary>
internal static unsafe class BlockPool
{
    public const int CacheLine = 64;
    public const int SmallestBlock = 32 * 1024;
    private const long HugePage = 2 << 20;
    private const int UseHugePages = 14;
    private static readonly TimeSpan IdleTime = TimeSpan.FromSeconds(3);
    private static readonly List<(long Size, nint Address)> Free = [];
    private static readonly Timer Cleaner = new(_ => Empty());
    private static long held;
    private static long rented;
    private static long mostRented;

    public static (long Size, nint Address) Rent(long size)
    {
        lock (Free)
        {
            int fit = ~Free.BinarySearch((size, 0));
            if (fit < Free.Count && Free[fit].Size <= 4 * size)
            {
                (long Size, nint) block = Free[fit];
                Free.RemoveAt(fit);
                mostRented = Math.Max(mostRented, rented += block.Size);
                return block;
            }

            (long Size, nint) fresh = Allocate(size);
            held = held + fresh.Size;
            rented = rented + fresh.Size;
            mostRented = Math.Max(mostRented, rented);
            ShrinkTo(mostRented + (mostRented / 8));
            return fresh;
        }
    }

    public static void Return((long Size, nint Address) block)
    {
        lock (Free)
        {
            rented -= block.Size;
            Free.Insert(~Free.BinarySearch(block), block);
            if (rented == 0)
            {
                Cleaner.Change(IdleTime, Timeout.InfiniteTimeSpan);
            }
        }
    }

    private static (long Size, nint Address) Allocate(long size)
    {
        bool huge = size >= HugePage / 2 && OperatingSystem.IsLinux();
        size = huge ? (size + HugePage - 1) & -HugePage : size;
        nint address = (nint)NativeMemory.AlignedAlloc((nuint)size, huge ? (nuint)HugePage : CacheLine);
        if (huge)
        {
            // Only advice: where it is refused, small pages serve.
            _ = Advise(address, (nuint)size, UseHugePages);
        }

        return (size, address);
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nuint size, int advice);

    private static void Empty()
    {
        lock (Free)
        {
            ShrinkTo(0);
            mostRented = rented;
        }
    }

    private static void ShrinkTo(long bytes)
    {
        while (held > bytes && Free.Count > 0)
        {
            held -= Free[0].Size;
            NativeMemory.AlignedFree((void*)Free[0].Address);
            Free.RemoveAt(0);
        }
    }
}
