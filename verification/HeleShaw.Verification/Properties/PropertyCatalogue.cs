using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Properties;

/// <summary>Every property, in the report's order.</summary>
internal static class PropertyCatalogue
{
    public static IReadOnlyList<IProperty> All { get; } =
    [
    ];

    public static IReadOnlyList<ICheck> Checks(int cases) => [.. All.Select(property => property.Check(cases))];
}
