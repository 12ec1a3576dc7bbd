using System.IO.Compression;
using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Lattices;
using HeleShaw.Fields.Workspaces;

namespace HeleShaw.Fields.NumPy;

/// <summary>Reads the ZIP archive that numpy.savez writes.</summary>
internal static class NpzReader
{
    private const string Ending = ".npy";

    public static ReadOnlySpan<byte> Magic => [(byte)'P', (byte)'K', 3, 4];

    public static IReadOnlyList<FileArray> Read(byte[] bytes, FieldInput source) => Guarded(source, () =>
        {
            // It holds nothing but memory, and must outlive this call.
            ZipArchiveEntry[] arrays = Arrays(new ZipArchive(new MemoryStream(bytes)), source);
            if (
                arrays is [var only]
                && source.Request.Array is null
                && only.FullName[..^Ending.Length] is var name
                && !VariableNames.IsStart(name)
            )
            {
                return [FileArray.Sole(() => ReadOnly(name, Unpack(only, source), source))];
            }

            var workspace = new Workspace(source, Dialect.NumPy);
            var header = new byte[NpyReader.MaxHeader];
            foreach (ZipArchiveEntry entry in arrays)
            {
                Address address = Address.Root.Child(entry.FullName[..^Ending.Length]);
                workspace.Enter(address);
                using Stream stream = entry.Open();
                int length = stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
                long[] shape = NpyReader.ShapeOf(header.AsSpan(0, length), source.Path);
                workspace.Add(NpyReader.Stored(address, shape, () => Unpack(entry, source), source.Path));
            }

            return workspace.Offer();
        });

    private static PlainSamples ReadOnly(string name, byte[] bytes, FieldInput source)
    {
        Field field = NpyReader.ReadField(bytes, source);
        Coordinates.RefuseAsField(field, name, VariableNames.AxisOf(name), "array", source);
        return new PlainSamples(field);
    }

    private static T Guarded<T>(FieldInput source, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw source.Error("the archive is damaged or cut short. Save it again.");
        }
    }

    private static ZipArchiveEntry[] Arrays(ZipArchive archive, FieldInput source)
    {
        ZipArchiveEntry[] arrays =
        [
            .. archive.Entries.Where(entry => entry.FullName.EndsWith(Ending, StringComparison.Ordinal)),
        ];
        string[] names = [.. arrays.Select(entry => entry.FullName[..^Ending.Length])];
        if (names.Length == 0)
        {
            throw source.Error(
                (archive.GetEntry("xl/workbook.xml") ?? archive.GetEntry("content.xml")) is null
                    ? "this is a ZIP archive with no NumPy array in it. Unpack it, and give the field's own file."
                    : "this is a spreadsheet. Save the sheet as CSV, with all digits shown."
            );
        }

        if (names.Contains("format") && names.Contains("shape") && names.Contains("data"))
        {
            throw source.Error(
                "this is a sparse matrix. Save it in full, "
                    + PythonCure.For(
                        source.Path,
                        Ending,
                        "import numpy, scipy.sparse; numpy.save(NEW, scipy.sparse.load_npz(OLD).toarray())"
                    )
            );
        }

        return arrays;
    }

    private static byte[] Unpack(ZipArchiveEntry entry, FieldInput source)
    {
        if (entry.Length is < 0 or > (long)Field.MaxMegabytes << 20)
        {
            throw source.Error(
                $"unpacked, the array is larger than the limit of {Field.MaxMegabytes} MB. Use fewer cells."
            );
        }

        return Guarded(source, () =>
        {
            var bytes = new byte[entry.Length];
            using Stream stream = entry.Open();
            stream.ReadExactly(bytes);
            return Crc32.Of(bytes) == entry.Crc32 ? bytes : throw new InvalidDataException();
        });
    }
}
