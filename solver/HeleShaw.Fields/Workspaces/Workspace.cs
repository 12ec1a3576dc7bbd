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

    /// <summary>Read as <see cref="Hdf5"/>, though the user's own indices were in the reverse order.</summary>
    Julia,

    /// <summary>Stored with the first index fastest, which is as often y as x.</summary>
    Matlab,
}

/// <summary>
/// The variables of a MAT, HDF5 or NPZ file. No format says which are fields, coordinates and times, so their names
/// and shapes do.
/// </summary>
internal sealed class Workspace
{
    public const string Sparse = "is a sparse matrix. Save it in full, as MATLAB's full() gives it.";
    public const string Complex = "holds complex numbers. If the field is their real part, save that.";

    private const int MaxDepth = 32;
    private const int MaxEntries = 100_000;
    private const int MaxStates = 1_000_000;

    private readonly FieldInput source;
    private readonly Dialect dialect;
    private readonly Clocks clocks;
    private readonly List<StoredArray> arrays = [];

    // What cannot be read and has not the field's name, with the refusal that says why.
    private readonly List<(Address Address, InputException Error)> passedOver = [];
    private int entries;

    public Workspace(FieldInput source, Dialect dialect)
    {
        (this.source, this.dialect) = (source, dialect);
        clocks = new Clocks((address, error) => passedOver.Add((address, error)));
    }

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
        clocks.Add(array);
    }

    /// <summary>
    /// Adds what may be a field but cannot be read, so that it is refused with its cause if it is chosen.
    /// </summary>
    public void AddUnreadable(Address address, string problem)
    {
        if (Clocks.IsClock(address.Word))
        {
            passedOver.Add((address, Refusal(address, problem)));
        }
        else
        {
            arrays.Add(new StoredArray(address, [2], _ => throw Refusal(address, problem)));
        }
    }

    /// <summary>
    /// Leaves out something of which nothing is known, with a warning where it may matter. With the field's name it
    /// is refused.
    /// </summary>
    public void PassOver(Address address, string problem)
    {
        if (IsWanted(address))
        {
            AddUnreadable(address, problem);
        }
        else
        {
            passedOver.Add((address, Refusal(address, problem)));
        }
    }

    /// <summary>
    /// Most of MATLAB's objects are texts or dates, but one with the field's name is not passed over.
    /// </summary>
    public void AddObject(Address address)
    {
        if (IsWanted(address))
        {
            AddUnreadable(
                address,
                "is an object, such as a table, a gpuArray or a list of lists. Save it as a plain array."
            );
        }
    }

    public IReadOnlyList<FileArray> Offer()
    {
        FileArray[] states = [.. arrays.SelectMany(States).Take(MaxStates + 1)];
        if (states.Length > MaxStates)
        {
            throw source.Error($"it has more than the limit of {MaxStates} frames. Save fewer.");
        }

        // With no other candidate, what could not be read is likely to be the field.
        return Array.TrueForAll(states, state => state.Role == Role.Aside) && source.Request.Array is null
            ?
            [
                .. states,
                .. passedOver
                    .Where(other => !SaysWhereOrWhen(other.Address))
                    .Select(other => new FileArray(other.Address.Name, () => throw other.Error)),
            ]
            : states;
    }

    private static bool SaysWhereOrWhen(Address address) =>
        Clocks.IsClock(address.Word) || VariableNames.AxisOf(address.Word) >= 0;

    private bool IsWanted(Address address) =>
        ArrayChoice.Find([address.Word], source.Request) is not null
        || address.Name == source.Request.Array?.TrimStart('/');

    private InputException Refusal(Address address, string problem) =>
        source.Error($"{ArrayChoice.Quote(address.Name)} {problem}");

    private IEnumerable<FileArray> States(StoredArray array)
    {
        Address address = array.Address;
        int axis = VariableNames.AxisOf(address.Word);
        bool noField = array.Lengths is [] || array.Lengths.Contains(0);
        Role role = noField || array.IsScale || SaysWhereOrWhen(address) ? Role.Aside : Role.Field;
        FileArray State(double? time, Role role, Func<Frame?> frame) =>
            new(address.Name, () => Read(array, frame()))
            {
                Word = address.Word,
                Role = role,
                Time = time,
            };

        // The y of [t, y] = ode45(...) is no coordinate, where the domain has no such axis.
        bool mayBeSolution = axis >= source.Size.Length;
        if (noField || (role == Role.Aside && !mayBeSolution && !IsWanted(address)))
        {
            return [State(null, role, () => null)];
        }

        var stack = new FrameStack(array, dialect, source);
        int[] timed = [.. stack.Axes.Where(along => clocks.TimesAround(address, array.Shape[along]) is not null)];
        if (timed is [])
        {
            role = role == Role.Field && VariableNames.IsStart(address.Word) ? Role.Start : role;
            FileArray state = State(array.Time ?? clocks.TimeOf(address), role, () => Untimed(stack, address));
            return [state.Time is null ? state with { WhyUntimed = WhyUntimed(address) } : state];
        }

        // MATLAB's solvers of ODEs give a row for each time.
        int along = mayBeSolution && dialect == Dialect.Matlab ? timed[^1] : timed[0];
        Frame? FrameAt(int index)
        {
            if (timed.Length > 1)
            {
                stack.WarnOfEitherEnd(along);
            }

            return new Frame(along, index);
        }

        return clocks
            .TimesAround(address, array.Shape[along])!
            .Select((time, index) => State(time, mayBeSolution ? Role.LastResort : role, () => FrameAt(index)));
    }

    private string? WhyUntimed(Address address) =>
        address.Member is (_, > 1 and int count) && clocks.ListAround(address) is var (clock, times)
            ? $"{ArrayChoice.Quote(clock)} has {times} times, but the list that holds "
                + $"{ArrayChoice.Quote(address.Name)} has {count} members. Save one time for each frame, or one frame "
                + "alone."
            : null;

    /// <summary>What to read of an array that no list of times fits: null for all of it.</summary>
    private Frame? Untimed(FrameStack stack, Address address)
    {
        if (stack.Axes is [])
        {
            return null;
        }

        if (passedOver.Find(other => Clocks.IsClock(other.Address.Word)).Error is { } unreadable)
        {
            throw unreadable;
        }

        return clocks.ListAround(address) is var (clock, times) ? throw stack.Mismatch(clock, times)
            : stack.IsDeclared ? stack.Untimed()
            : null;
    }

    private Samples Read(StoredArray array, Frame? frame)
    {
        string[] doubts =
        [
            .. passedOver
                .Where(other => !source.FoundByName || SaysWhereOrWhen(other.Address))
                .Select(other => other.Address.Name),
        ];
        Samples samples = new WorkspaceAxes(array, frame, dialect, source).Place(arrays);
        if (doubts.Length > 0)
        {
            source.Warn(
                $"passed over {ArrayChoice.List(doubts)}, which cannot be read. Save the field, its coordinates and "
                    + "its times as plain arrays of numbers."
            );
        }

        return samples;
    }
}
