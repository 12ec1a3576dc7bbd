using HeleShaw.Reports.Formats;
using HeleShaw.Results.Storage;
using HeleShaw.Scenarios.Output;

namespace HeleShaw.Reports;

/// <summary>The folder that a run's results and reports go to.</summary>
internal sealed class ReportFolder
{
    public const string Report = "report.html";

    private const string Counterexamples = "counterexamples/";
    private static readonly string[] MainFiles = [ResultsFile.Name, Report, "junit.xml", "summary.md"];

    private readonly OutputFolder folder;
    private readonly HashSet<string> inputs;

    private ReportFolder(OutputFolder folder, HashSet<string> inputs)
    {
        this.folder = folder;
        this.inputs = inputs;
    }

    /// <summary>Sets an earlier run's files aside, so that whatever happens next, none of them looks current.</summary>
    /// <param name="folder">Where to write.</param>
    /// <param name="inputs">Paths that this run reads; any that lie in the folder stay as they are.</param>
    public static ReportFolder Clear(OutputFolder folder, params IEnumerable<string?> inputs)
    {
        HashSet<string> kept = [.. inputs.OfType<string>().Select(folder.NameOf).OfType<string>()];
        foreach (
            string name in MainFiles.Where(name => !kept.Contains(name) && !kept.Contains(OutputFolder.StaleName(name)))
        )
        {
            folder.MarkStale(name);
        }

        // Counterexamples belong to the results, or to the replay, that is being read from here.
        string[] derived =
            kept.Count > 0
                ? [Attachments.TablesFolder, Attachments.FiguresFolder]
                : [Attachments.TablesFolder, Attachments.FiguresFolder, Counterexamples];
        folder.Remove(name =>
            !kept.Contains(name) && derived.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))
        );
        return new ReportFolder(folder, kept);
    }

    /// <summary>Writes the results first, since everything else can be made again from them.</summary>
    public void Write(RunResult run)
    {
        Task<string> report = Task.Run(() => HtmlReport.Render(run));
        try
        {
            WriteData(run);
        }
        finally
        {
            // The process must not end inside Skia's native code.
            ((Task)report).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        folder.WriteText(Report, report.GetAwaiter().GetResult());
        folder.WriteAll(Attachments.Of(run).Select(file => (file.Path, AtomicFile.Text(file.Text))));

        // An interrupted run is no replacement for the earlier results.
        var replaced = MainFiles
            .Where(name => run.Complete || name != ResultsFile.Name)
            .Select(OutputFolder.StaleName)
            .Except(inputs);
        folder.Remove(replaced.ToHashSet().Contains);
    }

    private void WriteData(RunResult run)
    {
        if (!inputs.Contains(ResultsFile.Name))
        {
            folder.WriteText(ResultsFile.Name, ResultsFile.Serialize(run));
        }

        folder.WriteText("junit.xml", JUnit.Render(run));
        folder.WriteText("summary.md", Markdown.Render(run));
    }
}
