using HeleShaw.Results.Verdicts;
using HeleShaw.Tests.Properties;

namespace HeleShaw.Tests.Verdicts;

/// <summary>A nutrient that is handed in fails under any mistake, but is blamed only for its own.</summary>
internal sealed class NutrientCauseTests
{
    private const string Model = """
        { "growth": "4 * c - p", "pressure": { "exponent": 2 },
          "nutrient": { "diffusion": 2, "reaction": "6 * (1 - c) - 9 * rho * c", "initial": 1 } }
        """;

    private static CheckResult Run(string right, string wrong, string study = "nutrient-1d")
    {
        var info = new SolverInfo("mine", SolverScheme.Other, [1], 256) { Model = Model };
        string solved = Model.Replace(right, wrong, StringComparison.Ordinal);
        return Rig.Run(Rig.Study($"limit/{study}"), new ModelScheme(info, solved, Spreading.Split));
    }

    [Test]
    public void ARightOneIsJudgedAndPasses()
    {
        CheckResult result = Run("4", "4");

        Rig.AssertPasses(result);
        Assert.That(Power.Of([result], Coefficient.Nutrient), Is.LessThan(0.02));
    }

    [TestCase("9 * rho * c", "9 * c", true)]
    [TestCase("4 * c - p", "4 * c - p^2 / 8", false)]
    public void AWrongOneIsDrawnAndTestedAsTheCause(string right, string wrong, bool isCause)
    {
        CheckResult result = Run(right, wrong);

        Assert.That(result.Shows(SymptomKind.NutrientFails));
        Assert.That(result.Findings.Figures[^1].Title, Is.EqualTo("Computed and true nutrient"));

        // In one flow, another law of uptake may act just as a wrong constant does.
        Assert.That(
            LikelyCause.Sentence([result, Run(right, wrong, "dilute-1d")]),
            isCause
                ? Does.StartWith("Likely cause: a mistake in the nutrient")
                : Does.Not.Contain("mistake in the nutrient").And.Not.Contain("wrong in itself")
        );
    }
}
