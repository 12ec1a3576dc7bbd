using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios.Flows;

/// <summary>
/// A law of the place that jumps, bends or peaks inside some cells. The reference takes it at their centres, so two
/// grids may step over the same feature and agree. The flows with the law at its largest and at its smallest in those
/// cells cannot.
/// </summary>
/// <param name="Name">What messages call the law.</param>
/// <param name="Place">The centre of the cell where it is roughest, in words.</param>
/// <param name="Upper">The equations with the law at its largest.</param>
/// <param name="Lower">And at its smallest.</param>
internal sealed record Unresolved(string Name, string Place, Equations Upper, Equations Lower)
{
    // A feature that moves is looked for over each of so many parts of the time, so that a smooth one stays smooth.
    private const int Periods = 64;

    // A share of the law's size, such as that of a Gaussian's far tail.
    private const double Negligible = 1e-9;

    // Shares of the typical pressure, density and nutrient. A factor such as 1 − ρ hides a feature in one state only.
    private static readonly (double P, double Rho, double C)[] States = [(0, 1, 1), (0.37, 0.43, 0.59)];

    /// <summary>
    /// For a potential, the equations with it averaged over a few cells. A step of the potential from one cell to the
    /// next holds back too little tissue on any grid, and one that is spread shows by how much.
    /// </summary>
    public Equations? Spread { get; private init; }

    public static bool UsesPlace(Equations equations) => equations.Laws.Any(law => law.UsesAny(Inputs.Place));

    /// <summary>Those of a flow's laws that its cells do not resolve.</summary>
    public static IEnumerable<Unresolved> In(Reference flow)
    {
        Equations equations = flow.Model.Equations;
        foreach ((string name, Law law, Func<Law, Equations> with, int? side) in Laws(equations))
        {
            if (
                law is { Formula: { } formula }
                && law.UsesAny(Inputs.Place)
                && Find(law, side, flow) is { Count: > 0 } rough
            )
            {
                Grid grid = flow.Domain.Grid;
                Local centre = Centre(flow, rough.MaxBy(cell => cell.Value).Key, default);
                IEnumerable<string> place = Enumerable
                    .Range(0, grid.Dimension)
                    .Select(axis => Invariant($"{"xyz"[axis]} = {Region.Along(centre, axis):G4}"));
                var isRough = new bool[grid.CellCount];
                rough.Keys.ToList().ForEach(cell => isRough[cell] = true);
                Equations Bounded(Func<Interval, double> end) =>
                    with(
                        law with
                        {
                            Formula = null,
                            At = (in at) =>
                                Around(flow, isRough, at) is { } cell
                                    ? end(formula.Over(cell.Low, cell.High))
                                    : law.At(at),
                        }
                    );
                yield return new(
                    name,
                    string.Join(", ", place),
                    Bounded(range => range.High),
                    Bounded(range => range.Low)
                )
                {
                    Spread = law == (equations.Drift as DriftLaw.Potential)?.Height ? with(Spreading(law, flow)) : null,
                };
            }
        }
    }

    /// <summary>Each law that the reference takes at points.</summary>
    private static List<Slot> Laws(Equations all)
    {
        static IEnumerable<Slot> OnWalls(Boundary walls, Func<Boundary, Equations> with) =>
            from side in walls.Sides.Index()
            where side.Item is not null
            select new Slot(
                side.Item!.Name,
                side.Item,
                law => with(walls.With(Boundary.Names[side.Index], law)),
                side.Index
            );

        List<Slot> slots =
        [
            new("growth", all.Growth, law => all with { Growth = law }),
            .. OnWalls(all.Boundary, walls => all with { Boundary = walls }),
        ];
        if (all.Drift is { } drift)
        {
            DriftLaw Moved(int axis, Law law) =>
                drift is DriftLaw.Potential
                    ? new DriftLaw.Potential(law)
                    : new DriftLaw.Velocity(drift.Laws.SetItem(axis, law));
            slots.AddRange(
                drift.Laws.Select((part, i) => new Slot(part.Name, part, law => all with { Drift = Moved(i, law) }))
            );
        }

        if (all.Nutrient is { } nutrient)
        {
            slots.Add(
                new("reaction", nutrient.Reaction, law => all with { Nutrient = nutrient with { Reaction = law } })
            );
            slots.AddRange(
                OnWalls(nutrient.Boundary, walls => all with { Nutrient = nutrient with { Boundary = walls } })
            );
        }

        return slots;
    }

