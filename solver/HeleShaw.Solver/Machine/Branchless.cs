using System.Runtime.CompilerServices;

namespace HeleShaw.Solver.Machine;

/// <summary>Integer arithmetic by sign masks: inside a loop the compiler would branch, and mispredict.</summary>
internal static class Branchless
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Magnitude(int value) => (value ^ (value >> 31)) - (value >> 31);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Least(int a, int b) => b + ((a - b) & ((a - b) >> 31));
}
