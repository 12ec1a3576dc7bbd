using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies.Inequalities;

/// <summary>
/// The evolution variational inequality, integrated over each quarter of the flow against several fixed densities.
/// </summary>
internal sealed class EviStudy(StudyEntry entry) : InequalityStudy(entry)
{
    public override CheckInfo Info { get; } =
        entry.Info(
            "The evolution variational inequality",
            "In the limit, ½ d/dt Ŵ²(ρ, μ) ≤ λ (m(ρ) − m(μ)) + λ Ŵ²(ρ, μ) for every density μ ≤ 1, where m is "
                + "the mass.",
            "Section 2.4, uniqueness"
        );

    protected override int Distances => 15;

    protected override bool IsAttained => StaysDilute(Coarsest);

    protected override string Explanation =>
        "From s to t the inequality reads Ŵ²(t) ≤ exp(2λ(t − s)) Ŵ²(s) + 2λ ∫ exp(2λ(t − r)) (m(r) − m(μ)) dr. "
        + "The excess is the difference of the two sides over 2λ(t − s) times the larger of m(t) and m(μ).";

    protected override Level Measure(SampledFlow flow, CheckContext context)
    {
        FlowState start = flow.States[0];
        Grid grid = start.Grid;
        int stride = grid.CellCount / grid.Cells[0];
        int shift = stride * (grid.Cells[0] / 8);
        (string Label, ImmutableArray<double> Density)[] references =
        [
            ("ρ and nothing", [.. new double[grid.CellCount]]),
            ("ρ and its start", start.Density),
            ("ρ and its end", flow.States[^1].Density),
            (
                "ρ and its start, moved by an eighth of the domain",
                [.. new double[shift], .. start.Density.SkipLast(shift)]
            ),
        ];
        var allowance = Allowance.Of(flow.Run, start.Mass, context.Solver.Info);
        double interval = flow.Run.Lambda * flow.States[1].Time;
        return new Level(
            flow.Run,
            [.. references.SelectMany(reference => Against(reference.Label, reference.Density, flow, context))],
            (2 * allowance.Rate)
                + (allowance.Diffusion / 2)
                + (allowance.Quantization / (2 * interval))
                + allowance.Spacing
        );
    }

    private static IEnumerable<Instance> Against(
        string label,
        ImmutableArray<double> reference,
        SampledFlow flow,
        CheckContext context
    )
    {
        double lambda = flow.Run.Lambda;
        double tau = flow.Run.Tau;
        double mass = flow.Run.Grid.Mass(reference.AsSpan());
        DistanceBounds[] distances = [.. flow.States.Select(state => flow.Distance(state.Density, reference, context))];
        for (int k = 1; k < distances.Length; k++)
        {
            FlowState from = flow.States[k - 1];
            FlowState to = flow.States[k];
            double Integrand(int step) => Math.Exp(2 * lambda * tau * (to.Step - step)) * (flow.Masses[step] - mass);
            double integral = Enumerable
                .Range(from.Step, to.Step - from.Step)
                .Sum(step => tau * (Integrand(step) + Integrand(step + 1)) / 2);
            double span = 2 * lambda * (to.Time - from.Time);
            double left = distances[k].Upper;
            double carried = Math.Exp(span) * distances[k - 1].Lower;
            double right = carried + (2 * lambda * integral);
            double scale = span * Math.Max(to.Mass, mass);
            yield return new Instance(
                label,
                from.Time,
                to.Time,
                left,
                right,
                (left - right) / scale,
                flow.Gap * (left + carried) / scale
            );
        }
    }
}
