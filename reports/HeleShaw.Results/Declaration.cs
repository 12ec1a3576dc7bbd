using static System.FormattableString;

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
    public string Describe()
    {
        string?[] facts =
        [
            $"scheme {Scheme}",
            string.Join(" and ", Dimensions.Select(dimension => $"{dimension}-D")),
            MaxCells is null ? null : Invariant($"up to {MaxCells} cells"),
            Invariant($"order {Order}"),
            Stiffness is null ? null : Invariant($"p = ρᵐ with m = {Stiffness}"),
            ModelError == 0 ? null : Invariant($"model error {ModelError:0.###%}"),
        ];
        return string.Join(", ", facts.OfType<string>());
    }
}
