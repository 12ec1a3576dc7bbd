using System.Collections.Concurrent;
using System.Text.Json;
using HeleShaw.Fields;
using HeleShaw.Fields.Input;

namespace HeleShaw.Scenarios.Input;

/// <summary>
/// A value in a user's JSON that knows where it stands. Every accessor returns what was asked for or throws an
/// <see cref="InputException"/> with the file, the key and the cure. Call <see cref="Keys"/> on each object before
/// reading it.
/// </summary>
internal sealed class JsonInput
{
    public const int MaxMegabytes = 64;

    private readonly string key;

    // All the values of one document share these.
    private readonly ConcurrentQueue<string> warnings;

    private JsonInput(JsonElement element, string source, string? folder, string key, JsonInput? parent = null)
    {
        warnings = parent?.warnings ?? [];
        Element = element;
        Source = source;
        Folder = folder;
        this.key = key;
    }

    public JsonElement Element { get; }

    /// <summary>The file's name as the user gave it.</summary>
    public string Source { get; }

    /// <summary>What paths are relative to; null for JSON that came from no file and so may name none.</summary>
    public string? Folder { get; }

    public JsonValueKind Kind => Element.ValueKind;

    /// <summary>Those that any value of this document has been given so far.</summary>
    public ImmutableArray<string> Warnings => [.. warnings.Distinct()];

    public static JsonInput Load(string path) =>
        Parse(InputFile.Decode(InputFile.ReadBytes(path, MaxMegabytes), path), path, Path.GetDirectoryName(path) ?? "");

    public static JsonInput Parse(string text, string source, string? folder = null) =>
        new(JsonSyntax.Parse(text, source), source, folder, "");

    public static JsonInput Of(JsonElement element, string source) => new(element, source, null, "");

    /// <summary>
    /// Requires an object with no key twice and none but the known ones; "$schema" is always allowed.
    /// </summary>
    public JsonInput Keys(params string[] known)
    {
        var seen = new HashSet<string>();
        foreach ((string name, _) in Members())
        {
            if (name != "$schema" && !known.Any(candidate => Spelling.Same(candidate, name)))
            {
                throw Error($"unknown key \"{InputFile.Excerpt(name)}\". {Spelling.Suggest(name, known)}");
            }

            if (!seen.Add(Spelling.Fold(name)))
            {
                throw Error($"the key \"{name}\" is given twice. Keep one.");
            }
        }

        return this;
    }

    /// <summary>
    /// Refuses a "formatVersion" newer than this tool's. Call it before <see cref="Keys"/>: keys may be new too.
    /// </summary>
    public JsonInput FormatVersion(int newest) =>
        Optional("formatVersion") is { } version && version.Integer(1) > newest
            ? throw version.Error($"this heleshaw reads formats up to {newest}. Install a newer one.")
            : this;

    /// <summary>
    /// The value of a key in any case, or null if the key is absent. A JSON null is a value, which no accessor accepts.
    /// </summary>
    public JsonInput? Optional(string name) =>
        Members()
            .Where(member => Spelling.Same(member.Name, name))
            .Select(member => Member(name, member.Value))
            .FirstOrDefault();

    /// <summary>The members of an object whose keys the user chooses, as they are spelt.</summary>
    public IEnumerable<(string Name, JsonInput Value)> Entries() =>
        Members().Select(member => (member.Name, Member(InputFile.Excerpt(member.Name), member.Value)));

    public JsonInput Required(string name) => Optional(name) ?? throw Error($"the key \"{name}\" is missing. Add it.");

    /// <summary>The items of a list, read lazily.</summary>
    public IEnumerable<JsonInput> Items() =>
        Kind == JsonValueKind.Array
            ? Element.EnumerateArray().Select((item, i) => new JsonInput(item, Source, Folder, $"{key}[{i}]", this))
            : throw Expected("a list in square brackets");

    public double Number() => Finite() ?? throw Expected("a finite number");

    public double Number(double min, double max) =>
        Finite() is double value && value >= min && value <= max
            ? value
            : throw Expected(Invariant($"a number from {min} to {max}"));

