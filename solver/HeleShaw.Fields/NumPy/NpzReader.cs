using System.IO.Compression;
using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.NumPy;

/// <summary>Reads one array of the ZIP archive that numpy.savez writes.</summary>
internal static class NpzReader
{
    private const string Ending = ".npy";

    public static ReadOnlySpan<byte> Magic => [(byte)'P', (byte)'K', 3, 4];

    public static Field Read(byte[] bytes, FieldInput source)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            return NpyReader.Read(Unpack(Choose(archive, source), source), source.Path);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw source.Error("the archive is damaged or cut short. Save it again.");
        }
    }

    private static ZipArchiveEntry Choose(ZipArchive archive, FieldInput source)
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

        if (names.Length == 1 && source.Request.Array is null)
        {
            return arrays[0];
        }

        int chosen = ArrayChoice.Pick(names, "array", source);
        ArrayChoice.Announce(names[chosen], "array", source);
        return arrays[chosen];
    }

    private static byte[] Unpack(ZipArchiveEntry entry, FieldInput source)
    {
        if (entry.Length is < 0 or > (long)Field.MaxMegabytes << 20)
        {
            throw source.Error(
                $"unpacked, the array is larger than the limit of {Field.MaxMegabytes} MB. Use fewer cells."
            );
        }

        var bytes = new byte[entry.Length];
        using Stream stream = entry.Open();
        stream.ReadExactly(bytes);
        return Crc32.Of(bytes) == entry.Crc32 ? bytes : throw new InvalidDataException();
    }
}
