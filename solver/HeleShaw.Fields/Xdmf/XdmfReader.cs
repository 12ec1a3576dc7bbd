using System.Xml.Linq;
using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Meshes;
using HeleShaw.Fields.VtkFiles;

namespace HeleShaw.Fields.Xdmf;

/// <summary>Reads the meshes and functions of an XDMF file, as DOLFIN, DOLFINx and meshio write them.</summary>
internal sealed class XdmfReader(XdmfDocument document, VtkRefusals refusals)
{
    // The name and the number of each kind of cell, with VTK's number for it. A count of 0 is given with the cell.
    private static readonly CellKind[] Kinds =
    [
        new("POLYVERTEX", 1, VtkType: 1, Points: 0),
        new("POLYLINE", 2, 4, 0),
        new("POLYGON", 3, 7, 0),
        new("TRIANGLE", 4, 5, 3),
        new("QUADRILATERAL", 5, 9, 4),
        new("TETRAHEDRON", 6, 10, 4),
        new("PYRAMID", 7, 14, 5),
        new("WEDGE", 8, 13, 6),
        new("HEXAHEDRON", 9, 12, 8),
        new("EDGE_3", 34, 21, 3),
        new("QUADRILATERAL_9", 35, 28, 9),
        new("TRIANGLE_6", 36, 22, 6),
        new("QUADRILATERAL_8", 37, 23, 8),
        new("TETRAHEDRON_10", 38, 24, 10),
    ];

    public static bool Recognises(ReadOnlySpan<byte> bytes) => InputFile.HasTag(bytes, "<Xdmf");

    public static IReadOnlyList<FileArray> Read(byte[] bytes, FieldInput source)
    {
        var refusals = new VtkRefusals(source, source.Path, MeshFormat.Xdmf);
        var document = new XdmfDocument(bytes, refusals);
        var reader = new XdmfReader(document, refusals);
        return [.. document.Root.Elements("Domain").Elements("Grid").SelectMany(grid => reader.Arrays(grid, null))];
    }

    private IEnumerable<FileArray> Arrays(XElement grid, double? time)
    {
        double[] times = TimesOf(grid);
        time = times is [var own] ? own : time;
        if (grid.Element("Grid") is not null)
        {
            IEnumerable<IEnumerable<FileArray>> members = grid.Elements("Grid")
                .Select((member, i) => Arrays(member, i < times.Length ? times[i] : time));
            return XdmfDocument.Word(grid, "CollectionType") == "TEMPORAL"
                ? members.SelectMany(arrays => arrays)
                : Pieces.Join(members, refusals.Source);
        }

        IEnumerable<FileArray> arrays = grid.Elements("Attribute")
            .Select(attribute => Offer(grid, attribute) with { Time = time });
        return arrays.Append(new FileArray("", () => ReadMesh(grid)) { Role = Role.Outline, Time = time });
    }

    /// <summary>A grid's own time, or one for each of its members.</summary>
    private double[] TimesOf(XElement grid)
    {
        XElement? clock = grid.Element("Time");
        if (clock?.Attribute("Value")?.Value is { } text)
        {
            return [NumberText.Parse(text) ?? throw refusals.Damaged($"it has the time {ArrayChoice.Quote(text)}")];
        }

        // A Range gives only the first and the last time, and the members have their own.
        return (clock?.Element("DataItem") is null ? "" : XdmfDocument.Word(clock, "TimeType", "Type")) switch
        {
            null or "SINGLE" or "LIST" => document.FirstData(clock!),
            "HYPERSLAB" => document.FirstData(clock!) is [var start, var stride, _]
                ? LatticeSamples.EvenAxis(start, stride, 0, grid.Elements("Grid").Count())
                : throw refusals.Damaged("its times are no start, stride and count"),
            _ => [],
        };
    }

    private FileArray Offer(XElement grid, XElement attribute)
    {
        string name = attribute.Attribute("Name")?.Value ?? "";
        if (XdmfDocument.Word(attribute, "ItemType") == "FINITEELEMENTFUNCTION")
        {
            return new FileArray(name, () => ReadCheckpoint(ReadMesh(grid).Mesh, attribute, name))
            {
                Kind = "function",
            };
        }

        string center = XdmfDocument.Word(attribute, "Center") ?? "NODE";
        string? type = attribute.Element("DataItem") is { } item
            ? XdmfDocument.Word(item, "NumberType", "DataType")
            : null;
        MeshSamples Read()
        {
            MeshSamples mesh = ReadMesh(grid);
            double[] values = document.FirstData(attribute);
            int count = center switch
            {
                "NODE" => mesh.Mesh.Points.Length / 3,
                "CELL" => mesh.Mesh.Elements,
                _ => throw refusals.Error(
                    $"{ArrayChoice.Quote(name)} lies neither on nodes nor on cells. Write it on either."
                ),
            };
            return values.Length switch
            {
                _ when values.Length == count => mesh with { Values = values, OnPoints = center == "NODE" },
                _ when count > 0 && values.Length % count == 0 => throw refusals.Components(
                    name,
                    values.Length / count
                ),
                _ => throw refusals.Error(
                    $"{ArrayChoice.Quote(name)} has {values.Length} values, where its mesh takes {count}. Write the "
                        + "mesh that it lies on."
                ),
            };
        }

        return new FileArray(name, Read)
        {
            Kind = FileArray.KindOf(center == "NODE"),
            Role = type is null or "FLOAT" ? Role.Field : Role.WholeNumbers,
        };
    }

