using System.Runtime.InteropServices;

namespace HeleShaw.Fields.Meshes;

/// <summary>
/// The part of an element in one cell. Areas are in cells, so the integral adds to the cell's average.
/// </summary>
internal readonly record struct Piece(int Cell, double Area, double Integral, Vertex Centroid);

/// <summary>
/// Cuts elements along the lines of a grid: into columns, and each column into cells. The work for an element is
/// that of the cells that it meets, however long and thin it is.
/// </summary>
internal sealed class Overlay(int columns, int rows)
{
    // A cut adds one vertex to a convex polygon, and rounding can at most double them: four cuts of four vertices.
    private const int MostVertices = 64;

    private readonly List<Piece> pieces = [];
    private readonly Vertex[][] buffers = [.. Enumerable.Range(0, 4).Select(_ => new Vertex[MostVertices])];

    /// <summary>
    /// The pieces of a triangle or a convex quadrilateral with these values at its corners. Their integrals add up to
    /// the element's. They are valid until the next call.
    /// </summary>
    public ReadOnlySpan<Piece> Cut(ReadOnlySpan<Vertex> corners, ReadOnlySpan<double> values)
    {
        var element = new Element(corners, values);
        pieces.Clear();
        (int first, int last) = Reach(corners, alongX: true, columns);
        for (int column = first; column <= last; column++)
        {
            ReadOnlySpan<Vertex> strip =
                first == last ? corners : Slice(corners, alongX: true, column, buffers[0], buffers[1]);
            (int bottom, int top) = Reach(strip, alongX: false, rows);
            for (int row = bottom; row <= top; row++)
            {
                Add(
                    (column * rows) + row,
                    bottom == top ? strip : Slice(strip, alongX: false, row, buffers[2], buffers[3]),
                    element
                );
            }
        }

        KeepIntegral(element);
        return CollectionsMarshal.AsSpan(pieces);
    }

    private static double Along(Vertex vertex, bool alongX) => alongX ? vertex.X : vertex.Y;

    /// <summary>The first and the last cell that a polygon meets along an axis.</summary>
    private static (int First, int Last) Reach(ReadOnlySpan<Vertex> polygon, bool alongX, int cells)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach (Vertex vertex in polygon)
        {
            low = Math.Min(low, Along(vertex, alongX));
            high = Math.Max(high, Along(vertex, alongX));
        }

        return ((int)Math.Clamp(Math.Floor(low), 0, cells - 1), (int)Math.Clamp(Math.Ceiling(high) - 1, 0, cells - 1));
    }

    private static ReadOnlySpan<Vertex> Slice(
        ReadOnlySpan<Vertex> polygon,
        bool alongX,
        int cell,
        Span<Vertex> scratch,
        Span<Vertex> result
    ) => Clip(Clip(polygon, alongX, cell, side: 1, scratch), alongX, cell + 1, side: -1, result);

    /// <summary>The part of a convex polygon above (side 1) or below (side −1) a line of the grid.</summary>
    private static ReadOnlySpan<Vertex> Clip(
        ReadOnlySpan<Vertex> polygon,
        bool alongX,
        int line,
        int side,
        Span<Vertex> result
    )
    {
        int count = 0;
        for (int i = 0; i < polygon.Length; i++)
        {
            Vertex from = polygon[i];
            Vertex to = polygon[i + 1 < polygon.Length ? i + 1 : 0];
            double start = side * (Along(from, alongX) - line);
            double end = side * (Along(to, alongX) - line);
            if (start >= 0)
            {
                result[count++] = from;
            }

            if ((start < 0 && end > 0) || (start > 0 && end < 0))
            {
                Vertex crossing = from + (start / (start - end) * (to - from));
                result[count++] = alongX ? crossing with { X = line } : crossing with { Y = line };
            }
        }

        return result[..count];
    }

    // On each triangle of a fan, the mean at the middles of the edges is exact up to degree 2.
    private void Add(int cell, ReadOnlySpan<Vertex> polygon, in Element element)
    {
        double area = 0;
        double integral = 0;
        Vertex moment = default;
        for (int i = 2; i < polygon.Length; i++)
        {
            Vertex a = polygon[0];
            Vertex b = polygon[i - 1];
            Vertex c = polygon[i];
            double part = Math.Abs((b - a).Cross(c - a)) / 2;
            area += part;
            integral += part * (element.At(0.5 * (a + b)) + element.At(0.5 * (b + c)) + element.At(0.5 * (c + a))) / 3;
            moment += part / 3 * (a + b + c);
        }

        if (area > 0)
        {
            pieces.Add(new Piece(cell, area, integral, 1 / area * moment));
        }
    }

    /// <summary>
    /// On a quadrilateral that is no parallelogram the function is no polynomial, and the pieces miss a little of its
    /// integral. Moving them all towards its greatest or least value restores that, and keeps them in its range.
    /// </summary>
    private void KeepIntegral(in Element element)
    {
        Span<Piece> all = CollectionsMarshal.AsSpan(pieces);
        double sum = 0;
        foreach (Piece piece in all)
        {
            sum += piece.Integral;
        }

        double bound = element.Integral > sum ? element.Greatest : element.Least;
        double share = (element.Integral - sum) / ((bound * element.Area) - sum);
        for (int i = 0; i < all.Length && share > 0; i++)
        {
            all[i] = all[i] with { Integral = double.Lerp(all[i].Integral, bound * all[i].Area, Math.Min(share, 1)) };
        }
    }
}
