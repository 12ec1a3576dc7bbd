using System.Buffers.Binary;
using System.Runtime.InteropServices;
using HeleShaw.Fields.Input;
using StbImageSharp;

namespace HeleShaw.Fields.Pictures;

/// <summary>
/// Reads a grey picture as it is seen: x runs to the right and y upwards, black is 0 and white is 1, with no gamma.
/// </summary>
internal static class PngReader
{
    private const double White = ushort.MaxValue;

    // Two levels of 255: editors leave that much noise in the colour of a soft edge.
    private const double InkTolerance = 2 / 255.0;

    // Labels up to 17 in 8 bits, and pictures of 8 or 12 bits stored in 16, are no brighter than this.
    private const double Dim = 1 / 15.0;

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'P', (byte)'N', (byte)'G'];

    public static Field Read(byte[] bytes, FieldInput source)
    {
        ExifOrientation orientation = ReadChunks(bytes, source.Path);
        long columns = BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(16));
        long rows = BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(20));
        var values = new double[Field.Count([columns, rows], source.Path)];
        int width = (int)(orientation.SwapsAxes ? rows : columns);
        int height = values.Length / width;
        ReadOnlySpan<Pixel> pixels = Decode(bytes) ?? throw Damaged(source.Path);
        bool drawing = IsDrawing(pixels, source);
        for (int i = 0; i < values.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, (int)columns);
            Pixel pixel = pixels[i];
            if (!drawing && (pixel.Red != pixel.Green || pixel.Red != pixel.Blue))
            {
                throw source.Error(
                    $"the pixel in column {column}, row {row} from the top is coloured, so its value is ambiguous. "
                        + "Save the field itself, or draw it again in greys: black for 0, white for 1. Turning these "
                        + "colours grey would give other values."
                );
            }

            (int x, int y) = orientation.Place(column, row, width, height);
            values[(x * height) + y] = (drawing ? pixel.Alpha : pixel.Red) / White;
        }

        if (orientation != ExifOrientation.Upright)
        {
            source.Note("turned the picture as its orientation tag says, which is how a viewer shows it.");
        }

        if (drawing)
        {
            source.Note("took what is drawn as 1, whether black or white, and the transparent ground as 0.");
        }
        else
        {
            WarnIfDim(values, sixteenBits: bytes[24] == 16, source);
        }

        return new Field([width, height], ImmutableCollectionsMarshal.AsImmutableArray(values));
    }

    /// <summary>
    /// Whether the picture is black alone or white alone on a transparent ground; false if it is opaque.
    /// </summary>
    private static bool IsDrawing(ReadOnlySpan<Pixel> pixels, FieldInput source)
    {
        bool opaque = true;
        bool black = true;
        bool white = true;
        foreach (Pixel pixel in pixels)
        {
            double opacity = pixel.Alpha / White;
            opaque &= pixel.Alpha == White;
            black &= opacity * Math.Max(pixel.Red, Math.Max(pixel.Green, pixel.Blue)) / White <= InkTolerance;
            white &= opacity * (1 - (Math.Min(pixel.Red, Math.Min(pixel.Green, pixel.Blue)) / White)) <= InkTolerance;
        }

        if (opaque || black != white)
        {
            return !opaque;
        }

        throw source.Error(
            black
                ? "the whole picture is transparent. Save it again with the drawing visible."
                : "the picture is partly transparent, and what is drawn is neither all black nor all white, so its "
                    + "values are ambiguous. If all that is drawn is 1, "
                    + PythonCure.For(
                        source.Path,
                        ".png",
                        "from PIL import Image, ImageOps; "
                            + "ImageOps.exif_transpose(Image.open(OLD)).convert('RGBA').getchannel('A').save(NEW)"
                    )
                    + ". If its greys are the values, put it on a black ground."
        );
    }

    private static void WarnIfDim(double[] values, bool sixteenBits, FieldInput source)
    {
        double brightest = values.Max();
        if (brightest is > 0 and <= Dim)
        {
            double full = sixteenBits ? White : byte.MaxValue;
            source.Warn(
                Invariant($"the brightest pixel has the level {brightest * full:F0} of {full}, ")
                    + Invariant($"so no value is above {brightest:G2}. ")
                    + "This looks like a mask of labels, or a picture stored in more bits than it uses. If the "
                    + "brightest level is meant as 1, "
                    + PictureCure.For(source.Path, "a / a.max()")
            );
        }
    }

    /// <summary>
    /// Red, green, blue and alpha in 16 bits. The library's safe entry points would drop the low 8 of a 16-bit picture.
    /// </summary>
    private static unsafe Pixel[]? Decode(byte[] bytes)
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
            return pixels is null ? null : new ReadOnlySpan<Pixel>(pixels, width * height).ToArray();
        }
        finally
        {
            Marshal.FreeHGlobal((nint)pixels);
        }
    }

    /// <summary>The decoder verifies no checksum, and would turn a damaged file into wrong values.</summary>
    private static ExifOrientation ReadChunks(ReadOnlySpan<byte> bytes, string source)
    {
        if (bytes.Length < 33 || !bytes[12..].StartsWith("IHDR"u8))
        {
            throw Damaged(source);
        }

        ExifOrientation orientation = ExifOrientation.Upright;
        for (
            ReadOnlySpan<byte> rest = bytes[8..];
            rest.Length >= 12 && BinaryPrimitives.ReadUInt32BigEndian(rest) <= rest.Length - 12;

        )
        {
            ReadOnlySpan<byte> chunk = rest.Slice(4, 4 + BinaryPrimitives.ReadInt32BigEndian(rest));
            if (Crc32.Of(chunk) != BinaryPrimitives.ReadUInt32BigEndian(rest[(4 + chunk.Length)..]))
            {
                break;
            }

            if (chunk.StartsWith("acTL"u8))
            {
                throw new InputException($"{source}: the picture is animated. Save the one frame that you mean.");
            }

            if (chunk.StartsWith("eXIf"u8))
            {
                orientation = ExifOrientation.Read(chunk[4..]);
            }

            if (chunk.StartsWith("IEND"u8))
            {
                return orientation;
            }

            rest = rest[(8 + chunk.Length)..];
        }

        throw Damaged(source);
    }

    private static InputException Damaged(string source) =>
        new($"{source}: the PNG file is damaged or cut short. Save it again.");

    private readonly record struct Pixel(ushort Red, ushort Green, ushort Blue, ushort Alpha);
}
