using System.Buffers;
using System.Buffers.Text;
using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>Decodes the arrays of a VTK file in XML: ASCII, base64 or appended, with or without zlib.</summary>
/// <param name="file">The root element.</param>
/// <param name="appended">What follows the underscore in AppendedData.</param>
/// <param name="refusals">Words the errors.</param>
internal sealed class XmlVtkArrays(XmlVtkNode file, ReadOnlyMemory<byte> appended, VtkRefusals refusals)
{
    private readonly bool bigEndian = file["byte_order"] == "BigEndian";
    private readonly string headerCode = file["header_type"] is "UInt64" or "Int64" ? "u8" : "u4";

    /// <summary>
    /// Reads an array that must have so many numbers, or at least so many. No more than those are kept.
    /// </summary>
    public double[] Read(XmlVtkNode array, long count, bool mayBeLonger = false)
    {
        string name = $"the array {InputFile.Excerpt(array["Name"] ?? "of points")}";
        if (array["format"] is not ("binary" or "appended"))
        {
            return new VtkWords(array.Text, refusals).Numbers(count, name, mayBeLonger);
        }

        string code = array["type"] switch
        {
            "Float64" => "f8",
            "Float32" => "f4",
            "Int64" => "i8",
            "Int32" => "i4",
            "Int16" => "i2",
            "Int8" => "i1",
            "UInt64" => "u8",
            "UInt32" => "u4",
            "UInt16" => "u2",
            "UInt8" => "u1",
            var other => throw refusals.Error(
                $"{name} is of the type \"{InputFile.Excerpt(other)}\". Save it as Float64."
            ),
        };
        long length = count * BinaryNumbers.Width(code);
        if (length > Field.MaxMegabytes << 20)
        {
            throw refusals.Error(
                $"unpacked, {name} is larger than the limit of {Field.MaxMegabytes} MB. Use a coarser mesh."
            );
        }

        ReadOnlyMemory<byte> stored =
            array["format"] == "binary" ? FromBase64(array.Text.Span, name) : Appended(array, name);
        (ReadOnlyMemory<byte> bytes, double declared) = file["compressor"] switch
        {
            _ when count == 0 => default,
            null or "" => Plain(stored, (int)length, name),
            "vtkZLibDataCompressor" => Inflate(stored, (int)length, name),
            var other => throw refusals.NeedsZlib(other, file["type"]),
        };
        return declared == length || mayBeLonger
            ? BinaryNumbers.Decode(bytes.Span, code, bigEndian)
            : throw refusals.TooLong(name, count);
    }

    private static long OffsetOf(XmlVtkNode array) =>
        long.TryParse(array["offset"], CultureInfo.InvariantCulture, out long offset) ? offset : -1;

    private ReadOnlyMemory<byte> Appended(XmlVtkNode array, string name)
    {
        long start = OffsetOf(array);
        if (start < 0 || start > appended.Length)
        {
            throw refusals.Damaged($"the offset of {name} is not in the appended data");
        }

        if (file.All("AppendedData").FirstOrDefault()?["encoding"] != "base64")
        {
            return appended[(int)start..];
        }

        long end = file.Below().Select(OffsetOf).Where(offset => offset > start).Append(appended.Length).Min();
        return FromBase64(appended.Span[(int)start..(int)end], name);
    }

    // Some writers encode the header on its own, so that padding may stand in the middle.
    private ReadOnlyMemory<byte> FromBase64(ReadOnlySpan<byte> text, string name)
    {
        var bytes = new byte[Base64.GetMaxDecodedFromUtf8Length(text.Length)];
        int length = 0;
        for (text = text.Trim(" \t\r\n"u8); !text.IsEmpty; )
        {
            int padding = text.IndexOf((byte)'=') is >= 0 and int at ? at : text.Length;
            int end = text[padding..].IndexOfAnyExcept("= \t\r\n"u8) is >= 0 and int after
                ? padding + after
                : text.Length;
            if (
                Base64.DecodeFromUtf8(text[..end], bytes.AsSpan(length), out _, out int written) != OperationStatus.Done
            )
            {
                throw refusals.Damaged($"{name} is not valid base64");
            }

            length += written;
            text = text[end..];
        }

        return bytes.AsMemory(0, length);
    }

    private (ReadOnlyMemory<byte> Bytes, double Declared) Plain(ReadOnlyMemory<byte> stored, int length, string name)
    {
        double declared = Header(ref stored, 1, name)[0];
        return declared >= length && stored.Length >= declared
            ? (stored[..length], declared)
            : throw refusals.Damaged(
                FormattableString.Invariant(
                    $"{name} has {Math.Min(declared, stored.Length)} bytes, where its numbers take {length}"
                )
            );
    }

    // The header is the number of blocks, their unpacked size, that of the last if it is less, and each packed size.
    private (ReadOnlyMemory<byte> Bytes, double Declared) Inflate(ReadOnlyMemory<byte> stored, int length, string name)
    {
        double[] header = Header(ref stored, 3, name);
        double[] sizes = Header(ref stored, header[0], name);
        double last = header[2] > 0 ? header[2] : header[1];
        double declared = ((sizes.Length - 1) * header[1]) + last;
        if (
            sizes.Length == 0
            || declared < length
            || declared > Field.MaxMegabytes << 20
            || sizes.Sum() > stored.Length
        )
        {
            throw refusals.Damaged($"the compressed blocks of {name} do not hold its {length} bytes");
        }

        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)declared);
        MemoryMarshal.TryGetArray(stored, out ArraySegment<byte> packed);
        try
        {
            for (int block = 0; block < sizes.Length; block++)
            {
                using var stream = new ZLibStream(
                    new MemoryStream(packed.Array!, packed.Offset, (int)sizes[block]),
                    CompressionMode.Decompress
                );
                stream.ReadExactly(
                    bytes,
                    (int)(block * header[1]),
                    (int)(block == sizes.Length - 1 ? last : header[1])
                );

                // Reading on to the end verifies the checksum.
                packed = stream.ReadByte() < 0 ? packed[(int)sizes[block]..] : throw new InvalidDataException();
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw refusals.Damaged($"{name} cannot be unpacked");
        }

        return (bytes.AsMemory(0, length), declared);
    }

    /// <summary>Takes so many numbers of a header off the front.</summary>
    private double[] Header(ref ReadOnlyMemory<byte> stored, double count, string name)
    {
        double length = count * BinaryNumbers.Width(headerCode);
        if (length > stored.Length)
        {
            throw refusals.Damaged($"{name} ends in its header");
        }

        double[] header = BinaryNumbers.Decode(stored.Span[..(int)length], headerCode, bigEndian);
        stored = stored[(int)length..];
        return header;
    }
}
