using System.Buffers;
using System.Buffers.Binary;
using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Xml;
using System.Xml.Linq;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>
/// Writes VTK's XML image data, with values on cells, and the collection that makes a time series of it for ParaView.
/// </summary>
internal static class Vtk
{
    private static readonly XmlWriterSettings Settings = new()
    {
        Indent = true,
        NewLineChars = "\n",
        Encoding = new System.Text.UTF8Encoding(false),
    };

    /// <summary>Writes one state. A pressure or a nutrient that is <c>default</c> is left out.</summary>
    public static void WriteImage(
        Stream stream,
        Domain domain,
        double time,
        ImmutableArray<double> density,
        ImmutableArray<double> pressure,
        ImmutableArray<double> nutrient = default,
        IReadOnlyList<double>? origin = null
    )
    {
        Grid grid = domain.Grid;
        string extent = string.Join(' ', grid.Cells.Concat([0, 0]).Take(3).Select(n => $"0 {n}"));
        using var xml = XmlWriter.Create(stream, Settings);
        Open(
            xml,
            "VTKFile",
            ("type", "ImageData"),
            ("version", "1.0"),
            ("byte_order", "LittleEndian"),
            ("header_type", "UInt64")
        );
        Open(
            xml,
            "ImageData",
            ("WholeExtent", extent),
            ("Origin", string.Join(' ', (origin ?? []).Concat([0, 0, 0]).Take(3).Select(XmlConvert.ToString))),
            ("Spacing", string.Join(' ', Enumerable.Repeat(XmlConvert.ToString(grid.Spacing), 3)))
        );
        Open(xml, "FieldData");
        WriteArray(xml, stream, "TimeValue", "Float64", [1], [time]);
        xml.WriteEndElement();
        Open(xml, "Piece", ("Extent", extent));
        Open(xml, "CellData", ("Scalars", "density"));
        WriteArray(xml, stream, "density", "Float64", grid.Cells, density);
        if (!pressure.IsDefault)
        {
            WriteArray(xml, stream, "pressure", "Float64", grid.Cells, pressure);
        }

        if (!nutrient.IsDefaultOrEmpty)
        {
            WriteArray(xml, stream, "nutrient", "Float64", grid.Cells, nutrient);
        }

        if (domain.HasObstacles)
        {
            WriteArray(xml, stream, "obstacle", "UInt8", grid.Cells, domain.Obstacles);
        }

        xml.WriteEndDocument();
    }

    /// <summary>Writes a .pvd file; each file's name is relative to it.</summary>
    public static void WriteSeries(Stream stream, IEnumerable<(double Time, string File)> frames)
    {
        using var xml = XmlWriter.Create(stream, Settings);
        IEnumerable<XElement> sets = frames.Select(frame => new XElement(
            "DataSet",
            new XAttribute("timestep", frame.Time),
            new XAttribute("part", 0),
            new XAttribute("file", frame.File)
        ));
        new XElement(
            "VTKFile",
            new XAttribute("type", "Collection"),
            new XAttribute("version", "1.0"),
            new XElement("Collection", sets)
        ).Save(xml);
    }

    private static void Open(XmlWriter xml, string element, params (string Name, string Value)[] attributes)
    {
        xml.WriteStartElement(element);
        foreach ((string name, string value) in attributes)
        {
            xml.WriteAttributeString(name, value);
        }
    }

    private static void WriteArray<T>(
        XmlWriter xml,
        Stream stream,
        string name,
        string type,
        ImmutableArray<int> shape,
        ImmutableArray<T> values
    )
        where T : struct
    {
        Open(
            xml,
            "DataArray",
            ("type", type),
            ("Name", name),
            ("NumberOfTuples", XmlConvert.ToString(values.Length)),
            ("format", "binary")
        );
        int length = MemoryMarshal.AsBytes(values.AsSpan()).Length;
        byte[] buffer = ArrayPool<byte>.Shared.Rent(Base64.GetMaxEncodedToUtf8Length(sizeof(long) + length));
        BinaryPrimitives.WriteInt64LittleEndian(buffer, length);
        PutXFastest(shape, values.AsSpan(), MemoryMarshal.Cast<byte, T>(buffer.AsSpan(sizeof(long), length)));
        Base64.EncodeToUtf8InPlace(buffer, sizeof(long) + length, out int encoded);

        // The text bypasses the XML writer, which takes several times as long over it as the disk does.
        xml.WriteRaw("");
        xml.Flush();
        stream.Write(buffer, 0, encoded);
        xml.WriteFullEndElement();
        ArrayPool<byte>.Shared.Return(buffer);
    }

    // VTK's order is the reverse of C order. Taking a few values of x at once fills whole cache lines.
    private static void PutXFastest<T>(ImmutableArray<int> shape, ReadOnlySpan<T> field, Span<T> result)
    {
        const int Tile = 8;
        int[] n = [.. shape, 1, 1];
        int plane = n[1] * n[2];
        for (int first = 0; first < n[0]; first += Tile)
        {
            int end = Math.Min(first + Tile, n[0]);
            for (int j = 0; j < n[1]; j++)
            {
                for (int k = 0; k < n[2]; k++)
                {
                    int from = (j * n[2]) + k;
                    int to = ((k * n[1]) + j) * n[0];
                    for (int i = first; i < end; i++)
                    {
                        result[to + i] = field[(i * plane) + from];
                    }
                }
            }
        }
    }
}
