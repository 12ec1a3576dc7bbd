namespace HeleShaw.Fields.Workspaces;

/// <summary>An array that may be a stack of frames, since it has one axis more than the domain.</summary>
internal sealed class FrameStack
{
    private readonly StoredArray array;
    private readonly Dialect dialect;
    private readonly FieldInput source;

    public FrameStack(StoredArray array, Dialect dialect, FieldInput source)
    {
        (this.array, this.dialect, this.source) = (array, dialect, source);
        int[] axes = [.. Enumerable.Range(0, array.Shape.Length).Where(axis => array.Shape[axis] > 1)];
        if (axes.Length != source.Axes.Length + 1)
        {
            return;
        }

        int[] unnamed = [.. axes.Where(axis => array.AxisAlong(axis) < 0)];
        int[] named = [.. axes.Where(axis => array.AxisAlong(axis) == VariableNames.TimeAxis)];
        int[] ends = [.. unnamed.Where(axis => axis == axes[0] || axis == axes[^1])];
        bool? first = source.Request.Axes?.TimeFirst;
        IsDeclared = named is [_] || unnamed is [_] || first is not null;
        Axes =
            named is [_] ? named
            : unnamed is [_] ? unnamed
            : ends is [_, _] && first is not null ? [ends[first == (dialect != Dialect.Matlab) ? 0 : 1]]
            : ends;
    }

    /// <summary>
    /// The stored axes that may be that of time; none if it is no stack. The slowest is first, and is the usual one in
    /// each language.
    /// </summary>
    public int[] Axes { get; } = [];

    /// <summary>Whether the file or the user says that one axis is that of time.</summary>
    public bool IsDeclared { get; }

    /// <summary>Those of <see cref="Axes"/> along which a frame has a value for each cell or each corner.</summary>
    public int[] Fitting =>
        [
            .. from axis in Axes
            let rest = AsWritten(array.Shape.Where((n, other) => n > 1 && other != axis))
            where
                source.FitsAsStored([.. rest.Select(int.CreateSaturating)])
                || source.FitsAsStored([.. rest.Select(n => int.CreateSaturating(n - 1))])
            select axis,
        ];

    private string Name => array.Address.Name == "" ? "the array" : ArrayChoice.Quote(array.Address.Name);

    /// <summary>Offers the option that says where the frames are, as ", or give --axes txy".</summary>
    public static string OrGiveAxes(FieldInput source)
    {
        string space = source.Request.Axes?.Letters ?? "xyz"[..source.Size.Length];
        return source.Request is { AxesOption: { } option, Axes: not { TimeFirst: not null } }
            ? $", or give {option} t{space} or {space}t"
            : "";
    }

    /// <summary>Of frames with no times, the first stands for t = 0 and the last for any later time.</summary>
    /// <returns>Null if the array is no such stack, or no time is asked for.</returns>
    public Frame? Untimed()
    {
        double? time = source.Request.Time;
        int[] axes = IsDeclared ? Axes : Fitting;
        if (axes is [] || (time is null && source.Survey is null))
        {
            return null;
        }

        if (axes is not [int axis])
        {
            throw source.Error(
                $"{Name} has the shape {Field.Show(AsWritten(array.Shape))}, and if it is a stack of frames, either "
                    + $"end may count them. Save one frame{OrGiveAxes(source)}."
            );
        }

        long count = array.Shape[axis];
        source.Warn(
            $"{Name} is a stack of {count} frames with no times, and the {(time == 0 ? "first" : "last")} was taken as "
                + $"the state at t = {TimeChoice.Show(time ?? 0)}. To settle that, save one frame, or an NPZ, MAT or "
                + "HDF5 file with a vector t."
        );
        return new Frame(axis, time == 0 ? 0 : count - 1);
    }

    /// <summary>The refusal of a stack beside a list of times that is of another length.</summary>
    public InputException Mismatch(string clock, long times) =>
        source.Error(
            $"{ArrayChoice.Quote(clock)} has {times} times, but {Name} has "
                + (
                    (Axes is [_] ? Axes : Fitting) is [int axis]
                        ? $"{array.Shape[axis]} frames"
                        : $"the shape {Field.Show(AsWritten(array.Shape))}"
                )
                + ". Save one time for each frame, or one frame alone."
        );

    public void WarnOfEitherEnd(int taken) =>
        source.Warn(
            $"either end of {Name} may be the axis of time, and its "
                + ((taken == Axes[0]) == (dialect == Dialect.Matlab) ? "last" : "first")
                + $" index was taken. To settle that, save another number of frames{OrGiveAxes(source)}."
        );

    private long[] AsWritten(IEnumerable<long> stored) => [.. dialect == Dialect.Matlab ? stored.Reverse() : stored];
}
