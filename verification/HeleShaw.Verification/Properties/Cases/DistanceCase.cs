using System.Text.Json;
using System.Text.Json.Nodes;
using FsCheck;
using FsCheck.Fluent;

namespace HeleShaw.Verification.Properties.Cases;

/// <summary>
/// Three densities on one grid, and two factors to scale them by. A property uses those that it needs.
/// </summary>
internal sealed record DistanceCase(
    Grid Grid,
    ImmutableArray<ImmutableArray<double>> Densities,
    double Factor,
    double OtherFactor
)
{
    public ImmutableArray<double> First => Densities[0];

    public ImmutableArray<double> Second => Densities[1];

    public ImmutableArray<double> Third => Densities[2];

    public double MassOf(ImmutableArray<double> density) => Grid.Mass(density.AsSpan());

    /// <summary>The distance between two cells' centres.</summary>
    public double Separation(int cell, int other) =>
        Math.Sqrt(
            Enumerable
                .Range(0, Grid.Dimension)
                .Sum(axis => Math.Pow(Grid.IndexAlong(cell, axis) - Grid.IndexAlong(other, axis), 2))
        ) * Grid.Spacing;
}

/// <summary>
/// Random densities of every kind, or single atoms, on grids of at most about <paramref name="MostCells"/> cells.
/// </summary>
internal sealed record DistanceCases(int MostCells, bool Atoms = false) : ICases<DistanceCase>
{
    public Gen<DistanceCase> Generate(int index, SolverInfo solver) =>
        from grid in Grids(1 + (index % 3))
        from first in Atoms ? Atom(grid) : Density(grid, index)
        from second in Atoms
            ? Atom(grid)
            : Gen.Choose(0, 8).SelectMany(kind => kind < 7 ? Density(grid, kind) : Relative(first, kind))
        from third in Gen.Choose(0, 6).SelectMany(kind => Density(grid, kind))
        from factors in Draw.LogUniform(1e-3, 1e3).ArrayOf(2)
        select new DistanceCase(
            grid,
            [
                [.. first],
                [.. second],
                [.. third],
            ],
            factors[0],
            factors[1]
        );

    public IEnumerable<(string Aspect, string Kind)> Classify(DistanceCase item)
    {
        double[] masses = [item.MassOf(item.First), item.MassOf(item.Second)];
        var shared = item.First.Zip(item.Second, (a, b) => a > 0 && b > 0).ToArray();
        yield return ("Dimension", $"{item.Grid.Dimension}-D");
        yield return (
            "Domain",
            item.Separation(0, item.Grid.CellCount - 1) >= Math.PI / 2 ? "wider than π/2" : "narrower than π/2"
        );
        yield return (
            "Supports",
            masses.Min() == 0 ? "one empty"
            : !shared.Contains(true) ? "disjoint"
            : shared.Contains(false) ? "with zeros"
            : "full"
        );
        yield return ("Masses", masses.Min() < 1e-6 * masses.Max() ? "over 1e6 apart" : "comparable");
    }

    public IEnumerable<DistanceCase> Shrink(DistanceCase item)
    {
        if (item is not { Factor: 1, OtherFactor: 4 })
        {
            yield return item with
            {
                Factor = 1,
                OtherFactor = 4,
            };
        }

        foreach (var (which, density) in item.Densities.Index())
        {
            int[] occupied = [.. Enumerable.Range(0, density.Length).Where(cell => density[cell] > 0)];
            var simpler = occupied
                .Chunk(1 + (occupied.Length / 2))
                .Concat(occupied.Chunk(1))
                .Select(emptied => density.Select((value, cell) => emptied.Contains(cell) ? 0 : value))
                .Append(density.Select(value => value > 0 ? 1.0 : 0));
            foreach (var values in simpler.Where(values => !values.SequenceEqual(density)))
            {
                yield return item with
                {
                    Densities = item.Densities.SetItem(which, [.. values]),
                };
            }
        }
    }

