using HeleShaw.Scenarios;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Embedded;

namespace HeleShaw.Tests.Studies;

/// <summary>Every study of the full profile that our solver takes. All share one context, so each flow is computed once.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class BuiltInStudyTests
{
    private static readonly IReadOnlyList<ICheck> All =
    [
        .. Rig.Suite.Studies(Profile.Full).Where(study => !study.NeedsOwnModel),
    ];
    private static readonly CheckContext Context = new(Rig.Sound, 1);

    private static IEnumerable<string> Ids => All.Select(study => study.Info.Id);

    [TestCaseSource(nameof(Ids))]
    public void Passes(string id)
    {
        CheckResult result = CheckRunner.Run(All.Single(study => study.Info.Id == id), Context);

        Assert.That(result.Status, Is.EqualTo(CheckStatus.Pass), result.Message);
        Assert.That(result.Findings.Measurements.Select(measurement => measurement.Name), Is.Unique);
    }

    [Test]
    public void PaperStudyMatchesAnotherProgram([Values(1, 2)] int dimension)
    {
        var rows = Repository
            .ReferenceData("paper-study.json")
            .Where(row => row.GetProperty("dimension").GetInt32() == dimension)
            .ToArray();
        Assert.That(rows, Is.Not.Empty);
        double worst = 0;
        foreach (var row in rows)
        {
            Scenario run = EmbeddedFiles
                .Scenario($"paper-ball-{dimension}d")
                .InSteps(row.GetProperty("steps").GetInt32())
                .OnCells(row.GetProperty("cells").GetInt32());
            run = run with
            {
                Epsilon = row.GetProperty("epsilon").GetDouble(),
                Debias = row.GetProperty("debias").GetBoolean(),
            };
            double mass = SolverFlows.End(Context, run).Mass;
            double radius = dimension == 1 ? mass / 2 : Math.Sqrt(mass / Math.PI);
            double expected = row.GetProperty("radius").GetDouble();

            Assert.That(radius, Is.EqualTo(expected).Within(1e-4).Percent, row.ToString());
            worst = Math.Max(worst, Math.Abs((radius / expected) - 1));
        }

        TestContext.Out.WriteLine(
            FormattableString.Invariant($"largest relative difference of {rows.Length} radii: {worst:E1}")
        );
    }
}
