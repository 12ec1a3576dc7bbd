using HeleShaw.Solver;

namespace HeleShaw.Results.Flows;

/// <summary>
/// What one picture shows of a grid: a line, a plane or a slice, with cells averaged where there are too many.
/// </summary>
internal sealed class View
{
    private const int MaxPoints = 2048;
    private const int MaxPixels = 512 * 512;

    // Each cell that is shown, and the pixel that it falls in.
    private readonly int[] cells;
    private readonly int[] pixelOf;
    private readonly int[] counts;

    private View(Domain domain, double[] corner, int across, int up, int firstCell, string place)
    {
        Grid grid = domain.Grid;
        int[] along = [.. grid.Cells, 1, 1];
        int[] stride = [along[1] * along[2], along[2], 1];
        int columns = along[across];
        int rows = along[up];
        double block = Math.Ceiling(
            Math.Max(Math.Sqrt((double)columns * rows / MaxPixels), (double)Math.Max(columns, rows) / MaxPoints)
        );
        Width = (int)Math.Ceiling(columns / block);
        Height = (int)Math.Ceiling(rows / block);
        SizeX = grid.Size[across];
        SizeY = up < grid.Dimension ? grid.Size[up] : grid.Spacing;
        Left = corner[across];
        Bottom = corner[up];
        Place = place;
        XLabel = $"{"xyz"[across]}";
        YLabel = $"{"xyz"[up]}";
        Remark = block > 1 ? $" Values are means over about {block} cells along each axis." : "";
        counts = new int[Width * Height];
        Blocked = new bool[counts.Length];
        cells = new int[columns * rows];
        pixelOf = new int[cells.Length];
        ReadOnlySpan<bool> obstacles = domain.Obstacles.AsSpan();
        for (int i = 0; i < columns; i++)
        {
            int column = (int)((long)i * Width / columns) * Height;
            for (int j = 0; j < rows; j++)
            {
                int cell = firstCell + (i * stride[across]) + (j * stride[up]);
                int pixel = column + (int)((long)j * Height / rows);
                cells[(i * rows) + j] = cell;
                pixelOf[(i * rows) + j] = pixel;
                counts[pixel]++;
                Blocked[pixel] |= obstacles[cell];
            }
        }
    }

    public int Width { get; }

    public int Height { get; }

    public double SizeX { get; }

    public double SizeY { get; }

    /// <summary>The least coordinate across the picture.</summary>
    public double Left { get; }

    public double Bottom { get; }

    public string XLabel { get; }

    public string YLabel { get; }

    /// <summary>Ends a title: " at z = 0.5" for a slice, and otherwise nothing.</summary>
    public string Place { get; }

    /// <summary>Ends a caption with what a reader must know of the averaging.</summary>
    public string Remark { get; }

    public bool[] Blocked { get; }

    /// <summary>The whole of a line or a plane; in 3-D, the slice across each axis that holds the most mass.</summary>
    public static View[] Of(Domain domain, ImmutableArray<double> density, IReadOnlyList<double>? origin = null)
    {
        double[] corner = [.. origin ?? [], 0, 0, 0];
        View Across(int across, int up, int normal) => Slice(domain, corner, density, across, up, normal);
        return domain.Grid.Dimension < 3
            ? [new View(domain, corner, 0, 1, 0, "")]
            : [Across(0, 1, 2), Across(0, 2, 1), Across(1, 2, 0)];
    }

    public static double[] Widen(float[] pixels) => Array.ConvertAll(pixels, value => (double)value);

    /// <summary>Where each column's centre lies.</summary>
    public double[] Abscissas() => [.. Enumerable.Range(0, Width).Select(i => Left + ((i + 0.5) * SizeX / Width))];

    /// <summary>Samples as a figure, whose title and caption say what this view is.</summary>
    public FieldMap Map(
        string title,
        string caption,
        Palette palette,
        double min,
        double max,
        IEnumerable<Frame> frames
    ) =>
        new(title + Place, caption + Remark, Width, Height, SizeX, SizeY, palette, min, max, [.. frames])
        {
            Corner = (Left, Bottom) == (0, 0) ? null : [Left, Bottom],
            XLabel = XLabel,
            YLabel = YLabel,
        };

    public float[] Sample(ImmutableArray<double> field)
    {
        var pixels = new float[counts.Length];
        ReadOnlySpan<double> values = field.AsSpan();
        for (int k = 0; k < cells.Length; k++)
        {
            pixels[pixelOf[k]] += (float)(values[cells[k]] / counts[pixelOf[k]]);
        }

        return pixels;
    }

    private static View Slice(
        Domain domain,
        double[] corner,
        ImmutableArray<double> density,
        int across,
        int up,
        int normal
    )
    {
        Grid grid = domain.Grid;
        var mass = new double[grid.Cells[normal]];
        for (int cell = 0; cell < density.Length; cell++)
        {
            mass[grid.IndexAlong(cell, normal)] += density[cell];
        }

        // The middle one of those that tie, as the slices of a box do.
        double most = mass.Max() * (1 - 1e-9);
        int[] heaviest = [.. Enumerable.Range(0, mass.Length).Where(i => !(mass[i] < most))];
        int first = grid.Cells.Skip(normal + 1).Aggregate(heaviest[heaviest.Length / 2], (product, n) => product * n);
        return new View(
            domain,
            corner,
            across,
            up,
            first,
            FormattableString.Invariant($" at {"xyz"[normal]} = {corner[normal] + grid.Center(first, normal):G4}")
        );
    }
}
