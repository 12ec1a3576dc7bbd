namespace HeleShaw.Fields;

/// <summary>What a field stands for.</summary>
internal enum Quantity
{
    Density,
    Pressure,
    Obstacle,
    Nutrient,
}

/// <summary>The values that a field may take, all of them finite.</summary>
internal sealed record ValueRange(double Min, double Max)
{
    /// <summary>A scenario's density or mask.</summary>
    public static ValueRange Fraction { get; } = new(0, 1);

    public static ValueRange NonNegative { get; } = new(0, double.PositiveInfinity);

    /// <summary>A solver's answer, which may overshoot 1 and undershoot 0: judging that is the caller's job.</summary>
    public static ValueRange Any { get; } = new(double.NegativeInfinity, double.PositiveInfinity);
}

/// <summary>Something that the user should know about how a file was read. The text starts with the path.</summary>
/// <param name="Text">One or two sentences.</param>
/// <param name="IsWarning">Whether the values may not be the ones that the user meant.</param>
internal sealed record FieldNote(string Text, bool IsWarning = false)
{
    public override string ToString() => $"{(IsWarning ? "warning" : "note")}: {Text}";
}

/// <summary>What a caller wants of a field file.</summary>
/// <param name="Quantity">Picks the array or the column where a file has several.</param>
/// <param name="Range">A value outside it is refused, or clipped if it is outside by rounding alone.</param>
internal sealed record FieldRequest(Quantity Quantity, ValueRange Range)
{
    /// <summary>The array or the column that the user named.</summary>
    public string? Array { get; init; }

    /// <summary>How the user names one, such as "--density-array NAME", for messages; null if they cannot.</summary>
    public string? ArrayOption { get; init; }

    /// <summary>The time of the state that is wanted; null if none is, and a series is then refused.</summary>
    public double? Time { get; init; }

    /// <summary>How the user names a time, such as "--time T", for messages; null if they cannot.</summary>
    public string? TimeOption { get; init; }

    /// <summary>The order of an array's indices where the file does not say; null for x first.</summary>
    public AxisOrder? Axes { get; init; }

    /// <summary>How the user gives that order, such as "--axes", for messages; null if they cannot.</summary>
    public string? AxesOption { get; init; }

    /// <summary>Follows an order that a message offers, where the option needs explaining.</summary>
    public string AxesRemark { get; init; } = "";

    /// <summary>The box's lower corner in the coordinates of files. Empty stands for 0.</summary>
    public ImmutableArray<double> Origin { get; init; } = [];

    public Action<FieldNote> Notify { get; init; } = _ => { };
}
