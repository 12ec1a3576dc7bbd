using System.IO.Compression;
using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.Matlab;

/// <summary>
/// Walks forwards through one variable of a MAT 5 file, and unpacks it on the way if it is compressed.
/// </summary>
/// <remarks>It throws <see cref="InvalidDataException"/> or <see cref="IOException"/> at what is damaged.</remarks>
internal sealed class MatCursor : IDisposable
{
    // Far more than any name, list of fields or shape takes.
    private const int MaxSmallElement = 1 << 20;

    private readonly Stream stream;
    private readonly bool bigEndian;

    public MatCursor(Stream file, long start, bool compressed, bool bigEndian)
    {
        file.Position = start;
        stream = compressed ? new ZLibStream(file, CompressionMode.Decompress, leaveOpen: true) : file;
        this.bigEndian = bigEndian;
    }

    /// <summary>In unpacked bytes from the start.</summary>
    public long Position { get; private set; }

    /// <summary>Reads the tag of an element: its type, its length, and where the next element starts.</summary>
    public (int Type, long Length, long Next) Tag()
    {
        // An element of up to four bytes shares its tag's first half between the length and the type.
        long first = (long)Numbers(1, "u4")[0];
        if (first > ushort.MaxValue)
        {
            return ((int)(first & ushort.MaxValue), first >> 16, Position + 4);
        }

        long length = (long)Numbers(1, "u4")[0];
        return ((int)first, length, Position + ((length + 7) / 8 * 8));
    }

    /// <summary>Reads a whole element that describes an array.</summary>
    public byte[] Element()
    {
        (_, long length, long next) = Tag();
        byte[] bytes = Bytes(length <= MaxSmallElement ? (int)length : throw new InvalidDataException());
        SkipTo(next);
        return bytes;
    }

    public long[] Integers() => [.. BinaryNumbers.Decode(Element(), "u4", bigEndian).Select(n => (long)n)];

    public double[] Numbers(int count, string code) =>
        BinaryNumbers.Decode(Bytes(count * BinaryNumbers.Width(code)), code, bigEndian);

    public void SkipTo(long position)
    {
        if (position < Position)
        {
            throw new InvalidDataException();
        }

        if (stream.CanSeek)
        {
            stream.Position += position - Position;
            Position = position;
        }

        Span<byte> passed = stackalloc byte[1 << 14];
        while (Position < position)
        {
            int count = (int)Math.Min(passed.Length, position - Position);
            stream.ReadExactly(passed[..count]);
            Position += count;
        }
    }

    /// <summary>Reading on to the end of a compressed variable verifies its checksum.</summary>
    public void Verify(long end)
    {
        if (stream is ZLibStream)
        {
            SkipTo(end);

            // Only padding may follow.
            if (stream.ReadAtLeast(new byte[8], 8, throwOnEndOfStream: false) == 8)
            {
                throw new InvalidDataException();
            }
        }
    }

    public void Dispose() => (stream as ZLibStream)?.Dispose();

    private byte[] Bytes(int count)
    {
        var bytes = new byte[count];
        stream.ReadExactly(bytes);
        Position += count;
        return bytes;
    }
}
