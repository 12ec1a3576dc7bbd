using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using System.Xml.XPath;
using HeleShaw.Fields.Hdf5;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.VtkFiles;

namespace HeleShaw.Fields.Xdmf;

/// <summary>
/// The XML of an XDMF file: its references to its own parts, and its numbers, wherever they are kept.
/// </summary>
internal sealed partial class XdmfDocument
{
    private const int MaxDepth = 32;

    private readonly VtkRefusals refusals;

    public XdmfDocument(byte[] bytes, VtkRefusals refusals)
    {
        this.refusals = refusals;

        // FEniCS names a DTD, which says nothing that is needed.
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
        string text = InputFile.Decode(bytes, refusals.Path).TrimStart();
        try
        {
            using var scan = XmlReader.Create(new StringReader(text), settings);
            while (scan.Read())
            {
                if (scan.Depth > MaxDepth)
                {
                    throw refusals.Error($"its XML is nested over {MaxDepth} deep. Write its grids side by side.");
                }
            }

            using var xml = XmlReader.Create(new StringReader(text), settings);
            Root = XDocument.Load(xml).Root!;
        }
        catch (XmlException error)
        {
            throw text.Contains("<!ENTITY", StringComparison.Ordinal)
                ? refusals.Error("the file has entities, which are never resolved. Write their values in place.")
                : refusals.Damaged($"its XML is cut short or not well formed at line {error.LineNumber}");
        }
    }

    public XElement Root { get; }

    /// <summary>
    /// The first of these attributes that is there, in capitals, since XDMF's words may be in any case.
    /// </summary>
    public static string? Word(XElement element, params string[] attributes) =>
        attributes
            .Select(name => element.Attribute(name)?.Value.Trim().ToUpperInvariant())
            .FirstOrDefault(word => word is not null);

    /// <summary>A grid's Topology or Geometry, which it may take from another grid.</summary>
    public XElement Part(XElement grid, string name)
    {
        IEnumerable<XElement> Included(XElement include) =>
            include.Attribute("href") is null
            && Pointer().Match(include.Attribute("xpointer")?.Value ?? "") is { Success: true } pointer
                ? Select(pointer.Groups[1].Value)
                : throw refusals.Error(
                    "it includes another file, or a part by its number. Write each grid's mesh in this file."
                );
        return Resolved(
            grid.Element(name)
                ?? grid.Elements()
                    .Where(child => child.Name.LocalName == "include")
                    .SelectMany(Included)
                    .FirstOrDefault(part => part.Name == name)
                ?? throw refusals.Damaged($"a grid has no {name}")
        );
    }

    /// <summary>The numbers of each DataItem of an element, read as they are asked for.</summary>
    public IEnumerable<double[]> Data(XElement owner) => owner.Elements("DataItem").Select(Resolved).Select(Read);

    public double[] FirstData(XElement owner) =>
        Data(owner).FirstOrDefault() ?? throw refusals.Damaged($"its {owner.Name} has no DataItem");

    private XElement Resolved(XElement element) =>
        element.Attribute("Reference")?.Value is { } reference
            ? Select(reference == "XML" ? element.Value : reference)
                .FirstOrDefault(target => target.Attribute("Reference") is null)
                ?? throw refusals.Damaged($"the Reference of a {element.Name} leads to no data")
            : element;

    private XElement[] Select(string path)
    {
        try
        {
            return PlainPath().IsMatch(path.Trim())
                ? [.. Root.Document!.XPathSelectElements(path)]
                : throw new XPathException();
        }
        catch (XPathException)
        {
            throw refusals.Error(
                $"the path {ArrayChoice.Quote(path)} is not followed. Write what it points to in its place."
            );
        }
    }

    private double[] Read(XElement item)
    {
        if (Word(item, "ItemType", "Type") is not (null or "UNIFORM") and var kind)
        {
            throw refusals.Error(
                $"a DataItem is a {InputFile.Excerpt(kind)}, which is not read. Write each array as a dataset of its "
                    + "own."
            );
        }

        string text = item.Value.Trim();
        if (Word(item, "Format") == "HDF")
        {
            // The colon of a drive does not end the file's name.
            int colon = text.IndexOf(':', Math.Min(2, text.Length));
            string path = InputFile.NamedBy(
                refusals.Path,
                colon > 0 ? text[..colon] : throw refusals.Damaged($"{ArrayChoice.Quote(text)} names no dataset")
            );
            using Stream stream = InputFile.Open(path, Field.MaxMegabytes);
            using var file = new Hdf5File(stream, path);
            return file.Read(text[(colon + 1)..]);
        }

        string[] lengths = (Word(item, "Dimensions") ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        int count = refusals.Count(
            lengths.Aggregate(1.0, (product, n) => product * (NumberText.Parse(n) ?? double.NaN)),
            "numbers in a DataItem",
            Grid.MaxCellCount
        );
        return Word(item, "Format") == "BINARY"
            ? ReadBinary(item, InputFile.NamedBy(refusals.Path, text), count)
            : new VtkWords(Encoding.UTF8.GetBytes(text), refusals).Numbers(count, "a DataItem");
    }

    private double[] ReadBinary(XElement item, string path, int count)
    {
        string precision = Word(item, "Precision") ?? "4";
        string code = Word(item, "NumberType", "DataType") switch
        {
            null or "FLOAT" => $"f{precision}",
            "INT" => $"i{precision}",
            "UINT" => $"u{precision}",
            "CHAR" => "i1",
            "UCHAR" => "u1",
            "SHORT" => "i2",
            "USHORT" => "u2",
            var other => throw refusals.Error(
                $"its numbers are of the type {ArrayChoice.Quote(other)}, which XDMF does not have. Write them as "
                    + "Float, Int or UInt, with their Precision."
            ),
        };
        byte[] bytes = InputFile.ReadBytes(path, Field.MaxMegabytes);
        return BinaryNumbers.Knows(code) && bytes.Length == (long)count * BinaryNumbers.Width(code)
            ? BinaryNumbers.Decode(bytes, code, Word(item, "Endian") == "BIG")
            : throw refusals.Error(
                $"{path} is not just the {count} numbers of one DataItem. Write each array as a file of its own, or "
                    + "as HDF5."
            );
    }

    [GeneratedRegex(@"^\s*xpointer\((.*)\)\s*$")]
    private static partial Regex Pointer();

    // Steps down the tree, with tests of each step's own name, number or attributes. Other paths can take any time.
    [GeneratedRegex(@"^/?(/(\w+|\*)(\[(\d+|@\w+ ?= ?('[^']*'|""[^""]*"")|self::\w+( or self::\w+)?)\]){0,3}){1,8}$")]
    private static partial Regex PlainPath();
}
