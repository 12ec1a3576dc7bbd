namespace HeleShaw.Fields;

/// <summary>A field file, with what the caller knows of its grid, which can settle how it is to be read.</summary>
internal sealed class FieldInput
{
    // As in Grid.
    private const double CubeTolerance = 1e-9;

    /// <summary>For a file whose own shape gives the cells of a box of this size.</summary>
    public FieldInput(string path, FieldRequest request, IReadOnlyList<double> size)
    {
        Path = path;
        Request = request;
        Size = [.. size];
        Axes = [.. Enumerable.Range(0, size.Count)];
    }

    public FieldInput(string path, FieldRequest request, Domain domain)
        : this(path, request, domain.Grid.Size)
    {
        Domain = domain;
        Axes = [.. Axes.Where(axis => domain.Grid.Cells[axis] > 1).DefaultIfEmpty(0)];
    }

    public string Path { get; }

    public FieldRequest Request { get; }

    public ImmutableArray<double> Size { get; }

    /// <summary>Null if only the size is known.</summary>
    public Domain? Domain { get; }

    /// <summary>The axes that the file must have: all but those known to be one cell long.</summary>
    public ImmutableArray<int> Axes { get; }

    /// <summary>Null unless the file is only being looked over, for its times and its own grid.</summary>
    public Survey? Survey { get; init; }

    /// <summary>Whether the values were picked by their name.</summary>
    public bool FoundByName { get; set; }

    /// <summary>Whether the order of the axes that the user gave was needed.</summary>
    public bool UsedAxes { get; private set; }

    /// <summary>Where the box starts along an axis, in the file's coordinates.</summary>
    public double Start(int axis) => Request.Origin.ElementAtOrDefault(axis);

    /// <summary>Whether an array of this shape is the grid, or else cuts the box into cubes.</summary>
    public bool Fits(ImmutableArray<int> shape)
    {
        if (Domain is not null)
        {
            return Field.Squeeze(shape).SequenceEqual(Field.Squeeze(Domain.Grid.Cells));
        }

        ImmutableArray<int> cells = shape.Length == Size.Length ? shape : Field.Squeeze(shape);
        return cells.Length == Size.Length
            && Axes.All(axis => Math.Abs((Size[axis] / cells[axis] * cells[0] / Size[0]) - 1) <= CubeTolerance);
    }

    /// <summary>As <see cref="Fits"/>, for an array whose indices are in the order that the user gave.</summary>
    public bool FitsAsStored(ImmutableArray<int> shape) =>
        Fits(Order(shape.Length) is { } order ? [.. order.Select(index => shape[index])] : shape);

    /// <summary>Puts x first in an array that does not say which index is which.</summary>
    public Field XFirst(Field field)
    {
        Field array = field.Shape.Length == Size.Length ? field : field with { Shape = Field.Squeeze(field.Shape) };
        return GivenOrder(array.Shape.Length) is { } order ? array.Turned(order) : field;
    }

    /// <summary>
    /// The index that runs along each axis of an array with so many, by the user's word; null if there is none. Ask
    /// only if the file does not say.
    /// </summary>
    public int[]? GivenOrder(int rank)
    {
        UsedAxes = true;
        return Order(rank);
    }

    /// <summary>Offers the option that says the order, as ", or give --axes yx"; empty if there is none.</summary>
    public string OrGiveAxes() =>
        Request is { Axes: null, AxesOption: { } option }
            ? $", or give {option} {string.Concat("xyz"[..Size.Length].Reverse())}{Request.AxesRemark}"
            : "";

    public InputException Error(string problem) => new($"{Path}: {problem}");

    public void Note(string text) => Request.Notify(new FieldNote($"{Path}: {text}"));

    public void Warn(string text) => Request.Notify(new FieldNote($"{Path}: {text}", IsWarning: true));

    private int[]? Order(int rank)
    {
        int[] axes = rank == Size.Length ? [.. Enumerable.Range(0, rank)] : [.. Axes];
        return Request.Axes is not { } order || rank < 2 || rank != axes.Length
            ? null
            : order.IndicesOf(axes)
                ?? throw Error(
                    $"the order of its axes is given as {order.Letters}, but the domain is {Size.Length}-D. Give a "
                        + "letter for each axis, like zyx or yxz."
                );
    }
}
