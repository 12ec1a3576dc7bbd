using System.Runtime.InteropServices;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios.Flows;

/// <summary>The fields at the end of a flow. The pressure is empty if a solver gave none.</summary>
internal sealed record EndState(Grid Grid, ImmutableArray<double> Density, ImmutableArray<double> Pressure)
{
    /// <summary>Empty if there is none.</summary>
    public ImmutableArray<double> Nutrient { get; init; } = [];

    /// <summary>True on blocked cells; empty if they are not known, or there are none.</summary>
    public ImmutableArray<bool> Obstacles { get; init; } = [];

    public double Mass => Grid.Mass(Density.AsSpan());

    public static EndState Of(Domain domain, StepAnswer answer) =>
        new(domain.Grid, answer.Density, answer.Pressure)
        {
            Nutrient = answer.Nutrient,
            Obstacles = domain.HasObstacles ? domain.Obstacles : [],
        };

    /// <summary>Every field multiplied by a factor.</summary>
    public EndState Times(double factor) =>
        this with
        {
            Density = Units.Scaled(Density, factor),
            Pressure = Units.Scaled(Pressure, factor),
            Nutrient = Units.Scaled(Nutrient, factor),
        };

    /// <summary>The averages of all fields over the cells of another grid, at any ratio.</summary>
    public EndState On(Grid grid) =>
        new(grid, Averages(Density, grid), Averages(Pressure, grid)) { Nutrient = Averages(Nutrient, grid) };

    /// <summary>Likewise, but with the pressure and the nutrient at the centres of the cells.</summary>
    public EndState AtCentres(Grid grid) =>
        new(grid, Averages(Density, grid), Centres(Pressure, grid)) { Nutrient = Centres(Nutrient, grid) };

    /// <summary>h/R, where R is the side of a cube in a corner that has as much front for its mass as this density.</summary>
    public double CellOverRadius()
    {
        double jumps = 0;
        for (int axis = 0, stride = Density.Length; axis < Grid.Dimension; axis++)
        {
            int line = stride;
            stride /= Grid.Cells[axis];
            for (int first = 0; first < Density.Length; first += line)
            {
                for (int cell = first + stride; cell < first + line; cell++)
                {
                    jumps +=
                        IsOpen(cell) && IsOpen(cell - stride) ? Math.Abs(Density[cell] - Density[cell - stride]) : 0;
                }
            }
        }

        return jumps * Grid.CellVolume / (Grid.Dimension * Mass);
    }

    /// <summary>The largest second difference of the pressure along an axis, around any of a grid's centres.</summary>
    public double PressureBend(Grid grid)
    {
        var bends = new double[Pressure.Length];
        for (int axis = 0, stride = bends.Length; axis < Grid.Dimension; axis++)
        {
            int line = stride;
            stride /= Grid.Cells[axis];
            for (int first = 0; first < bends.Length; first += line)
            {
                for (int cell = first + stride; cell < first + line - stride; cell++)
                {
                    double bend = Pressure[cell - stride] - (2 * Pressure[cell]) + Pressure[cell + stride];
                    if (Math.Abs(bend) > bends[cell] && IsOpen(cell - stride) && IsOpen(cell) && IsOpen(cell + stride))
                    {
                        bends[cell] = Math.Abs(bend);
                    }
                }
            }
        }

        return Centres(ImmutableCollectionsMarshal.AsImmutableArray(bends), grid).Max();
    }

    private bool IsOpen(int cell) => Obstacles.IsEmpty || !Obstacles[cell];

    private ImmutableArray<double> Averages(ImmutableArray<double> field, Grid grid) =>
        field.IsEmpty ? [] : new ValuesShape(Grid.Cells, field).On(grid);

    /// <summary>Interpolates linearly along each axis, between the cells that are not blocked.</summary>
    private ImmutableArray<double> Centres(ImmutableArray<double> field, Grid grid)
    {
        if (field.IsEmpty || grid.Cells.SequenceEqual(Grid.Cells))
        {
            return field;
        }

        var values = new double[grid.CellCount];
        for (int cell = 0; cell < values.Length; cell++)
        {
            (double sum, double weight) = Along(cell, 0, 0);
            values[cell] = weight > 0 ? sum / weight : 0;
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(values);

        (double Sum, double Weight) Along(int cell, int axis, int own)
        {
            if (axis == grid.Dimension)
            {
                return IsOpen(own) ? (field[own], 1) : (0, 0);
            }

            int count = Grid.Cells[axis];
            double place = Math.Clamp(
                ((grid.IndexAlong(cell, axis) + 0.5) * count / grid.Cells[axis]) - 0.5,
                0,
                count - 1
            );
            double share = place - (int)place;
            var low = Along(cell, axis + 1, (own * count) + (int)place);
            var high = share > 0 ? Along(cell, axis + 1, (own * count) + (int)place + 1) : low;
            return (double.Lerp(low.Sum, high.Sum, share), double.Lerp(low.Weight, high.Weight, share));
        }
    }
}
