using System.Text;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Meshes;
using HeleShaw.Verification;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>Reads VTK's legacy format, versions 1 to 5.1, in ASCII or big-endian binary.</summary>
internal sealed class LegacyVtkReader
{
    private readonly VtkWords words;
    private readonly VtkRefusals refusals;
    private readonly bool binary;
    private readonly List<VtkArray> arrays = [];

    // The geometry by its keywords, such as POINTS and SPACING.
    private readonly Dictionary<string, Func<double[]>> parts = [];

    // The numbers of tuples that POINT_DATA and CELL_DATA declare, and which of the two came last.
    private readonly Dictionary<bool, int> tuples = [];
    private bool? onPoints;

    private LegacyVtkReader(ReadOnlyMemory<byte> bytes, VtkRefusals refusals)
    {
        this.refusals = refusals;
        words = new VtkWords(bytes, refusals);
        words.Line();
        words.Line();
        binary = Keyword("its header") switch
        {
            "ASCII" => false,
            "BINARY" => true,
            _ => throw refusals.Damaged("its third line is neither ASCII nor BINARY"),
        };
    }

    public static bool Recognises(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> start = "# vtk DataFile"u8;
        bytes = bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[3..] : bytes;
        return bytes.Length >= start.Length && Ascii.EqualsIgnoreCase(bytes[..start.Length], start);
    }

    public static VtkData Read(byte[] bytes, VtkRefusals refusals)
    {
        var reader = new LegacyVtkReader(bytes, refusals);
        VtkData data = reader.Read();

        // Nothing else tells a last number that has lost digits.
        return reader.binary || bytes[^1] <= ' '
            ? data
            : throw refusals.Error(
                "the last line has no line end, so the file may be cut short. If it is whole, add one."
            );
    }

    private VtkData Read()
    {
        string kind =
            Keyword("its header") == "DATASET"
                ? Keyword("its header")
                : throw refusals.Damaged("DATASET does not follow its header");
        if (kind is not ("UNSTRUCTURED_GRID" or "STRUCTURED_POINTS" or "RECTILINEAR_GRID"))
        {
            throw words.AtEnd
                ? refusals.CutShort("in its header")
                : refusals.NeedsResaving($"the data set is {InputFile.Excerpt(kind)}");
        }

        while (!words.AtEnd)
        {
            ReadSection(Keyword("a keyword"));
        }

        if (arrays.Count == 0 && tuples.Count > 0)
        {
            throw refusals.CutShort("before its values, unless it has only vectors");
        }

        return kind == "UNSTRUCTURED_GRID" ? ToMesh() : ToLattice(kind == "STRUCTURED_POINTS");
    }

    private void ReadSection(string keyword)
    {
        switch (keyword)
        {
            case "DIMENSIONS" or "ORIGIN" or "SPACING" or "ASPECT_RATIO":
                double[] three = [Number(keyword), Number(keyword), Number(keyword)];
                parts[keyword == "ASPECT_RATIO" ? "SPACING" : keyword] = () => three;
                break;
            case "POINTS":
                parts[keyword] = Block(3L * Count(keyword, Mesh.MaxCount), Keyword(keyword), keyword);
                break;
            case "X_COORDINATES" or "Y_COORDINATES" or "Z_COORDINATES":
                parts[keyword] = Block(Count(keyword), Keyword(keyword), keyword);
                break;
            case "CELLS":
                ReadCells();
                break;
            case "CELL_TYPES":
                parts[keyword] = Block(Count(keyword, Mesh.MaxCount), "INT", keyword);
                break;
            case "POINT_DATA" or "CELL_DATA":
                onPoints = keyword == "POINT_DATA";
                tuples[onPoints.Value] = Count(keyword);
                break;
            case "FIELD":
                ReadField();
                break;
            case "METADATA":
                SkipMetadata();
                break;
            default:
                ReadAttribute(keyword);
                break;
        }
    }

    private void ReadCells()
    {
        int count = Count("CELLS", Mesh.MaxCount + 1);
        int size = Count("CELLS");
        if (!Follows("OFFSETS"))
        {
            parts["CELLS"] = Block(size, "INT", "CELLS");
            return;
        }

        parts["OFFSETS"] = Block(count, Keyword("OFFSETS"), "OFFSETS");
        parts["CONNECTIVITY"] =
            Keyword("CELLS") == "CONNECTIVITY"
                ? Block(size, Keyword("CONNECTIVITY"), "CONNECTIVITY")
                : throw Unexpected("CONNECTIVITY does not follow OFFSETS");
    }

