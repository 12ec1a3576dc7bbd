using System.IO.Compression;
using PureHDF;
using PureHDF.Filters;

namespace HeleShaw.Fields.Hdf5;

/// <summary>Unpacks a dataset's chunks, each once, and puts them together. PureHDF only finds them.</summary>
/// <param name="dataset">One with the chunked layout.</param>
/// <param name="unknown">Refuses the dataset for a form that is not read, and offers to convert it.</param>
/// <param name="refuse">Refuses it with no such offer.</param>
internal sealed class Hdf5Chunks(
    IH5Dataset dataset,
    Func<string, InputException> unknown,
    Func<string, InputException> refuse
)
{
    // Finding this many takes a few seconds.
    private const int MaxChunks = 1 << 20;

    // From this number on an extensible array is kept in pages, which PureHDF looks for in the wrong place.
    private const ulong FirstPagedChunk = 131_060;

    // More than a checksum and the header of scale-offset add to a chunk before it is deflated.
    private const int Overhead = 64;

    private readonly long[] chunk = [.. dataset.Layout.Chunks.Select(long.CreateSaturating)];
    private readonly Hdf5Filter[] filters = PureHdfInternals.FiltersOf(dataset);
    private readonly int width = dataset.Type.Size;

    /// <summary>The bytes of the box of values that starts at these indices, in C order.</summary>
    public byte[] Read(long[] start, long[] size)
    {
        long[] first = [.. start.Select((index, axis) => index / chunk[axis])];
        long[] counts = [.. start.Select((index, axis) => ((index + size[axis] - 1) / chunk[axis]) - first[axis] + 1)];
        RequireReadable(Product(counts));
        ChunkTable table = PureHdfInternals.ChunksOf(dataset);
        (int Axis, ulong Count)[] numbering = Numbering(table.Kind);
        var bytes = new byte[Product(size) * width];
        byte[]? fill = dataset.FillValue.Value;
        for (int at = 0; fill is not null && at < bytes.Length; at += width)
        {
            fill.CopyTo(bytes, at);
        }

        foreach (long[] place in Places(first, counts))
        {
            ulong number = numbering.Aggregate(0UL, (sum, by) => checked((sum * by.Count) + (ulong)place[by.Axis]));
            if (table.Kind == "ExtensibleArray" && number >= FirstPagedChunk)
            {
                throw unknown($"has grown to over {FirstPagedChunk} chunks, and those beyond are not read");
            }

            if (table.Stored(number) is var (packed, skipped))
            {
                Copy(Unpack(packed, skipped).Span, place, bytes, start, size);
            }
        }

        return bytes;
    }

    private static long Product(long[] lengths) => lengths.Aggregate(1L, (product, n) => product * n);

    /// <summary>All the indices of a box, in C order. One array is handed out again and again.</summary>
    private static IEnumerable<long[]> Places(long[] first, long[] counts)
    {
        long[] place = [.. first];
        for (int axis = 0; axis >= 0; )
        {
            yield return place;
            for (axis = place.Length - 1; axis >= 0 && ++place[axis] == first[axis] + counts[axis]; axis--)
            {
                place[axis] = first[axis];
            }
        }
    }

    private static string NameOf(ushort filter) =>
        filter switch
        {
            4 => "szip",
            5 => "n-bit",
            307 => "bzip2",
            32000 => "LZF",
            32001 or 32026 => "Blosc",
            32004 => "LZ4",
            32015 => "Zstandard",
            _ => $"number {filter}",
        };

    private void RequireReadable(long chunks)
    {
        if (chunks > MaxChunks)
        {
            throw refuse($"has {chunks} chunks in one state, and the limit is {MaxChunks}. Use larger chunks.");
        }

        double bytes = chunk.Aggregate((double)width, (product, n) => product * n);
        if (bytes > Field.MaxMegabytes << 20)
        {
            throw refuse($"has chunks that unpack to over the limit of {Field.MaxMegabytes} MB. Use smaller chunks.");
        }

        if (bytes > MemoryBudget.Available)
        {
            throw new InsufficientMemoryException();
        }

        if (
            Array.Find(filters, filter =>
                filter.Id is not (DeflateFilter.Id or ShuffleFilter.Id or Fletcher32Filter.Id or ScaleOffsetFilter.Id)
            ) is
            { } other
        )
        {
            throw unknown($"is packed with the filter {NameOf(other.Id)}, and only gzip or no compression is read");
        }

        if (filters.Length > 0 && PureHdfInternals.HasPlainEdges(dataset))
        {
            throw unknown("leaves the chunks at its edges unfiltered, which is not read");
        }
    }

    /// <summary>The axes by which chunks are numbered, the slowest first, with the chunks along each.</summary>
    private (int Axis, ulong Count)[] Numbering(string table)
    {
        // An array has a place for every chunk that the dataset may grow to have, and an unlimited axis comes first.
        bool array = table is "FixedArray" or "ExtensibleArray" or "Implicit";
        ulong[] lengths = array ? dataset.Space.MaxDimensions : dataset.Space.Dimensions;
        return
        [
            .. lengths
                .Index()
                .OrderBy(axis => axis.Item != ulong.MaxValue)
                .Select(axis => (axis.Index, ((axis.Item - 1) / (ulong)chunk[axis.Index]) + 1)),
        ];
    }

    private Memory<byte> Unpack(Memory<byte> bytes, uint skipped)
    {
        int length = (int)Product(chunk) * width;
        for (int i = filters.Length - 1; i >= 0; i--)
        {
            var step = new FilterInfo(H5FilterFlags.Decompress, filters[i].Parameters, length, bytes);
            bytes = filters[i].Id switch
            {
                _ when ((skipped >> i) & 1) != 0 => bytes,
                DeflateFilter.Id => Inflate(step),
                ShuffleFilter.Id => new ShuffleFilter().Filter(step),
                Fletcher32Filter.Id => Verify(step),
                _ => new ScaleOffsetFilter().Filter(step),
            };
        }

        return bytes.Length == length ? bytes : throw Damaged($"has {bytes.Length} bytes in place of {length}");
    }

    private Memory<byte> Inflate(FilterInfo step)
    {
        var bytes = new byte[step.ChunkSize + Overhead];
        using var stream = new ZLibStream(new MemoryStream(step.Buffer.ToArray()), CompressionMode.Decompress);
        try
        {
            return bytes.AsMemory(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        }
        catch (InvalidDataException)
        {
            throw Damaged("is no valid gzip data");
        }
    }

    private Memory<byte> Verify(FilterInfo step)
    {
        try
        {
            return new Fletcher32Filter().Filter(step);
        }
        catch (Exception error) when (error.Message.Contains("checksum", StringComparison.Ordinal))
        {
            throw Damaged("does not match its checksum");
        }
    }

    private InputException Damaged(string why) => refuse($"is damaged: one of its chunks {why}. Write it again.");

    /// <summary>Copies the part of a chunk that lies in the box, row by row.</summary>
    private void Copy(ReadOnlySpan<byte> values, long[] place, byte[] box, long[] start, long[] size)
    {
        var low = new long[place.Length];
        var counts = new long[place.Length];
        for (int axis = 0; axis < place.Length; axis++)
        {
            low[axis] = Math.Max(start[axis], place[axis] * chunk[axis]);
            counts[axis] = Math.Min(start[axis] + size[axis], (place[axis] + 1) * chunk[axis]) - low[axis];
        }

        int row = (int)counts[^1] * width;
        counts[^1] = 1;
        foreach (long[] cell in Places(low, counts))
        {
            (long from, long to) = (0, 0);
            for (int axis = 0; axis < cell.Length; axis++)
            {
                from = (from * chunk[axis]) + cell[axis] - (place[axis] * chunk[axis]);
                to = (to * size[axis]) + cell[axis] - start[axis];
            }

            values.Slice((int)from * width, row).CopyTo(box.AsSpan((int)to * width));
        }
    }
}
