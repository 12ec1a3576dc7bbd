using HeleShaw.Fields.Input;
using HeleShaw.Solver;
using HeleShaw.Verification;
using static System.FormattableString;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>Words what is wrong with a VTK file. The cures use VTK's own filters, which ParaView has too.</summary>
/// <param name="path">The file.</param>
/// <param name="isXml">Whether it is in the XML format rather than the legacy one.</param>
/// <param name="grid">The cells that it is wanted on, if they are known.</param>
internal sealed class VtkRefusals(string path, bool isXml, Grid? grid)
{
    private const string MeshWriter = "vtkXMLUnstructuredGridWriter";

    public InputException Error(string problem) => new($"{path}: {problem}");

    public InputException Damaged(string why) => Error($"the VTK file is damaged: {why}. Write it again.");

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

    public InputException NeedsTriangles(string elements) =>
        Error(
            $"the mesh has {elements}; only lines, triangles and quadrilaterals of first order are read. Write it with "
                + "those, or split its elements at their nodes, which changes a curved function a little: with "
                + $"ParaView's Tetrahedralize, or {Cure("vtkDataSetTriangleFilter()", MeshWriter, ".vtu")}"
        );

    public InputException NeedsSampling(string what)
    {
        string problem = $"{what}; a mesh is mapped only in 1-D and 2-D. ";
        if (grid is not { Dimension: 3 })
        {
            return Error(
                problem
                    + (
                        grid is null
                            ? "Give one value for each cell, as NPY."
                            : $"Give a mesh of this {grid.Dimension}-D domain."
                    )
            );
        }

        string bounds = string.Join(
            ", ",
            grid.Size.Select(length => Invariant($"{grid.Spacing / 2}, {length - (grid.Spacing / 2)}"))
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

    private string Cure(string filter, string writer, string extension) =>
        PythonCure.For(
            path,
            extension,
            "import vtk; r = "
                + $"vtk.{(isXml ? "vtkXMLGenericDataObjectReader()" : "vtkDataSetReader(); r.ReadAllScalarsOn()")}; "
                + $"r.SetFileName(OLD); r.Update(); f = vtk.{filter}; f.SetInputDataObject(r.GetOutput()); w = "
                + $"vtk.{writer}(); "
                + "w.SetInputConnection(f.GetOutputPort()); w.SetFileName(NEW); w.Write()"
        );
}
