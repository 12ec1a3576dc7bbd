using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using HeleShaw.Verification;

namespace HeleShaw.Scenarios.Fields;

/// <summary>
/// Reads NumPy's format, versions 1 to 3: floats, integers and booleans, in either byte order and either index order.
/// </summary>
internal static partial class NpyReader
{
    private delegate double Decoder(ReadOnlySpan<byte> littleEndian);

    public static Field Read(ReadOnlySpan<byte> bytes, string source)
    {
        string header = Header(ref bytes, source);
        Match type = Type().Match(header);
        Match order = Order().Match(header);
        Match lengths = Shape().Match(header);
        if (!order.Success || !lengths.Success)
        {
            throw Damaged(source, "its header cannot be read");
        }

        string code = type.Groups["code"].Value;
        Decoder decode = DecoderFor(code)
            ?? throw new InputException(
                $"{source}: the array holds {(type.Success ? $"the type {code}" : "records")}, not real "
                    + "numbers. Save it with astype(float)."
            );
        long[] shape =
        [
            .. lengths.Groups["n"].Captures.Select(n => long.Parse(n.ValueSpan, CultureInfo.InvariantCulture)),
        ];
        if (shape.Length == 0 || shape.Count(n => n != 1) > 3)
        {
            throw new InputException($"{source}: the array has {shape.Length} axes; a field has 1, 2 or 3.");
        }

        int width = code[1] - '0';
        var values = new double[
            (long)Field.Count(shape, source) * width == bytes.Length
                ? bytes.Length / width
                : throw Damaged(
                    source,
                    $"it has {bytes.Length} bytes of data, which does not fit its shape [{string.Join(", ", shape)}]"
                )
        ];
        bool bigEndian = type.Groups["order"].Value == ">";
        bool fortran = order.Groups[1].Value == "True";
        Span<byte> item = stackalloc byte[width];
        for (int i = 0; i < values.Length; i++)
        {
            bytes.Slice(i * width, width).CopyTo(item);
            if (bigEndian)
            {
                item.Reverse();
            }

            values[fortran ? FromFortran(i, shape) : i] = decode(item);
        }

        return new Field([.. shape.Select(n => (int)n)], ImmutableCollectionsMarshal.AsImmutableArray(values));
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

    private static long FromFortran(long position, long[] shape)
    {
        long flat = 0;
        foreach (long n in shape)
        {
            (position, long index) = Math.DivRem(position, n);
            flat = (flat * n) + index;
        }

        return flat;
    }

    private static Decoder? DecoderFor(string code) =>
        code switch
        {
            "f8" => BinaryPrimitives.ReadDoubleLittleEndian,
            "f4" => item => BinaryPrimitives.ReadSingleLittleEndian(item),
            "f2" => item => (double)BinaryPrimitives.ReadHalfLittleEndian(item),
            "i8" => item => BinaryPrimitives.ReadInt64LittleEndian(item),
            "i4" => item => BinaryPrimitives.ReadInt32LittleEndian(item),
            "i2" => item => BinaryPrimitives.ReadInt16LittleEndian(item),
            "i1" => item => (sbyte)item[0],
            "u8" => item => BinaryPrimitives.ReadUInt64LittleEndian(item),
            "u4" => item => BinaryPrimitives.ReadUInt32LittleEndian(item),
            "u2" => item => BinaryPrimitives.ReadUInt16LittleEndian(item),
            "u1" => item => item[0],
            "b1" => item => item[0] == 0 ? 0 : 1,
            _ => null,
        };

    private static InputException Damaged(string source, string why) =>
        new($"{source}: the NPY file is damaged: {why}. Save it again with numpy.save.");

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<order>[<>|=]?)(?<code>[^'"]{1,20})['"]""")]
    private static partial Regex Type();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex Order();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?>(?<n>[0-9]{1,18})L?\s*(,\s*|(?=\))))*\)""")]
    private static partial Regex Shape();
}
