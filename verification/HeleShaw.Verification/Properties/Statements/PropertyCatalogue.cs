using HeleShaw.Scenarios.Input;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Properties.Statements;

/// <summary>Every property, in the report's order.</summary>
internal static class PropertyCatalogue
{
    public static IReadOnlyList<IProperty> All { get; } =
    [
        new DensityAndPressure(),
        new Optimality(),
        new MassBounds(),
        new Dissipation(),
        new FlowDissipation(),
        new ThompsonContraction(),
        new ComparisonPrinciple(),
        new Symmetry(),
        new Rescaling(),
        new EngineAgreement(),
        new GrowthLaw(),
        new ClosedWall(),
        new SplittingMass(),
        new DistanceEnclosure(),
        new DistanceSymmetry(),
        new DistanceTriangle(),
        new DistanceMassBound(),
        new DistanceScaling(),
        new DistanceOfAtoms(),
    ];

    public static IReadOnlyList<ICheck> Checks(int cases) => [.. All.Select(property => property.Check(cases))];

    /// <summary>The check that a suite's "replay" names: one property on one saved case.</summary>
    public static ICheck Replay(JsonInput json)
    {
        string id = json.Keys("property", "case")
            .Required("property")
            .Choice([.. All.Select(property => property.Info.Id)]);
        return All.First(property => property.Info.Id == id).Replay(json.Required("case"));
    }
}
