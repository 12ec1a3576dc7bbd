namespace HeleShaw.Fields.Reading;

/// <summary>Two density files on one grid, whose cells come from the files unless they are given.</summary>
internal sealed record DensityFiles(Grid Grid, ImmutableArray<double> First, ImmutableArray<double> Second)
{
    /// <param name="firstPath">A density.</param>
    /// <param name="secondPath">Another.</param>
    /// <param name="size">The length of each axis.</param>
    /// <param name="request">Null for the usual arrays, and no notes.</param>
    /// <param name="cells">The cells along each axis; null to take them from the files.</param>
    /// <param name="ofSecond">What is wanted of the second, if that is not the same.</param>
    public static DensityFiles Read(
        string firstPath,
        string secondPath,
        IReadOnlyList<double> size,
        FieldRequest? request = null,
        IReadOnlyList<int>? cells = null,
        FieldRequest? ofSecond = null
    )
    {
        request ??= new FieldRequest(Quantity.Density, ValueRange.NonNegative);
        ofSecond ??= request;
        if (cells is not null)
        {
            var domain = new Domain(GridOf(cells, size));
            return new DensityFiles(
                domain.Grid,
                CellAverages.Read(firstPath, domain, request),
                CellAverages.Read(secondPath, domain, ofSecond)
            );
        }

        var source = new FieldInput(firstPath, request, size);
        Field first = FieldFile.Read(source);
        Field second = FieldFile.Read(new FieldInput(secondPath, ofSecond, size));
        ImmutableArray<int> shape = Cells(first, firstPath, size.Count);
        if (!shape.SequenceEqual(Cells(second, secondPath, size.Count)))
        {
            string misfit = source.Fits(shape) ? secondPath : firstPath;
            throw new InputException(
                $"{firstPath} has the shape {Field.Show(first.Shape)} and {secondPath} has {Field.Show(second.Shape)}. "
                    + (
                        first.Shape.Reverse().SequenceEqual(second.Shape)
                            ? $"Transpose one of them, {misfit} for this --size: the first index is x."
                            : "Put both densities on the same grid."
                    )
            );
        }

        return source.Fits(shape)
            ? new DensityFiles(GridOf(shape, size), first.Values, second.Values)
            : throw source.Error(
                $"with the shape {Field.Show(shape)} and this --size, the cells are not cubes. "
                    + $"{SizeCure(shape, source)}"
            );
    }

    public DistanceBounds SquaredDistance(double relativeGap, CancellationToken cancellationToken) =>
        InRange(() =>
            TransportGrowthDistance.Squared(Grid, First.AsSpan(), Second.AsSpan(), relativeGap, cancellationToken)
        );

    public Geodesic GeodesicBetween(double relativeGap, CancellationToken cancellationToken) =>
        InRange(() => Geodesic.Between(Grid, First.AsSpan(), Second.AsSpan(), relativeGap, cancellationToken));

    private static T InRange<T>(Func<T> measure)
    {
        try
        {
            return measure();
        }
        catch (OverflowException error)
        {
            throw new InputException(error.Message, error);
        }
    }

    private static Grid GridOf(IReadOnlyList<int> cells, IReadOnlyList<double> size)
    {
        try
        {
            return new Grid(cells, size);
        }
        catch (ArgumentException error)
        {
            string problem = error.Message.Replace($" (Parameter '{error.ParamName}')", "", StringComparison.Ordinal);
            throw new InputException($"--cells and --size do not make a grid. {problem}", error);
        }
    }

    // Another size changes the distance, so one is offered only where nothing points to a fault of the file.
    private static string SizeCure(ImmutableArray<int> shape, FieldInput source)
    {
        if (shape is [var rows, 2 or 3 or 4] && rows > 2 * shape[1])
        {
            return "If some columns are coordinates, save the files as tables with the header x,y,density. Or else "
                + "check --size.";
        }

        if (source.Fits([.. shape.Reverse()]))
        {
            return source.Request.Axes is { } order && source.UsedAxes
                ? $"That is their shape once the order {order.Letters} is applied. Check it, and that of the lengths."
                : "The files are transposed: the first index is x. Transpose both, or reverse the lengths"
                    + $"{(source.UsedAxes ? source.OrGiveAxes() : "")}.";
        }

        bool FitsWithout(Func<int, int> extra) => source.Fits([.. shape.Select((n, axis) => n - extra(axis))]);
        bool oneLineMore = source.Axes.Any(axis => FitsWithout(other => other == axis ? 1 : 0));
        if (shape.Min() > 2 && (oneLineMore || FitsWithout(_ => 1) || FitsWithout(_ => 2)))
        {
            return "The files may have a row or a column too many: remove any labels or ghost cells, and average "
                + "values at corners over each cell. Or else check --size.";
        }

        string fitting = string.Join(',', shape.Select(n => Invariant($"{source.Size[0] * n / shape[0]:G12}")));
        return "The first index is x. If the files hold one value for each cell and nothing else, and x has this "
            + $"length, --size {fitting} would fit.";
    }

    // A row, a column and a plain list all serve in 1-D.
    private static ImmutableArray<int> Cells(Field field, string path, int dimension)
    {
        ImmutableArray<int> cells = field.Shape.Length == dimension ? field.Shape : Field.Squeeze(field.Shape);
        return cells.Length == dimension
            ? cells
            : throw new InputException(
                $"{path} has the shape {Field.Show(field.Shape)}, but --size is {dimension}-D. Give an array with "
                    + "one axis for each "
                    + "length, the first for x, and no coordinates in it."
            );
    }
}
