using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies.Inequalities;

/// <summary>
/// The ½-Hölder bound in time, with the paper's constant and with the sharp one that the loss of energy gives.
/// </summary>
internal sealed class HolderStudy(StudyEntry entry) : InequalityStudy(entry)
{
    public override CheckInfo Info { get; } =
        entry.Info(
            "The Hölder bound",
            "Ŵ²(ρ(s), ρ(t)) ≤ 2λ (|Ω| − m(0)) (τ + t − s) whatever τ is, where m is the mass. "
                + "In the limit it is at most λ (m(t) − m(s)) (t − s).",
            "Section 2.3, Hölder property"
        );

    protected override int Distances => 10;

    protected override string Explanation =>
        "The sides are Ŵ²(ρ(s), ρ(t)) and λ (m(t) − m(s)) (t − s). A gradient flow's squared speed is its "
        + "loss of energy, λ dm/dt, so they agree over short times. The excess is their difference over 4λ²(t − "
        + "s)² m(t), which is about the squared length of free growth.";

    protected override Level Measure(SampledFlow flow, CheckContext context)
    {
        double lambda = flow.Run.Lambda;
        Instance Between(FlowState from, FlowState to)
        {
            double span = lambda * (to.Time - from.Time);
            double left = flow.Distance(from.Density, to.Density, context).Upper;
            double right = span * (to.Mass - from.Mass);
            double scale = 4 * span * span * to.Mass;
            return new Instance(
                "ρ(s) and ρ(t)",
                from.Time,
                to.Time,
                left,
                right,
                (left - right) / scale,
                flow.Gap * left / scale
            );
        }

        Instance[] instances =
        [
            .. flow.States.SelectMany((from, k) => flow.States.Skip(k + 1).Select(to => Between(from, to))),
        ];
        var allowance = Allowance.Of(flow.Run, flow.Masses[0], context.Solver.Info);
        double interval = lambda * flow.States[1].Time;
        double blur = (allowance.Diffusion * interval) + allowance.Quantization;
        double room = (flow.Run.Grid.CellVolume * flow.Run.Grid.CellCount) - flow.Masses[0];
        double constant = instances.Max(one => one.Left / (flow.Run.Tau + one.To - one.From));
        return new Level(flow.Run, instances, allowance.Rate + (blur / (4 * interval * interval)) + allowance.Spacing)
        {
            Further =
            [
                new Measurement("squared Hölder constant", constant, MeasurementKind.Value)
                {
                    Tolerance = flow.Gap * constant,
                }.AtMost(2 * lambda * room, "the paper's constant, 2λ (|Ω| − m(0))"),
            ],
        };
    }
}
