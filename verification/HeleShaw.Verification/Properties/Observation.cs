namespace HeleShaw.Verification.Properties;

/// <summary>What a property saw on one case.</summary>
/// <param name="NonTrivial">Whether the case put the statement to a real test.</param>
/// <param name="Bounds">The inequalities that must hold. Several may share a name.</param>
internal sealed record Observation(bool NonTrivial, params IReadOnlyList<Bound> Bounds)
{
    /// <summary>Set if the solver's answer was too malformed to measure.</summary>
    public string? Defect { get; init; }

    /// <summary>What went wrong, or null if the property held.</summary>
    public string? Failure => Defect ?? Bounds.FirstOrDefault(bound => !bound.Holds)?.Describe();
}
