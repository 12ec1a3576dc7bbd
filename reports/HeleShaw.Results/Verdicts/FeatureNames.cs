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
            _ => "unequal sides",
        };

    /// <summary>
    /// The lowest dimension that has the feature. In 1-D, a hole that closes is two tumours that merge.
    /// </summary>
    public static int LowestDimension(this Feature feature) =>
        feature switch
        {
            Feature.MobilityZ => 3,
            Feature.MobilityY or Feature.ClosingHole or Feature.UnequalSides => 2,
            _ => 1,
        };
}
