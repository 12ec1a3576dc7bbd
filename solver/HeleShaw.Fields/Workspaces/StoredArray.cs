using HeleShaw.Fields.Contents;

namespace HeleShaw.Fields.Workspaces;

/// <summary>A variable or a dataset.</summary>
/// <param name="Address">Its place in the file.</param>
/// <param name="Shape">Its axes as they are stored, the slowest first.</param>
/// <param name="Read">Decodes all of it, or one frame.</param>
internal sealed record StoredArray(Address Address, long[] Shape, Func<Frame?, double[]> Read)
{
    /// <summary>The time that an attribute gives it.</summary>
    public double? Time { get; init; }

    /// <summary>Whether the file says that it gives the places along a dimension.</summary>
    public bool IsScale { get; init; }

    /// <summary>The names that the file gives its stored axes, if any. They are known once it is all listed.</summary>
    public Lazy<string[]>? Dimensions { get; init; }

    /// <summary>Its axes that are longer than 1, the fastest first.</summary>
    public long[] Lengths => [.. Shape.Where(n => n != 1).Reverse()];

    /// <summary>A row that Octave keeps as its first value, its limit and its step.</summary>
    public static StoredArray OfRange(Address address, double[] range, string path)
    {
        // A limit that rounding has put just short of a value still includes it.
        double steps = range is [var first, var limit, var step] ? Math.Floor(((limit - first) / step) + 1e-10) : -1;
        long[] shape = [steps >= 0 ? (long)(steps + 1) : 0, 1];
        return new(address, shape, _ => LatticeSamples.EvenAxis(range[0], range[2], 0, Field.Count(shape, path)));
    }

    /// <summary>The axis of space or time that a stored axis is named after, or −1.</summary>
    public int AxisAlong(int stored) =>
        VariableNames.AxisOfDimension(Dimensions?.Value.ElementAtOrDefault(stored) ?? "");
}

/// <summary>The part of an array that has one index along one of its stored axes.</summary>
internal readonly record struct Frame(int Axis, long Index)
{
    /// <summary>The shape of a frame, or of the whole array if there is none.</summary>
    public static long[] ShapeOf(Frame? frame, long[] shape) =>
        [.. shape.Select((n, axis) => axis == frame?.Axis ? 1 : n)];

    /// <summary>The stretches of stored values that make a frame or the whole array, in order.</summary>
    public static IEnumerable<(long Start, int Length)> Runs(Frame? frame, long[] shape, string path)
    {
        int count = Field.Count(ShapeOf(frame, shape), path);
        if (frame is not (int axis, long index))
        {
            return [(0, count)];
        }

        int length = (int)shape.Skip(axis + 1).Aggregate(1L, (product, n) => product * n);
        return Enumerable.Range(0, count / length).Select(run => (((run * shape[axis]) + index) * length, length));
    }

    /// <summary>Takes a frame out of an array that has been decoded whole.</summary>
    public static double[] Cut(Frame? frame, long[] shape, double[] values, string path) =>
        frame is null
            ? values
            :
            [
                .. Runs(frame, shape, path)
                    .SelectMany(run => new ArraySegment<double>(values, (int)run.Start, run.Length)),
            ];
}

/// <summary>Where an array lies among structs, cells and groups.</summary>
/// <param name="Name">In full, as "out(3).rho".</param>
/// <param name="Word">Its own part of that, as "rho".</param>
/// <param name="Parent">What holds it; null for the file itself.</param>
internal sealed record Address(string Name, string Word, Address? Parent)
{
    public static Address Root { get; } = new("", "", null);

    public int Depth { get; private init; }

    /// <summary>Its place in the list of cells or structs that it belongs to, if any.</summary>
    public (int Index, int Count)? Member { get; private init; }

    /// <summary>What holds it, from the inside out.</summary>
    public IEnumerable<Address> Scopes => Parent is null ? [] : Parent.Scopes.Prepend(Parent);

    /// <summary>
    /// A field of a struct, or a member of a group. One that is only numbered goes by the group's name.
    /// </summary>
    public Address Child(string name, char separator = '.') =>
        new(
            Name == "" ? name : $"{Name}{separator}{name}",
            Name != "" && name.All(char.IsAsciiDigit) ? Word : name,
            this
        )
        {
            Depth = Depth + 1,
            Member = Member,
        };

    public Address Cell(int index, int count) =>
        this with
        {
            Name = Invariant($"{Name}{{{index + 1}}}"),
            Depth = Depth + 1,
            Member = (index, count),
        };

    public Address Element(int index, int count) =>
        count == 1 ? this : this with { Name = Invariant($"{Name}({index + 1})"), Member = (index, count) };
}