    public JsonObject Save(DistanceCase item) =>
        JsonSerializer
            .SerializeToNode(
                new
                {
                    cells = item.Grid.Cells,
                    size = item.Grid.Size,
                    densities = item.Densities,
                    factor = item.Factor,
                    otherFactor = item.OtherFactor,
                }
            )!
            .AsObject();

    public DistanceCase Load(JsonInput json)
    {
        json.Keys("cells", "size", "densities", "factor", "otherFactor");
        var grid = json.Guarded(() =>
            new Grid(
                [.. json.Required("cells").Items().Select(n => n.Integer(1))],
                [.. json.Required("size").Items().Select(x => x.Positive())]
            )
        );
        ImmutableArray<ImmutableArray<double>> densities =
        [
            .. json.Required("densities")
                .Items()
                .Select(list => list.Items().Select(x => x.Number(0, double.MaxValue)).ToImmutableArray()),
        ];
        return densities.Length == 3 && densities.All(density => density.Length == grid.CellCount)
            ? new DistanceCase(
                grid,
                densities,
                json.Required("factor").Positive(),
                json.Required("otherFactor").Positive()
            )
            : throw json.Required("densities").Error($"give three lists of {grid.CellCount} values.");
    }

    private Gen<Grid> Grids(int dimension) =>
        from cells in Gen.Choose(2, (int)Math.Ceiling(Math.Pow(MostCells, 1.0 / dimension))).ArrayOf(dimension)
        from length in Gen.OneOf(Draw.LogUniform(0.05, 1.5), Draw.Uniform(1.5, 5))
        select new Grid(cells, [.. cells.Select(n => length * n / cells.Max())]);

    private static Gen<double[]> Atom(Grid grid) =>
        from at in Gen.Choose(0, grid.CellCount - 1)
        from height in Draw.LogUniform(0.01, 100)
        select Enumerable.Range(0, grid.CellCount).Select(cell => cell == at ? height : 0).ToArray();

    private static Gen<double[]> Density(Grid grid, int kind) =>
        (kind % 7) switch
        {
            0 => Draw.Uniform(0, 1).ArrayOf(grid.CellCount),
            1 => Draw.Uniform(-2, 2).Select(value => Math.Max(0, value)).ArrayOf(grid.CellCount),
            2 => Draw.Ball(grid, 0.1, 0.4),
            3 => Gaussian(grid),
            4 => Atom(grid),
            5 => Gen.Elements(0.0, 1).ArrayOf(grid.CellCount),
            _ => Gen.Frequency((1, Gen.Constant(0.0)), (3, Draw.LogUniform(1e-30, 1e3)))
                .SelectMany(scale => Draw.Uniform(0, scale).ArrayOf(grid.CellCount)),
        };

    private static Gen<double[]> Gaussian(Grid grid) =>
        from peak in Gen.Choose(0, grid.CellCount - 1)
        from depth in Draw.LogUniform(1, 700)
        select Enumerable
            .Range(0, grid.CellCount)
            .Select(cell =>
                Math.Exp(
                    -depth
                        * Enumerable
                            .Range(0, grid.Dimension)
                            .Average(axis =>
                                Math.Pow((grid.Center(cell, axis) - grid.Center(peak, axis)) / grid.Size[axis], 2)
                            )
                )
            )
            .ToArray();

    /// <summary>A density that is nearly the given one, or that fills only the cells that it leaves empty.</summary>
    private static Gen<double[]> Relative(double[] density, int kind) =>
        from noise in Draw.Uniform(0, 1).ArrayOf(density.Length)
        from level in Draw.LogUniform(1e-12, 0.1)
        select density
            .Select(
                (value, cell) =>
                    kind == 7 ? value * (1 + (level * noise[cell]))
                    : value > 0 ? 0
                    : noise[cell]
            )
            .ToArray();
}
