using HeleShaw.Fields;
using HeleShaw.Fields.Meshes;
using HeleShaw.Fields.Reading;
using HeleShaw.Fields.VtkFiles;
using PureHDF;

namespace HeleShaw.Benchmarks;

/// <summary>The cost of taking the last of 1,000 frames, against that of a series with one.</summary>
internal static class SeriesBenchmarks
{
    private const int Side = 256;
    private const int Frames = 1000;

    private static readonly Domain Square = new(new Grid([Side, Side], [1, 1]));

    public static IEnumerable<Row> Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("heleshaw-benchmark");
        (string Ending, Action<string, int> Write)[] formats = [(".pvd", WritePvd), (".xdmf", WriteXdmf)];
        foreach ((string ending, Action<string, int> write) in formats)
        {
            Action Reader(int frames)
            {
                string path = Path.Combine(folder.FullName, $"{frames}{ending}");
                write(path, frames);
                var request = new FieldRequest(Quantity.Density, ValueRange.Any) { Time = frames };
                return () => CellAverages.Read(path, Square, request);
            }

            Action[] readers = [Reader(1), Reader(Frames)];
            double[] seconds = Clock.Medians(9, readers);
            double[] megabytes = Array.ConvertAll(readers, Allocated);
            yield return new Row(
                $"Reading the last of 1,000 frames of 256² from `{ending}`",
                $"{1000 * seconds[1]:F0} ms",
                $"{1000 * seconds[0]:F0} ms from a series of one; {megabytes[1]:F1} against {megabytes[0]:F1} MB "
                    + "allocated"
            );
        }

        folder.Delete(recursive: true);
    }

    private static double Allocated(Action read)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        read();
        return (GC.GetAllocatedBytesForCurrentThread() - before) / 1e6;
    }

    private static void WritePvd(string path, int frames)
    {
        for (int k = 1; k <= frames; k++)
        {
            using FileStream frame = File.Create($"{path}.{k}.vti");
            Vtk.WriteImage(frame, Square, k, [.. new double[Side * Side]], default);
        }

        using FileStream list = File.Create(path);
        Vtk.WriteSeries(list, Enumerable.Range(1, frames).Select(k => ((double)k, $"{path}.{k}.vti")));
    }

    /// <summary>Laid out as DOLFINx does: one mesh, and a grid for each time that includes it.</summary>
    private static void WriteXdmf(string path, int frames)
    {
        double[] axis = [.. Enumerable.Range(0, Side + 1).Select(i => (double)i / Side)];
        var mesh = Mesh.OfLattice(axis, axis);
        var heavy = new H5File { ["points"] = mesh.Points, ["cells"] = mesh.Corners };
        string Data(string name) => $"""<DataItem Format="HDF">{path}.h5:/{name}</DataItem>""";
        List<string> lines =
        [
            """<Xdmf xmlns:xi="http://www.w3.org/2001/XInclude"><Domain><Grid Name="mesh">""",
            $"""<Topology TopologyType="Quadrilateral">{Data("cells")}</Topology>""",
            $"""<Geometry>{Data("points")}</Geometry></Grid><Grid CollectionType="Temporal">""",
        ];
        for (int k = 1; k <= frames; k++)
        {
            heavy[$"{k}"] = new float[Side * Side];
            lines.Add($"""<Grid><xi:include xpointer="xpointer(/Xdmf/Domain/Grid[1]/*)"/><Time Value="{k}"/>""");
            lines.Add($"""<Attribute Name="rho" Center="Cell">{Data($"{k}")}</Attribute></Grid>""");
        }

        heavy.Write($"{path}.h5");
        File.WriteAllLines(path, [.. lines, "</Grid></Domain></Xdmf>"]);
    }
}
