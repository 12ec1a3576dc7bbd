using HeleShaw.Fields.Input;
using HeleShaw.Fields.Workspaces;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace HeleShaw.Fields.Hdf5;

/// <summary>An open HDF5 file, whose datasets are read as doubles and whose faults become messages.</summary>
internal sealed class Hdf5File : IDisposable
{
    private readonly string path;
    private readonly string folder;

    public Hdf5File(Stream stream, string path)
    {
        this.path = path;
        folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var content = new Hdf5Stream(stream, path);
        IsJulias = content.IsJulias;
        Root = Guarded(() => H5File.Open(content, leaveOpen: true));
    }

    public NativeFile Root { get; }

    /// <summary>Whether Julia's JLD or JLD2 wrote it.</summary>
    public bool IsJulias { get; }

    public static long[] ShapeOf(IH5Dataset dataset) => [.. dataset.Space.Dimensions.Select(long.CreateSaturating)];

    /// <summary>The library throws exceptions of every type at what it cannot read, be that damaged or not.</summary>
    public static bool IsLibraryFault(Exception error) => error is not (InputException or OutOfMemoryException);

    /// <summary>Completes a sentence about an object at which the library threw.</summary>
    public static string Unreadable(Exception error) =>
        error.GetBaseException() is InsufficientExecutionStackException or NotImplementedException
            ? "has a type or a form that is not read, as Julia's own types have"
            : $"cannot be read by PureHDF, which says \"{InputFile.Excerpt(error.GetBaseException().Message, 200)}\"";

    public IEnumerable<Hdf5Link> LinksOf(IH5Group group) => PureHdfInternals.LinksOf(group, folder);

    /// <summary>Reads all of the dataset with this name.</summary>
    public double[] Read(string name) =>
        Guarded(() =>
            Root.LinkExists(name, new H5LinkAccess(folder))
            && Root.Get(name, new H5LinkAccess(folder)) is IH5Dataset dataset
                ? Read(dataset, name.TrimStart('/'), null)
                : throw Error(
                    $"there is no dataset {ArrayChoice.Quote(name)}. The file is of another run, or was not closed. "
                        + "Write it again."
                )
        );

    /// <param name="dataset">Any dataset of this file.</param>
    /// <param name="name">Its path from the root, for messages.</param>
    /// <param name="frame">Null for all of it.</param>
    public double[] Read(IH5Dataset dataset, string name, Frame? frame)
    {
        try
        {
            Hdf5Numbers type = Hdf5Numbers.Of(dataset.Type)
                ?? throw (
                    dataset.Type.Class == H5DataTypeClass.Compound
                        ? Refusal(name, "holds complex numbers or records. Save the field as an array of real numbers.")
                        : Unknown(name, "holds long doubles, or numbers of another unusual width, which are not read")
                );
            return NetCdf.Interpret(type.Decode(Bytes(dataset, name, frame)), type, dataset, Root);
        }
        catch (Exception error) when (IsLibraryFault(error))
        {
            throw Unknown(
                name,
                PureHdfInternals.IsExternal(dataset)
                    ? "has its values in external raw files, which are read only if they are there and their sizes "
                        + "are given"
                    : Unreadable(error)
            );
        }
    }

    /// <summary>As <see cref="Read(IH5Dataset, string, Frame?)"/>, but for values of any type.</summary>
    public byte[] Bytes(IH5Dataset dataset, string name, Frame? frame = null)
    {
        long[] size = Frame.ShapeOf(frame, ShapeOf(dataset));
        long[] start = [.. size.Select((_, axis) => axis == frame?.Axis ? frame.Value.Index : 0)];
        Field.Count(size, path);
        return dataset.Layout.Class switch
        {
            H5DataLayoutClass.Chunked => new Hdf5Chunks(
                dataset,
                why => Unknown(name, why),
                why => Refusal(name, why)
            ).Read(start, size),
            H5DataLayoutClass.Compact or H5DataLayoutClass.Contiguous => ((NativeDataset)dataset).Read<byte[]>(
                new H5DatasetAccess(ExternalFilePrefix: folder),
                frame is null ? null : new HyperslabSelection(size.Length, Unsigned(start), Unsigned(size))
            ),
            _ => throw Unknown(name, "is a virtual dataset, whose values lie elsewhere"),
        };
    }

    /// <summary>Offers to store this dataset, and all that are chunked, plainly in a copy of the file.</summary>
    public string Cure(string name) =>
        "If h5py reads it, store it plainly in a copy, "
        + PythonCure.For(
            path,
            ".h5",
            "import h5py, shutil; f = h5py.File(shutil.copy(OLD, NEW), 'a'); n = {NAME}; f.visit(n.add); "
                + "old = {k: f.pop(k) for k in n if k == NAME or getattr(f[k], 'chunks', None)}; "
                + "[f.create_dataset(k, data=d[()], dtype=float if d.dtype.kind == 'f' else d.dtype)"
                + ".attrs.update(d.attrs) for k, d in old.items()]; f.close()",
            name
        );

    public T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (IsLibraryFault(error))
        {
            throw new InputException(
                $"{path}: the file {Unreadable(error)}. If h5py reads it, save the field from there with numpy.save.",
                error
            );
        }
    }

    public void Dispose() => Root.Dispose();

    private static ulong[] Unsigned(long[] numbers) => Array.ConvertAll(numbers, n => (ulong)n);

    private InputException Unknown(string name, string problem) => Refusal(name, $"{problem}. {Cure(name)}");

    private InputException Refusal(string name, string problem) => Error($"{ArrayChoice.Quote(name)} {problem}");

    private InputException Error(string problem) => new($"{path}: {problem}");
}
