using HeleShaw.Fields;

namespace HeleShaw.Tests.Input;

/// <summary>What the tests of the field readers share.</summary>
internal static class Sources
{
    /// <summary>The function x + 2y on two triangles of the unit square.</summary>
    public const string LegacySquare = """
        # vtk DataFile Version 2.0
        square
        ASCII
        DATASET UNSTRUCTURED_GRID
        POINTS 4 double
        0 0 0  1 0 0  1 1 0  0 1 0
        CELLS 2 8
        3 0 1 2
        3 0 2 3
        CELL_TYPES 2
        5 5
        POINT_DATA 4
        SCALARS u double
        LOOKUP_TABLE default
        0 1 3 2.0

        """;

    /// <inheritdoc cref="LegacySquare"/>
    public const string XmlSquare = """
        <VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells="2">
        <Points><DataArray>0 0 0  1 0 0  1 1 0  0 1 0</DataArray></Points>
        <Cells><DataArray Name="connectivity">0 1 2 0 2 3</DataArray><DataArray Name="offsets">3 6</DataArray>
        <DataArray Name="types" type="UInt8" format="binary">AgAAAAUF</DataArray></Cells>
        <PointData><DataArray Name="u">0 1 3 2.0</DataArray></PointData>
        </Piece></UnstructuredGrid></VTKFile>
        """;

    /// <summary>The density of a solver's answer.</summary>
    public static FieldRequest Answer { get; } = new(Quantity.Density, ValueRange.Any);

    /// <summary>An open box that is 1 long along x.</summary>
    public static Domain Box(params int[] cells) => new(new Grid(cells, [.. cells.Select(n => (double)n / cells[0])]));

    public static FieldInput On(string path, Domain domain) => new(path, Answer, domain);

    public static FieldInput OfSize(string path, params double[] size) =>
        new(path, Answer with { Range = ValueRange.NonNegative }, size);

    /// <summary>A function's values at the centres of the cells, which are its averages if it is multilinear.</summary>
    public static double[] AtCentres(Domain domain, Func<double, double, double> function)
    {
        Grid grid = domain.Grid;
        return
        [
            .. Enumerable
                .Range(0, grid.CellCount)
                .Select(cell => function(grid.Center(cell, 0), grid.Dimension > 1 ? grid.Center(cell, 1) : 0)),
        ];
    }
}
