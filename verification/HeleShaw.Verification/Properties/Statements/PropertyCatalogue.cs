using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Direct;
using HeleShaw.Verification.Properties.Large;
using HeleShaw.Verification.Properties.Steps;
using HeleShaw.Verification.Solvers;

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

    public static IReadOnlyList<IProperty> OfPartitions { get; } = [new PartitionOptimality(), new PartitionOfAGrid()];

    public static IReadOnlyList<IProperty> OfGeodesics { get; } =
    [new GeodesicMass(), new GeodesicSpeed(), new GeodesicEnds(), new GeodesicOfAtoms()];

    /// <summary>The forms for p = ρᵐ of those properties that have one.</summary>
    public static IReadOnlyList<IProperty> Soft { get; } =
    [.. All.OfType<StepProperty>().Select(property => property.Soft).OfType<IProperty>()];

    private static IReadOnlyList<IProperty> Library { get; } =
    [.. Soft, .. OfPartitions, .. OfGeodesics, .. DirectProperty.All(DirectMethod.Sound)];

    /// <summary>The properties of large grids, each with the cases that meet all its kinds once.</summary>
    private static IReadOnlyList<(IProperty Property, int Cases)> Large { get; } =
    [
        (new LargeOptimality(), LargeSteps.GradientFlow.Kinds),
        (new LargeProjection(), LargeSteps.Splitting.Kinds),
        (new LargeOptimality().Soft!, LargeSteps.Soft.Kinds),
        (new EngineSettings(), LargeSteps.Settings.Kinds),
        (new LargeTransport(), LargeProperty.CasesInRound),
        (new LargePartition(), LargeProperty.CasesInRound),
        (MirroredCopies.OfDirect(DirectMethod.Sound), LargeProperty.CasesInRound),
        (MirroredCopies.OfFiniteVolumes(FlowMethod.Sound), LargeProperty.CasesInRound),
        (MirroredCopies.OfNutrient(FlowMethod.Sound), LargeProperty.CasesInRound),
    ];

    public static IReadOnlyList<ICheck> LargeChecks(int rounds) =>
        [.. Large.Select(large => large.Property.Check(rounds * large.Cases))];

    public static IReadOnlyList<ICheck> LibraryChecks(int cases) =>
        [.. Library.Select(property => property.Check(cases))];

    public static IReadOnlyList<ICheck> Checks(int cases) => [.. All.Select(property => property.Check(cases))];

    /// <summary>The check that a suite's "replay" names: one property on one saved case.</summary>
    public static ICheck Replay(JsonInput json)
    {
        IProperty[] known = [.. All, .. Library, .. Large.Select(large => large.Property)];
        string id = json.Keys("property", "case")
            .Required("property")
            .Choice([.. known.Select(property => property.Info.Id)]);
        return known.First(property => property.Info.Id == id).Replay(json.Required("case"));
    }
}
