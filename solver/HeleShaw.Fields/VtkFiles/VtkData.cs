using HeleShaw.Fields.Contents;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>Numbers for each point or each cell. They are decoded only if they are asked for.</summary>
internal sealed record VtkArray(string Name, bool OnPoints, double Components, bool IsWhole, Func<double[]> Read);

/// <summary>One piece of a VTK data set at one time, in either of its formats.</summary>
/// <param name="Geometry">Its mesh or its lattice, with no values.</param>
/// <param name="Arrays">Its point data and cell data.</param>
/// <param name="Refusals">Words the errors.</param>
internal sealed record VtkData(Func<PlacedSamples> Geometry, IReadOnlyList<VtkArray> Arrays, VtkRefusals Refusals)
{
    // The bits of vtkGhostType that mark a cell as another piece's, refined or hidden, and a point as hidden.
    private const int CellIsNoData = 1 | 8 | 32;
    private const int PointIsHidden = 2;
    private const int PointIsCopy = 1;

    /// <summary>Gives a point's coordinate along an axis, for a lattice whose axes only count its points.</summary>
    public Func<Func<int, int, double>>? Places { get; init; }

    public bool IsMesh { get; init; }

    public double? Time { get; init; }

    /// <summary>The number of points along each axis of an extent, which is the first and last index on each.</summary>
    public static double[] Dimensions(double[] extent) => [.. extent.Chunk(2).Select(ends => ends[1] - ends[0] + 1)];

    /// <summary>The coordinates of points, from x, y and z of each in turn.</summary>
    public static Func<int, int, double> PlacesOf(double[] points) => (point, axis) => points[(3 * point) + axis];

    public IEnumerable<FileArray> Offer()
    {
        foreach (VtkArray array in Arrays)
        {
            yield return new FileArray(array.Name, () => Read(array))
            {
                Kind = FileArray.KindOf(array.OnPoints),
                Role = array.IsWhole ? Role.WholeNumbers : Role.Field,
                Time = Time,
            };
        }

        if (IsMesh)
        {
            yield return new FileArray("", () => WithoutGhosts(Geometry())) { Role = Role.Outline, Time = Time };
        }
    }

    private PlacedSamples Read(VtkArray array)
    {
        PlacedSamples samples = WithoutGhosts(
            Geometry() with
            {
                OnPoints = array.OnPoints,
                Values = array.Components == 1 ? array.Read() : throw Refusals.Components(array.Name, array.Components),
            }
        );
        return Places is null ? samples : ((LatticeSamples)samples).At(Places());
    }

    private PlacedSamples WithoutGhosts(PlacedSamples samples)
    {
        double[]? Flags(string name, bool onPoints) =>
            Arrays
                .FirstOrDefault(array => array.Name == name && array.OnPoints == onPoints && array.Components == 1)
                ?.Read();
        double[]? cells = Flags("vtkGhostType", false)
            ?? Flags("vtkGhostLevels", false)?.Select(level => Math.Min(level, 1)).ToArray();
        double[]? points = Flags("vtkGhostType", true);
        static bool Has(double[]? flags, int i, int bits) => flags is not null && ((int)flags[i] & bits) != 0;
        if (cells is null && points is null)
        {
            return samples;
        }

        if (samples is MeshSamples { Mesh: var mesh })
        {
            mesh.LeaveOut(cell =>
                Has(cells, cell, CellIsNoData)
                || mesh.CornersOf(cell).ToArray().Any(point => Has(points, point, PointIsHidden))
            );
            return samples;
        }

        // A copy of a point is data for a cell that has it as a corner. With no marks on cells, the points are the
        // cells.
        var lattice = (LatticeSamples)samples;
        int noData = cells is null && lattice.OnPoints ? PointIsHidden | PointIsCopy : PointIsHidden;
        bool[] Marked(double[]? flags, int[] shape, int bits) =>
            [.. Enumerable.Range(0, LatticeSamples.Count(shape)).Select(i => Has(flags, i, bits))];
        return lattice.Without(
            Marked(cells, lattice.CellShape, CellIsNoData),
            Marked(points, lattice.PointShape, noData)
        );
    }
}
