using System.Text.RegularExpressions;
using HeleShaw.Tests.Solving;

namespace HeleShaw.Tests.External;

/// <summary>What the author of an outside solver reads in the terminal.</summary>
[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.All)]
internal sealed class ConsoleTests
{
    [Test]
    public void ABadFirstLineIsGivenOnce()
    {
        ToolResult result = Verify("""{"name": "mock", "scheme": "other", "dimensions": [4]}""", "{}");

        Assert.That(Regex.Count(result.Exits(1).Output, "did not start"), Is.EqualTo(1));
        Assert.That(result.Output, Does.Contain("dimensions").And.Not.Contain("Features"));
        Assert.That(result.Error, Does.Not.Contain("study/"));
    }

    [Test]
    public void OnlyWhatRanIsListedAndCountedAndEachGapHasItsReasonOnce()
    {
        ToolResult result = Verify(
            """{"name": "mock", "scheme": "other", "dimensions": [1, 2], "maxCells": 128, "flows": true}""",
            """{"error": "not today"}"""
        );

        Assert.That(Regex.Count(result.Error, @"(?m)^\[\d\] error study/limit/\S+-1d"), Is.EqualTo(2));
        Assert.That(result.Error, Does.Not.Contain("skip"));
        Assert.That(Regex.Count(result.Output, "not today"), Is.EqualTo(1));
        Assert.That(Regex.Count(result.Output, "cells, and the solver takes 128"), Is.EqualTo(1));
        Assert.That(result.Output, Does.Contain("FAIL: 2 of 2 checks failed; 2 more gave no verdict."));
    }

    [Test]
    public void IfNothingRanEveryReasonIsGiven()
    {
        ToolResult result = Verify(
            """{"name": "mock", "scheme": "other", "dimensions": [1], "flows": true}""",
            """{"unsupported": "not today"}"""
        );

        Assert.That(Regex.Count(result.Exits(1).Output, "not today"), Is.EqualTo(1));
        Assert.That(result.Output, Does.Contain("does not work in 2-D").And.Contain("Nothing was checked"));
    }

    private static ToolResult Verify(string firstLine, string reply)
    {
        using var folder = new TempFolder();
        string command = $"echo '{firstLine}'; while read line; do echo '{reply}'; done";
        return Tool.Run(folder.Path, "verify", "--profile", "quick", "--filter", "limit/", "--solver-command", command);
    }
}
