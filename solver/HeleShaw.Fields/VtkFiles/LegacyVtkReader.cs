using System.Text;
using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Meshes;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>Reads VTK's legacy format, versions 1 to 5.1, in ASCII or big-endian binary.</summary>
internal sealed class LegacyVtkReader
{
    // Stands for the type of COLOR_SCALARS in ASCII, which are bytes over 255.
    private const string Levels = "levels";

    private readonly VtkWords words;
    private readonly VtkRefusals refusals;
    private readonly bool binary;
    private readonly List<VtkArray> arrays = [];

    // The geometry by its keywords, such as POINTS and SPACING.
    private readonly Dictionary<string, Func<double[]>> parts = [];

    // The numbers of tuples that POINT_DATA and CELL_DATA declare, and which of the two came last.
    private readonly Dictionary<bool, int> tuples = [];
    private bool? onPoints;
    private double? time;

    // Those of the last array, whose METADATA may have a line for each.
    private int lastComponents;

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
        if (kind is not ("UNSTRUCTURED_GRID" or "STRUCTURED_POINTS" or "RECTILINEAR_GRID" or "STRUCTURED_GRID"))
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
            throw refusals.CutShort("before its values");
        }

        PlacedSamples geometry = kind == "UNSTRUCTURED_GRID" ? ToMesh() : ToLattice(kind);
        return new VtkData(() => geometry, arrays, refusals)
        {
            IsMesh = geometry is MeshSamples,
            Places = kind == "STRUCTURED_GRID" ? () => VtkData.PlacesOf(Part("POINTS")) : null,
            Time = time,
        };
    }

    private void ReadSection(string keyword)
    {
        switch (keyword)
        {
            case "DIMENSIONS" or "ORIGIN" or "SPACING" or "ASPECT_RATIO":
                double[] three = [Number(keyword), Number(keyword), Number(keyword)];
                parts[keyword == "ASPECT_RATIO" ? "SPACING" : keyword] = () => three;
                break;
            case "EXTENT":
                double[] extent = [.. Enumerable.Range(0, 6).Select(_ => Number(keyword))];
                parts[keyword] = () => extent;
                parts["DIMENSIONS"] = () => VtkData.Dimensions(extent);
                break;
            case "POINTS":
                lastComponents = 3;
                parts[keyword] = Block(3L * Count(keyword, Mesh.MaxCount), Keyword(keyword), keyword);
                break;
            case "X_COORDINATES" or "Y_COORDINATES" or "Z_COORDINATES":
                lastComponents = 1;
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
            case "COLOR_SCALARS":
                Add(Text(keyword), Count(keyword), count, binary ? colours : Levels);
                break;
            case "TEXTURE_COORDINATES":
                Text(keyword);
                Add(null, Count(keyword), count, Keyword(keyword));
                break;
            case "GLOBAL_IDS" or "PEDIGREE_IDS" or "EDGE_FLAGS":
                Text(keyword);
                Add(null, 1, count, Keyword(keyword));
                break;
            default:
                int width = keyword switch
                {
                    "VECTORS" or "NORMALS" => 3,
                    "TENSORS6" => 6,
                    "TENSORS" => 9,
                    _ => throw Unexpected($"it has \"{InputFile.Excerpt(keyword)}\" where a keyword belongs"),
                };
                Add(Text(keyword), width, count, Keyword(keyword));
                break;
        }
    }

    /// <summary>Passes over an array, and keeps it if it has a name and may be a field or the time.</summary>
    private void Add(string? name, int components, int count, string type)
    {
        lastComponents = components;
        string what = $"the array {InputFile.Excerpt(name)}";
        if (type is "STRING" or "UTF8_STRING" or "VARIANT")
        {
            SkipTexts((long)components * count, packed: binary && type != "VARIANT", what);
            return;
        }

        Func<double[]> read = Block((long)components * count, type, what);
        if (name is not null && TimeChoice.IsTime(name) && (count, components) == (1, 1))
        {
            time = read()[0];
        }
        else if (name is not null && onPoints is bool where)
        {
            Func<double[]> checkedRead =
                count == tuples[where]
                    ? read
                    : () =>
                        throw refusals.Error(
                            $"{what} has {count} values, where {tuples[where]} belong. Write one for each."
                        );
            arrays.Add(
                new VtkArray(
                    Uri.UnescapeDataString(name),
                    where,
                    components,
                    type is not ("FLOAT" or "DOUBLE"),
                    checkedRead
                )
            );
        }
    }

    // A text is a line, or else it follows its length, whose first two bits say how many bytes that takes.
    private void SkipTexts(long count, bool packed, string name)
    {
        words.Line();
        for (long i = 0; i < count; i++)
        {
            if (words.Rest.IsEmpty)
            {
                throw refusals.CutShort($"in {name}");
            }

            if (packed)
            {
                byte[] length = words.Take(8 >> (words.Rest.Span[0] >> 6)).ToArray();
                words.Take(length.Skip(1).Aggregate(length[0] & 0x3FL, (sum, next) => (sum << 8) | next));
            }
            else
            {
                words.Line();
            }
        }
    }

    /// <summary>Passes over an array, and returns the way to read it.</summary>
    private Func<double[]> Block(long count, string type, string name)
    {
        if (type == Levels)
        {
            Func<double[]> shares = Block(count, "FLOAT", name);
            return () => Array.ConvertAll(shares(), share => Math.Round(255 * share));
        }

        if (type == "BIT" && binary)
        {
            Func<double[]> octets = Block((count + 7) / 8, "UNSIGNED_CHAR", name);
            return () =>
                [
                    .. octets()
                        .SelectMany(octet => Enumerable.Range(0, 8).Select(bit => ((int)octet >> (7 - bit)) & 1))
                        .Take((int)count),
                ];
        }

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
            "UNSIGNED_CHAR" or "VTKTYPEUINT8" or "BIT" => "u1",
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

    // It runs to an empty line, but a component without a name has one too.
    private void SkipMetadata()
    {
        words.Line();
        for (string line; (line = words.Line()).Length > 0; )
        {
            for (int i = 0; line == "COMPONENT_NAMES" && i < lastComponents && !words.Rest.IsEmpty; i++)
            {
                words.Line();
            }
        }
    }

    private MeshSamples ToMesh()
    {
        double[] points = Part("POINTS");
        double[] types = Part("CELL_TYPES");
        RequireTuples(points.Length / 3, types.Length);
        (double[] ends, double[] lists) = parts.ContainsKey("OFFSETS")
            ? ([.. Part("OFFSETS").Skip(1)], Part("CONNECTIVITY"))
            : Unpack(Part("CELLS"), types.Length);
        return ends.Length == types.Length && VtkCells.Check(types, ends, refusals) <= lists.Length
            ? VtkCells.Assemble(points, types, ends, lists, refusals)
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

    private LatticeSamples ToLattice(string kind)
    {
        double[] dimensions = Part("DIMENSIONS");
        (int points, int cells) = refusals.CountLattice(dimensions);
        RequireTuples(points, cells);
        double Optional(string keyword, int i) => parts.GetValueOrDefault(keyword)?.Invoke()[i] ?? 0;
        double[] Axis(int axis)
        {
            int count = (int)dimensions[axis];
            double[] coordinates = kind switch
            {
                "STRUCTURED_POINTS" => LatticeSamples.EvenAxis(
                    Optional("ORIGIN", axis),
                    Part("SPACING")[axis],
                    Optional("EXTENT", 2 * axis),
                    count
                ),
                "STRUCTURED_GRID" => Part("POINTS").Length == 3L * points ? new double[count] : [],
                _ => count == 1 ? [0] : Part($"{"XYZ"[axis]}_COORDINATES"),
            };
            return coordinates.Length == count
                ? coordinates
                : throw refusals.Damaged("its coordinates do not fit its DIMENSIONS");
        }

        return new LatticeSamples([Axis(0), Axis(1), Axis(2)], refusals.NeedsSampling);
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