    public double Positive() => Finite() is double value and > 0 ? value : throw Expected("a finite number above 0");

    /// <summary>A whole number, however written: 1000, 1000.0 or 1e3.</summary>
    public int Integer(int min, int max = int.MaxValue) =>
        Finite() is double value && double.IsInteger(value) && value >= min && value <= max
            ? (int)value
            : throw Expected($"a whole number from {min} to {max}");

    public bool Boolean() =>
        Kind is JsonValueKind.True or JsonValueKind.False ? Element.GetBoolean() : throw Expected("true or false");

    public string Text() =>
        Kind == JsonValueKind.String ? Unescape(() => Element.GetString()!) : throw Expected("text in double quotes");

    /// <summary>One of some words, in any case, returned as it is spelt in <paramref name="known"/>.</summary>
    public string Choice(params string[] known)
    {
        string word =
            Kind == JsonValueKind.String ? Text() : throw Expected($"one of \"{string.Join("\", \"", known)}\"");
        return known.FirstOrDefault(candidate => Spelling.Same(candidate, word))
            ?? throw Error($"unknown value \"{InputFile.Excerpt(word)}\". {Spelling.Suggest(word, known)}");
    }

    public AxisOrder Axes() =>
        AxisOrder.Parse(Text()) ?? throw Error($"found \"{InputFile.Excerpt(Text())}\"; {AxisOrder.Expected}");

    /// <summary>A member of an enumeration by its <see cref="Word"/>, never by its number.</summary>
    public T Choice<T>()
        where T : struct, Enum
    {
        string word = Choice([.. Enum.GetValues<T>().Select(Word)]);
        return Enum.GetValues<T>().First(value => Word(value) == word);
    }

    /// <summary>How a file spells a member of an enumeration: GradientFlow is gradient-flow.</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>
    /// The path of a file that this value names, relative to the JSON file, with either kind of slash.
    /// </summary>
    public string FilePath() =>
        Folder is null
            ? throw Error("this JSON must be complete in itself, so it cannot name a file.")
            : Path.Combine(Folder, Text().Replace('\\', Path.DirectorySeparatorChar));

    /// <summary>Builds something from this value, and puts this value's place before any refusal.</summary>
    public T Guarded<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (ArgumentException error)
        {
            throw Error(error.Message.Replace($" (Parameter '{error.ParamName}')", "", StringComparison.Ordinal));
        }
        catch (InputException error) when (!error.Message.StartsWith($"{Source}: ", StringComparison.Ordinal))
        {
            throw Error(error.Message);
        }
    }

    /// <summary>An error at this value. <paramref name="problem"/> says what is wrong and how to mend it.</summary>
    public InputException Error(string problem) =>
        new(key.Length == 0 ? $"{Source}: {problem}" : $"{Source}: {key}: {problem}");

    /// <summary>Notes that this value is taken, but may not say what its author meant.</summary>
    public void Warn(string doubt) => warnings.Enqueue(Error(doubt).Message);

    private JsonInput Member(string name, JsonElement value) =>
        new(value, Source, Folder, key.Length == 0 ? name : $"{key}.{name}", this);

    private double? Finite() =>
        Kind == JsonValueKind.Number && Element.TryGetDouble(out double value) && double.IsFinite(value) ? value : null;

    private IEnumerable<(string Name, JsonElement Value)> Members() =>
        Kind == JsonValueKind.Object
            ? Element.EnumerateObject().Select(member => (Unescape(() => member.Name), member.Value))
            : throw Expected("an object in curly brackets");

    private string Unescape(Func<string> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw Error("a \\u escape is half of a character. Type the character itself.");
        }
    }

    private InputException Expected(string what) =>
        Error(
            Kind switch
            {
                JsonValueKind.Null => $"found null; write {what}, or leave an optional key out.",
                JsonValueKind.String =>
                    $"found the text {InputFile.Excerpt(Element.GetRawText())}; write {what}, without quotes.",
                _ => $"found {InputFile.Excerpt(Element.GetRawText())}; write {what}.",
            }
        );
}
