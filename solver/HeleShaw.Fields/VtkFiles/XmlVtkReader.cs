using System.Text;
using System.Xml;
using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Meshes;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>Reads VTK's XML formats for meshes and grids: .vtu, .vti, .vtr and .vts.</summary>
internal sealed class XmlVtkReader(XmlVtkNode set, XmlVtkArrays decoder, VtkRefusals refusals)
{
    // Room for a declaration and a comment before the root element, or for blanks after it.
    private const int Margin = 4096;

    /// <summary>The element that is named for the type of the file.</summary>
    public XmlVtkNode DataSet => set;

    /// <summary>The time of a file with one state.</summary>
    public double? Time =>
        set.ArraysIn("FieldData")
            .FirstOrDefault(array =>
                TimeChoice.IsTime(array["Name"] ?? "")
                && array["NumberOfTuples"] is null or "1"
                && array["type"] != "String"
            )
            is { } time
            ? decoder.Read(time, 1, mayBeLonger: true)[0]
            : null;

    public static bool Recognises(ReadOnlySpan<byte> bytes) => InputFile.HasTag(bytes, "<VTKFile");

    public static XmlVtkReader Open(byte[] bytes, VtkRefusals refusals)
    {
        // PowerShell saves a list of files as UTF-16.
        if (Head(bytes).IndexOf("<VTKFile"u8) < 0)
        {
            string text = InputFile.Decode(bytes, refusals.Path);
            bytes = Encoding.UTF8.GetBytes(text[Math.Max(0, text.IndexOf("<VTKFile", StringComparison.Ordinal))..]);
        }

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

        XmlVtkNode set = file.All(file["type"] ?? "").FirstOrDefault()
            ?? throw refusals.Damaged("it has no data set of its type");
        return new XmlVtkReader(set, new XmlVtkArrays(file, appended, refusals), refusals);
    }

    /// <summary>The arrays of each piece, at all the times that the file has.</summary>
    public IEnumerable<IEnumerable<FileArray>> ReadPieces()
    {
        if (set.Name is not ("UnstructuredGrid" or "ImageData" or "RectilinearGrid" or "StructuredGrid"))
        {
            throw refusals.NeedsResaving($"the data set is {InputFile.Excerpt(set.Name)}");
        }

        double[] times = Numbers(set, "TimeValues", Words(set["TimeValues"]).Length);
        XmlVtkNode[] pieces = [.. set.All("Piece").Where(piece => !IsEmpty(piece))];

        // Unless the data are appended, VTK writes each time as a piece, and calls each the step 0.
        if (pieces.Length == times.Length && set.Below().All(node => node["TimeStep"] is null or "0"))
        {
            return
            [
                pieces.SelectMany((piece, step) => States(piece, [times[step]])).SelectMany(state => state.Offer()),
            ];
        }

        return pieces.Select(piece => States(piece, times).SelectMany(state => state.Offer()));
    }

