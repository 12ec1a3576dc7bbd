namespace HeleShaw.Fields.Contents;

/// <summary>What an array may stand for, as far as its reader can tell.</summary>
internal enum Role
{
    /// <summary>Any field. One that cannot be read counts too, so that it is refused rather than passed over.</summary>
    Field,

    /// <summary>A field, or the labels of regions.</summary>
    WholeNumbers,

    /// <summary>No field, unless the user names it: a parameter, a text, a coordinate.</summary>
    Aside,

    /// <summary>An initial state by its name, which is no field at a later time unless the user names it.</summary>
    Start,

    /// <summary>A series with the name of a coordinate, which is the field only if nothing else may be.</summary>
    LastResort,

    /// <summary>The file's only content, which has no name.</summary>
    Sole,

    /// <summary>A mesh without values, whose holes may be obstacles.</summary>
    Outline,
}

/// <summary>What every reader gives: a named array at one time. It is decoded only if it is chosen.</summary>
internal sealed record FileArray(string Name, Func<Samples> Read)
{
    /// <summary>The name without the structs or groups around it.</summary>
    public string Word { get; init; } = Name;

    /// <summary>What messages call it.</summary>
    public string Kind { get; init; } = "array";

    public Role Role { get; init; }

    public double? Time { get; init; }

    /// <summary>Why one of a list of frames has no time, though the file has times.</summary>
    public string? WhyUntimed { get; init; }

    public static FileArray Sole(Func<Samples> read) => new("", read) { Role = Role.Sole };

    public static string KindOf(bool onPoints) => onPoints ? "point array" : "cell array";
}
