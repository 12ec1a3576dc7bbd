using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>
/// Reads any VTK file, and follows those that list others: .pvd by time, and .pvtu, .vtm and their like.
/// </summary>
internal sealed class VtkReader(FieldInput source)
{
    // A series of blocks of pieces is three lists deep.
    private const int MaxDepth = 4;
    private const int MaxFiles = 1 << 16;

    // The lists that are being read, the outermost first.
    private readonly List<string> lists = [];
    private int files;
    private long bytesRead;

    public static bool Recognises(ReadOnlySpan<byte> bytes) =>
        XmlVtkReader.Recognises(bytes) || LegacyVtkReader.Recognises(bytes);

    public static IReadOnlyList<FileArray> Read(byte[] bytes, FieldInput source) =>
        new VtkReader(source).Read(bytes, source.Path, source.Path);

    private IReadOnlyList<FileArray> Read(byte[] bytes, string path, string whole)
    {
        if (LegacyVtkReader.Recognises(bytes))
        {
            return [.. LegacyVtkReader.Read(bytes, new VtkRefusals(source, path, MeshFormat.Legacy)).Offer()];
        }

        var refusals = new VtkRefusals(source, path, MeshFormat.Xml) { Whole = whole };
        XmlVtkReader file = XmlVtkReader.Recognises(bytes)
            ? XmlVtkReader.Open(bytes, refusals)
            : throw refusals.Error($"this is no VTK file, though {source.Path} lists it. Write it again.");
        XmlVtkNode set = file.DataSet;
        lists.Add(Path.GetFullPath(path));
        IReadOnlyList<FileArray> arrays = set.Name switch
        {
            "Collection" => ReadSeries([.. set.All("DataSet")], refusals),
            "vtkMultiBlockDataSet" or "vtkPartitionedDataSet" => Pieces.Join(
                set.Below().Select(block => block["file"]).OfType<string>().Select(name => Member(name, refusals)),
                source
            ),

            // DOLFINx lists a piece once for each function in it.
            "PUnstructuredGrid" or "PImageData" or "PRectilinearGrid" or "PStructuredGrid" => Pieces.Join(
                set.All("Piece")
                    .Select(piece => piece["Source"])
                    .Distinct()
                    .Select(name => Member(name, refusals, whole)),
                source
            ),
            _ => Pieces.Join(file.ReadPieces(), source),
        };
        lists.RemoveAt(lists.Count - 1);
        return file.Time is double time
            ? [.. arrays.Select(array => array with { Time = array.Time ?? time })]
            : arrays;
    }

    /// <summary>Opens only the files of one time. Those of one part hold different arrays on the same points.</summary>
    private IReadOnlyList<FileArray> ReadSeries(XmlVtkNode[] entries, VtkRefusals refusals)
    {
        double? TimeOf(XmlVtkNode entry) =>
            entry["timestep"] is { Length: > 0 } text
                ? NumberText.Parse(text) ?? throw refusals.Damaged($"it has the time {ArrayChoice.Quote(text)}")
                : null;
        bool confirmed = false;
        IEnumerable<FileArray> Arrays(XmlVtkNode entry)
        {
            IReadOnlyList<FileArray> arrays = Member(entry["file"], refusals);
            confirmed |= arrays.Any(array => array.Time == TimeOf(entry));
            return arrays.Select(array => array with { Time = TimeOf(entry) ?? array.Time });
        }

        double[] times =
            entries.Length > 0
                ? [.. entries.Select(TimeOf).OfType<double>().Distinct()]
                : throw refusals.Error("the series lists no files. Its writer may not have closed it.");
        try
        {
            XmlVtkNode[] chosen = TimeChoice.Keep(entries, TimeOf, source);
            return Pieces.Join(chosen.GroupBy(entry => entry["part"]).Select(part => part.SelectMany(Arrays)), source);
        }
        finally
        {
            // The warning also explains why there is no state at the time asked. A frame's own time settles it.
            if (!confirmed)
            {
                WarnOfCounter(times);
            }
        }
    }

    /// <summary>Whether they count frames or not, 0 is the first state and the largest number the last.</summary>
    private void WarnOfCounter(double[] times)
    {
        bool counts = times.Length > 1 && times.Index().All(time => time.Item == time.Index);
        if (counts && source.Request.Time is > 0 and double asked && !TimeChoice.Agree(times[^1], asked))
        {
            source.Warn(
                $"its times are the whole numbers from 0 to {times.Length - 1}, and may only count the frames, as "
                    + "after DOLFIN's `file << u`. If so, write `file << (u, t)`, or give the wanted frame's own file."
            );
        }
    }

    private IReadOnlyList<FileArray> Member(string? name, VtkRefusals list, string? whole = null)
    {
        string path = InputFile.NamedBy(list.Path, name ?? "");
        if (lists.Contains(Path.GetFullPath(path)))
        {
            throw list.Error($"it lists {ArrayChoice.Quote(name!)}, and so itself. List the files that have the data.");
        }

        if (lists.Count > MaxDepth || ++files > MaxFiles)
        {
            throw source.Error(
                $"its lists are nested over {MaxDepth} deep, or name over {MaxFiles} files for one state. Save the "
                    + "state as one file."
            );
        }

        byte[] bytes = InputFile.ReadBytes(path, Field.MaxMegabytes);
        bytesRead += bytes.Length;
        return bytesRead <= (long)Field.MaxMegabytes << 20
            ? Read(bytes, path, whole ?? path)
            : throw source.Error(
                $"together, its pieces are larger than the limit of {Field.MaxMegabytes} MB. Use a coarser mesh."
            );
    }
}
