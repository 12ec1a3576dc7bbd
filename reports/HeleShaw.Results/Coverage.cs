namespace HeleShaw.Results;

/// <summary>The features of the model that a check tests, in one dimension.</summary>
internal sealed record Coverage(int Dimension, IReadOnlyList<Feature> Features)
{
    /// <summary>Only earlier versions set this. It is kept so that their results open whole.</summary>
    public IReadOnlyList<string>? Traits { get; init; }
}

/// <summary>A part of the model that a solver can get wrong on its own, in the order of the coverage table.</summary>
internal enum Feature
{
    Growth,
    Feedback,
    MobilityX,
    MobilityY,
    MobilityZ,
    Pressure,
    OuterWalls,
    Obstacles,
    Merging,
    ClosingHole,
    DiluteGrowth,
    Invasion,
    OtherLambda,
    UnequalSides,
    LongFlow,
    ThinTissue,
    Branches,
    Uptake,
    NutrientDiffusion,
    NutrientWalls,

    /// <summary>The nutrient that a solver hands in. Every study of its density judges that too.</summary>
    Nutrient,
}

/// <summary>Why a check that covers a feature was skipped.</summary>
internal enum SkipCause
{
    Declined,
    TooLarge,
    OtherDimension,

    /// <summary>The answers are in a folder that an earlier version exported, before the study had this flow.</summary>
    NotExported,

    /// <summary>The solver's model does not have the feature.</summary>
    OtherModel,

    /// <summary>The study has no truth to judge by under the solver's model.</summary>
    NotPosed,
}
