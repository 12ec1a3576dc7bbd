using HeleShaw.Results;
using HeleShaw.Results.Verdicts;
using HeleShaw.Tests.Batch;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Faults.Controls;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Results;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Faults;

/// <summary>What the fault matrix does not show of outside solvers: causes, answers in files, and other seeds.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class OutsideFaultTests
{
    private static readonly Suite BuiltIn = Suite.Load(null);
    private static readonly IReadOnlyList<ICheck> Studies = BuiltIn.Studies(Profile.Full);

    private static IEnumerable<string> Faults => OutsideFaults.All.Select(fault => fault.Fault.Name);

    private static IEnumerable<string> Controls => Control.All.Select(control => control.Name);

    private static OutsideFault Named(string name) => OutsideFaults.All.Single(fault => fault.Fault.Name == name);

    [TestCase("growth-fast-in-2d", "growth is 1.0% too fast, in 2-D only")]
    [TestCase("feedback-high", "the feedback of pressure on growth is 5.0% too high")]
    [TestCase("flux-y-high", "the flux along y is 5.0% too high")]
    [TestCase("seam-drains", "a mistake that shows only with merging, in 2-D only")]
    public void TheCauseIsNamed(string name, string cause)
    {
        var context = new CheckContext(Named(name).Solver(4000, 1, 2), 1);
        Assert.That(
            LikelyCause.Of([
                .. Studies.Where(study => study.Covers is not null).Select(study => CheckRunner.Run(study, context)),
            ]),
            Is.EqualTo(cause)
        );
    }

    [TestCaseSource(nameof(Faults))]
    public void AFaultIsCaughtByFilesToo(string name)
    {
        OutsideFault fault = Named(name);
        IStepSolver solver = fault.Solver(OutsideFault.Cells, fault.Dimension);
        CheckResult ByFiles(ICheck study)
        {
            var plan = new RunPlan(BuiltIn, Profile.Full) { OutsideSolver = true, Filter = study.Info.Id };
            using var export = new Export(plan, solver);
            return export.Verify().Checks.Single();
        }

        Assert.That(
            Studies
                .Where(study => fault.Targets(study.Covers))
                .Select(ByFiles)
                .Any(result => result.Status == CheckStatus.Fail)
        );
    }

    // No study draws anything at random, so the properties are all that a seed changes.
    [TestCaseSource(nameof(Controls))]
    public void AControlPassesThePropertiesOnTwentySeeds(string name)
    {
        Control control = Control.All.Single(one => one.Name == name);
        var check = OutsideCatalogue.ControlTrial(
            control,
            control.Solver(OutsideFault.Cells, 1, 2, 3),
            [.. PropertyCatalogue.Checks(24).Where(property => !property.IsSelfTest)]
        );
        for (ulong seed = 1; seed <= 20; seed++)
        {
            Rig.AssertPasses(CheckRunner.Run(check, new CheckContext(Rig.Sound, seed)));
        }
    }

    [Test]
    public void AWrongSolverIsNoControlAndARightOneNoFault()
    {
        ICheck[] studies = [Studies.Single(study => study.Info.Id == "study/limit/growth-1d")];
        OutsideFault fault = Named("growth-fast");
        ICheck[] checks =
        [
            OutsideCatalogue.ControlTrial(Control.Explicit, fault.Solver(OutsideFault.Cells, 1), studies),
            (fault with { Fault = new("harmless", "Nothing.", host => host) }).Trial(studies),
        ];
        Assert.That(
            checks.Select(check => CheckRunner.Run(check, new CheckContext(Rig.Sound, 1)).Status),
            Is.All.EqualTo(CheckStatus.Fail)
        );
    }
}
