using System.Text;
using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Workspaces;

namespace HeleShaw.Fields.Matlab;

/// <summary>Reads the MAT format of level 5, which is that of save -v6 and -v7, and of SciPy.</summary>
internal sealed class MatReader(Stream file, bool bigEndian, FieldInput source)
{
    private const int HeaderLength = 128;

    // Types of elements.
    private const int Matrix = 14;
    private const int Compressed = 15;

    // Classes of arrays. Those after Sparse, up to LastNumeric, are plain numbers.
    private const int Cell = 1;
    private const int Struct = 2;
    private const int Instance = 3;
    private const int Sparse = 5;
    private const int LastNumeric = 15;
    private const int Opaque = 17;
    private const int ComplexFlag = 0x800;
    private const int LogicalFlag = 0x200;

    private readonly Workspace workspace = new(source, Dialect.Matlab);

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= HeaderLength
        && head[124..HeaderLength] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    public static IReadOnlyList<FileArray> Read(Stream file, FieldInput source)
    {
        file.Position = HeaderLength - 2;
        var reader = new MatReader(file, bigEndian: file.ReadByte() == 'M', source);
        return reader.Guarded(reader.ReadVariables);
    }

    private IReadOnlyList<FileArray> ReadVariables()
    {
        for (long start = HeaderLength; start < file.Length; )
        {
            using var outside = new MatCursor(file, start, compressed: false, bigEndian);
            (int type, long length, _) = outside.Tag();
            bool compressed = type == Compressed;
            long content = compressed ? start + outside.Position : start;
            start += outside.Position + length;
            MatCursor Open() => new(file, content, compressed, bigEndian);
            using MatCursor cursor = start <= file.Length ? Open() : throw new EndOfStreamException();
            ReadArray(cursor, null, Open, null);
        }

        return workspace.Offer();
    }

    /// <summary>Lists an array, and all that it holds. Its numbers are passed over.</summary>
    /// <param name="cursor">Stands at the array.</param>
    /// <param name="inner">Its address, unless it is a variable and has its own name.</param>
    /// <param name="open">Starts again at the variable that it belongs to.</param>
    /// <param name="last">Where that variable ends; null if it is this array.</param>
    /// <returns>Where it ends.</returns>
    private long ReadArray(MatCursor cursor, Address? inner, Func<MatCursor> open, long? last)
    {
        workspace.Enter(inner ?? Address.Root);
        (int type, long length, long end) = cursor.Tag();
        if (type != Matrix)
        {
            throw new InvalidDataException();
        }

        long flags = length == 0 ? 0 : cursor.Integers().FirstOrDefault();
        long kind = flags & 0xFF;
        if (kind is not (Cell or Struct or Instance or Opaque or (>= Sparse and <= LastNumeric)))
        {
            return end;
        }

        last ??= 8 + length;
        long[] shape = kind == Opaque ? [] : [.. cursor.Integers().Reverse()];
        string name = Encoding.UTF8.GetString(cursor.Element());
        Address address = inner ?? Address.Root.Child(name);
        double count = shape.Aggregate(1.0, (product, n) => product * n);
        if (kind is Cell or Struct)
        {
            long next = -1;
            foreach (Address member in Members(cursor, address, kind, (int)Math.Min(count, int.MaxValue)))
            {
                cursor.SkipTo(Math.Max(next, cursor.Position));
                next = ReadArray(cursor, member, open, last);
            }
        }
        else if (kind is Instance or Opaque)
        {
            workspace.AddObject(address);
        }
        else if (kind == Sparse || ((flags & ComplexFlag) != 0 && count > 1))
        {
            workspace.AddUnreadable(address, kind == Sparse ? Workspace.Sparse : Workspace.Complex);
        }
        else if (address.Name != "" && count > 0)
        {
            // Octave gives a sparse logical matrix the class of a full one, and its indices then precede its values.
            (int stored, long bytes, long after) = cursor.Tag();
            if ((flags & LogicalFlag) != 0 && after < end)
            {
                workspace.AddUnreadable(address, Workspace.Sparse);
            }
            else
            {
                AddNumbers(cursor, address, shape, (stored, bytes), open, last.Value);
            }
        }

        return end;
    }

    private static IEnumerable<Address> Members(MatCursor cursor, Address address, long kind, int count)
    {
        if (kind == Cell)
        {
            return Enumerable.Range(0, count).Select(i => address.Cell(i, count));
        }

        int width = (int)Math.Clamp(cursor.Integers().FirstOrDefault(), 1, int.MaxValue);
        string[] fields =
        [
            .. cursor.Element().Chunk(width).Select(name => Encoding.UTF8.GetString(name).Split('\0')[0]),
        ];
        return fields.Length == 0
            ? []
            : Enumerable
                .Range(0, count)
                .SelectMany(i => fields.Select(field => address.Element(i, count).Child(field)));
    }

    private void AddNumbers(
        MatCursor cursor,
        Address address,
        long[] shape,
        (int Type, long Length) tag,
        Func<MatCursor> open,
        long last
    )
    {
        // The numbers may be stored in a narrower type than the array's own.
        (int type, long length) = tag;
        double count = shape.Aggregate(1.0, (product, n) => product * n);
        string code = type switch
        {
            1 => "i1",
            2 => "u1",
            3 => "i2",
            4 => "u2",
            5 => "i4",
            6 => "u4",
            7 => "f4",
            9 => "f8",
            12 => "i8",
            13 => "u8",
            _ => throw new InvalidDataException(),
        };
        long first = length == count * BinaryNumbers.Width(code) ? cursor.Position : throw new InvalidDataException();
        double[] Read(Frame? frame)
        {
            using MatCursor again = open();
            List<double[]> runs = [];
            foreach ((long start, int run) in Frame.Runs(frame, shape, source.Path))
            {
                again.SkipTo(first + (start * BinaryNumbers.Width(code)));
                runs.Add(again.Numbers(run, code));
            }

            again.Verify(last);
            return runs is [var only] ? only : [.. runs.SelectMany(run => run)];
        }

        // A list of structs has a time in each, and coming back for it would unpack the list once for each.
        double[]? single = count == 1 ? cursor.Numbers(1, code) : null;
        workspace.Add(new StoredArray(address, shape, frame => single ?? Guarded(() => Read(frame))));
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw source.Error("the MAT file is damaged or cut short. Save it again.");
        }
    }
}
