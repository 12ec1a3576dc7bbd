using HeleShaw.Verification.Solvers.External;

namespace HeleShaw.Tests.External;

internal sealed class WindowsCommandTests
{
    [TestCase("solver --fast", false)]
    [TestCase("solver.exe>log", false)]
    [TestCase("\"FOLDER/my solver\" 1", false)]
    [TestCase("CD elsewhere && absent", false)]
    [TestCase("absent solver", true)]
    [TestCase("./solver", true)]
    [TestCase("FOLDER/my solver", true)]
    public void TheFirstWordIsLookedForOnThePath(string command, bool missing)
    {
        using var folder = new TempFolder();
        folder.Write("solver.exe", "");
        folder.Write("my solver.bat", "");
        command = command.Replace("FOLDER", folder.Path, StringComparison.Ordinal);

        Assert.That(
            WindowsCommand.IsMissing(command, $"elsewhere;;\"{folder.Path}\"", ".exe;.bat"),
            Is.EqualTo(missing)
        );
    }

    [Test]
    [Platform("Win")]
    public void OnlyAMissingProgramIsBadInput()
    {
        Assert.That(() => ExternalSolver.Start("no-such-solver"), Throws.TypeOf<InputException>());
        Assert.That(() => ExternalSolver.Start("exit 1").Dispose(), Throws.Nothing);
    }
}
