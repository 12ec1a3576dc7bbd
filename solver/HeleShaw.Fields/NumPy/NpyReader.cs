using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Workspaces;

namespace HeleShaw.Fields.NumPy;

/// <summary>
/// Reads NumPy's format, versions 1 to 3: floats, integers and booleans, in either byte order and either index order.
/// </summary>
internal static partial class NpyReader
{
    /// <summary>The most bytes that precede the values.</summary>
    public const int MaxHeader = 12 + ushort.MaxValue;

    /// <summary>Reads a file that is one field.</summary>
    public static Field Read(ReadOnlySpan<byte> bytes, string source)
    {
        long[] shape = ShapeOf(bytes, source);
        return shape.Length == 0 || shape.Count(n => n != 1) > 3
            ? throw new InputException($"{source}: the array has {shape.Length} axes; a field has 1, 2 or 3.")
            : ReadAny(bytes, source);
    }

    /// <summary>Reads a file that is one field or a stack of frames, and puts x first.</summary>
    public static Field ReadField(byte[] bytes, FieldInput source)
    {
        StoredArray array = Stored(Address.Root, ShapeOf(bytes, source.Path), () => bytes, source.Path);
        return source.XFirst(
            new FrameStack(array, Dialect.NumPy, source).Untimed() is { } frame
                ? Field.Of(array.Shape.Where((_, axis) => axis != frame.Axis), array.Read(frame))
                : Read(bytes, source.Path)
        );
    }

    /// <summary>An array of this shape, which is decoded only when it is read.</summary>
    public static StoredArray Stored(Address address, long[] shape, Func<byte[]> bytes, string source) =>
        new(address, shape, frame =>
            Frame.Cut(frame, shape, ImmutableCollectionsMarshal.AsArray(ReadAny(bytes(), source).Values)!, source)
        );

    /// <summary>Needs only the header.</summary>
    public static long[] ShapeOf(ReadOnlySpan<byte> bytes, string source) =>
        Shape().Match(Header(ref bytes, source)) is { Success: true } lengths
            ? [.. lengths.Groups["n"].Captures.Select(n => long.Parse(n.ValueSpan, CultureInfo.InvariantCulture))]
            : throw Damaged(source, "its header cannot be read");

    /// <summary>Reads an array with any number of axes.</summary>
    private static Field ReadAny(ReadOnlySpan<byte> bytes, string source)
    {
        long[] shape = ShapeOf(bytes, source);
        string header = Header(ref bytes, source);
        Match type = Type().Match(header);
        Match order = Order().Match(header);
        if (!order.Success)
        {
            throw Damaged(source, "its header cannot be read");
        }

        string code = type.Groups["code"].Value;
        if (!BinaryNumbers.Knows(code))
        {
            throw new InputException($"{source}: the array holds {Unreadable(code, source)}");
        }

        if ((long)Field.Count(shape, source) * BinaryNumbers.Width(code) != bytes.Length)
        {
            throw Damaged(
                source,
                $"it has {bytes.Length} bytes of data, which does not fit its shape [{string.Join(", ", shape)}]"
            );
        }

        double[] values = BinaryNumbers.Decode(
            bytes,
            code,
            bigEndian: type.Groups["order"].Value == ">",
            order.Groups[1].Value == "True" ? position => Field.FromFirstFastest(position, shape) : null
        );
        return Field.Of(shape, values);
    }

    /// <summary>Takes the header off the front of <paramref name="bytes"/>.</summary>
    private static string Header(ref ReadOnlySpan<byte> bytes, string source)
    {
        if (bytes.Length < 12 || !bytes.StartsWith(Npy.Magic) || bytes[6] is < 1 or > 3)
        {
            throw Damaged(source, "it does not start as NPY versions 1 to 3 do");
        }

        (int start, long length) =
            bytes[6] == 1
                ? (10, BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]))
                : (12, BinaryPrimitives.ReadUInt32LittleEndian(bytes[8..]));
        if (length > Math.Min(bytes.Length - start, ushort.MaxValue))
        {
            throw Damaged(source, "its header is cut short or too long");
        }

        string header = Encoding.Latin1.GetString(bytes.Slice(start, (int)length));
        bytes = bytes[(start + (int)length)..];
        return header;
    }

    private static string Unreadable(string code, string source)
    {
        string Cure(string conversion) =>
            PythonCure.For(source, ".npy", $"import numpy; numpy.save(NEW, numpy.load(OLD){conversion})");
        return code switch
        {
            "" => "records. Save the one member that is the field.",
            ['f', ..] =>
                $"long doubles ({code}), whose layout depends on the machine. Round them on the one that wrote "
                    + $"them, {Cure(".astype(float)")}",
            ['c', ..] =>
                $"complex numbers (the type {code}). If the field is their real part, {Cure(".real.astype(float)")}",
            _ => $"the type {InputFile.Excerpt(code)}, not numbers. Save it with astype(float).",
        };
    }

    private static InputException Damaged(string source, string why) =>
        new($"{source}: the NPY file is damaged or cut short: {why}. Save it again with numpy.save.");

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<order>[<>|=]?)(?<code>[^'"]{1,20})['"]""")]
    private static partial Regex Type();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex Order();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?>(?<n>[0-9]{1,18})L?\s*(,\s*|(?=\))))*\)""")]
    private static partial Regex Shape();
}
