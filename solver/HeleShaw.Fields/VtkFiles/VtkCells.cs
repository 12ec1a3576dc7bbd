using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Meshes;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>Turns VTK's cells into the elements of a <see cref="Mesh"/>, and refuses other kinds by name.</summary>
internal static class VtkCells
{
    private const int Pixel = 8;

    /// <summary>
    /// Requires cells of these types, whose lists of points end at these offsets, to be of a kind that is read.
    /// </summary>
    /// <returns>The length of all the lists.</returns>
    public static int Check(double[] types, double[] ends, VtkRefusals refusals)
    {
        for (int cell = 0; cell < types.Length; cell++)
        {
            int type = (int)types[cell];
            double points = ends[cell] - (cell > 0 ? ends[cell - 1] : 0);

            // DOLFINx writes elements of first order as Lagrange cells.
            bool read =
                (type, points)
                is
                    (0, 0)
                    or
                    (1, 1)
                    or
                    (3 or 4 or 68, 2)
                    or
                    (5 or 7 or 69, 3)
                    or
                    (7 or Pixel or 9 or 70, 4);
            if (!read)
            {
                throw Refusal(cell, type, points, types, refusals);
            }
        }

        return (int)ends.LastOrDefault();
    }

    /// <summary>The mesh of cells that have passed <see cref="Check"/>.</summary>
    public static MeshSamples Assemble(
        double[] points,
        double[] types,
        double[] ends,
        double[] lists,
        VtkRefusals refusals
    )
    {
        var corners = new int[Mesh.MostCorners * types.Length];
        Array.Fill(corners, -1);
        for (int cell = 0; cell < types.Length; cell++)
        {
            int start = cell > 0 ? (int)ends[cell - 1] : 0;
            int count = (int)ends[cell] - start;
            for (int i = 0; i < count; i++)
            {
                // A pixel lists its points row by row, not around it.
                double point = lists[start + (types[cell] == Pixel && i >= 2 ? 5 - i : i)];
                corners[(Mesh.MostCorners * cell) + i] =
                    point >= 0 && 3 * point < points.Length
                        ? (int)point
                        : throw refusals.Damaged(
                            Invariant($"cell {cell} uses point {point}, ")
                                + $"but the points are numbered from 0 to {(points.Length / 3) - 1}"
                        );
            }
        }

        return new MeshSamples(new Mesh(points, corners));
    }

    private static InputException Refusal(int cell, int type, double points, double[] types, VtkRefusals refusals)
    {
        // Solids come first, since splitting the other cells would not help.
        if (types.Select(other => SolidName((int)other)).FirstOrDefault(name => name is not null) is string solids)
        {
            return refusals.NeedsSampling($"the mesh has {solids}");
        }

        string? name = type switch
        {
            2 => "poly-vertices",
            4 => "polylines",
            6 => "triangle strips",
            7 => "polygons",
            21 => "quadratic edges",
            22 or 34 => "quadratic triangles",
            23 or 28 or 30 => "quadratic quadrilaterals",
            35 => "cubic lines",
            68 or 69 or 70 => "Lagrange cells of higher order",
            75 or 76 or 77 => "Bézier cells",
            0 or 1 or 3 or 5 or Pixel or 9 => null,
            _ => "cells",
        };
        return name is null
            ? refusals.Damaged(Invariant($"cell {cell}, of type {type}, has {points} points"))
            : refusals.NeedsTriangles($"{name} (VTK type {type})");
    }

    private static string? SolidName(int type) =>
        type switch
        {
            10 or 24 or 71 or 78 => "tetrahedra",
            11 or 12 or 25 or 29 or 33 or 72 or 79 => "hexahedra",
            13 or 15 or 16 or 26 or 31 or 32 or 73 or 80 => "prisms",
            14 or 27 or 37 or 74 or 81 => "pyramids",
            41 or 42 => "polyhedra",
            _ => null,
        };
}
