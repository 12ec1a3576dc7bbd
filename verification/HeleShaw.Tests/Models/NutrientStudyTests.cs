using HeleShaw.Tests.Properties;

namespace HeleShaw.Tests.Models;

/// <summary>The studies that the built-in solver cannot take, on a solver that is the reference on the cells asked.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class NutrientStudyTests
{
    private static IEnumerable<string> Ids =>
        Rig
            .Suite.Studies(Profile.Full)
            .Where(study => study.NeedsOwnModel && !study.Covers!.Features.Contains(Feature.Branches))
            .Select(study => study.Info.Id);

    [TestCaseSource(nameof(Ids))]
    public void ItPassesARightSolverAndFailsAWrongUptake(string id)
    {
        var study = Rig.Suite.Studies(Profile.Full).Single(each => each.Info.Id == id);

        Rig.AssertPasses(Rig.Run(study, new CoarseReference(Model(25))));
        Assert.That(Rig.Run(study, new CoarseReference(Model(25), Model(50))).Status, Is.EqualTo(CheckStatus.Fail));
    }

    private static string Model(int uptake) =>
        $$"""
            { "growth": "4 * c - p", "nutrient": { "diffusion": 1, "reaction": "9 * (1 - c) - {{uptake}} * rho * c", "steady": true } }
            """;
}
