using HeleShaw.Results.Storage;
using HeleShaw.Scenarios.Output;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Verification.Runs;

/// <summary>Which checks to run, and with what.</summary>
internal sealed record RunPlan(Suite Suite, Profile Profile)
{
    /// <summary>Fixed, so that two runs with the same arguments give the same results.</summary>
    public const ulong DefaultSeed = 1;

    /// <summary>Keeps the checks whose id contains this text, in any case.</summary>
    public string? Filter { get; init; }

    public Shard? Shard { get; init; }

    /// <summary>Whether the solver is not the built-in one, so that the self-tests are left out.</summary>
    public bool OutsideSolver { get; init; }

    public ulong Seed { get; init; } = DefaultSeed;

    /// <summary>Null for the checkout's snapshots, or outside a checkout the embedded ones.</summary>
    public string? GoldenDirectory { get; init; }

    /// <summary>Where checks save counterexamples; null to save none.</summary>
    public OutputFolder? Output { get; init; }

    /// <exception cref="InputException">The filter matches no check.</exception>
    public Selection Select()
    {
        ICheck[] matching =
        [
            .. Suite
                .Checks(Profile)
                .Where(check => check.Info.Id.Contains(Filter ?? "", StringComparison.OrdinalIgnoreCase)),
        ];
        if (matching.Length == 0 && Filter is not null)
        {
            throw new InputException(
                $"The filter \"{Filter}\" matches no check of the {Profile.Word()} profile. `heleshaw verify "
                    + "--list` prints their ids."
            );
        }

        matching = [.. matching.Where(check => OutsideSolver ? !check.IsSelfTest : !check.NeedsOwnModel)];
        return Shard is Shard shard
            ? new(shard.Of(matching), [.. matching.Select(check => check.Info.Id)])
            : new(matching);
    }
}

/// <summary>The checks to run here and, for a shard, the ids of all shards' checks.</summary>
internal sealed record Selection(IReadOnlyList<ICheck> Checks, IReadOnlyList<string>? AllShardsChecks = null);
