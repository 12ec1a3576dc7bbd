using System.Text.RegularExpressions;
using HeleShaw.Tests.Solving;

namespace HeleShaw.Tests.Models;

[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.All)]
internal sealed class TutorialTests
{
    /// <summary>
    /// A block of JSON is saved under the name before it, each line of shell is run, and a block of text is expected
    /// in the output of the last.
    /// </summary>
    [Test]
    public void TheTutorialCanBeFollowedFromAnEmptyFolder()
    {
        string python = Python.With("scipy");
        string page = File.ReadAllText(Repository.PathOf("docs", "your-solver.md")).ReplaceLineEndings("\n");
        using var folder = new TempFolder();
        Prerequisite.Program("octave-cli");
        foreach (string example in (string[])["colony.py", "colony.m", "porous_medium.py"])
        {
            folder.Write(example, Repository.Example(example));
        }

        List<string> outputs = [];
        foreach (Match block in Regex.Matches(page, @"(`(?<name>\S+)`:\s+)?```(?<kind>\w+)\n(?<body>[^`]*)\n```"))
        {
            string body = block.Groups["body"].Value;
            switch (block.Groups["kind"].Value)
            {
                case "json":
                    string name = block.Groups["name"].Value;
                    Directory.CreateDirectory(Path.GetDirectoryName(folder.PathOf(name))!);
                    folder.Write(name, body);
                    break;
                case "sh":
                    outputs.AddRange(body.Split('\n').Select(line => Run(folder, line.Replace("python3", python))));
                    break;
                case "text":
                    Assert.That(outputs[^1], Does.Contain(body));
                    break;
            }
        }

        Assert.That(outputs, Has.Count.EqualTo(13));
    }

    [TestCase(25, 0, "PASS")]
    [TestCase(27.5, 1, "uptake of the nutrient")]
    public void TheNutrientExamplePassesOnlyWithItsOwnUptake(double uptake, int exitCode, string said)
    {
        using var folder = new TempFolder();
        string constants = FormattableString.Invariant($"= 4, {uptake}, 100");
        folder.Write("solver.py", Repository.Example("nutrient.py").Replace("= 4, 25, 100", constants));
        string command = $"{Python.With("scipy")} solver.py";
        ToolResult result = Tool.Run(folder.Path, "verify", "--solver-command", command, "--filter", "nutrient-1d");
        Assert.That(result.Exits(exitCode).Output, Does.Contain(said));
    }

    private static string Run(TempFolder folder, string line)
    {
        string[] parts = line.Split("# exits ");
        int exitCode = parts is [_, "1"] ? 1 : 0;
        if (
            Regex.Matches(parts[0], @"""[^""]*""|\S+").Select(word => word.Value.Trim('"')).ToArray()
            is ["heleshaw", .. var words]
        )
        {
            return Tool.Run(folder.Path, words).Exits(exitCode).Output;
        }

        using var shell = Tool.StartProgram("/bin/sh", folder.Path, [], "-c", line);
        return shell.Finish().Exits(exitCode).Output;
    }
}
