using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>The formats whose meshes have VTK's kinds of cells.</summary>
internal enum MeshFormat
{
    Legacy,
    Xml,
    Xdmf,
}

/// <summary>Words what is wrong with such a file. The cures use VTK's own filters, which ParaView has too.</summary>
/// <param name="Source">What the user gave, and the cells that it is wanted on.</param>
/// <param name="Path">The file at hand, which that one may list.</param>
/// <param name="Format">That of the file at hand.</param>
internal sealed record VtkRefusals(FieldInput Source, string Path, MeshFormat Format)
{
    private const string MeshWriter = "vtkXMLUnstructuredGridWriter";

    // VTK's own reader of a list takes a piece as often as it is listed.
    private const string ReadPieces =
        "import os, xml.etree.ElementTree as E; r = vtk.vtkAppendFilter(); "
        + "[(q := vtk.vtkXMLGenericDataObjectReader(), q.SetFileName(os.path.join(os.path.dirname(OLD), s)), "
        + "q.Update(), r.AddInputData(q.GetOutput())) for s in {p.get('Source') for p in E.parse(OLD).iter('Piece')}]";

    /// <summary>The file with the whole state, of which the file at hand may be a piece. Cures convert it.</summary>
    public string Whole { get; init; } = Path;

    public InputException Error(string problem) => new($"{Path}: {problem}");

    public InputException Damaged(string why) =>
        Error($"the {(Format == MeshFormat.Xdmf ? "XDMF" : "VTK")} file is damaged: {why}. Write it again.");

    /// <summary>More values than places may be those of another mesh or element, so the first are not taken.</summary>
    public InputException TooLong(string name, long count) =>
        Error($"{name} has more than its {count} numbers, so they may not be in their places. Write just those.");

    public InputException Components(string name, double count) =>
        Error(
            Invariant($"the array {ArrayChoice.Quote(name)} has {count} components. ")
                + "Save the field as an array of single numbers."
        );

    public InputException CutShort(string where) =>
        Error(
            $"the VTK file is cut short: it ends {where}. Its writer may have been stopped, or may not have closed "
                + "it. Write it again."
        );

    /// <summary>Checks a count that the file declares, before anything is allocated or unpacked for it.</summary>
    public int Count(double count, string what, int limit) =>
        count switch
        {
            _ when count > limit => throw Error(
                Invariant($"the file has {count} {what}, and the limit is {limit}. Use a coarser mesh.")
            ),
            >= 0 when double.IsInteger(count) => (int)count,
            _ => throw Damaged(Invariant($"it has {count} {what}")),
        };

    /// <summary>The numbers of points and of cells of a lattice with so many points along each axis.</summary>
    public (int Points, int Cells) CountLattice(double[] points)
    {
        double cells = points.Aggregate(1.0, (product, n) =>
            product * Math.Max(1, Count(n - 1, "cells along an axis", Grid.MaxCellCount))
        );
        int checkedCells = Count(cells, "cells", Grid.MaxCellCount);
        return (
            Count(points.Aggregate(1.0, (product, n) => product * n), "points", 2 * Grid.MaxCellCount),
            checkedCells
        );
    }

    /// <summary>For a kind of data set, or a way of storing one, that VTK can save again as a plain .vtu.</summary>
    public InputException NeedsResaving(string what) =>
        Error(
            $"{what}, which is not read. Save it as one .vtu file with zlib or no compression, "
                + $"{Cure("vtkAppendFilter()", MeshWriter, ".vtu")}"
        );

    /// <summary>A lattice stays one, since as a mesh it could be neither 3-D nor at the centres of the cells.</summary>
    public InputException NeedsZlib(string compressor, string? dataSet)
    {
        string what = $"the file is compressed by {InputFile.Excerpt(compressor)}";
        return dataSet is "ImageData" or "RectilinearGrid" or "StructuredGrid"
            ? Error(
                $"{what}, which is not read. Save it with zlib or no compression, "
                    + (this with { Path = Whole }).Cure(
                        "vtkPassThrough()",
                        "vtkXMLDataSetWriter",
                        $".vt{char.ToLowerInvariant(dataSet[0])}"
                    )
            )
            : NeedsResaving(what);
    }

    public InputException NeedsTriangles(string elements) =>
        Error(
            $"the mesh has {elements}; only lines, triangles and quadrilaterals of first order are read. "
                + (
                    Format == MeshFormat.Xdmf
                        ? "Interpolate the function to elements of degree 1 before you write it."
                        : "Write it with those, or split its elements at their nodes, which changes a curved "
                            + "function a little: with "
                            + $"ParaView's Tetrahedralize, or {Cure("vtkDataSetTriangleFilter()", MeshWriter, ".vtu")}"
                )
        );

    public InputException NeedsSampling(string what)
    {
        string problem = $"{what}; a mesh is mapped only in 1-D and 2-D. ";
        Grid? grid = Source.Domain?.Grid;
        if (grid is not { Dimension: 3 } || Format == MeshFormat.Xdmf)
        {
            return Error(
                problem
                    + (
                        grid is null or { Dimension: 3 }
                            ? "Give one value for each cell, as NPY."
                            : $"Give a mesh of this {grid.Dimension}-D domain."
                    )
            );
        }

        string bounds = string.Join(
            ", ",
            grid.Size.Select(
                (length, axis) =>
                    Invariant(
                        $"{Source.Start(axis) + (grid.Spacing / 2)}, {Source.Start(axis) + length - (grid.Spacing / 2)}"
                    )
            )
        );
        string filter =
            $"vtkResampleToImage(); f.UseInputBoundsOff(); f.SetSamplingBounds({bounds}); "
            + $"f.SetSamplingDimensions({string.Join(", ", grid.Cells)})";
        return Error(
            $"{problem}Give the cells' averages as NPY, or sample it at their centres, which keeps the mass only "
                + "roughly, "
                + Cure(filter, "vtkXMLImageDataWriter", ".vti")
        );
    }

    private string Cure(string filter, string writer, string extension)
    {
        string reader =
            Format == MeshFormat.Xml ? "vtkXMLGenericDataObjectReader()" : "vtkDataSetReader(); r.ReadAllScalarsOn()";
        string read = Whole == Path ? $"r = vtk.{reader}; r.SetFileName(OLD)" : ReadPieces;
        return PythonCure.For(
            Whole,
            extension,
            $"import vtk; {read}; r.Update(); f = vtk.{filter}; f.SetInputDataObject(r.GetOutput()); "
                + $"w = vtk.{writer}(); w.SetInputConnection(f.GetOutputPort()); w.SetFileName(NEW); w.Write()"
        );
    }
}