    private MeshSamples ReadMesh(XElement grid)
    {
        XElement topology = document.Part(grid, "Topology");
        string name = XdmfDocument.Word(topology, "TopologyType", "Type") ?? "";
        CellKind? uniform =
            name == "MIXED" ? null : Array.Find(Kinds, kind => kind.Name == name) ?? throw UnknownCells(name);
        double width = NumberText.Parse(XdmfDocument.Word(topology, "NodesPerElement")) ?? uniform?.Number ?? 0;
        double firstPoint = NumberText.Parse(XdmfDocument.Word(topology, "BaseOffset")) ?? 0;
        double[] numbers = document.FirstData(topology);
        List<double> types = [];
        List<double> ends = [];
        List<double> lists = [];
        for (int at = 0; at < numbers.Length; )
        {
            double Next() =>
                at < numbers.Length ? numbers[at++] : throw refusals.Damaged("its Topology ends within a cell");
            CellKind kind = uniform ?? KindOf(Next());
            double points =
                kind.Points > 0 ? kind.Points
                : uniform is null ? Next()
                : Math.Max(1, width);
            for (int i = 0; i < points; i++)
            {
                lists.Add(Next() - firstPoint);
            }

            types.Add(kind.VtkType);
            ends.Add(lists.Count);
            refusals.Count(types.Count, "cells or more", Mesh.MaxCount);
        }

        VtkCells.Check([.. types], [.. ends], refusals);
        return VtkCells.Assemble(
            ReadPoints(document.Part(grid, "Geometry")),
            [.. types],
            [.. ends],
            [.. lists],
            refusals
        );
    }

    private CellKind KindOf(double number) =>
        Array.Find(Kinds, kind => kind.Number == number) ?? throw UnknownCells(Invariant($"{number}"));

    private InputException UnknownCells(string name) =>
        name.EndsWith("MESH", StringComparison.Ordinal)
            ? refusals.Error(
                $"its grid is a {InputFile.Excerpt(name)}, which is not read. Give the HDF5 file itself, with arrays "
                    + "x and y beside the field."
            )
            : refusals.NeedsTriangles($"cells of the type {InputFile.Excerpt(name)}");

    private double[] ReadPoints(XElement geometry)
    {
        string type = XdmfDocument.Word(geometry, "GeometryType", "Type") ?? "XYZ";
        if (type is not ("X" or "XY" or "XYZ"))
        {
            throw refusals.Error(
                $"its Geometry is {InputFile.Excerpt(type)}, which is not read. Write it as XY or XYZ."
            );
        }

        double[] coordinates = document.FirstData(geometry);
        var points = new double[3 * refusals.Count((double)coordinates.Length / type.Length, "points", Mesh.MaxCount)];
        for (int i = 0; i < coordinates.Length; i++)
        {
            points[(i / type.Length * 3) + (i % type.Length)] = coordinates[i];
        }

        return points;
    }

    /// <summary>
    /// Reads what DOLFIN's write_checkpoint writes: the numbers of each cell's unknowns, and their values. A function
    /// may jump between cells, so each cell gets points of its own.
    /// </summary>
    private MeshSamples ReadCheckpoint(Mesh mesh, XElement attribute, string name)
    {
        string element =
            $"{XdmfDocument.Word(attribute, "ElementFamily")}{XdmfDocument.Word(attribute, "ElementDegree")}";
        if (
            element is not ("DG0" or "DQ0" or "CG1" or "DG1" or "Q1" or "DQ1")
            || XdmfDocument.Word(attribute, "AttributeType") != "SCALAR"
        )
        {
            throw refusals.Error(
                $"{ArrayChoice.Quote(name)} is a function in {InputFile.Excerpt(element)}, and only scalar Lagrange "
                    + "elements of "
                    + "degree 0 and 1 are read. Project it to DG1 before you write it, which keeps its mass."
            );
        }

        if (document.Data(attribute).Take(2).ToArray() is not [var unknowns, var vector])
        {
            throw refusals.Damaged($"{ArrayChoice.Quote(name)} has no values");
        }

        int width = element[^1] == '0' || mesh.Elements == 0 ? 1 : mesh.CornersOf(0).Length;
        double[] values = [.. unknowns.Select(i => i >= 0 && i < vector.Length ? vector[(int)i] : double.NaN)];
        if (values.Length != width * mesh.Elements)
        {
            throw refusals.Damaged($"the unknowns of {ArrayChoice.Quote(name)} do not fit its mesh");
        }

        if (width == 1)
        {
            return new MeshSamples(mesh) { Values = values };
        }

        // A quadrilateral's unknowns run row by row, and its points around it.
        var points = new double[3 * values.Length];
        int[] corners = [.. mesh.Corners];
        for (int i = 0; i < values.Length; i++)
        {
            int own = i % width;
            int corner = (i / width * Mesh.MostCorners) + (width == 4 && own >= 2 ? 5 - own : own);
            Array.Copy(mesh.Points, 3 * Math.Max(0, corners[corner]), points, 3 * i, 3);
            corners[corner] = i;
        }

        return new MeshSamples(new Mesh(points, corners)) { Values = values, OnPoints = true };
    }

    private sealed record CellKind(string Name, int Number, int VtkType, int Points);
}
