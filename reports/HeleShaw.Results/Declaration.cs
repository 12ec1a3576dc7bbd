namespace HeleShaw.Results;

/// <summary>What an outside solver claims in its first line, beyond its name.</summary>
internal sealed record Declaration(
    string Scheme,
    IReadOnlyList<int> Dimensions,
    double Order,
    double ModelError,
    int? MaxCells = null,
    double? Stiffness = null
)
{
    /// <summary>Its own equations, one to a line; null for the paper's.</summary>
    public IReadOnlyList<string>? Model { get; init; }

    /// <summary>The features that those have.</summary>
    public IReadOnlyList<Feature>? Features { get; init; }

    /// <summary>The branches of their laws that no study reaches, each as the condition under which it is taken.</summary>
    public IReadOnlyList<string>? Unreached { get; init; }

    /// <summary>What in their formulas may not say what was meant.</summary>
    public IReadOnlyList<string>? Warnings { get; init; }

    public string Describe()
    {
        string?[] facts =
        [
            $"scheme {Scheme}",
            string.Join(" and ", Dimensions.Select(dimension => $"{dimension}-D")),
            MaxCells is null ? null : Invariant($"up to {MaxCells} cells"),
            Invariant($"order {Order}"),
            Stiffness is null ? null : Invariant($"p = ρᵐ with m = {Stiffness}"),
            Model is null ? null : $"its own model ({string.Join("; ", Model)})",
            ModelError == 0 ? null : Invariant($"model error {ModelError:0.###%}"),
        ];
        return string.Join(", ", facts.OfType<string>());
    }
}
