using HeleShaw.Results.Verdicts;
using HeleShaw.Tests.Batch;
using HeleShaw.Tests.Properties;
using HeleShaw.Tests.Verdicts;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Faults.Controls;
using HeleShaw.Verification.Properties.Statements;
using HeleShaw.Verification.Runs;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Faults;

/// <summary>
/// What the fault matrix does not show of outside solvers: causes, answers in files, and other seeds.
/// </summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class OutsideFaultTests
{
    private static readonly Suite BuiltIn = Rig.Suite;
    private static readonly IReadOnlyList<ICheck> Studies = LimitStudies.All;

    private static IEnumerable<string> Faults => OutsideFaults.All.Select(fault => fault.Fault.Name);

    // The tracker of a ball takes no single steps.
    private static IEnumerable<string> Controls => Control.All.Except([Control.Ball]).Select(control => control.Name);

    private static OutsideFault Named(string name) => OutsideFaults.All.Single(fault => fault.Fault.Name == name);

    [TestCase("growth-fast-in-2d", "growth is (0.99|1.0)% too fast, in 2-D only")]
    [TestCase("feedback-high", "the feedback of pressure on growth is 5.0% too high")]
    [TestCase("flux-y-high", "the flux along y is 5.0% too high")]
    public void TheCauseIsNamed(string name, string cause)
    {
        Assert.That(LikelyCause.Of(LimitStudies.RunOn(Named(name).Solver(4000, 1, 2))), Does.Match($"^{cause}$"));
    }

    [TestCase("checkered-density", "^Likely cause: a sawtooth in the density, which does not shrink")]
    [TestCase("thinner-start", "^Likely cause: the start that it hands in does not converge")]
    [TestCase("stiffness-undeclared", @"^Likely cause: its answers obey p = ρ\^200, and it declares no pressure law")]
    [TestCase("second-order-declared", "^Likely cause: the solver declares order 2, and converges at order 1.0")]
    [TestCase(
        "first-wall-drains",
        @"^What is seen: 1 of 12 limit studies fail.*walls-1d.*beside the lower wall along x"
    )]
    [TestCase("steps-capped", @"^What is seen: .*long-1d.* the density is too low by 3.7%, 2.2%, 1.3% and 21%")]
    [TestCase("front-held", "^What is seen: .* the density is too low by .* mostly around the tumour's edge")]
    public void APatternIsNamedAndAnyOtherFailureDescribed(string name, string sentence)
    {
        OutsideFault fault = Named(name);
        Assert.That(
            LikelyCause.Sentence(LimitStudies.RunOn(fault.Solver(OutsideFault.Cells, fault.Dimension))),
            Does.Match(sentence)
        );
    }

    [TestCase(0, 0, null)]
    [TestCase(-1, 0, "the answers are about one step τ behind")]
    [TestCase(1, 0, "the answers are about one step τ ahead")]
    [TestCase(0, 1, "the answers are shifted by one cell towards higher x")]
    public void AMistakeThatVanishesInTheLimitGetsAHint(int steps, int cells, string? hint)
    {
        var solver = new TamperedFlows(Control.Explicit.Solver(300, 1), (flow, solve) =>
        {
            StepOutput end = solve(new FlowProblem(flow.First, flow.Steps + steps));
            return new StepOutput([.. end.Density[^cells..], .. end.Density[..^cells]], []);
        });
        Assert.That(
            LikelyCause.Hints(LimitStudies.RunOn(solver)).SingleOrDefault(),
            hint is null ? Is.Null : Does.StartWith(hint)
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
        Assert.That(checks.Select(check => Rig.Run(check, Rig.Sound).Status), Is.All.EqualTo(CheckStatus.Fail));
    }
}
