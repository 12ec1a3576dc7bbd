using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Lattices;
using HeleShaw.Fields.Meshes;

namespace HeleShaw.Fields.Workspaces;

/// <summary>Lets the coordinates that are saved beside an array say where its values lie.</summary>
internal sealed class WorkspaceAxes(StoredArray array, Frame? frame, Dialect dialect, FieldInput source)
{
    private readonly double[] values = array.Read(frame);
    private readonly long[] stored = Frame.ShapeOf(frame, array.Shape);

    /// <summary>Its axes that are longer than 1, the fastest first.</summary>
    private long[] Lengths => [.. stored.Where(n => n != 1).Reverse()];

    private string Name => ArrayChoice.Quote(array.Address.Name);

    public Samples Place(IEnumerable<StoredArray> others)
    {
        StoredArray[] coordinates =
        [
            .. others.Where(other =>
                other != array && other.Lengths.Length > 0 && VariableNames.AxisOf(other.Address.Word) >= 0
            ),
        ];
        StoredArray[][] sets = Sets(coordinates);
        Field plain =
            dialect == Dialect.Matlab ? Field.OfFirstFastest([.. stored.Reverse()], values) : Field.Of(stored, values);
        bool optional =
            dialect == Dialect.NumPy
            && source is not { Domain: null, Survey: not null }
            && source.FitsAsStored(plain.Shape);

        // Arrays such as meshgrid's say more than vectors. Either may give the values' places or their cells' edges.
        IEnumerable<Layout?> layouts =
            from lay in new Func<StoredArray[], int, Layout?>[] { OfArrays, OfVectors }
            from extra in Enumerable.Range(0, 2)
            from set in sets
            select lay(set, extra) is { } layout ? layout with { Edges = extra == 1 } : null;
        if (layouts.FirstOrDefault(layout => layout is not null) is { } found && (!optional || IsOnCells(found)))
        {
            string names = string.Join(" and ", found.Set.Select(axis => ArrayChoice.Quote(axis.Address.Name)));
            source.Note($"took {names} as the coordinates.");
            if (found.IsGuess)
            {
                WarnOfOrder($"{names} are equally long");
            }

            return found.Place();
        }

        if (NamedOrder() is { } order)
        {
            NoteNames();
            return new PlainSamples((plain with { Shape = Field.Squeeze(plain.Shape) }).Turned(order));
        }

        if (Lengths.Length > 1 && Lengths.Length == source.Axes.Length && source.Request.Axes is null)
        {
            if (coordinates.Length > 0 && (!optional || Lengths.SequenceEqual(Lengths.Reverse())))
            {
                WarnOfOrder(
                    optional
                        ? "its coordinates are not the centres of the cells"
                        : "its coordinates do not fit the array"
                );
            }
            else if (
                array.Dimensions?.Value is { } names
                && names.Any(name => name != "")
                && source.Fits([.. plain.Shape.Reverse()])
            )
            {
                WarnOfOrder($"the names of its dimensions, {ArrayChoice.List(names)}, do not say which is x");
            }
            else if (dialect == Dialect.Julia)
            {
                WarnOfOrder($"nothing says which axis of {Name} is which");
            }
            else if (dialect == Dialect.Matlab)
            {
                source.Note($"there are no coordinates X and Y, so the first index of {Name} is x.");
            }
        }

        return new PlainSamples(source.XFirst(plain));
    }

    private void WarnOfOrder(string why)
    {
        string where = dialect == Dialect.NumPy ? ", at the centres of the cells" : " too";
        string taken =
            dialect == Dialect.Julia
                ? "the index that is last in Julia was taken as x, since HDF5 has it first. If Julia's first is x, "
                    + "save it through permutedims"
                : $"the first index of {Name} was taken as x. To settle that, save the arrays X and Y of meshgrid or "
                    + $"ndgrid{where}";
        source.Warn($"{why}, so {taken}{source.OrGiveAxes()}.");
    }

    /// <summary>For each axis of the domain, the index that is named after it; null unless the names tell.</summary>
    private int[]? NamedOrder()
    {
        int[] named = [.. Enumerable.Range(0, stored.Length).Where(axis => stored[axis] > 1).Select(array.AxisAlong)];

        // One index without a telling name runs along the axis that is left.
        int[] left = [.. source.Axes.Except(named)];
        int[] order =
        [
            .. source.Axes.Select(axis => Array.IndexOf(named, left is [var only] && axis == only ? -1 : axis)),
        ];
        return named.Length > 1 && named.Length == order.Length && !order.Contains(-1) ? order : null;
    }

    private void NoteNames() =>
        source.Note($"took the axes from the names of the dimensions, {ArrayChoice.List(array.Dimensions!.Value)}.");

