using System.Text.Json;

namespace HeleShaw.Tests.Cli;

internal sealed class DistanceCommandTests
{
    private static ToolResult Run(string first, string second, params string[] options)
    {
        using var folder = new TempFolder();
        folder.Write("a.csv", first);
        folder.Write("b.csv", second);
        return Tool.Run(folder.Path, ["distance", "a.csv", "b.csv", .. options]);
    }

    [Test]
    public void PrintsBoundsAsJsonWithTheFirstIndexAlongX()
    {
        var result = Run("4,0,0\n0,0,0\n", "0,0,0\n0,0,1\n", "--size", "1,1.5", "--json");

        Assert.That(result.ExitCode, Is.Zero, result.ToString());
        var bounds = JsonSerializer.Deserialize<Dictionary<string, double>>(result.Output)!;
        Assert.That(0.25 * (5 - (4 * Math.Cos(Math.Sqrt(1.25)))), Is.InRange(bounds["lower"], bounds["upper"]));
        Assert.That(bounds["upper"], Is.EqualTo(bounds["lower"]).Within(0.01).Percent);
    }

    [Test]
    public void TakesARowAndAColumnIn1D()
    {
        var result = Run("1,0,0,0\n", "1\n0\n0\n0\n", "--size", "2");

        Assert.That(result.Output, Does.Contain("squared distance  from 0 to 0"), result.ToString());
    }

    [TestCase("1,0\n0,1\n1,1\n", "1,1.5", "1e-4", 2, "Transpose one")]
    [TestCase("0,1,0\n1,0,1\n", "1,1", "1e-4", 2, "--size 1,1.5 would fit")]
    [TestCase("0,1,0\n1,0,1\n", "1,1,1", "1e-4", 2, "--size is 3-D")]
    [TestCase("0,1,0\n1,0,1\n", "1x1.5", "1e-4", 2, "--size is \"1x1.5\"")]
    [TestCase("0,1,0\n1,0,1\n", "1,1.5", "NaN", 2, "--gap is \"NaN\"")]
    [TestCase("0,1,0\n1,0,-1\n", "1,1.5", "1e-4", 2, "b.csv")]
    [TestCase("0,1,0\n1,0,1\n", "1,1.5", "1e-18", 3, "lies between")]
    public void NamesTheCause(string second, string size, string gap, int exitCode, string cause)
    {
        var result = Run("1,0,1\n0,1,0\n", second, "--size", size, "--gap", gap);

        Assert.That((result.ExitCode, result.Output), Is.EqualTo((exitCode, "")), result.ToString());
        Assert.That(result.Error, Does.Contain(cause));
    }
}