    private void ReadField()
    {
        Text("FIELD");
        for (int left = Count("FIELD"); left > 0; left--)
        {
            string name = Text("FIELD");
            if (name != "NULL_ARRAY")
            {
                int components = Count(name);
                int count = Count(name);
                Add(name, components, count, Keyword(name));
            }

            if (Follows("METADATA"))
            {
                SkipMetadata();
            }
        }
    }

    private void ReadAttribute(string keyword)
    {
        int count = onPoints is bool where
            ? tuples[where]
            : throw Unexpected($"it has \"{InputFile.Excerpt(keyword)}\" where a keyword belongs");
        string colours = binary ? "UNSIGNED_CHAR" : "FLOAT";
        switch (keyword)
        {
            case "SCALARS":
                string name = Text(keyword);
                string type = Keyword(name);
                var rest = new VtkWords(Encoding.UTF8.GetBytes(words.Line()), refusals);
                int components = rest.AtEnd
                    ? 1
                    : refusals.Count(rest.Numbers(1, keyword)[0], "components", int.MaxValue);
                if (Follows("LOOKUP_TABLE"))
                {
                    Text(keyword);
                    Add(name, components, count, type);
                    break;
                }

                throw Unexpected($"LOOKUP_TABLE does not follow SCALARS {InputFile.Excerpt(name)}");
            case "LOOKUP_TABLE":
                Text(keyword);
                Block(4L * Count(keyword), colours, keyword);
                break;
            case "COLOR_SCALARS" or "TEXTURE_COORDINATES":
                Text(keyword);
                Block((long)count * Count(keyword), keyword == "COLOR_SCALARS" ? colours : Keyword(keyword), keyword);
                break;
            default:
                long width = keyword switch
                {
                    "GLOBAL_IDS" or "PEDIGREE_IDS" => 1,
                    "VECTORS" or "NORMALS" => 3,
                    "TENSORS6" => 6,
                    "TENSORS" => 9,
                    _ => throw Unexpected($"it has \"{InputFile.Excerpt(keyword)}\" where a keyword belongs"),
                };
                Text(keyword);
                Block(width * count, Keyword(keyword), keyword);
                break;
        }
    }

    private void Add(string name, int components, int count, string type)
    {
        Func<double[]> read = Block((long)components * count, type, $"the array {InputFile.Excerpt(name)}");
        if (onPoints is bool where && components == 1 && count == tuples[where])
        {
            arrays.Add(new VtkArray(Uri.UnescapeDataString(name), where, read));
        }
    }

    /// <summary>Passes over an array, and returns the way to read it.</summary>
    private Func<double[]> Block(long count, string type, string name)
    {
        string code = type switch
        {
            "DOUBLE" => "f8",
            "FLOAT" => "f4",
            "LONG" or "VTKTYPEINT64" => "i8",
            "INT" or "VTKTYPEINT32" or "VTKIDTYPE" => "i4",
            "SHORT" or "VTKTYPEINT16" => "i2",
            "CHAR" or "SIGNED_CHAR" or "VTKTYPEINT8" => "i1",
            "UNSIGNED_LONG" or "VTKTYPEUINT64" => "u8",
            "UNSIGNED_INT" or "VTKTYPEUINT32" => "u4",
            "UNSIGNED_SHORT" or "VTKTYPEUINT16" => "u2",
            "UNSIGNED_CHAR" or "VTKTYPEUINT8" => "u1",
            _ when words.AtEnd => throw refusals.CutShort($"in {name}"),
            _ => throw refusals.NeedsResaving($"{name} is of the type {InputFile.Excerpt(type)} in a legacy file"),
        };
        if (binary)
        {
            words.Line();
            ReadOnlyMemory<byte> bytes = words.Take(Math.Min(count, int.MaxValue) * BinaryNumbers.Width(code));
            return bytes.Length / BinaryNumbers.Width(code) == count
                ? () => BinaryNumbers.Decode(bytes.Span, code, bigEndian: true)
                : throw refusals.CutShort($"in {name}");
        }

        ReadOnlyMemory<byte> text = words.Rest;
        for (long i = 0; i < count; i++)
        {
            if (words.Word().IsEmpty)
            {
                throw refusals.CutShort($"after {i} of the {count} numbers of {name}");
            }
        }

        text = text[..^words.Rest.Length];
        return () => new VtkWords(text, refusals).Numbers(count, name);
    }

