using HeleShaw.References.Laws;

namespace HeleShaw.Scenarios.Shapes;

/// <summary>How much of a formula's change over a region a few samples could miss.</summary>
/// <remarks>
/// A jump, a kink or a thin peak always comes from one operation that is far from a parabola over the range of its
/// arguments. Interval arithmetic gives those ranges, so no feature is too thin to be found, or hidden by a larger one.
/// </remarks>
/// <param name="Range">Bounds the formula's values.</param>
/// <param name="Size">The part of that range's width which is due to such operations; 0 if the formula is smooth.</param>
internal readonly record struct Roughness(Interval Range, double Size)
{
    // The distance from a parabola, as a share of the range, that eᵘ has where u changes by about 1.5.
    private const double SmoothBend = 0.02;
    private const double Rounding = 1e-12;

    public static Roughness Of(Expression formula, in Region region)
    {
        if (formula is not Expression.Call call || (call.Uses & Inputs.Place) == 0)
        {
            return new(formula.Over(region.Low, region.High), 0);
        }

        Operation operation = call.Operation;
        Roughness a = Of(call.Arguments[0], region);
        Roughness b = call.Arguments.Length > 1 ? Of(call.Arguments[1], region) : default;
        Interval range = operation.Bounds(a.Range, b.Range);
        if (range.Low == range.High)
        {
            return new(range, 0);
        }

        if (!double.IsFinite(range.Width + a.Size + b.Size) || Bends(operation, a.Range, b.Range, range))
        {
            return new(range, range.Width);
        }

        // A rough argument passes on its share of the change that it causes.
        double Change(Interval x, Interval y) => operation.Bounds(x, y).Width;
        static Interval Only(double value) => new(value, value);
        double size = 0;
        if (a.Size > 0)
        {
            size +=
                a.Size
                / a.Range.Width
                * Math.Max(Change(a.Range, Only(b.Range.Low)), Change(a.Range, Only(b.Range.High)));
        }

        if (b.Size > 0)
        {
            size +=
                b.Size
                / b.Range.Width
                * Math.Max(Change(Only(a.Range.Low), b.Range), Change(Only(a.Range.High), b.Range));
        }

        return new(range, Math.Min(size, range.Width));
    }

    /// <summary>Cuts a grid into blocks of cells over which a formula is smooth, and single cells where it is not.</summary>
    /// <param name="formula">Of the place, and maybe more.</param>
    /// <param name="grid">The cells.</param>
    /// <param name="origin">The grid's lower corner; empty for 0.</param>
    /// <param name="rest">The formula's other inputs.</param>
    /// <param name="negligible">A roughness that counts as none.</param>
    public static IEnumerable<(CellBlock Block, Roughness Roughness)> Blocks(
        Expression formula,
        Grid grid,
        ImmutableArray<double> origin,
        Region rest,
        double negligible
    )
    {
        Stack<CellBlock> open = new([new CellBlock(grid, new int[grid.Dimension], [.. grid.Cells])]);
        while (open.TryPop(out CellBlock? block))
        {
            Roughness found = Of(formula, rest.OfCells(grid, origin, block.From, block.To));
            if (found.Size <= negligible || block.Side == 1)
            {
                yield return (block, found.Size <= negligible ? found with { Size = 0 } : found);
            }
            else
            {
                Array.ForEach(block.Halves(), open.Push);
            }
        }
    }

    private static bool Bends(Operation operation, Interval a, Interval b, Interval range)
    {
        if (operation.Name is "+" or "-" or "*")
        {
            return false;
        }

        // These are straight but for their kinks, which count however near an end they lie.
        double bend = operation.Name is "min" or "max" or "abs" ? 0 : SmoothBend;
        double allowed = (bend * range.Width) + (Rounding * range.Size);
        return Bends(b.Low, b.High) || (a.Width > 0 && b.Width > 0 && Bends(b.High, b.Low));

        bool Bends(double first, double last)
        {
            double At(double share) => operation.At(double.Lerp(a.Low, a.High, share), double.Lerp(first, last, share));
            (double start, double middle, double end) = (At(0), At(0.5), At(1));
            double Miss(double s) =>
                Math.Abs(At(s) - double.Lerp(start, end, s) - (4 * s * (1 - s) * (middle - ((start + end) / 2))));

            // The samples are uneven, so that no period fits them all. Their ends must also span the range, unless it
            // is a parabola's, or they have stepped over a peak.
            double spanned = Math.Max(start, Math.Max(middle, end)) - Math.Min(start, Math.Min(middle, end));
            bool isPeaked = operation.Arity == 1 && spanned < range.Width / 2;
            return isPeaked || !(Miss(0.2113) <= allowed && Miss(0.8284) <= allowed);
        }
    }
}

/// <summary>The cells of a grid from one index up to another, along each axis.</summary>
internal sealed record CellBlock(Grid Grid, int[] From, int[] To)
{
    /// <summary>The cells along its longest axis.</summary>
    public int Side => To.Zip(From, (to, from) => to - from).Max();

    public IEnumerable<int> Cells =>
        Enumerable
            .Range(0, Grid.Dimension)
            .Aggregate<int, IEnumerable<int>>([0], (cells, axis) =>
                cells.SelectMany(cell =>
                    Enumerable.Range((cell * Grid.Cells[axis]) + From[axis], To[axis] - From[axis])
                )
            );

    public CellBlock[] Halves()
    {
        int axis = Enumerable.Range(0, Grid.Dimension).MaxBy(one => To[one] - From[one]);
        (int[] from, int[] to) = ([.. From], [.. To]);
        from[axis] = to[axis] = (From[axis] + To[axis]) / 2;
        return [this with { To = to }, this with { From = from }];
    }
}
