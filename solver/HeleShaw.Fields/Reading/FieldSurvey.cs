using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Lattices;
using HeleShaw.Fields.Meshes;

namespace HeleShaw.Fields.Reading;

/// <summary>The cells that a file's values belong to.</summary>
/// <param name="Grid">Those cells if they are equal cubes, and otherwise cubes of about their size.</param>
/// <param name="Spacing">The side h of the file's own mean cell. Two triangles count as one cell.</param>
/// <param name="Description">Such as "64 × 64 cells", "65 × 65 nodes" or "8192 elements".</param>
/// <param name="AtNodes">Whether the values lie at the corners of those cells.</param>
internal sealed record OwnGrid(Grid Grid, double Spacing, string Description, bool AtNodes)
{
    /// <summary>Whether the file has no coordinates, so that its values are only taken to be those of cells.</summary>
    public bool IsAssumed { get; init; }
}

/// <summary>What a field file says of itself: its times and its own grid.</summary>
internal sealed class FieldSurvey
{
    // Of a step: the first of an axis's points is a corner or a centre, and may be printed with few digits.
    private const double MostMargin = 0.55;

    private readonly FieldInput source;
    private readonly Samples samples;

    /// <summary>Looks the file over, and tells the user nothing: the reading that follows does that.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    private FieldSurvey(FieldInput source)
    {
        this.source = source;
        (samples, Names) = FieldFile.LookOver(source);
    }

    /// <inheritdoc cref="Survey.Times"/>
    public IReadOnlyList<double> Times => source.Survey!.Times;

    /// <summary>Those of all the arrays in the file that may be fields.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Whether the values could belong to cells or to their corners, and the file does not say which.</summary>
    public bool IsAmbiguous =>
        samples is PlainSamples { MayBeNodes: true } plain
        && source.Survey!.AtCorners is null
        && source.Fits(plain.Field.Shape)
        && source.Fits(Inner(plain.Field.Shape));

    /// <summary>For a file whose grid is to be found, in a box of this size.</summary>
    public static FieldSurvey Of(string path, FieldRequest request, IReadOnlyList<double> size) =>
        new(new FieldInput(path, Quiet(request), size) { Survey = new() });

    /// <summary>The times in a file that is meant for this domain.</summary>
    public static IReadOnlyList<double> TimesIn(string path, FieldRequest request, Domain domain) =>
        new FieldSurvey(new FieldInput(path, Quiet(request), domain) { Survey = new() }).Times;

    /// <param name="like">Any grid of the box, for its proportions.</param>
    /// <param name="nodes">Whether values that are <see cref="IsAmbiguous"/> lie at corners.</param>
    /// <exception cref="InputException">The file is of another domain.</exception>
    public OwnGrid GridOf(Grid like, bool nodes) =>
        samples switch
        {
            PlainSamples plain => OfArray(plain, nodes),
            LatticeSamples lattice => OfLattice(lattice, like),
            _ => OfMesh(((MeshSamples)samples).Mesh, like),
        };

    private static FieldRequest Quiet(FieldRequest request) => request with { Time = null, Notify = _ => { } };

    private static ImmutableArray<int> Inner(ImmutableArray<int> nodes) =>
        [.. Field.Squeeze(nodes).Select(n => Math.Max(1, n - 1))];

    private static string Show(IEnumerable<int> cells, bool nodes) =>
        $"{string.Join(" × ", cells.Select(n => nodes ? n + 1 : n))} {(nodes ? "nodes" : "cells")}";

    /// <summary>The grid of cubes in the same box that has about so many cells.</summary>
    private static Grid Nearest(Grid like, double cells)
    {
        int common = like.Cells.Aggregate((a, b) => (int)System.Numerics.BigInteger.GreatestCommonDivisor(a, b));
        double factor = Math.Max(1, Math.Round(common * Math.Pow(cells / like.CellCount, 1.0 / like.Dimension)));
        return new Grid([.. like.Cells.Select(n => n / common * (int)factor)], like.Size);
    }

    private OwnGrid OfArray(PlainSamples plain, bool nodes)
    {
        ImmutableArray<int> shape = plain.Field.Shape;
        shape = shape.Length == source.Size.Length ? shape : Field.Squeeze(shape);
        bool corners = IsAmbiguous ? nodes : plain.MayBeNodes && !source.Fits(shape);
        ImmutableArray<int> cells = corners ? Inner(shape) : shape;
        if (!source.Fits(cells))
        {
            throw source.Error($"the array has the shape {Field.Show(shape)}, {Misfit(shape)}");
        }

        var grid = new Grid(cells, source.Size);
        corners = source.Survey!.AtCorners ?? corners;
        return new OwnGrid(grid, grid.Spacing, Show(cells, corners), corners)
        {
            IsAssumed = !corners && source.Survey.AtCorners is null,
        };
    }