    // It runs to an empty line.
    private void SkipMetadata()
    {
        words.Line();
        while (words.Line().Length > 0) { }
    }

    private VtkMesh ToMesh()
    {
        double[] points = Part("POINTS");
        double[] types = Part("CELL_TYPES");
        RequireTuples(points.Length / 3, types.Length);
        (double[] ends, double[] lists) = parts.ContainsKey("OFFSETS")
            ? ([.. Part("OFFSETS").Skip(1)], Part("CONNECTIVITY"))
            : Unpack(Part("CELLS"), types.Length);
        return ends.Length == types.Length && VtkCells.Check(types, ends, refusals) <= lists.Length
            ? VtkCells.Assemble(points, types, ends, lists, arrays, refusals)
            : throw refusals.Damaged("CELLS and CELL_TYPES do not agree");
    }

    /// <summary>
    /// Before version 5, each cell's points follow their number. This takes those numbers out, in place.
    /// </summary>
    private (double[] Ends, double[] Lists) Unpack(double[] cells, int count)
    {
        var ends = new double[count];
        int end = 0;
        for (int cell = 0; cell < count; cell++)
        {
            int at = end + cell;
            if (at >= cells.Length || !(cells[at] >= 0 && cells[at] < cells.Length - at))
            {
                throw refusals.Damaged("CELLS has fewer cells than CELL_TYPES");
            }

            int points = (int)cells[at];
            Array.Copy(cells, at + 1, cells, end, points);
            end += points;
            ends[cell] = end;
        }

        return (ends, cells);
    }

    private VtkLattice ToLattice(bool even)
    {
        double[] dimensions = Part("DIMENSIONS");
        (int points, int cells) = refusals.CountLattice(dimensions);
        RequireTuples(points, cells);
        double[] Axis(int axis)
        {
            double[] coordinates = even
                ? VtkLattice.EvenAxis(
                    parts.GetValueOrDefault("ORIGIN")?.Invoke()[axis] ?? 0,
                    Part("SPACING")[axis],
                    0,
                    (int)dimensions[axis]
                )
                : Part($"{"XYZ"[axis]}_COORDINATES");
            return coordinates.Length == dimensions[axis]
                ? coordinates
                : throw refusals.Damaged("its coordinates do not fit its DIMENSIONS");
        }

        return new VtkLattice([Axis(0), Axis(1), Axis(2)], arrays);
    }

    private void RequireTuples(int points, int cells)
    {
        if (tuples.GetValueOrDefault(true, points) != points || tuples.GetValueOrDefault(false, cells) != cells)
        {
            throw refusals.Damaged(
                $"it has {points} points and {cells} cells, but POINT_DATA or CELL_DATA gives another number"
            );
        }
    }

    private double[] Part(string keyword) =>
        parts.GetValueOrDefault(keyword)?.Invoke()
        ?? throw (
            arrays.Count == 0 ? refusals.CutShort($"before {keyword}") : refusals.Damaged($"it has no {keyword}")
        );

    /// <summary>Takes the next word if it is this one.</summary>
    private bool Follows(string keyword)
    {
        bool follows = Ascii.EqualsIgnoreCase(new VtkWords(words.Rest, refusals).Word(), keyword);
        if (follows)
        {
            words.Word();
        }

        return follows;
    }

    private string Text(string where) =>
        words.Word() is { IsEmpty: false } word
            ? Encoding.UTF8.GetString(word[..Math.Min(word.Length, 256)])
            : throw refusals.CutShort($"in {InputFile.Excerpt(where)}");

    private string Keyword(string where) => Text(where).ToUpperInvariant();

    private double Number(string where) =>
        NumberText.Parse(Text(where)) ?? throw Unexpected($"a number is missing after {InputFile.Excerpt(where)}");

    private int Count(string where, int limit = int.MaxValue) =>
        refusals.Count(Number(where), $"entries in {InputFile.Excerpt(where)}", limit);

    private InputException Unexpected(string what) =>
        words.Rest.Length < "LOOKUP_TABLE".Length ? refusals.CutShort("in a heading") : refusals.Damaged(what);
}
