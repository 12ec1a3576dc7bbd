using System.Runtime.InteropServices;
using System.Text;

namespace HeleShaw.Fields.NumPy;

/// <summary>Writes NumPy's format: little-endian float64 in C order.</summary>
internal static class Npy
{
    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static void Write(Stream stream, IReadOnlyList<int> shape, ReadOnlySpan<double> values)
    {
        string tuple = $"({string.Join(", ", shape)}{(shape.Count == 1 ? "," : "")})";
        string header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': {tuple}, }}";

        // The data starts at a multiple of 64 bytes, after the 10 that precede the header.
        header = header.PadRight(((header.Length + 10 + 64) / 64 * 64) - 10 - 1) + "\n";
        stream.Write([
            .. Magic,
            1,
            0,
            (byte)header.Length,
            (byte)(header.Length >> 8),
            .. Encoding.ASCII.GetBytes(header),
        ]);
        stream.Write(MemoryMarshal.AsBytes(values));
    }
}
