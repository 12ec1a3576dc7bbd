using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using HeleShaw.Fields;
using HeleShaw.Fields.Reading;
using HeleShaw.Verification;

namespace HeleShaw.Benchmarks;

/// <summary>The cost of reading large field files.</summary>
internal static class FileBenchmarks
{
    public const string PeakCommand = "peak-memory-of-reading";

    private static readonly FieldRequest Answer = new(Quantity.Density, ValueRange.Any);

    /// <summary>Meshes of 2n² triangles, each on a grid of about n² cells whose lines it does not follow.</summary>
    public static IEnumerable<Row> Meshes()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("heleshaw-benchmark");
        (int Side, int Cells)[] cases = [(354, 256), (708, 512)];
        string PathOf(int side) => Path.Combine(folder.FullName, $"{side}.vtu");
        Array.ForEach(cases, mesh => WriteMesh(PathOf(mesh.Side), mesh.Side));
        double[] errors = new double[cases.Length];
        Action Map(int k) =>
            () =>
            {
                Domain domain = Square(cases[k].Cells, 2);
                errors[k] = domain.Grid.Mass(CellAverages.Read(PathOf(cases[k].Side), domain, Answer).AsSpan()) - 1;
            };

        double[] seconds = Clock.Medians(3, Map(0), Map(1));
        folder.Delete(recursive: true);
        yield return new Row(
            "Reading a zlib `.vtu` of a million triangles onto 512² cells",
            $"{seconds[1]:F2} s",
            $"{seconds[1] / seconds[0]:F1} times as long as a quarter of both; "
                + $"the mass is off by {Math.Abs(errors[1]):0e+0}"
        );
    }

    /// <summary>
    /// Each table is read by a process of its own, whose memory is set against one that reads a tiny table.
    /// </summary>
    public static IEnumerable<Row> Tables()
    {
        const int Side = 1024;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("heleshaw-benchmark");
        string path = Path.Combine(folder.FullName, "table.csv");
        var random = new Random(1);
        IEnumerable<int> along = Enumerable.Range(0, Side);
        (double Megabytes, double Seconds) Read(IEnumerable<string> lines, int cells, int dimension)
        {
            File.WriteAllLines(path, lines);
            string[] figures = ProcessBenchmarks
                .Run("HeleShaw.Benchmarks.dll", [PeakCommand, path, $"{cells}", $"{dimension}"])
                .Split(' ');
            return (
                double.Parse(figures[0], CultureInfo.InvariantCulture),
                double.Parse(figures[1], CultureInfo.InvariantCulture)
            );
        }

        double idle = Read(["0.5", "0.5"], 2, 1).Megabytes;
        Row Measure(string what, IEnumerable<string> lines, int cells, int dimension)
        {
            (double peak, double seconds) = Read(lines, cells, dimension);
            double size = new FileInfo(path).Length / 1e6;
            return new Row(
                $"{what}, {size:F0} MB",
                $"{seconds:F2} s",
                $"{peak - idle:F0} MB more memory than for two numbers, {(peak - idle) / size:F1} times the file"
            );
        }

        yield return Measure("Refusing a column for 16 cells", Enumerable.Repeat("0.5", 2_500_000), 16, 1);
        yield return Measure(
            "Reading a table of 1024² values",
            along.Select(_ => string.Join(',', along.Select(_ => $"{random.NextDouble():e18}"))),
            Side,
            2
        );
        yield return Measure(
            "Reading 1024² rows of `x,y,density`",
            along
                .SelectMany(i => along.Select(j => $"{(i + 0.5) / Side},{(j + 0.5) / Side},{random.NextDouble()}"))
                .Prepend("x,y,density"),
            Side,
            2
        );
        folder.Delete(recursive: true);
    }

    public static void PrintPeak(string path, int cells, int dimension)
    {
        double seconds = Clock.Once(() =>
        {
            try
            {
                CellAverages.Read(path, Square(cells, dimension), Answer);
            }
            catch (InputException error)
                when (error.Message.Contains("more rows than the grid", StringComparison.Ordinal))
            {
                // That refusal is one of the things measured.
            }
        });
        Console.Write($"{Process.GetCurrentProcess().PeakWorkingSet64 / 1e6} {seconds}");
    }

    private static Domain Square(int cells, int dimension) =>
        new(new Grid([.. Enumerable.Repeat(cells, dimension)], [.. Enumerable.Repeat(1.0, dimension)]));

    /// <summary>The density x + y, of mass 1, on a unit square whose inner points are moved at random.</summary>
    private static void WriteMesh(string path, int side)
    {
        var random = new Random(1);
        double Place(int i) => (i + (i % side == 0 ? 0 : 0.4 * (random.NextDouble() - 0.5))) / side;
        double[] points =
        [
            .. Enumerable
                .Range(0, (side + 1) * (side + 1))
                .SelectMany(p => new[] { Place(p % (side + 1)), Place(p / (side + 1)), 0 }),
        ];
        int[] corners =
        [
            .. Enumerable
                .Range(0, side * side)
                .Select(square => square + (square / side))
                .SelectMany(p => new[] { p, p + 1, p + side + 2, p, p + side + 2, p + side + 1 }),
        ];
        int triangles = corners.Length / 3;
        File.WriteAllLines(
            path,
            [
                """<VTKFile type="UnstructuredGrid" compressor="vtkZLibDataCompressor"><UnstructuredGrid>""",
                $"""<Piece NumberOfPoints="{points.Length / 3}" NumberOfCells="{triangles}"><Points>""",
                Packed("points", "Float64", points),
                "</Points><Cells>",
                Packed("connectivity", "Int32", corners),
                Packed<int>("offsets", "Int32", [.. Enumerable.Range(1, triangles).Select(i => 3 * i)]),
                Packed<byte>("types", "UInt8", [.. Enumerable.Repeat((byte)5, triangles)]),
                "</Cells><PointData>",
                Packed<double>("density", "Float64", [.. points.Chunk(3).Select(point => point.Sum())]),
                "</PointData></Piece></UnstructuredGrid></VTKFile>",
            ]
        );
    }

    private static string Packed<T>(string name, string type, T[] values)
        where T : struct
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values.AsSpan());
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            zlib.Write(bytes);
        }

        string header = Convert.ToBase64String(MemoryMarshal.AsBytes<int>([1, bytes.Length, 0, (int)packed.Length]));
        string data = Convert.ToBase64String(packed.ToArray());
        return $"""<DataArray Name="{name}" type="{type}" format="binary">{header}{data}</DataArray>""";
    }
}
