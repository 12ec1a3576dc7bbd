using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using HeleShaw.Fields.NumPy;
using HeleShaw.Fields.VtkFiles;
using HeleShaw.Scenarios.Output;

namespace HeleShaw.Scenarios.Solving;

/// <summary>Numbered states in an output folder, as NPY and VTK, with their index for ParaView.</summary>
/// <param name="folder">Where they go.</param>
/// <param name="domain">The grid and its obstacles.</param>
/// <param name="lastStep">The highest number, which sets the digits in a name.</param>
internal sealed partial class FrameFiles(OutputFolder folder, Domain domain, int lastStep)
{
    private const string SeriesFile = "flow.pvd";

    /// <summary>The domain's lower corner; empty for 0.</summary>
    public ImmutableArray<double> Origin { get; init; } = [];

    public static bool IsFrameFile(string name) => name == SeriesFile || FrameFile().IsMatch(name);

    /// <summary>
    /// Writes a frame, and with frame 0 the obstacles. A field that is <c>default</c> is left out.
    /// </summary>
    public void Write(
        int step,
        double time,
        ImmutableArray<double> density,
        ImmutableArray<double> pressure = default,
        ImmutableArray<double> nutrient = default
    )
    {
        WriteField(Name("density", step), density);
        if (!pressure.IsDefault)
        {
            WriteField(Name("pressure", step), pressure);
        }

        if (!nutrient.IsDefault)
        {
            WriteField(Name("nutrient", step), nutrient);
        }

        folder.Write(ImageName(step), stream =>
            Vtk.WriteImage(stream, domain, time, density, pressure, nutrient, Origin)
        );
        if (step == 0 && domain.HasObstacles)
        {
            WriteField(
                "frames/obstacle.npy",
                ImmutableArray.CreateRange(domain.Obstacles, blocked => blocked ? 1.0 : 0)
            );
        }
    }

    public void WriteField(string name, ImmutableArray<double> field) =>
        folder.Write(name, stream => Npy.Write(stream, domain.Grid.Cells, field.AsSpan()));

    public void WriteIndex(IEnumerable<int> steps, Func<int, double> time) =>
        folder.Write(SeriesFile, stream =>
            Vtk.WriteSeries(stream, steps.Select(step => (time(step), ImageName(step))))
        );

    public bool Has(int step) => File.Exists(folder.PathOf(ImageName(step)));

    /// <summary>Reads a frame's fields; false if they are gone, or are no longer the ones written.</summary>
    public bool TryRead(int step, Span<double> density, Span<double> pressure) =>
        TryLoad(Name("density", step), density) && TryLoad(Name("pressure", step), pressure);

    [GeneratedRegex(@"^frames/((density|pressure|nutrient)-\d+\.npy|state-\d+\.vti|obstacle\.npy)$")]
    private static partial Regex FrameFile();

    // A file that is as this tool wrote it ends with its values, so there is nothing to parse or to check.
    private bool TryLoad(string name, Span<double> values)
    {
        if (!folder.Owns(name))
        {
            return false;
        }

        Span<byte> bytes = MemoryMarshal.AsBytes(values);
        using FileStream file = File.OpenRead(folder.PathOf(name));
        file.Seek(-bytes.Length, SeekOrigin.End);
        file.ReadExactly(bytes);
        return true;
    }

    private string ImageName(int step) => Name("state", step, "vti");

    private string Name(string field, int step, string extension = "npy")
    {
        int digits = Math.Max(4, lastStep.ToString(CultureInfo.InvariantCulture).Length);
        return $"frames/{field}-{step.ToString(CultureInfo.InvariantCulture).PadLeft(digits, '0')}.{extension}";
    }
}