    /// <summary>
    /// Coordinates with one for each axis that are named alike, such as xc and yc; the nearest first.
    /// </summary>
    private StoredArray[][] Sets(StoredArray[] coordinates) =>
        [
            .. from coordinate in coordinates
            let word = coordinate.Address.Word
            let letter = VariableNames.LetterOf(word)!
            let family = word.Replace(letter, char.IsUpper(letter[0]) ? "*" : "+", StringComparison.Ordinal)
            group (Axis: VariableNames.AxisOf(word), Array: coordinate) by (
                Scope: coordinate.Address.Parent!.Name,
                family
            ) into alike
            let set = source.Axes.SelectMany(axis => alike.Where(member => member.Axis == axis).Take(1)).ToArray()
            where set.Length == source.Axes.Length && set.Length > 0
            orderby alike.Key.Scope != array.Address.Parent!.Name, alike.Key.family.Length
            select Array.ConvertAll(set, member => member.Array),
        ];

    private Layout? OfArrays(StoredArray[] set, int extra)
    {
        if (!set.All(axis => axis.Lengths.SequenceEqual(Lengths.Select(n => n + extra))))
        {
            return null;
        }

        if (Lengths.Length == set.Length)
        {
            return new Layout(set, () => Lattice(set, extra, (point, _, _) => point));
        }

        return Lengths.Length == 1 && extra == 0 ? new Layout(set, () => Scattered(set)) : null;
    }

    private Layout? OfVectors(StoredArray[] set, int extra)
    {
        // Each order gives the stored axis of x, y and z. The first has the array's first index as x.
        int[][] orders =
            set.Length == 2
                ?
                [
                    [0, 1],
                    [1, 0],
                ]
                :
                [
                    [0, 1, 2],
                    [1, 0, 2],
                    [2, 1, 0],
                    [0, 2, 1],
                    [1, 2, 0],
                    [2, 0, 1],
                ];
        int[][] fitting =
        [
            .. from order in orders
            where order.Length == set.Length && Lengths.Length == set.Length
            let axes = dialect == Dialect.Matlab ? order : [.. order.Select(index => set.Length - 1 - index)]
            where set.Zip(axes).All(pair => pair.First.Lengths.SequenceEqual([Lengths[pair.Second] + extra]))
            select axes,
        ];

        // Lengths that fit in one way only say which axis is which.
        if (fitting.Length > 1 && (NamedOrder() ?? source.GivenOrder(set.Length)) is { } given)
        {
            int[] axes = dialect == Dialect.Matlab ? given : [.. given.Select(index => set.Length - 1 - index)];
            fitting = Array.Exists(fitting, other => other.SequenceEqual(axes)) ? [axes] : [];
        }

        return fitting is [var first, ..]
            ? new Layout(
                set,
                () => Lattice(set, extra, (point, shape, i) => LatticeSamples.Index(point, shape, first[i])),
                IsGuess: fitting.Length > 1
            )
            : null;
    }

    /// <param name="set">The coordinates.</param>
    /// <param name="extra">1 if they are the edges of the cells that have the values, and 0 if the values' own.</param>
    /// <param name="position">
    /// Where a point of a lattice of this shape has its coordinate in the i-th of the set.
    /// </param>
    private PlacedSamples Lattice(StoredArray[] set, int extra, Func<int, int[], int, int> position)
    {
        double[][] coordinates = [.. set.Select(axis => axis.Read(null))];
        int[] shape = [.. Lengths.Select(n => (int)n + extra).Concat([1, 1]).Take(3)];
        var lattice = new LatticeSamples(LatticeSamples.Counting(shape), why =>
            source.Error($"{why}. Give the values at the centres or the corners of the domain's cells.")
        )
        {
            Values = values,
            OnPoints = extra == 0,
        };
        return lattice.At(
            (point, axis) => source.Axes.IndexOf(axis) is >= 0 and int i ? coordinates[i][position(point, shape, i)] : 0
        );
    }

    /// <summary>A list of values beside lists of their coordinates, as X(:), Y(:) and rho(:).</summary>
    private PlainSamples Scattered(StoredArray[] set)
    {
        Placement Along(double[] at, int i) =>
            new Coordinates(at.Length, value => at[value]).InTable(source, source.Axes[i]);
        Placement[] placements = [.. set.Select(axis => axis.Read(null)).Select(Along)];
        return new PlainSamples(Placement.Gather(placements, values.Length, value => values[value], source));
    }

    private bool IsOnCells(Layout layout) =>
        layout
            .Set.Select(axis => axis.Read(null))
            .Index()
            .All(at =>
                new Coordinates(at.Item.Length, i => at.Item[i])
                    .On(source, source.Axes[at.Index], FittedMesh.Tolerance)
                    ?.AtCorners == layout.Edges
            );

    /// <summary>A way in which coordinates fit the array. It is a guess if they would fit its transpose too.</summary>
    private sealed record Layout(StoredArray[] Set, Func<Samples> Place, bool IsGuess = false, bool Edges = false);
}
