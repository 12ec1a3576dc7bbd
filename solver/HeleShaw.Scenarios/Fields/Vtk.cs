using System.Runtime.InteropServices;
using System.Xml;
using System.Xml.Linq;
using HeleShaw.Solver;

namespace HeleShaw.Scenarios.Fields;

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

    public static void WriteImage(
        Stream stream,
        Domain domain,
        double time,
        ImmutableArray<double> density,
        ImmutableArray<double> pressure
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
            ("Origin", "0 0 0"),
            ("Spacing", string.Join(' ', Enumerable.Repeat(XmlConvert.ToString(grid.Spacing), 3)))
        );
        Open(xml, "FieldData");
        WriteArray(xml, "TimeValue", "Float64", [time]);
        xml.WriteEndElement();
        Open(xml, "Piece", ("Extent", extent));
        Open(xml, "CellData", ("Scalars", "density"));
        WriteArray(xml, "density", "Float64", XFastest(grid, density));
        WriteArray(xml, "pressure", "Float64", XFastest(grid, pressure));
        if (domain.HasObstacles)
        {
            WriteArray(xml, "obstacle", "UInt8", XFastest(grid, domain.Obstacles));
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

    private static void WriteArray<T>(XmlWriter xml, string name, string type, T[] values)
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
        ReadOnlySpan<byte> data = MemoryMarshal.AsBytes(values.AsSpan());
        byte[] counted = [.. BitConverter.GetBytes((long)data.Length), .. data];
        xml.WriteBase64(counted, 0, counted.Length);
        xml.WriteEndElement();
    }

    // VTK's order is the reverse of C order.
    private static T[] XFastest<T>(Grid grid, ImmutableArray<T> field)
    {
        int[] n = [.. grid.Cells, 1, 1];
        var result = new T[field.Length];
        for (int cell = 0; cell < result.Length; cell++)
        {
            (int rest, int k) = Math.DivRem(cell, n[2]);
            (int i, int j) = Math.DivRem(rest, n[1]);
            result[(((k * n[1]) + j) * n[0]) + i] = field[cell];
        }

        return result;
    }
}
