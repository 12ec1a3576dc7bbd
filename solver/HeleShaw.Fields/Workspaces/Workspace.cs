using HeleShaw.Fields.Contents;

namespace HeleShaw.Fields.Workspaces;

/// <summary>Whose arrays these are.</summary>
internal enum Dialect
{
    /// <summary>Stored with the last index fastest.</summary>
    Hdf5,

    /// <summary>
    /// Likewise. An array that fits the grid needs no coordinates, so those that do not fit are ignored.
    /// </summary>
    NumPy,

    /// <summary>Stored with the first index fastest, which is as often y as x.</summary>
    Matlab,
}

/// <summary>
/// The variables of a MAT, HDF5 or NPZ file. No format says which are fields, coordinates and times, so their names
/// and shapes do.
/// </summary>
internal sealed class Workspace(FieldInput source, Dialect dialect)
{
    public const string Sparse = "is a sparse matrix. Save it in full, as MATLAB's full() gives it.";
    public const string Complex = "holds complex numbers. If the field is their real part, save that.";

    private const int MaxDepth = 32;
    private const int MaxEntries = 100_000;
    private const int MaxStates = 1_000_000;

    // What a vector of times is called, the likeliest first. A single T is the final time, and not the state's.
    private static readonly string[] Clocks =
    [
        "t",
        "time",
        "Time",
        "times",
        "Times",
        "ts",
        "tt",
        "tout",
        "t_out",
        "tsave",
        "t_save",
        "tvec",
        "t_vec",
        "tspan",
        "T",
    ];

    private readonly List<StoredArray> arrays = [];
    private readonly Dictionary<(string Scope, string Word, int? Member), (long Count, Lazy<double[]> Times)> clocks =
    [];
    private int entries;

    /// <summary>Holds a reader's walk to the limits. It calls this for all that it meets, numbers or not.</summary>
    public void Enter(Address address)
    {
        if (address.Depth > MaxDepth || ++entries > MaxEntries)
        {
            throw source.Error(
                $"its contents are nested over {MaxDepth} deep, hold themselves, or number over {MaxEntries}. Save the "
                    + "fields in a file of their own."
            );
        }
    }

    public void Add(StoredArray array)
    {
        arrays.Add(array);
        if (Clocks.Contains(array.Address.Word) && array.Lengths is [] or [> 0])
        {
            var times = new Lazy<double[]>(() => array.Read(null));
            long count = array.Lengths.FirstOrDefault(1);
            clocks[(array.Address.Parent!.Name, array.Address.Word, array.Address.Member?.Index)] = (count, times);
        }
    }

    /// <summary>
    /// Adds what may be a field but cannot be read, so that it is refused with its cause if it is chosen.
    /// </summary>
    public void AddUnreadable(Address address, string problem)
    {
        if (!Clocks.Contains(address.Word))
        {
            arrays.Add(
                new StoredArray(address, [2], _ => throw source.Error($"{ArrayChoice.Quote(address.Name)} {problem}"))
            );
        }
    }

    /// <summary>
    /// Most of MATLAB's objects are texts or dates, but one with the field's name is not passed over.
    /// </summary>
    public void AddObject(Address address)
    {
        if (ArrayChoice.Find([address.Word], source.Request) is not null)
        {
            AddUnreadable(address, "is an object, such as a table or a gpuArray. Save it as a plain array.");
        }
    }

    public IReadOnlyList<FileArray> Offer()
    {
        FileArray[] states = [.. arrays.SelectMany(States).Take(MaxStates + 1)];
        return states.Length <= MaxStates
            ? states
            : throw source.Error($"it has more than the limit of {MaxStates} frames. Save fewer.");
    }

    private IEnumerable<FileArray> States(StoredArray array)
    {
        Address address = array.Address;
        bool aside =
            array.Lengths is []
            || array.Lengths.Contains(0)
            || Clocks.Contains(address.Word)
            || WorkspaceAxes.IsCoordinate(address.Word);
        FileArray State(double? time, Func<Samples> read) =>
            new(address.Name, read)
            {
                Word = address.Word,
                Role = aside ? Role.Aside : Role.Field,
                Time = time,
            };
        Samples Read(Frame? frame) => new WorkspaceAxes(array, frame, dialect, source).Place(arrays);
        if (aside)
        {
            return [State(null, () => Read(null))];
        }

        // A stack has one axis more than the domain, at either end. The slowest is the usual one in each language.
        int[] axes = [.. Enumerable.Range(0, array.Shape.Length).Where(axis => array.Shape[axis] > 1)];
        int[] ends = axes.Length == source.Axes.Length + 1 ? [axes[0], axes[^1]] : [];
        int[] timed = [.. ends.Where(axis => TimesAround(address, array.Shape[axis]) is not null)];
        if (timed is not [int along, ..])
        {
            return [State(array.Time ?? TimeOf(address), () => Read(null))];
        }

        Samples ReadFrame(int index)
        {
            if (timed.Length > 1)
            {
                source.Warn(
                    $"either end of {ArrayChoice.Quote(address.Name)} may be the axis of time, and its "
                        + $"{(dialect == Dialect.Matlab ? "last" : "first")} index was taken. Save another number of "
                        + "frames to settle it."
                );
            }

            return Read(new Frame(along, index));
        }

        return TimesAround(address, array.Shape[along])!.Select((time, index) => State(time, () => ReadFrame(index)));
    }

    private double? TimeOf(Address address) =>
        address.Member is (int index, > 1 and int count) && TimesAround(address, count) is { } times
            ? times[index]
            : TimesAround(address, 1)?[0];

    /// <summary>The nearest list of so many times.</summary>
    private double[]? TimesAround(Address address, long count) =>
        (
            from scope in address.Scopes
            from word in Clocks
            where count > 1 || TimeChoice.IsTime(word)
            from member in new[] { address.Member?.Index, null }
            let clock = clocks.GetValueOrDefault((scope.Name, word, member))
            where clock.Count == count
            select clock.Times.Value
        ).FirstOrDefault();
}
