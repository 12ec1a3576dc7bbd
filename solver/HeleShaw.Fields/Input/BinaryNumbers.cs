using System.Buffers.Binary;

namespace HeleShaw.Fields.Input;

/// <summary>Decodes arrays of binary numbers. A type has NumPy's code: f8 is a float of 8 bytes.</summary>
internal static class BinaryNumbers
{
    private delegate double Decoder(ReadOnlySpan<byte> littleEndian);

    public static bool Knows(string code) => DecoderFor(code) is not null;

    public static int Width(string code) => code[1] - '0';

    /// <summary>Decodes all of the bytes. <paramref name="place"/> may send each number to another position.</summary>
    public static double[] Decode(ReadOnlySpan<byte> bytes, string code, bool bigEndian, Func<int, int>? place = null)
    {
        Decoder decode = DecoderFor(code) ?? throw new ArgumentOutOfRangeException(nameof(code));
        int width = Width(code);
        var values = new double[bytes.Length / width];
        Span<byte> reversed = stackalloc byte[width];
        for (int i = 0; i < values.Length; i++)
        {
            scoped ReadOnlySpan<byte> item = bytes.Slice(i * width, width);
            if (bigEndian)
            {
                item.CopyTo(reversed);
                reversed.Reverse();
                item = reversed;
            }

            values[place?.Invoke(i) ?? i] = decode(item);
        }

        return values;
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
}
