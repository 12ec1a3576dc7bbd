using HeleShaw.Fields;
using HeleShaw.Scenarios.Grades;
using HeleShaw.Tests.Solving;
using HeleShaw.Verification.Studies.Saved;

namespace HeleShaw.Tests.Models;

/// <summary>The examples in docs/ that have a drift, a pressure formula or open walls, judged as by <c>converge</c>.</summary>
[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.All)]
internal sealed class TransportExampleTests
{
    [TestCase("crowd", 16, "SPEED, END = 1,", "SPEED, END = 1.03,", @"speed is [\d.]+% too high")]
    [TestCase("pore", 32, "r, D = 0.6, 400", "r, D = 0.6, 412", @"D is [\d.]+% too high")]
    [TestCase("fisher", 160, "r, D = 1, 1", "r, D = 0.97, 1", @"r is [\d.]+% too low")]
    public void AnExampleConvergesOnlyWithItsOwnConstants(
        string name,
        int coarsest,
        string right,
        string wrong,
        string cause
    )
    {
        string script = Repository.Example($"{name}.py");
        SavedRun[] sound = Runs(name, script, coarsest);
        SavedRun[] spoilt = Runs(name, script.Replace(right, wrong, StringComparison.Ordinal), coarsest);

        // One reference on the finest run's own grid serves both series, which keeps the test short.
        Grade finest = sound[^1].End.Measure(refinement: 1, threads: 1, default);
        CheckResult passed = SavedRunStudy.Judge(sound, finest, default);
        CheckResult failed = SavedRunStudy.Judge(spoilt, spoilt[^1].End.Against(finest.Truth), default);

        Assert.That(passed.Status, Is.EqualTo(CheckStatus.Pass), passed.Message);
        Assert.That(passed.Message, Does.Contain("The runs converge to the true solution"));
        Assert.That(failed.Status, Is.EqualTo(CheckStatus.Fail), failed.Message);
        Assert.That(failed.Message, Does.Match(cause));
    }

    private static SavedRun[] Runs(string name, string script, int coarsest)
    {
        using var folder = new TempFolder();
        string[] arguments = [folder.Write("solver.py", script), $"{coarsest}", $"{2 * coarsest}", $"{4 * coarsest}"];
        using var solver = Tool.StartProgram(Python.With("scipy"), folder.Path, [], arguments);
        solver.Finish().Exits(0);
        var request = new FieldRequest(Quantity.Density, ValueRange.Any);
        RunFiles[] files =
        [
            .. Directory.GetFiles(folder.Path, $"{name}-*").Select(path => new RunFiles(new(path, request))),
        ];
        return SavedRuns.Read(
            Repository.PathOf("docs", "examples", $"{name}.json"),
            files,
            time: null,
            nodes: false,
            _ => { }
        );
    }
}
