namespace HeleShaw.Verification.Properties.Cases;

/// <summary>A step to test.</summary>
/// <param name="Problem">The step.</param>
/// <param name="Variant">Seeds whatever else a property picks, such as a reflection or a second density.</param>
internal sealed record StepCase(StepProblem Problem, int Variant)
{
    /// <summary>A new source of the property's choices, which are the same on each call.</summary>
    public Random Choices() => new(Variant);
}