    private string Misfit(ImmutableArray<int> shape)
    {
        if (shape.Length != source.Size.Length)
        {
            return $"but the domain is {source.Size.Length}-D. Save one index for each axis, or a series beside a "
                + "vector t with the time of each frame.";
        }

        ImmutableArray<int> turned = [.. shape.Reverse()];
        string box = string.Join(" × ", source.Size.Select(side => Invariant($"{side:G6}")));
        return $"which does not cut the domain of {box} into equal cubes. "
            + (
                source.Fits(turned) || source.Fits(Inner(turned))
                    ? $"Its transpose does: transpose it{source.OrGiveAxes()}."
                    : "Check domain.size, and remove any ghost cells. Cells that are not cubes need their coordinates "
                        + "in the file."
            );
    }

    private OwnGrid OfLattice(LatticeSamples lattice, Grid like)
    {
        int[] cells = [.. source.Axes.Select(axis => CellsAlong(lattice, axis))];
        bool nodes =
            lattice.OnPoints && lattice.Axes[0].Min(x => Math.Abs(x - source.Start(0))) < source.Size[0] / cells[0] / 4;
        double count = cells.Aggregate(1.0, (product, n) => product * n);
        return new OwnGrid(
            source.Fits([.. cells]) ? new Grid(cells, source.Size) : Nearest(like, count),
            like.Spacing * Math.Pow(like.CellCount / count, 1.0 / like.Dimension),
            Show(cells, nodes),
            nodes
        );
    }

    private int CellsAlong(LatticeSamples lattice, int axis)
    {
        double[] points = [.. lattice.Axes[axis].Order()];
        int ghosts = new Coordinates(points.Length, i => points[i]).GhostLayers(source, axis);
        points = points[ghosts..^ghosts];
        (double start, double end) = (source.Start(axis), source.Start(axis) + source.Size[axis]);
        double margin = MostMargin * points.Zip(points.Skip(1), (low, high) => high - low).DefaultIfEmpty().Max();
        bool Reaches(double gap) => gap <= margin && (gap >= -margin || lattice.HiddenValues is not null);
        if (!Reaches(points[0] - start) || !Reaches(end - points[^1]))
        {
            throw source.Error(
                Invariant($"it is of another domain: its {"xyz"[axis]} runs from {points[0]:G6} to {points[^1]:G6}, ")
                    + Invariant($"and the scenario's from {start:G6} to {end:G6}. ")
                    + "Give runs of one domain, with its domain.origin and domain.size in the scenario."
            );
        }

        return (int)Math.Max(1, Math.Round(source.Size[axis] * (points.Length - 1) / (points[^1] - points[0])));
    }

    private OwnGrid OfMesh(Mesh mesh, Grid like)
    {
        // This refuses a mesh of another dimension or domain.
        _ = new FittedMesh(mesh, like, source.Path, source.Request.Origin);
        int[] elements = [.. Enumerable.Range(0, mesh.Elements).Where(i => mesh.DimensionOf(i) == like.Dimension)];
        double cells = elements.Sum(element => mesh.CornersOf(element).Length == 3 ? 0.5 : 1);
        return new OwnGrid(
            Nearest(like, cells),
            Math.Pow(elements.Sum(element => Measure(mesh, element)) / cells, 1.0 / like.Dimension),
            $"{elements.Length} elements",
            ((PlacedSamples)samples).OnPoints
        );
    }

    /// <summary>A line's length, or the area of a polygon: half the cross product of its diagonals.</summary>
    private static double Measure(Mesh mesh, int element)
    {
        int[] at = [.. mesh.CornersOf(element)];
        double Span(int from, int to, int axis) => mesh.Coordinate(at[to], axis) - mesh.Coordinate(at[from], axis);
        int last = at.Length - 1;
        return Math.Abs(
            last == 1 ? Span(0, 1, 0) : ((Span(0, 2, 0) * Span(1, last, 1)) - (Span(0, 2, 1) * Span(1, last, 0))) / 2
        );
    }
}
