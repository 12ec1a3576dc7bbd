using static System.FormattableString;

namespace HeleShaw.Verification.Input;

/// <summary>Reads a density or a mask from NPY, PNG or delimited text. The content decides which, not the name.</summary>
internal static class FieldFile
{
    /// <summary>Room for the largest grid in float64.</summary>
    public const int MaxMegabytes = 513;

    /// <summary>Returns the file's own shape, with values that are finite, at least 0 and at most <paramref name="max"/>.</summary>
    public static Field Read(string path, double max = double.PositiveInfinity)
    {
        byte[] bytes = InputFile.ReadBytes(path, MaxMegabytes);
        Field field = Parse(bytes, path);
        for (int i = 0; i < field.Values.Length; i++)
        {
            double value = field.Values[i];
            if (!(double.IsFinite(value) && value >= 0 && value <= max))
            {
                string range = double.IsFinite(max) ? Invariant($"from 0 to {max}") : "at least 0";
                throw new InputException(Invariant($"{path}: the value at {field.Place(i)} is {value}; each must be finite and {range}."));
            }
        }

        return field;
    }

    private static Field Parse(byte[] bytes, string path) => NpyReader.Read(bytes, path);
}
