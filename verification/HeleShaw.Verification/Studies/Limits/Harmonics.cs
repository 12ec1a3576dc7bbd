using System.Numerics;
using System.Runtime.CompilerServices;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// Gauges of a density's shape: its centre, and its harmonics cos kθ and sin kθ about the true centre, in the plane of
/// the first and the last axis. They are signed, so they extrapolate, and show smaller faults than a norm can.
/// </summary>
internal sealed class Harmonics
{
    // Square grids leave 4 and 8 lobes, and triangular ones 3 and 6.
    private const int MostLobes = 8;

    private readonly ConditionalWeakTable<EndState, double[]> measured = [];
    private readonly EndState truth;
    private readonly double[] center;

    public Harmonics(EndState truth)
    {
        this.truth = truth;
        Grid grid = truth.Grid;
        double[][] profiles =
        [
            .. Enumerable.Range(0, grid.Dimension).Select(axis => Slab.Means(grid, truth.Density, axis)),
        ];
        double Mean(int axis, Func<double, double> of) =>
            profiles[axis].Select((density, i) => density * of((i + 0.5) * grid.Spacing)).Sum() / profiles[axis].Sum();
        center = [.. profiles.Select((_, axis) => Mean(axis, x => x))];
        double variance = center.Select((middle, axis) => Mean(axis, x => (x - middle) * (x - middle))).Sum();
        Radius = Math.Sqrt(variance * (grid.Dimension + 2) / grid.Dimension);
    }

    /// <summary>That of a ball with the true density's variance. The centre's offset is measured in it.</summary>
    public double Radius { get; }

    /// <param name="scale">That of the mass, so that moving tissue counts as much as adding it.</param>
    /// <param name="slab">Tells the axis that a line stands for.</param>
    public IEnumerable<Gauge> Gauges(double scale, Slab? slab)
    {
        IEnumerable<(string Name, int Lobes)> names =
        [
            .. center.Select((_, axis) => ($"centre along {"xyz"[slab?.Axis ?? axis]}", 1)),
            .. from lobes in Enumerable.Range(2, center.Length == 1 ? 0 : MostLobes - 1)
            from wave in (string[])["cos", "sin"]
            select ($"harmonic {wave} {lobes}θ", lobes),
        ];
        return names.Select(
            (one, i) =>
                new Gauge(one.Name, state => Math.Exp(Of(state)[i]), Math.Exp(Of(truth)[i]), scale)
                {
                    Lobes = one.Lobes,
                }
        );
    }

    private double[] Of(EndState state) => measured.GetValue(state, Means);

    /// <summary>The means, over the mass, of the offset from the centre in radii and of each harmonic.</summary>
    private double[] Means(EndState state)
    {
        Grid grid = state.Grid;
        int dimension = grid.Dimension;
        var sums = new double[dimension + (2 * (MostLobes - 1))];
        var offset = new double[dimension];
        double mass = double.Epsilon;
        for (int cell = 0; cell < grid.CellCount; cell++)
        {
            double density = state.Density[cell];
            if (density == 0)
            {
                continue;
            }

            mass += Math.Abs(density);
            for (int axis = 0; axis < dimension; axis++)
            {
                offset[axis] = (grid.Center(cell, axis) - center[axis]) / Radius;
                sums[axis] += density * offset[axis];
            }

            // The weight vanishes at the centre, where θ has no meaning, and is level at the front and beyond.
            double square = (offset[0] * offset[0]) + (offset[^1] * offset[^1]);
            if (dimension > 1 && square > 0)
            {
                Complex turn = new Complex(offset[0], offset[^1]) / Math.Sqrt(square);
                Complex wave = density * square * square / ((square * square) + (1.0 / 16)) * turn;
                for (int i = dimension; i < sums.Length; i += 2)
                {
                    wave *= turn;
                    sums[i] += wave.Real;
                    sums[i + 1] += wave.Imaginary;
                }
            }
        }

        return Array.ConvertAll(sums, sum => sum / mass);
    }
}