    /// <summary>The open cells in which a law is rough at some time, and by how much.</summary>
    private static Dictionary<int, double> Find(Law law, int? side, Reference flow)
    {
        Grid grid = flow.Domain.Grid;
        double density = flow.Model.IsHard ? 1 : Math.Max(flow.Density.Max(), flow.Model.Scales.Density);
        double nutrient = flow.Model.Equations.Nutrient?.FirstValue is > 0 and double first ? first : 1;
        int periods = law.UsesAny(Inputs.Time) ? Periods : 1;
        bool Counts(int cell) =>
            !flow.Domain.Obstacles[cell]
            && (side is not int wall || grid.IndexAlong(cell, wall / 2) == wall % 2 * (grid.Cells[wall / 2] - 1));
        Dictionary<int, double> rough = [];
        foreach ((double p, double rho, double c) in States)
        {
            var state = new Local(p * flow.Model.Scales.Pressure, rho * density, c * nutrient, 0, 0, 0, 0);
            double size = Enumerable
                .Range(0, grid.CellCount)
                .Select(cell => Math.Abs(law.At(Centre(flow, cell, state))))
                .Average(value => double.IsFinite(value) ? value : 0);
            for (int period = 0; period < periods; period++)
            {
                var rest = new Region(
                    state with
                    {
                        T = flow.Duration * period / periods,
                    },
                    state with
                    {
                        T = flow.Duration * (period + 1) / periods,
                    }
                );
                var blocks = Roughness.Blocks(law.Formula!, grid, flow.Origin, rest, Negligible * size);
                foreach ((CellBlock block, Roughness found) in blocks.Where(one => one.Roughness.Size > 0))
                {
                    foreach (int cell in block.Cells.Where(Counts))
                    {
                        rough[cell] = Math.Max(rough.GetValueOrDefault(cell), found.Size);
                    }
                }
            }
        }

        return rough;
    }

    private static Law Spreading(Law law, Reference flow)
    {
        Grid grid = flow.Domain.Grid;
        double Mean(in Local at, int axis)
        {
            if (axis == grid.Dimension)
            {
                return law.At(at);
            }

            // Four points a cell apart, or closer beside a wall.
            double offset = Region.Along(at, axis) - flow.Origin.ElementAtOrDefault(axis);
            double gap = Math.Min(grid.Spacing, Math.Min(offset, grid.Size[axis] - offset) / 1.5);
            double sum = 0;
            for (double place = -1.5; place < 2; place++)
            {
                sum += Mean(at.Moved(axis, place * gap), axis + 1);
            }

            return sum / 4;
        }

        return law with
        {
            Formula = null,
            At = (in at) => Mean(at, 0),
        };
    }

    /// <summary>A state at the centre of a cell.</summary>
    public static Local Centre(Reference flow, int cell, Local state)
    {
        Grid grid = flow.Domain.Grid;
        double Along(int axis) =>
            axis < grid.Dimension
                ? flow.Origin.ElementAtOrDefault(axis) + ((grid.IndexAlong(cell, axis) + 0.5) * grid.Spacing)
                : 0;
        return state with { X = Along(0), Y = Along(1), Z = Along(2) };
    }

    /// <summary>The cell that holds a point, or has it on its lower face, in the point's state; null unless it is rough.</summary>
    private static Region? Around(Reference flow, bool[] isRough, in Local at)
    {
        Grid grid = flow.Domain.Grid;
        Span<int> from = stackalloc int[3];
        Span<int> to = stackalloc int[3];
        int cell = 0;
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            double offset = Region.Along(at, axis) - (flow.Origin.IsEmpty ? 0 : flow.Origin[axis]);
            from[axis] = Math.Clamp((int)((offset / grid.Spacing) + 0.01), 0, grid.Cells[axis] - 1);
            to[axis] = from[axis] + 1;
            cell = (cell * grid.Cells[axis]) + from[axis];
        }

        return isRough[cell] ? new Region(at, at).OfCells(grid, flow.Origin, from, to) : null;
    }

    /// <summary>A law, with the equations in which another stands for it, and its <see cref="Boundary"/> side if any.</summary>
    private sealed record Slot(string Name, Law Law, Func<Law, Equations> With, int? Side = null);
}
