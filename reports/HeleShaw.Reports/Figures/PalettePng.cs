using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;

namespace HeleShaw.Reports.Figures;

/// <summary>Writes PNG with one byte a pixel, which Skia cannot: it is a third of the size of true colour.</summary>
internal static class PalettePng
{
    /// <param name="width">Pixels in a row.</param>
    /// <param name="height">Rows.</param>
    /// <param name="palette">Red, green and blue for each of 256 indices.</param>
    /// <param name="index">The palette index at a column and a row, the top row first.</param>
    public static string DataUri(int width, int height, byte[] palette, Func<int, int, byte> index)
    {
        using var pixels = new MemoryStream();
        using (var zlib = new ZLibStream(pixels, CompressionLevel.Optimal, leaveOpen: true))
        {
            // Each row starts with its filter type, 0 for none.
            var line = new byte[width + 1];
            for (int row = 0; row < height; row++)
            {
                for (int column = 0; column < width; column++)
                {
                    line[column + 1] = index(column, row);
                }

                zlib.Write(line);
            }
        }

        const byte BitDepth = 8;
        const byte IndexedColour = 3;
        byte[] png =
        [
            0x89,
            .. "PNG\r\n\u001a\n"u8,
            .. Chunk("IHDR", [.. BigEndian((uint)width), .. BigEndian((uint)height), BitDepth, IndexedColour, 0, 0, 0]),
            .. Chunk("PLTE", palette),
            .. Chunk("IDAT", pixels.ToArray()),
            .. Chunk("IEND", []),
        ];
        return "data:image/png;base64," + Convert.ToBase64String(png);
    }

    private static byte[] Chunk(string type, byte[] data)
    {
        byte[] body = [.. Encoding.ASCII.GetBytes(type), .. data];
        return [.. BigEndian((uint)data.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body))];
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
