namespace HeleShaw.Fields.Input;

/// <summary>The checksum of PNG and ZIP, which their decoders do not verify.</summary>
internal static class Crc32
{
    private static readonly uint[] OfByte = [.. Enumerable.Range(0, 256).Select(value => Divide((uint)value))];

    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in bytes)
        {
            crc = (crc >> 8) ^ OfByte[(byte)crc ^ value];
        }

        return ~crc;
    }

    private static uint Divide(uint remainder)
    {
        for (int bit = 0; bit < 8; bit++)
        {
            remainder = (remainder >> 1) ^ ((remainder & 1) * 0xEDB88320);
        }

        return remainder;
    }
}
