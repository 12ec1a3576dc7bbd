using HeleShaw.Results.Storage;
using HeleShaw.Verification.Results;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Verification.Runs;

/// <summary>Plans a stored run again, from its provenance alone.</summary>
internal static class Rerun
{
    /// <summary>The plan that a stored run followed.</summary>
    /// <exception cref="InputException">The stored run cannot be repeated.</exception>
    public static RunPlan PlanOf(RunResult stored, string path)
    {
        var provenance = stored.Provenance;
        if (stored.Checks.All(check => check.Status == CheckStatus.Skip))
        {
            throw new InputException($"{path} checked nothing, so there is nothing to reproduce.");
        }

        if (Origin.Hash(provenance.Suite) != provenance.SuiteHash)
        {
            throw new InputException(
                $"{path}: provenance.suite does not match provenance.suiteHash, so the file was altered. Restore it."
            );
        }

        var profile = Enum.GetValues<Profile>()
            .Cast<Profile?>()
            .FirstOrDefault(known => known!.Value.Word() == provenance.Profile)
            ?? throw new InputException(
                $"{path}: provenance.profile is \"{provenance.Profile}\", which this tool does not have. "
                    + "Update heleshaw."
            );
        return new RunPlan(Suite.FromResolved(provenance.Suite), profile)
        {
            Filter = provenance.Filter,
            Seed = provenance.Seed,
            GoldenDirectory = provenance.Golden,
        };
    }

    /// <summary>The stored run's own checks, so that a shard or an interrupted run can be reproduced too.</summary>
    public static Selection Select(RunPlan plan, RunResult stored)
    {
        var ids = stored.Checks.Select(check => check.Id).ToHashSet();
        return new Selection([.. plan.Suite.Checks(plan.Profile).Where(check => ids.Contains(check.Info.Id))]);
    }
}
