using static HeleShaw.Verification.Faults.PlantedFault;

namespace HeleShaw.Verification.Faults;

/// <summary>Mistakes in computing Ŵ.</summary>
internal static class DistanceFaults
{
    public static IReadOnlyList<PlantedFault> All { get; } =
    [
        OnBounds("distance-halved", "The squared distance is halved.", x => x / 2),
        OnBounds("distance-squared-twice", "The squared distance is squared again.", x => x * x),
        OnBounds("distance-biased", "Both bounds are 1e-5 too large, as a leftover ε would make them.", x =>
            x * (1 + 1e-5)
        ),
        OnDistance("distance-loose", "The bounds stop a thousandth apart, whatever gap was asked for.", measure =>
            (grid, first, second) =>
            {
                var (lower, upper) = measure(grid, first, second);
                return (0.999 * lower, upper);
            }
        ),
        OnDistance("distance-in-place", "No mass is moved, which gives the Hellinger distance.", _ =>
            (grid, first, second) =>
            {
                double value =
                    grid.CellVolume * first.Zip(second, (a, b) => Math.Pow(Math.Sqrt(a) - Math.Sqrt(b), 2)).Sum();
                return (value, value);
            }
        ),
        OnDistance("distance-first-clamped", "The first density is cut off at 1.", measure =>
            (grid, first, second) => measure(grid, [.. first.Select(value => Math.Min(1, value))], second)
        ),
        OnDistance("distance-unit-domain", "The domain's length along x is taken to be 1.", measure =>
            (grid, first, second) =>
            {
                var unit = new Grid(grid.Cells, [.. grid.Size.Select(length => length / grid.Size[0])]);
                var (lower, upper) = measure(unit, first, second);
                return (lower * grid.CellVolume / unit.CellVolume, upper * grid.CellVolume / unit.CellVolume);
            }
        ),
    ];

    private static PlantedFault OnBounds(string name, string description, Func<double, double> change) =>
        OnDistance(name, description, measure => (grid, first, second) =>
            {
                var (lower, upper) = measure(grid, first, second);
                return (change(lower), change(upper));
            });
}
