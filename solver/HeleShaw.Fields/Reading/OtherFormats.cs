using System.Buffers.Binary;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Pictures;

namespace HeleShaw.Fields.Reading;

/// <summary>Names the formats that are not read, each with a way to one that is.</summary>
internal static class OtherFormats
{
    /// <summary>Null if the file is of no format known here.</summary>
    public static string? Refusal(ReadOnlySpan<byte> bytes, string path) =>
        bytes switch
        {
            [0x1F, 0x8B, ..] =>
                "this is a gzip archive. Unpack it with gunzip, or in Octave save with -v7 and not -zip.",
            [0xFF, 0xD8, 0xFF, ..] =>
                "this is a JPEG picture, whose greys are not exact. Save the original, not this file, as PNG.",
            [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] => Picture("TIFF", path),
            [(byte)'B', (byte)'M', _, _, _, _, 0, 0, 0, 0, ..] => Picture("BMP", path),
            [(byte)'G', (byte)'I', (byte)'F', (byte)'8', _, (byte)'a', ..] => Picture("GIF", path),
            [(byte)'P', (byte)'2' or (byte)'5', (byte)'\n', ..]
                when path.EndsWith(".pgm", StringComparison.OrdinalIgnoreCase) => Picture("PGM", path),
            [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] =>
                "this is netCDF's classic format, and only netCDF-4 is read. Convert it, "
                    + PythonCure.For(
                        path,
                        ".nc",
                        "from netCDF4 import Dataset; a, b = Dataset(OLD), Dataset(NEW, 'w'); b.setncatts(a.__dict__); "
                            + "[b.createDimension(k, len(d)) for k, d in a.dimensions.items()]; "
                            + "[b.createVariable(k, float, v.dimensions).__setitem__(..., v[...].astype(float)) "
                            + "for k, v in a.variables.items() if v.dtype.kind != 'S']; b.close()"
                    ),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "this is an Excel workbook. Save the sheet as CSV, with all digits shown.",
            [0x80, >= 2 and <= 5, ..] => "this is a Python pickle. Save the array with numpy.save.",
            _ when bytes.StartsWith("MATLAB "u8) && bytes[7..] is [_, (byte)'.', _, (byte)' ', (byte)'M', ..] =>
                "the MAT file is damaged or cut short in its header. Save it again.",
            _ when bytes.StartsWith("Octave-1-"u8) => Resave("in Octave's own binary format", path),
            _ when IsMat4(bytes) => Resave("a MAT file of version 4", path),
            _ when bytes.StartsWith("version https://git-lfs"u8) =>
                "this is a Git LFS pointer, not the data. Run `git lfs pull`.",
            _ when bytes.StartsWith("$MeshFormat"u8)
                    && (bytes.IndexOf("$ElementData"u8) > 0 || bytes.IndexOf("$ElementNodeData"u8) > 0) =>
                "this is a Gmsh file with values on its elements, which is not read, and which meshio often cannot "
                    + "convert. Write the mesh and the values as .vtu or XDMF.",
            _ when bytes.StartsWith("<?xml"u8) && bytes.IndexOf("<Xdmf"u8) < 0 =>
                "this is XML, but neither VTK's nor XDMF. From DOLFIN, write .xdmf or .pvd in place of .xml.",
            _ when bytes.StartsWith("$MeshFormat"u8) => Gmsh(path),
            _ when bytes.StartsWith("View \""u8) || bytes.StartsWith("$PostFormat"u8) =>
                "this is a view in Gmsh's .pos format, which has no mesh. Save the view as .msh.",
            _ when IsFortranRecord(bytes) =>
                "this is unformatted Fortran output, which records neither the shape nor the type of its numbers. "
                    + "Write "
                    + "the array a(nx, ny) as text, on a formatted unit u: "
                    + "`do i = 1, size(a, 1); write (u, '(*(es25.16e3))') a(i, :); end do`",
            _ => null,
        };

    private static string Resave(string format, string path)
    {
        string quoted = path.Replace("'", "''", StringComparison.Ordinal);
        return $"this is {format}. Save it with -v7, in Octave: `s = load('{quoted}'); save('-v7', '{quoted}.mat', "
            + "'-struct', 's')`";
    }

    private static string Picture(string format, string path) =>
        $"this is a {format} picture. Save it as PNG, or as an array. With 255 replaced by the level of a full cell, "
        + PictureCure.For(path, "a / 255");

    private static string Gmsh(string path) =>
        "this is a Gmsh file. Convert it to .vtu, which keeps only the last of several times, "
        + PythonCure.For(
            path,
            ".vtu",
            "import meshio; m = meshio.read(OLD, 'gmsh'); meshio.Mesh(m.points, m.cells, m.point_data, "
                + "m.cell_data).write(NEW)"
        );

    // It has no signature: only a type, the rows, the columns, a flag for complex numbers, and a name after its length.
    private static bool IsMat4(ReadOnlySpan<byte> bytes) =>
        bytes.Length > 20
        && BinaryNumbers.Decode(bytes[..20], "u4", bigEndian: false) is [<= 52, _, _, 0 or 1, > 1 and <= 64]
        && char.IsAsciiLetter((char)bytes[20]);

    // A sequential record stands between two copies of its length, in either byte order. Text has no such zero byte.
    private static bool IsFortranRecord(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < 12)
        {
            return false;
        }

        long length = Math.Min(
            BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            BinaryPrimitives.ReadUInt32BigEndian(bytes)
        );
        return length >= 4
            && length % 4 == 0
            && length <= bytes.Length - 8
            && bytes[(4 + (int)length)..].StartsWith(bytes[..4])
            && !IsUtf32(bytes);
    }

    private static bool IsUtf32(ReadOnlySpan<byte> bytes) =>
        bytes is [>= 9, 0, 0, 0, >= 9, 0, 0, 0, >= 9, 0, 0, 0, ..] or [0, 0, 0, >= 9, 0, 0, 0, >= 9, 0, 0, 0, >= 9, ..];
}
