using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.Pictures;

/// <summary>How a viewer turns a stored picture before showing it: Exif's tag 274, from 1 (not at all) to 8.</summary>
internal readonly record struct ExifOrientation(int Code)
{
    private const int Tag = 274;
    private const int EntryLength = 12;

    public static ExifOrientation Upright => new(1);

    public bool SwapsAxes => Code >= 5;

    /// <summary>
    /// Finds the tag in the first directory of Exif data. Like a viewer, it ignores what it cannot read.
    /// </summary>
    public static ExifOrientation Read(ReadOnlySpan<byte> exif)
    {
        exif = exif.StartsWith("Exif\0\0"u8) ? exif[6..] : exif;
        bool bigEndian = exif.StartsWith("MM"u8);
        long Number(ReadOnlySpan<byte> bytes, long at, int width) =>
            at + width <= bytes.Length
                ? (long)BinaryNumbers.Decode(bytes.Slice((int)at, width), $"u{width}", bigEndian)[0]
                : 0;

        long directory = Number(exif, 4, 4);
        long entries = Number(exif, directory, 2);
        for (long i = 0; i < entries; i++)
        {
            long entry = directory + 2 + (i * EntryLength);
            if (Number(exif, entry, 2) == Tag && Number(exif, entry + 8, 2) is >= 1 and <= 8 and long code)
            {
                return new ExifOrientation((int)code);
            }
        }

        return Upright;
    }

    /// <summary>Where a stored pixel is seen, from the left and from the bottom of a view of this size.</summary>
    public (int X, int Y) Place(int column, int row, int width, int height)
    {
        int across = SwapsAxes ? row : column;
        int down = SwapsAxes ? column : row;
        return (
            Code is 2 or 3 or 6 or 7 ? width - 1 - across : across,
            Code is 3 or 4 or 7 or 8 ? down : height - 1 - down
        );
    }
}
