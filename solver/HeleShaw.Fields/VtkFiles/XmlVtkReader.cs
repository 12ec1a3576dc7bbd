using System.Text;
using System.Xml;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Meshes;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>
/// Reads VTK's XML formats for unstructured grids, images and rectilinear grids: .vtu, .vti and .vtr.
/// </summary>
internal sealed class XmlVtkReader(XmlVtkArrays decoder, VtkRefusals refusals)
{
    // Room for a declaration and a comment before the root element, or for blanks after it.
    private const int Margin = 4096;

    public static bool Recognises(ReadOnlySpan<byte> bytes) =>
        Head(bytes).TrimStart([.. Encoding.UTF8.Preamble, .. " \t\r\n"u8]).StartsWith("<"u8)
        && Head(bytes).IndexOf("<VTKFile"u8) >= 0;

    public static VtkData Read(byte[] bytes, VtkRefusals refusals)
    {
        if (bytes.AsSpan(Math.Max(0, bytes.Length - Margin)).IndexOf("</VTKFile>"u8) < 0)
        {
            throw refusals.CutShort("before </VTKFile>");
        }

        (int xmlLength, ReadOnlyMemory<byte> appended) = SplitOffAppended(bytes, refusals);
        XmlVtkNode file;
        try
        {
            file = XmlVtkNode.Parse(new MemoryStream(bytes, 0, xmlLength));
        }
        catch (XmlException error)
        {
            throw Head(bytes).IndexOf("<!DOCTYPE"u8) >= 0
                ? refusals.Error(
                    "the file has a DOCTYPE, whose entities are never resolved. Remove it, and write the values in "
                        + "place."
                )
                : refusals.Damaged($"its XML is not well formed at line {error.LineNumber}");
        }

        var reader = new XmlVtkReader(new XmlVtkArrays(file, appended, refusals), refusals);
        string type = file["type"] ?? "";
        XmlVtkNode set = file.All(type).FirstOrDefault() ?? throw refusals.Damaged("it has no data set of its type");
        return type switch
        {
            "UnstructuredGrid" => reader.ReadMesh([.. set.All("Piece")]),
            "ImageData" or "RectilinearGrid" => reader.ReadLattice(set),
            "Collection" => throw refusals.Error(
                "this is a list of files, one for each time. Give the file of the time that you mean; the last is "
                    + $"\"{InputFile.Excerpt(set.Children.LastOrDefault()?["file"], 200)}\"."
            ),
            "vtkMultiBlockDataSet" => throw refusals.Error(
                "this is a list of blocks. Join them with ParaView's Merge Blocks, and save one .vtu file."
            ),
            _ => throw refusals.NeedsResaving($"the data set is {InputFile.Excerpt(type)}"),
        };
    }

    private static ReadOnlySpan<byte> Head(ReadOnlySpan<byte> bytes) => bytes[..Math.Min(bytes.Length, Margin)];

    private static (int XmlLength, ReadOnlyMemory<byte> Appended) SplitOffAppended(byte[] bytes, VtkRefusals refusals)
    {
        int tag = bytes.AsSpan().IndexOf("<AppendedData"u8);
        if (tag < 0)
        {
            return (bytes.Length, default);
        }

        int underscore = Array.IndexOf(bytes, (byte)'_', tag);
        int end = bytes.AsSpan().LastIndexOf("</AppendedData>"u8);
        return underscore >= 0 && underscore < end
            ? (underscore, bytes.AsMemory((underscore + 1)..end))
            : throw refusals.Damaged("its appended data do not stand between _ and </AppendedData>");
    }

    private VtkMesh ReadMesh(XmlVtkNode[] pieces)
    {
        int Count(XmlVtkNode piece, string what) =>
            refusals.Count(Numbers(piece, $"NumberOf{what}", 1)[0], what.ToLowerInvariant(), Mesh.MaxCount);

        refusals.Count(pieces.Sum(piece => (double)Count(piece, "Points")), "points", Mesh.MaxCount);
        refusals.Count(pieces.Sum(piece => (double)Count(piece, "Cells")), "cells", Mesh.MaxCount);
        VtkMesh[] meshes =
        [
            .. from piece in pieces
            where Count(piece, "Cells") > 0
            select ReadPiece(piece, Count(piece, "Points"), Count(piece, "Cells")),
        ];
        return meshes is [var only] ? only : VtkCells.Join(meshes);
    }

    private VtkMesh ReadPiece(XmlVtkNode piece, int points, int cells)
    {
        double[] Cells(string name, int count) =>
            decoder.Read(
                piece.ArraysIn("Cells").FirstOrDefault(array => array["Name"] == name)
                    ?? throw refusals.Damaged($"its cells have no {name}"),
                count
            );

        double[] types = Cells("types", cells);
        double[] ends = Cells("offsets", cells);
        double[] lists = Cells("connectivity", VtkCells.Check(types, ends, refusals));
        XmlVtkNode coordinates = piece.ArraysIn("Points").FirstOrDefault()
            ?? throw refusals.Damaged("it has no points");
        return VtkCells.Assemble(
            decoder.Read(coordinates, 3L * points),
            types,
            ends,
            lists,
            Arrays(piece, points, cells),
            refusals
        );
    }

    private VtkLattice ReadLattice(XmlVtkNode set)
    {
        if (set.All("Piece").ToArray() is not [var piece])
        {
            throw refusals.NeedsResaving("the grid is in several pieces");
        }

        if (set["Direction"] is not null && Numbers(set, "Direction", 9) is not [1, 0, 0, 0, 1, 0, 0, 0, 1])
        {
            throw refusals.NeedsResaving("the image is turned by a Direction");
        }

        double[] extent = Numbers(piece, "Extent", 6);
        double[] dimensions = [.. Enumerable.Range(0, 3).Select(axis => extent[(2 * axis) + 1] - extent[2 * axis] + 1)];
        (int points, int cells) = refusals.CountLattice(dimensions);
        double[] Axis(int axis) =>
            set.Name == "ImageData"
                ? VtkLattice.EvenAxis(
                    Numbers(set, "Origin", 3)[axis],
                    Numbers(set, "Spacing", 3)[axis],
                    extent[2 * axis],
                    (int)dimensions[axis]
                )
                : decoder.Read(
                    piece.ArraysIn("Coordinates").ElementAtOrDefault(axis)
                        ?? throw refusals.Damaged("it lacks coordinates"),
                    (int)dimensions[axis]
                );

        return new VtkLattice([Axis(0), Axis(1), Axis(2)], Arrays(piece, points, cells));
    }

    private VtkArray[] Arrays(XmlVtkNode piece, int points, int cells)
    {
        IEnumerable<VtkArray> In(string section, int count) =>
            from array in piece.ArraysIn(section)
            where array["NumberOfComponents"] is null or "" or "1"
            select new VtkArray(array["Name"] ?? "", section == "PointData", () => decoder.Read(array, count));

        return [.. In("CellData", cells), .. In("PointData", points)];
    }

    private double[] Numbers(XmlVtkNode node, string attribute, int count) =>
        new VtkWords(Encoding.UTF8.GetBytes(node[attribute] ?? ""), refusals).Numbers(count, attribute);
}
