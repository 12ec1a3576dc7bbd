using System.Numerics;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Workspaces;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace HeleShaw.Fields.Hdf5;

/// <summary>An open HDF5 file, whose datasets are read as doubles and whose faults become messages.</summary>
internal sealed class Hdf5File : IDisposable
{
    /// <summary>The signature may follow a block of the writer's own, such as MATLAB's of 512 bytes.</summary>
    public const int HeadLength = 4096 + 8;

    private readonly string path;

    public Hdf5File(Stream stream, string path)
    {
        this.path = path;
        Root = Guarded(() => H5File.Open(new ShallowStream(stream), leaveOpen: true));
    }

    public NativeFile Root { get; }

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.IndexOf(Signature) is 0 or 512 or 1024 or 2048 or 4096;

    public static long[] ShapeOf(IH5Dataset dataset) => [.. dataset.Space.Dimensions.Select(long.CreateSaturating)];

    /// <summary>Reads all of the dataset with this name.</summary>
    public double[] Read(string name) =>
        Guarded(() =>
            Root.LinkExists(name) && Root.Get(name) is IH5Dataset dataset
                ? Read(dataset, null)
                : throw Error(
                    $"there is no dataset {ArrayChoice.Quote(name)}. The file is of another run, or was not closed. "
                        + "Write it again."
                )
        );

    public double[] Read(IH5Dataset dataset, Frame? frame) =>
        Guarded(() =>
        {
            long[] shape = Frame.ShapeOf(frame, ShapeOf(dataset));
            ulong count = (ulong)Field.Count(shape, path);
            RequireReadable(dataset);
            ulong[] starts = [.. shape.Select((_, axis) => axis == frame?.Axis ? (ulong)frame.Value.Index : 0)];
            Selection? part = frame is null
                ? null
                : new HyperslabSelection(shape.Length, starts, [.. shape.Select(n => (ulong)n)]);
            double[] As<T>()
                where T : INumberBase<T> =>
                Array.ConvertAll(dataset.Read<T[]>(part, memoryDims: [count]), double.CreateTruncating);

            // h5py keeps booleans as an enumeration.
            IH5DataType type =
                dataset.Type.Class == H5DataTypeClass.Enumerated ? dataset.Type.Enumeration.BaseType : dataset.Type;
            return (type.Class, type.Size) switch
            {
                (H5DataTypeClass.FloatingPoint, 8) => As<double>(),
                (H5DataTypeClass.FloatingPoint, 4) => As<float>(),
                (H5DataTypeClass.FloatingPoint, 2) => As<Half>(),
                (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? As<long>() : As<ulong>(),
                (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? As<int>() : As<uint>(),
                (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? As<short>() : As<ushort>(),
                (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? As<sbyte>() : As<byte>(),
                _ => throw Error(
                    $"{ArrayChoice.Quote(dataset.Name)} holds complex numbers, records or long doubles. Save the "
                        + "field as float64."
                ),
            };
        });

    /// <summary>The library throws exceptions of every type at a file that it cannot read.</summary>
    public T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            string cause = error.GetBaseException().Message;
            string problem = cause switch
            {
                _ when cause.Contains("filter", StringComparison.OrdinalIgnoreCase) =>
                    "its values cannot be unpacked. If it is not damaged, save it with gzip or no compression.",
                _ when cause.StartsWith("Byte order", StringComparison.Ordinal) =>
                    "its numbers are big-endian, which is not read in HDF5. Save them as little-endian, NumPy's '<f8'.",
                _ => $"the HDF5 file cannot be read ({InputFile.Excerpt(cause, 200)}). It may be cut short, or its "
                    + "writer may not have closed it. Write it again.",
            };
            throw new InputException($"{path}: {problem}", error);
        }
    }

    public void Dispose() => Root.Dispose();

    private void RequireReadable(IH5Dataset dataset)
    {
        string name = ArrayChoice.Quote(dataset.Name);
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw Error($"{name} is a virtual dataset, whose values lie elsewhere. Save the values themselves.");
        }

        if (dataset.AttributeExists("scale_factor") || dataset.AttributeExists("add_offset"))
        {
            throw Error($"{name} is packed with a scale_factor or an add_offset. Save the values themselves.");
        }

        bool chunked = dataset.Layout.Class == H5DataLayoutClass.Chunked;
        if (
            chunked
            && dataset.Layout.Chunks.Aggregate((double)dataset.Type.Size, (product, n) => product * n)
                > Field.MaxMegabytes << 20
        )
        {
            throw Error(
                $"unpacked, a chunk of {name} is larger than the limit of {Field.MaxMegabytes} MB. Use smaller chunks."
            );
        }
    }

    private InputException Error(string problem) => new($"{path}: {problem}");
}
