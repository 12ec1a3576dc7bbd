using System.Globalization;
using System.Text;
using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Workspaces;

namespace HeleShaw.Fields.Matlab;

/// <summary>Reads the text that Octave's save writes when it is given no format, whatever the file is called.</summary>
internal sealed class OctaveTextReader(byte[] bytes, FieldInput source)
{
    private readonly Workspace workspace = new(source, Dialect.Matlab);

    // What has not been read. It starts at the line that names a variable.
    private ReadOnlyMemory<byte> rest = bytes.AsMemory(bytes.AsSpan().IndexOf(Heading));

    private static ReadOnlySpan<byte> Heading => "# name: "u8;

    /// <summary>A file with a single matrix is also a table, and is read as one unless its name rules it out.</summary>
    public static bool Recognises(ReadOnlySpan<byte> bytes)
    {
        if (!(bytes.StartsWith("# Created by Octave"u8) || bytes.StartsWith(Heading)) || bytes.Count(Heading) == 0)
        {
            return false;
        }

        ReadOnlySpan<byte> line = bytes[(bytes.IndexOf(Heading) + Heading.Length)..];
        string name = Encoding.UTF8.GetString(line[..Math.Max(0, line.IndexOfAny("\r\n"u8))]);
        return bytes.Count(Heading) > 1
            || bytes.IndexOf("# ndims: "u8) > 0
            || bytes.IndexOf("# base, limit"u8) > 0
            || VariableNames.AxisOf(name) == 0
            || VariableNames.IsStart(name);
    }

    public static IReadOnlyList<FileArray> Read(byte[] bytes, FieldInput source)
    {
        var reader = new OctaveTextReader(bytes, source);
        while (!reader.rest.IsEmpty)
        {
            reader.ReadVariable(name => Address.Root.Child(name));
        }

        return reader.workspace.Offer();
    }

    private void ReadVariable(Func<string, Address> addressOf)
    {
        int next = rest.IsEmpty ? throw Damaged("a struct or a cell ends early") : rest.Span[1..].IndexOf(Heading);
        ReadOnlyMemory<byte> text = next < 0 ? rest : rest[..(next + 1)];
        rest = rest[text.Length..];
        (Dictionary<string, string> keys, long[] lengths) = ReadKeys(ref text);
        Address address = addressOf(keys["name"]);
        workspace.Enter(address);
        string type = keys.GetValueOrDefault("type", "").Replace("global ", "", StringComparison.Ordinal);
        int count = (int)Math.Min(int.MaxValue, lengths.Aggregate(1.0, (product, n) => product * n));
        long members = Whole(keys.GetValueOrDefault("length", "0"));
        switch (type)
        {
            case "cell":
                Repeat(count, i => ReadVariable(_ => address.Cell(i, count)));
                break;
            case "scalar struct" or "struct" or "class":
                Repeat(members, _ => ReadVariable(name => address.Child(name)));
                break;
            case "function handle":
                Repeat(members, _ => ReadVariable(name => address.Child($"{name} of a function")));
                break;
            case "range" or "double_range":
                workspace.Add(StoredArray.OfRange(address, Numbers(text), source.Path));
                break;
            case var _ when type.Contains("sparse", StringComparison.Ordinal):
                workspace.AddUnreadable(address, Workspace.Sparse);
                break;
            case "complex matrix" or "float complex matrix":
                workspace.AddUnreadable(address, Workspace.Complex);
                break;
            case "scalar" or "float scalar" or "matrix" or "float matrix" or "bool matrix":
            case var _ when type.Contains("int", StringComparison.Ordinal):
                AddMatrix(address, text, lengths, byRows: keys.ContainsKey("rows"));
                break;
        }
    }

    private static void Repeat(long count, Action<int> read)
    {
        for (int i = 0; i < count; i++)
        {
            read(i);
        }
    }

    /// <summary>Takes the lines that describe a variable off the front of its text.</summary>
    private (Dictionary<string, string> Keys, long[] Lengths) ReadKeys(ref ReadOnlyMemory<byte> text)
    {
        Dictionary<string, string> keys = [];
        long[] lengths = [];
        int data = 0;
        bool lengthsFollow = false;
        int last = Math.Max(text.Span.LastIndexOf("\n#"u8), 0) + 1;
        foreach (Range range in text.Span.Split((byte)'\n'))
        {
            if (range.Start.Value > last && !lengthsFollow)
            {
                break;
            }

            string line = Encoding.UTF8.GetString(text.Span[range]).Trim();
            if (lengthsFollow)
            {
                lengths = [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Whole)];
            }
            else if (line.Split(": ", 2) is [['#', ' ', .. var key], var value])
            {
                keys.TryAdd(key, value);
            }

            lengthsFollow = line.StartsWith("# ndims:", StringComparison.Ordinal);
            data = range.End.Value;
        }

        text = text[data..];
        return (
            keys,
            keys.TryGetValue("rows", out string? rows)
                ? [Whole(rows), Whole(keys.GetValueOrDefault("columns", ""))]
                : lengths
        );
    }

    private void AddMatrix(Address address, ReadOnlyMemory<byte> text, long[] lengths, bool byRows)
    {
        long[] shape = [.. lengths.Reverse()];
        double[] Read(Frame? frame)
        {
            double[] values = Numbers(text);
            if (values.Length != Field.Count(shape, source.Path))
            {
                throw Damaged(
                    $"{ArrayChoice.Quote(address.Name)} has {values.Length} numbers for the shape {Field.Show(lengths)}"
                );
            }

            return Frame.Cut(
                frame,
                shape,
                byRows ? [.. Field.OfFirstFastest(shape, values).Values] : values,
                source.Path
            );
        }

        workspace.Add(new StoredArray(address, shape, Read));
    }

    // What is no number is Inf, NaN or NA, and is refused as a value that is not finite.
    private static double[] Numbers(ReadOnlyMemory<byte> text)
    {
        List<double> numbers = [];
        foreach (Range range in text.Span.SplitAny(" \r\n"u8))
        {
            if (text.Span[range] is { IsEmpty: false } word)
            {
                numbers.Add(double.TryParse(word, CultureInfo.InvariantCulture, out double value) ? value : double.NaN);
            }
        }

        return [.. numbers];
    }

    private long Whole(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long n)
            ? n
            : throw Damaged($"it has the size {ArrayChoice.Quote(text)}");

    private InputException Damaged(string why) =>
        source.Error($"Octave's text is damaged or cut short: {why}. Save it again.");
}
