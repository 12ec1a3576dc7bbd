using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Hdf5;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Matlab;
using HeleShaw.Fields.NumPy;
using HeleShaw.Fields.Pictures;
using HeleShaw.Fields.Tables;
using HeleShaw.Fields.VtkFiles;
using HeleShaw.Fields.Xdmf;

namespace HeleShaw.Fields.Reading;

/// <summary>Reads a field file of any format. The content decides which, not the name.</summary>
internal static class FieldFile
{
    public const int MaxTableMegabytes = 128;

    /// <summary>Reads an array of values from 0 up, such as one that this tool wrote.</summary>
    public static Field Read(string path) =>
        Read(new FieldInput(path, new FieldRequest(Quantity.Density, ValueRange.NonNegative), size: []));

    /// <summary>Returns values in the range asked for. Their shape is the file's own, and may not fit.</summary>
    public static Field Read(FieldInput source)
    {
        using Stream file = InputFile.Open(source.Path, Field.MaxMegabytes);
        Field field = WithArrays(file, source, arrays => ArraySelection.Read(arrays, source));
        ArrayChoice.CheckNameWasUsed(source);
        if (source.Request.Axes is { } order && !source.UsedAxes && source.Axes.Length > 1)
        {
            source.Note($"the file says which axis is which, so the order {order.Letters} was not used.");
        }

        return RangeCheck.Apply(field, source);
    }

    /// <summary>The field's values as the file has them, and the names of all its fields.</summary>
    public static (Samples Samples, string[] Names) LookOver(FieldInput source)
    {
        using Stream file = InputFile.Open(source.Path, Field.MaxMegabytes);
        return file is MemoryStream
            ? throw source.Error("its time and its grid cannot be found in a pipe, which is read only once. Save it.")
            : WithArrays(file, source, arrays =>
                (
                    ArraySelection.Choose(arrays, source),
                    arrays
                        .Where(array => array.Role is Role.Field or Role.Start)
                        .Select(array => array.Word)
                        .Distinct()
                        .ToArray()
                )
            );
    }

    /// <summary>Whether the file has an array of the name that is asked for, or of a usual one.</summary>
    public static bool Has(FieldInput source)
    {
        using Stream file = InputFile.Open(source.Path, Field.MaxMegabytes);
        return WithArrays(file, source, arrays => ArraySelection.Has(arrays, source.Request));
    }

    /// <summary>The values of a file's content, in any range.</summary>
    public static Field Parse(byte[] bytes, FieldInput source) =>
        WithArrays(InputFile.InMemory(bytes), source, arrays => ArraySelection.Read(arrays, source));

    // HDF5 and MAT files may hold long series, so only the parts that are needed are read.
    private static T WithArrays<T>(Stream file, FieldInput source, Func<IReadOnlyList<FileArray>, T> use)
    {
        try
        {
            var head = new byte[Hdf5Stream.HeadLength];
            Array.Resize(ref head, file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
            file.Position = 0;
            if (Hdf5Stream.Recognises(head))
            {
                using var hdf5 = new Hdf5File(file, source.Path);
                return use(Hdf5Reader.Read(hdf5, source));
            }

            return use(
                MatReader.Recognises(head)
                    ? MatReader.Read(file, source)
                    : ArraysIn(InputFile.ReadBytes(file, source.Path, Field.MaxMegabytes), source)
            );
        }
        catch (OutOfMemoryException error)
        {
            throw new InputException(
                $"{source.Path}: reading the file takes more than the "
                    + $"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MB of memory that this process may "
                    + "use. Allow it more, or use fewer cells.",
                error
            );
        }
    }

    private static IReadOnlyList<FileArray> ArraysIn(byte[] bytes, FieldInput source) =>
        bytes.AsSpan() switch
        {
            var start when start.StartsWith(Npy.Magic) => Sole(() => NpyReader.ReadField(bytes, source)),
            var start when start.StartsWith(NpzReader.Magic) => NpzReader.Read(bytes, source),
            var start when start.StartsWith(PngReader.Magic) => Sole(
                () => PngReader.Read(bytes, source),
                mayBeNodes: false
            ),
            var start when VtkReader.Recognises(start) => VtkReader.Read(bytes, source),
            var start when OtherFormats.Refusal(start, source.Path) is string refusal => throw source.Error(refusal),
            { Length: > MaxTableMegabytes << 20 } => throw InputFile.TooLarge(source.Path, MaxTableMegabytes),
            var start when XdmfReader.Recognises(start) => XdmfReader.Read(bytes, source),
            var start when OctaveTextReader.Recognises(start) => OctaveTextReader.Read(bytes, source),
            _ => Sole(() => TableLayout.Arrange(TableReader.Read(bytes, source), source)),
        };

    private static FileArray[] Sole(Func<Field> read, bool mayBeNodes = true) =>
        [FileArray.Sole(() => new PlainSamples(read(), mayBeNodes))];
}
