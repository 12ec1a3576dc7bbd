using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.Hdf5;

/// <summary>An HDF5 file as PureHDF can take it: without the block of the writer's own that may precede it.</summary>
/// <remarks>It must be read on the thread that opened it.</remarks>
internal sealed class Hdf5Stream : Stream
{
    /// <summary>Enough for the largest such block that is looked for, and the start of the superblock.</summary>
    public const int HeadLength = 4096 + 64;

    // In bytes: several times what the deepest nesting takes, and little enough to unwind at once.
    private const int MaxStack = 256 << 10;

    private readonly nint stackAtStart = StackPointer();
    private readonly Stream file;
    private readonly int origin;

    // Where the superblock has the address that all others count from. It is read as 0.
    private readonly (int Start, int Width) baseAddress;

    /// <exception cref="InputException">The file is shorter than it says, or is no HDF5 file.</exception>
    public Hdf5Stream(Stream file, string path)
    {
        this.file = file;
        var head = new byte[HeadLength];
        file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        origin = Recognises(head)
            ? head.IndexOf(Signature)
            : throw new InputException($"{path}: this is no HDF5 file.");
        IsJulias = head.StartsWith("HDF5-based Julia"u8) || head.StartsWith("Julia data file"u8);
        Position = 0;
        int version = head[origin + 8];
        (int start, int width) = version < 2 ? (24 + (4 * version), head[origin + 13]) : (12, head[origin + 9]);
        if (version > 3 || width is not (2 or 4 or 8))
        {
            return;
        }

        // The third address is that of the file's end.
        baseAddress = (start, width);
        double[] addresses = BinaryNumbers.Decode(
            head.AsSpan(origin + start, 3 * width),
            $"u{width}",
            bigEndian: false
        );
        double length = origin + addresses[2] - addresses[0];
        if (length > file.Length)
        {
            throw new InputException(
                Invariant($"{path}: the file is cut short: it has {file.Length} of its {length} bytes. Write it again.")
            );
        }
    }

    /// <summary>Whether Julia's JLD or JLD2 wrote it.</summary>
    public bool IsJulias { get; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length - origin;

    public override long Position
    {
        get => file.Position - origin;
        set => file.Position = value + origin;
    }

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.IndexOf(Signature) is 0 or 512 or 1024 or 2048 or 4096;

    public override int Read(Span<byte> buffer)
    {
        // PureHDF follows a link or a type that leads to itself for ever, and an overflow would end the process.
        if (stackAtStart - StackPointer() > MaxStack)
        {
            throw new InsufficientExecutionStackException();
        }

        long start = baseAddress.Start - Position;
        int count = file.Read(buffer);
        buffer[(int)Math.Clamp(start, 0, count)..(int)Math.Clamp(start + baseAddress.Width, 0, count)].Clear();
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        file.Seek(origin == SeekOrigin.Begin ? offset + this.origin : offset, origin) - this.origin;

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private static unsafe nint StackPointer()
    {
        byte local = 0;
        return (nint)(&local);
    }
}
