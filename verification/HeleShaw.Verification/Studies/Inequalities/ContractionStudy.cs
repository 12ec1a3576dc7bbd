using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies.Inequalities;

/// <summary>How fast two flows part.</summary>
internal sealed class ContractionStudy : InequalityStudy
{
    private readonly Scenario other;

    public ContractionStudy(StudyEntry entry)
        : base(entry, "other")
    {
        other = GradientFlow(entry, "other");
        if (!other.Grid.Size.SequenceEqual(Coarsest.Grid.Size) || other.Lambda != Coarsest.Lambda)
        {
            throw entry
                .Json.Required("other")
                .Error("give it the domain size and the lambda of \"scenario\": only the initial density differs.");
        }

        if (
            Raster
                .Averages(Coarsest.Grid, other.Initial)
                .SequenceEqual(Raster.Averages(Coarsest.Grid, Coarsest.Initial))
        )
        {
            throw entry.Json.Required("other").Error("both flows start from the same density. Change one of them.");
        }

        Info = entry.Info(
            "Contraction",
            "In the limit, two flows part no faster than Ŵ(t) ≤ exp(2λt) Ŵ(0).",
            "Section 2.4, uniqueness"
        );
    }

    public override CheckInfo Info { get; }

    protected override int Distances => 5;

    protected override bool IsAttained => StaysDilute(Coarsest) && StaysDilute(other);

    protected override string Explanation =>
        "The sides are Ŵ²(t) and exp(4λt) Ŵ²(0). The excess is log(Ŵ²(t)/Ŵ²(0))/(4λt) − 1, the relative "
        + "excess of the rate of parting, and is shown as −1 if the flows draw together. The paper prints "
        + "exp(2λt) for the squares, which would need an excess of −½.";

    protected override Level Measure(SampledFlow flow, CheckContext context)
    {
        var second = SampledFlow.Of(flow.Run with { Initial = other.Initial }, context);
        double initial = flow.Distance(flow.States[0].Density, second.States[0].Density, context).Lower;
        Instance[] instances =
        [
            .. from pair in flow.States.Zip(second.States).Skip(1)
            let squared = flow.Distance(pair.First.Density, pair.Second.Density, context).Upper
            let exponent = 4 * flow.Run.Lambda * pair.First.Time
            let excess = Math.Max(0, Math.Log(squared / initial) / exponent) - 1
            select new Instance(
                "the two flows",
                0,
                pair.First.Time,
                squared,
                Math.Exp(exponent) * initial,
                excess,
                2 * flow.Gap / exponent
            ),
        ];

        // Diffusion acts on both flows and draws them together, so it has no term here.
        double[] masses = [flow.Masses[0], second.Masses[0]];
        var allowance = Allowance.Of(flow.Run, masses.Min(), context.Solver.Info);
        double quantization =
            allowance.Quantization * masses.Max() / (initial * 4 * flow.Run.Lambda * flow.States[1].Time);
        return new Level(flow.Run, instances, allowance.Rate + quantization + allowance.Spacing)
        {
            AllowedTolerance = flow.Gap * quantization,
        };
    }
}