    private static string[] Words(string? text) =>
        (text ?? "").Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);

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

    // A process that has no share of the domain still writes its piece.
    private bool IsEmpty(XmlVtkNode piece) =>
        set.Name == "UnstructuredGrid"
            ? Count(piece, "Cells") == 0
            : VtkData.Dimensions(Numbers(piece, "Extent", 6)).Contains(0);

    /// <summary>In a file with several times, an array says at which steps it holds, or else it holds at all.</summary>
    private IEnumerable<VtkData> States(XmlVtkNode piece, double[] times)
    {
        ILookup<string, (string Section, XmlVtkNode Array)> byStep = (
            from section in piece.Children
            from array in section.All("DataArray")
            from step in times.Length == 0 ? [""] : Words(array["TimeStep"]).DefaultIfEmpty("")
            select (step, Entry: (section.Name, array))
        ).ToLookup(item => item.step, item => item.Entry);
        ILookup<string, XmlVtkNode> Sections(string step) =>
            byStep[""].Concat(step == "" ? [] : byStep[step]).ToLookup(entry => entry.Section, entry => entry.Array);
        if (times.Length == 0)
        {
            return [ReadState(piece, Sections(""))];
        }

        refusals.Count((double)times.Length * byStep[""].Count(), "arrays at all its times", Mesh.MaxCount);
        return times.Select((time, step) => ReadState(piece, Sections(Invariant($"{step}"))) with { Time = time });
    }

    private VtkData ReadState(XmlVtkNode piece, ILookup<string, XmlVtkNode> sections)
    {
        bool isMesh = set.Name == "UnstructuredGrid";
        double[] extent = isMesh ? [] : Numbers(piece, "Extent", 6);
        double[] dimensions = VtkData.Dimensions(extent);
        (int points, int cells) = isMesh
            ? (Count(piece, "Points"), Count(piece, "Cells"))
            : refusals.CountLattice(dimensions);
        IEnumerable<VtkArray> In(string section, int count) =>
            from array in sections[section]
            select new VtkArray(
                array["Name"] ?? "",
                section == "PointData",
                Math.Max(1, NumberText.Parse(array["NumberOfComponents"]) ?? 1),
                array["type"]?.Contains("Int", StringComparison.Ordinal) == true,
                () => decoder.Read(array, count)
            );
        double[] Points() =>
            decoder.Read(
                sections["Points"].FirstOrDefault() ?? throw refusals.Damaged("it has no points"),
                3L * points,
                mayBeLonger: true
            );
        VtkData State(Func<PlacedSamples> geometry) =>
            new(geometry, [.. In("CellData", cells), .. In("PointData", points)], refusals);
        VtkData Lattice(Func<int, int, double[]> axis) =>
            State(() => new LatticeSamples([.. dimensions.Select((n, i) => axis(i, (int)n))], refusals.NeedsSampling));
        return set.Name switch
        {
            "UnstructuredGrid" => State(() => ReadMesh(sections["Cells"], cells, Points)) with { IsMesh = true },
            "RectilinearGrid" => Lattice((axis, n) => ReadAxis(sections["Coordinates"].ElementAtOrDefault(axis), n)),
            "StructuredGrid" => Lattice((_, n) => new double[n]) with { Places = () => VtkData.PlacesOf(Points()) },
            _ => Image(Lattice, extent),
        };
    }

    private MeshSamples ReadMesh(IEnumerable<XmlVtkNode> arrays, int cells, Func<double[]> points)
    {
        // DOLFIN writes more offsets than there are cells.
        double[] Cells(string name, int count) =>
            decoder.Read(
                arrays.FirstOrDefault(array => array["Name"] == name)
                    ?? throw refusals.Damaged($"its cells have no {name}"),
                count,
                mayBeLonger: true
            );

        double[] types = Cells("types", cells);
        double[] ends = Cells("offsets", cells);
        double[] lists = Cells("connectivity", VtkCells.Check(types, ends, refusals));
        return VtkCells.Assemble(points(), types, ends, lists, refusals);
    }

    // Along an axis with one point, writers may give no coordinate, or several.
    private double[] ReadAxis(XmlVtkNode? array, int points) =>
        points == 1 ? [0] : decoder.Read(array ?? throw refusals.Damaged("it lacks coordinates"), points);

    private VtkData Image(Func<Func<int, int, double[]>, VtkData> lattice, double[] extent)
    {
        double[] origin = set["Origin"] is null ? [0, 0, 0] : Numbers(set, "Origin", 3);
        double[] spacing = set["Spacing"] is null ? [1, 1, 1] : Numbers(set, "Spacing", 3);
        VtkData upright = lattice(
            (axis, n) => LatticeSamples.EvenAxis(origin[axis], spacing[axis], extent[2 * axis], n)
        );
        double[] turn = set["Direction"] is null ? [] : Numbers(set, "Direction", 9);
        if (turn is [] or [1, 0, 0, 0, 1, 0, 0, 0, 1])
        {
            return upright;
        }

        int[] shape = [.. VtkData.Dimensions(extent).Select(n => (int)n)];
        double Offset(int point, int axis) =>
            (extent[2 * axis] + LatticeSamples.Index(point, shape, axis)) * spacing[axis];
        double Place(int point, int axis) =>
            origin[axis] + Enumerable.Range(0, 3).Sum(own => turn[(3 * axis) + own] * Offset(point, own));
        return upright with { Places = () => Place };
    }

    private int Count(XmlVtkNode piece, string what) =>
        refusals.Count(Numbers(piece, $"NumberOf{what}", 1)[0], what.ToLowerInvariant(), Mesh.MaxCount);

    private double[] Numbers(XmlVtkNode node, string attribute, int count) =>
        new VtkWords(Encoding.UTF8.GetBytes(node[attribute] ?? ""), refusals).Numbers(count, attribute);
}
