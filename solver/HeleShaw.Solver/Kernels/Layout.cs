using System.Runtime.CompilerServices;
using HeleShaw.Solver.Machine;

namespace HeleShaw.Solver.Kernels;

/// <summary>
/// How the engines store a field: always three axes, the longest last, and each line padded with at least one packet
/// of dead cells, so that a vector load at any useful offset needs no bounds check.
/// </summary>
internal sealed class Layout
{
    public Layout(int nx, int ny, int nz)
    {
        Nx = nx;
        Ny = ny;
        Nz = nz;
        Pitch = RoundUp(nz) + Lanes.Packet;
        Plane = ny * Pitch;
        Length = nx * Plane;
        Margin =
            (
                nx > 1 ? Plane
                : ny > 1 ? Pitch
                : 0
            ) + (2 * Lanes.Packet);
        Strides =
            nx > 1 ? [Plane, Pitch, 1]
            : ny > 1 ? [Pitch, 1]
            : nz > 1 ? [1]
            : [];
    }

    public int Nx { get; }

    public int Ny { get; }

    public int Nz { get; }

    /// <summary>The distance between neighbours along y.</summary>
    public int Pitch { get; }

    /// <summary>The distance between neighbours along x.</summary>
    public int Plane { get; }

    public int Length { get; }

    public int Margin { get; }

    /// <summary>The distance between neighbours along each axis that has any.</summary>
    public ImmutableArray<int> Strides { get; }

    public int CellCount => Nx * Ny * Nz;

    public static int RoundUp(int cells) => (cells + Lanes.Packet - 1) & -Lanes.Packet;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Index(int x, int y, int z) => (x * Plane) + (y * Pitch) + z;

    public (int X, int Y, int Z) Position(int index) => (index / Plane, index % Plane / Pitch, index % Pitch);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int x, int y, int z) => (uint)x < (uint)Nx && (uint)y < (uint)Ny && (uint)z < (uint)Nz;

    /// <summary>The grid whose cells join up to 2 × 2 × 2 of these.</summary>
    public Layout Halved() => new((Nx + 1) / 2, (Ny + 1) / 2, (Nz + 1) / 2);
}

/// <summary>Maps a grid's C order to a <see cref="Kernels.Layout"/>.</summary>
internal sealed class Embedding
{
    private readonly int[] strides;

    public Embedding(Grid grid)
    {
        (int Cells, int Stride)[] axes =
        [
            .. Enumerable.Repeat((1, 0), 3 - grid.Dimension),
            .. grid
                .Cells.Select((n, axis) => (n, grid.Cells.Skip(axis + 1).Aggregate(1, (a, b) => a * b)))
                .OrderBy(axis => axis.n),
        ];
        Layout = new Layout(axes[0].Cells, axes[1].Cells, axes[2].Cells);
        strides = [.. axes.Select(axis => axis.Stride)];
    }

    public Layout Layout { get; }

    /// <summary>The position in C order of a cell of the layout.</summary>
    public int Cell(int x, int y, int z) => (x * strides[0]) + (y * strides[1]) + (z * strides[2]);
}
