using HeleShaw.Scenarios.Input;
using HeleShaw.Verification;
using static System.FormattableString;

namespace HeleShaw.Scenarios.Fields;

/// <summary>What the caller knows of a field, which can settle how a table is to be read.</summary>
/// <param name="Max">No value may be larger.</param>
/// <param name="Dimension">The number of axes longer than 1, if known.</param>
internal readonly record struct FieldHints(double Max, int? Dimension);

/// <summary>
/// Reads a density or a mask from NPY, PNG or a table in text. The content decides which, not the name.
/// </summary>
internal static class FieldFile
{
    /// <summary>Room for the largest grid in float64.</summary>
    public const int MaxMegabytes = 513;

    public const int MaxTextMegabytes = 128;

    /// <summary>
    /// Returns the file's own shape, with values that are finite, at least 0 and at most <paramref name="max"/>.
    /// </summary>
    public static Field Read(string path, double max = double.PositiveInfinity, int? dimension = null, double min = 0)
    {
        Field field = Parse(InputFile.ReadBytes(path, MaxMegabytes), new FieldHints(max, dimension), path);
        for (int i = 0; i < field.Values.Length; i++)
        {
            double value = field.Values[i];
            if (!(double.IsFinite(value) && value >= min && value <= max))
            {
                string range = double.IsFinite(max) ? Invariant($"from 0 to {max}") : "at least 0";
                string cure =
                    !double.IsFinite(value) ? "Replace it"
                    : value > -1e-6 && value < max + 1e-6 ? "Clip the rounding error"
                    : "Rescale the field";
                throw new InputException(
                    Invariant(
                        $"{path}: the value at {field.Place(i)} is {value}; each must be finite and {range}. {cure}."
                    )
                );
            }
        }

        return field;
    }

    private static Field Parse(byte[] bytes, FieldHints hints, string path) =>
        bytes.AsSpan() switch
        {
            var start when start.StartsWith(Npy.Magic) => NpyReader.Read(bytes, path),
            var start when start.StartsWith(PngReader.Magic) => PngReader.Read(bytes, path),
            var start when OtherFormat(start) is string format => throw new InputException(
                $"{path}: this is {format}. Save the field as NPY, CSV or PNG."
            ),
            { Length: > MaxTextMegabytes << 20 } => throw InputFile.TooLarge(path, MaxTextMegabytes),
            _ => TableReader.Read(InputFile.Decode(bytes, path), hints, path),
        };

    private static string? OtherFormat(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => "a ZIP archive, such as .npz or .xlsx",
            [0x1F, 0x8B, ..] => "a gzip archive",
            [0xFF, 0xD8, 0xFF, ..] => "a JPEG picture, whose greys are not exact",
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "an HDF5 file",
            _ when bytes.StartsWith("version https://git-lfs"u8) =>
                "a Git LFS pointer, not the data: run `git lfs pull`",
            _ => null,
        };
}
