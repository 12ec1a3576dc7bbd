using HeleShaw.Scenarios.Output;

namespace HeleShaw.Scenarios.Solving;

/// <summary>One frame of a geodesic, in figures.</summary>
internal sealed record GeodesicStep(int Step, double Time, double Mass, double MaxDensity);

/// <summary>
/// Where <c>geodesic</c> keeps its frames and its report, under the names that <c>solve</c> gives them.
/// </summary>
internal sealed class GeodesicFolder(OutputFolder folder) : IDisposable
{
    public string ReportPath => folder.PathOf(SolveRun.ReportFile);

    /// <inheritdoc cref="OutputFolder.Supersede"/>
    public static void Supersede(string directory) =>
        OutputFolder.Supersede(directory, "geodesic", IsOutput, [SolveRun.ReportFile]);

    /// <summary>Locks the folder, unless writing to it would replace one of the two ends.</summary>
    public static GeodesicFolder Open(string directory, IEnumerable<string> ends, Action<string> warn) =>
        new(OutputFolder.OpenFor(directory, ends, IsOutput, warn));

    /// <summary>
    /// Replaces an earlier geodesic's files by the frames at <paramref name="steps"/> + 1 even times.
    /// </summary>
    public GeodesicStep[] WriteFrames(Geodesic path, int steps, CancellationToken cancellationToken)
    {
        double Time(int step) => (double)step / steps;
        folder.Remove(IsOutput);
        var frames = new FrameFiles(folder, new Domain(path.Grid), steps);
        var written = new GeodesicStep[steps + 1];
        for (int step = 0; step <= steps; step++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            ImmutableArray<double> density = path.DensityAt(Time(step));
            frames.Write(step, Time(step), density);
            written[step] = new GeodesicStep(step, Time(step), path.Grid.Mass(density.AsSpan()), density.Max());
        }

        frames.WriteIndex(Enumerable.Range(0, steps + 1), Time);
        return written;
    }

    /// <summary>Writes the report last, so that it exists only beside all the rest.</summary>
    public void Conclude(string stepsCsv, IEnumerable<(string Name, string Svg)> figures, string reportHtml)
    {
        folder.WriteText(SolveRun.StepsFile, stepsCsv);
        foreach ((string name, string svg) in figures)
        {
            folder.WriteText(name, svg);
        }

        folder.WriteText(SolveRun.ReportFile, reportHtml);
    }

    public void Dispose() => folder.Dispose();

    private static bool IsOutput(string name) =>
        name is SolveRun.ReportFile or SolveRun.StepsFile
        || name == OutputFolder.StaleName(SolveRun.ReportFile)
        || OutputFolder.IsFigure(name)
        || FrameFiles.IsFrameFile(name);
}
