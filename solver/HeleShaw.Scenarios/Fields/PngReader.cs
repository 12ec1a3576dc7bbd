using System.Buffers.Binary;
using System.Runtime.InteropServices;
using HeleShaw.Verification;
using StbImageSharp;

namespace HeleShaw.Scenarios.Fields;

/// <summary>
/// Reads a grey picture as it is seen: x runs to the right and y upwards, black is 0 and white is 1, with no gamma.
/// </summary>
internal static class PngReader
{
    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'P', (byte)'N', (byte)'G'];

    public static Field Read(byte[] bytes, string source)
    {
        CheckChunks(bytes, source);
        long declaredWidth = BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(16));
        long declaredHeight = BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(20));
        var values = new double[Field.Count([declaredWidth, declaredHeight], source)];
        int width = (int)declaredWidth;
        int height = (int)declaredHeight;
        ushort[] pixels = Decode(bytes) ?? throw Damaged(source);
        for (int i = 0; i < values.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, width);
            ReadOnlySpan<ushort> rgba = pixels.AsSpan(4 * i, 4);
            if (rgba[0] != rgba[1] || rgba[0] != rgba[2] || rgba[3] != ushort.MaxValue)
            {
                throw new InputException(
                    $"{source}: the pixel in column {column}, row {row} from the top is "
                        + (rgba[3] != ushort.MaxValue ? "transparent" : "coloured")
                        + ", so its value is ambiguous. Save the picture in opaque greys: black for 0, white for 1."
                );
            }

            values[(column * height) + (height - 1 - row)] = rgba[0] / (double)ushort.MaxValue;
        }

        return new Field([width, height], ImmutableCollectionsMarshal.AsImmutableArray(values));
    }

    /// <summary>
    /// Red, green, blue and alpha in 16 bits. The library's safe entry points would drop the low 8 of a 16-bit picture.
    /// </summary>
    private static unsafe ushort[]? Decode(byte[] bytes)
    {
        int width;
        int height;
        int channels;
        using var stream = new MemoryStream(bytes);
        ushort* pixels = StbImage.stbi__load_and_postprocess_16bit(
            new StbImage.stbi__context(stream),
            &width,
            &height,
            &channels,
            4
        );
        try
        {
            return pixels is null ? null : new ReadOnlySpan<ushort>(pixels, 4 * width * height).ToArray();
        }
        finally
        {
            Marshal.FreeHGlobal((nint)pixels);
        }
    }

    /// <summary>The decoder verifies no checksum, and would turn a damaged file into wrong values.</summary>
    private static void CheckChunks(ReadOnlySpan<byte> bytes, string source)
    {
        if (bytes.Length < 33 || !bytes[12..].StartsWith("IHDR"u8))
        {
            throw Damaged(source);
        }

        for (
            ReadOnlySpan<byte> rest = bytes[8..];
            rest.Length >= 12 && BinaryPrimitives.ReadUInt32BigEndian(rest) <= rest.Length - 12;

        )
        {
            ReadOnlySpan<byte> chunk = rest.Slice(4, 4 + BinaryPrimitives.ReadInt32BigEndian(rest));
            if (Crc(chunk) != BinaryPrimitives.ReadUInt32BigEndian(rest[(4 + chunk.Length)..]))
            {
                break;
            }

            if (chunk.StartsWith("acTL"u8))
            {
                throw new InputException($"{source}: the picture is animated. Save the one frame that you mean.");
            }

            if (chunk.StartsWith("IEND"u8))
            {
                return;
            }

            rest = rest[(8 + chunk.Length)..];
        }

        throw Damaged(source);
    }

    private static uint Crc(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in bytes)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }
        }

        return ~crc;
    }

    private static InputException Damaged(string source) =>
        new($"{source}: the PNG file is damaged or cut short. Save it again.");
}
