using System.Collections;
using System.Runtime.InteropServices;

namespace HeleShaw.Fields.Lattices;

/// <summary>Where a file's values lie along one axis: at the centres of the cells, or at their corners.</summary>
/// <param name="Coordinate">That of each value.</param>
/// <param name="Origin">The first of the points.</param>
/// <param name="Step">The distance between points.</param>
/// <param name="Points">How many there are.</param>
/// <param name="AtCorners">Whether there is one more than cells.</param>
internal sealed record Placement(Func<int, double> Coordinate, double Origin, double Step, int Points, bool AtCorners)
{
    /// <summary>Puts values in their cells. Each needs one, unless it is blocked, and none may get two.</summary>
    public static Field Gather(Placement[] axes, int count, Func<int, double> value, FieldInput source)
    {
        int[] shape = [.. axes.Select(axis => axis.Points)];
        var values = new double[Field.Count([.. shape.Select(n => (long)n)], source.Path)];
        var given = new BitArray(values.Length);
        int ghosts = 0;
        for (int i = 0; i < count; i++)
        {
            int position = PositionOf(axes, i);
            if (position < 0)
            {
                ghosts++;
                continue;
            }

            if (given[position])
            {
                throw AtPoint(
                    axes,
                    position,
                    "has two values. Give one field at one time, with a coordinate for each axis of the domain.",
                    source
                );
            }

            given[position] = true;
            values[position] = value(i);
        }

        if (ghosts > 0)
        {
            source.Note($"left out {ghosts} values that lie around the domain, as those of ghost cells.");
        }

        bool corners = axes.Any(axis => axis.AtCorners);
        source.Survey?.AtCorners = corners;
        for (int position = 0; source.Survey is null && position < values.Length; position++)
        {
            if (!given[position] && (corners || source.Domain?.Obstacles[position] != true))
            {
                throw AtPoint(
                    axes,
                    position,
                    "has no value. The file is cut short, or hides or leaves out part of the domain. Give every cell, "
                        + "also the empty ones.",
                    source
                );
            }
        }

        values = corners ? FromCorners(values, shape, axis => axes[axis].AtCorners, source) : values;
        return source.Survey is not null || source.Fits([.. shape])
            ? new Field([.. shape], ImmutableCollectionsMarshal.AsImmutableArray(values))
            : throw source.Error(
                $"its coordinates make {Field.Show(shape)} cells, which are not cubes in a box of this --size."
            );
    }

    /// <summary>
    /// Gives each cell the mean of its corners along some axes, and shortens <paramref name="shape"/> to fit.
    /// </summary>
    public static double[] FromCorners(double[] values, int[] shape, Func<int, bool> atCorners, FieldInput source)
    {
        source.Note("the values lie at the corners of the cells, so each cell has the mean of its corners.");
        return Enumerable
            .Range(0, shape.Length)
            .Where(atCorners)
            .Aggregate(values, (means, axis) => BetweenCorners(means, shape, axis));
    }

    /// <summary>Averages neighbours along an axis, and takes one off its length in <paramref name="shape"/>.</summary>
    private static double[] BetweenCorners(double[] values, int[] shape, int axis)
    {
        int stride = shape.Skip(axis + 1).Aggregate(1, (product, n) => product * n);
        int cells = --shape[axis];
        var means = new double[values.Length / (cells + 1) * cells];
        for (int i = 0; i < means.Length; i++)
        {
            int lower = i + (i / (cells * stride) * stride);
            means[i] = (values[lower] + values[lower + stride]) / 2;
        }

        return means;
    }

    private static InputException AtPoint(Placement[] axes, int position, string problem, FieldInput source)
    {
        var parts = new string[axes.Length];
        for (int axis = axes.Length - 1; axis >= 0; axis--)
        {
            (position, int index) = Math.DivRem(position, axes[axis].Points);
            parts[axis] = Invariant($"{"xyz"[source.Axes[axis]]} = {axes[axis].Origin + (index * axes[axis].Step):G6}");
        }

        return source.Error($"the point {string.Join(", ", parts)} {problem}");
    }

    /// <summary>The place of a value in C order; −1 if it lies outside the box.</summary>
    private static int PositionOf(Placement[] axes, int value)
    {
        int position = 0;
        foreach (Placement axis in axes)
        {
            int index = (int)Math.Round((axis.Coordinate(value) - axis.Origin) / axis.Step);
            if (index < 0 || index >= axis.Points)
            {
                return -1;
            }

            position = (position * axis.Points) + index;
        }

        return position;
    }
}
