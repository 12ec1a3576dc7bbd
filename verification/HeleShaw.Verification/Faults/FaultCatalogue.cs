using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Faults;

/// <summary>The checks of the checks.</summary>
internal static class FaultCatalogue
{
    public static IReadOnlyList<ICheck> Checks(Profile profile, IReadOnlyList<ICheck> studies) => [];
}
