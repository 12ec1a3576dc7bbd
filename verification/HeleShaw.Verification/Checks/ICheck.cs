using HeleShaw.Results.Verdicts;

namespace HeleShaw.Verification.Checks;

/// <summary>
/// One claim about a solver. The tool, the tests, the planted faults and users' solvers all run the same checks.
/// </summary>
internal interface ICheck
{
    CheckInfo Info { get; }

    /// <summary>Rough seconds on one core, fixed in advance so that every shard computes the same split.</summary>
    double Cost { get; }

    /// <summary>
    /// Whether it tests only this project's own code, so that a run of an outside solver leaves it out.
    /// </summary>
    bool IsSelfTest => false;

    /// <summary>Its place in the coverage table, if it has one.</summary>
    Coverage? Covers => null;

    /// <summary>Whether only a model that a solver declares has its features, so that ours never meets it.</summary>
    bool NeedsOwnModel => Covers?.Features.Any(feature => feature.NeedsOwnModel()) == true;

    /// <summary>
    /// The planted faults that should fail it, if it is a study that those of the grid's step cannot.
    /// </summary>
    IReadOnlyList<string>? Suspects => null;

    /// <summary>
    /// Measures. Throws <see cref="NotSupportedException"/>, with the reason, if the check does not apply to the
    /// solver.
    /// </summary>
    Findings Run(CheckContext context);
}

/// <summary>What a check says about itself.</summary>
/// <param name="Id">Starts with property/, snapshot/ or study/; lower case, and stable between releases.</param>
/// <param name="Title">A few words for a heading.</param>
/// <param name="Claim">What a pass means, in plain sentences.</param>
/// <param name="Source">Where the paper states it, or what else it rests on.</param>
internal sealed record CheckInfo(string Id, string Title, string Claim, string Source);
