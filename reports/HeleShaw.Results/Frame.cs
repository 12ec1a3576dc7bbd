using System.IO.Compression;

namespace HeleShaw.Results;

/// <summary>One picture of a field, stored as one deflated byte a cell to keep results small.</summary>
/// <param name="Label">Its time, say.</param>
/// <param name="Data">
/// The levels: from 0 for the map's minimum to <see cref="TopLevel"/> for its maximum, or <see cref="Blank"/>.
/// </param>
internal sealed record Frame(string Label, byte[] Data)
{
    public const byte TopLevel = 254;

    /// <summary>An obstacle, or a value that is not finite.</summary>
    public const byte Blank = 255;

    public static Frame Of(
        string label,
        ReadOnlySpan<double> values,
        double min,
        double max,
        ReadOnlySpan<bool> obstacles = default
    )
    {
        var levels = new byte[values.Length];
        double scale = max > min ? TopLevel / (max - min) : 0;
        for (int i = 0; i < levels.Length; i++)
        {
            bool blank = !double.IsFinite(values[i]) || (!obstacles.IsEmpty && obstacles[i]);
            levels[i] = blank ? Blank : (byte)Math.Clamp(Math.Round((values[i] - min) * scale), 0, TopLevel);
        }

        using var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.Optimal))
        {
            deflate.Write(levels);
        }

        return new Frame(label, packed.ToArray());
    }

    public byte[] Levels(int cellCount)
    {
        using var deflate = new DeflateStream(new MemoryStream(Data), CompressionMode.Decompress);
        var levels = new byte[cellCount];
        deflate.ReadExactly(levels);
        return levels;
    }
}
