using System.Buffers;
using System.Text;
using System.Xml;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>
/// An element of a VTK file in XML. Its text is kept as bytes, since it is ASCII and may be most of the file.
/// </summary>
internal sealed class XmlVtkNode(string name)
{
    // VTKFile, the data set, Piece, PointData, DataArray. What lies deeper only describes an array.
    private const int Depth = 5;

    private readonly Dictionary<string, string> attributes = [];
    private readonly ArrayBufferWriter<byte> text = new();

    public string Name { get; } = name;

    public List<XmlVtkNode> Children { get; } = [];

    public ReadOnlyMemory<byte> Text => text.WrittenMemory;

    public string? this[string attribute] => attributes.GetValueOrDefault(attribute);

    /// <summary>Reads up to the start tag of AppendedData, whose content need not be XML. No DTD is allowed.</summary>
    /// <exception cref="XmlException">It is not XML.</exception>
    public static XmlVtkNode Parse(Stream stream)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };
        using var xml = XmlReader.Create(stream, settings);
        var open = new XmlVtkNode[Depth + 1];
        open[0] = new XmlVtkNode("");
        var chunk = new char[1 << 14];
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth < Depth)
            {
                var node = new XmlVtkNode(xml.LocalName);
                open[xml.Depth].Children.Add(node);
                open[xml.Depth + 1] = node;
                while (xml.MoveToNextAttribute())
                {
                    node.attributes[xml.LocalName] = xml.Value.Trim();
                }

                if (node.Name == "AppendedData")
                {
                    break;
                }
            }
            else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && xml.Depth <= Depth)
            {
                for (int count; (count = xml.ReadValueChunk(chunk, 0, chunk.Length)) > 0; )
                {
                    Encoding.ASCII.GetBytes(chunk.AsSpan(0, count), open[xml.Depth].text);
                }
            }
        }

        return open[1];
    }

    public IEnumerable<XmlVtkNode> All(string child) => Children.Where(node => node.Name == child);

    public IEnumerable<XmlVtkNode> Below() => Children.SelectMany(child => child.Below().Prepend(child));

    /// <summary>The arrays in a section such as PointData.</summary>
    public IEnumerable<XmlVtkNode> ArraysIn(string section) => All(section).SelectMany(node => node.All("DataArray"));
}
