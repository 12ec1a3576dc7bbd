using HeleShaw.Results.Comparing;
using HeleShaw.Verification.Batch;
using HeleShaw.Verification.Faults.Controls;

namespace HeleShaw.Tests.Batch;

/// <summary>A folder that an earlier version exported lacks the flows of later studies.</summary>
internal sealed class OlderExportTests
{
    [TestCase("", false, SkipCause.NotExported)]
    [TestCase("", true, null)]
    [TestCase(", \"edition\": 2", false, SkipCause.NotExported)]
    [TestCase(", \"edition\": 3", false, null)]
    public void OnlyWhatItNeverHadIsNotExported(string edition, bool listed, SkipCause? cause)
    {
        using var export = new Export(Export.BuiltIn(Profile.Quick), Control.Explicit.Solver(128, 1));
        RunResult before = export.Verify();
        var folders = export.Folders.ToLookup(folder => folder.Contains("obstacles", StringComparison.Ordinal));
        folders[true].ToList().ForEach(folder => Directory.Delete(folder, recursive: true));
        File.WriteAllText(Path.Combine(export.Root, "export.json"), $$"""{ "profile": "quick"{{edition}} }""");
        if (!listed)
        {
            File.WriteAllLines(Path.Combine(export.Root, ProblemExport.List), folders[false].Select(Path.GetFileName)!);
        }

        RunResult after = export.Verify();

        Assert.That(after.Checks.Single(check => check.Id == "study/limit/obstacles-1d").SkipCause, Is.EqualTo(cause));
        Assert.That(after.Verdict, Is.EqualTo(cause is null ? Verdict.Fail : Verdict.Pass));
        Assert.That(RunComparer.Compare(before, after).Regressed, Is.EqualTo(cause is null));
    }
}
