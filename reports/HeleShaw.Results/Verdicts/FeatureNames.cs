namespace HeleShaw.Results.Verdicts;

/// <summary>How a report speaks of features.</summary>
internal static class FeatureNames
{
    public static string Name(this Feature feature) =>
        feature switch
        {
            Feature.Growth => "growth",
            Feature.Feedback => "feedback of pressure on growth",
            Feature.MobilityX => "mobility along x",
            Feature.MobilityY => "mobility along y",
            Feature.MobilityZ => "mobility along z",
            Feature.Pressure => "the pressure itself",
            Feature.OuterWalls => "outer walls",
            Feature.Obstacles => "obstacles",
            Feature.Merging => "merging",
            Feature.ClosingHole => "a closing hole",
            Feature.DiluteGrowth => "dilute growth",
            Feature.Invasion => "invasion of dilute tissue",
            Feature.OtherLambda => "λ ≠ 1",
            Feature.UnequalSides => "unequal sides",
            Feature.LongFlow => "long flows",
            Feature.ThinTissue => "very thin tissue",
            Feature.Branches => "branches of the laws",
            Feature.Uptake => "uptake of the nutrient",
            Feature.NutrientDiffusion => "diffusion of the nutrient",
            Feature.Nutrient => "the nutrient itself",
            _ => "the nutrient at the walls",
        };

    public static bool IsOfNutrient(this Feature feature) => feature >= Feature.Uptake;

    /// <summary>Whether only a model that a solver declares can have it.</summary>
    public static bool NeedsOwnModel(this Feature feature) => feature >= Feature.Branches;

    /// <summary>
    /// Whether the feature has a place in a dimension. In 1-D, a hole that closes is two tumours that merge. In 3-D,
    /// long flows would cost too much, and thin tissue is no different.
    /// </summary>
    public static bool ExistsIn(this Feature feature, int dimension) =>
        feature switch
        {
            Feature.MobilityZ => dimension == 3,
            Feature.MobilityY or Feature.ClosingHole or Feature.UnequalSides => dimension >= 2,
            Feature.LongFlow or Feature.ThinTissue => dimension <= 2,
            _ => true,
        };
}
