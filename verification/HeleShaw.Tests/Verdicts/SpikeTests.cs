using HeleShaw.Results.Verdicts;
using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Faults;
using HeleShaw.Verification.Faults.Controls;

namespace HeleShaw.Tests.Verdicts;

/// <summary>Errors that stay as large in ever fewer cells, so that their L¹ norm falls.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class SpikeTests
{
    [TestCase(
        true,
        new[] { 1.3, 0.75, 1.2, 0.85, 1.1, 0.95 },
        "a sawtooth in the density beside the lower wall along x"
    )]
    [TestCase(true, new[] { 0.9 }, "a spike in the density beside the lower wall along x")]
    [TestCase(false, new[] { 3.5 }, "a spike in the pressure beside the lower wall along x")]
    [TestCase(false, new[] { 1.1, 1.06, 1.03, 1.01 }, "a spike in the pressure beside the lower wall along x")]
    public void ALayerAtAWallFails(bool ofDensity, double[] factors, string cause)
    {
        ImmutableArray<double> Spoilt(ImmutableArray<double> field) =>
            [.. field.Select((value, cell) => cell < factors.Length ? factors[cell] * value : value)];
        var solver = new TamperedFlows(Control.Explicit.Solver(512, 1), (flow, solve) =>
        {
            StepOutput end = solve(flow);
            return ofDensity
                ? end with
                {
                    Density = Spoilt(end.Density),
                }
                : end with
                {
                    Pressure = Spoilt(end.Pressure),
                };
        });

        Assert.That(LikelyCause.Of(LimitStudies.RunOn(solver)), Does.StartWith(cause));
    }

    [Test]
    public void ASmearedFrontPasses()
    {
        // Each pass widens the front, to about √n cells of n: as an upwind scheme does.
        static ImmutableArray<double> Smeared(ImmutableArray<double> field) =>
            Enumerable
                .Range(0, field.Length / 8)
                .Aggregate(field, (values, _) =>
                    [
                        .. values.Select(
                            (value, i) =>
                                (value / 2)
                                + ((values[Math.Max(i - 1, 0)] + values[Math.Min(i + 1, values.Length - 1)]) / 4)
                        ),
                    ]
                );
        var solver = new TamperedFlows(Control.Explicit.Solver(512, 1), (flow, solve) =>
            new(Smeared(solve(flow).Density), [])
        );

        Rig.AssertPasses(Rig.Run(Rig.Study("limit/walls-1d"), solver));
        Rig.AssertPasses(Rig.Run(Rig.Study("limit/invasion-1d"), solver));
    }

    [Test]
    public void TheEntropicStepsLayerIsBoundedAndNamed()
    {
        CheckResult result = Rig.Run(Rig.Study("limit/invasion-1d"), Rig.Sound);
        Measurement layer = result.Findings.Measurements.Single(one =>
            one.Name == "density: height of a lasting spike"
        );

        Rig.AssertPasses(result);
        Assert.That(layer.Value, Is.InRange(0.05, 0.15));
        Assert.That(layer.Reason, Does.Contain("entropic step"));
    }
}
