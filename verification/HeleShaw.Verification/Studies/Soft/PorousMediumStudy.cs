using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies.Soft;

/// <summary>The flow under p = ρᵐ against finite volumes at a fixed m, as τ, h and ε shrink together.</summary>
internal sealed class PorousMediumStudy : ICheck
{
    // Of an error of order ¾, first-order extrapolation leaves 2 − 2^0.75, about a third.
    private const double Remainder = 1.0 / 3;

    private readonly Refinement runs;

    public PorousMediumStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "steps", "cells");
        Scenario scenario = entry.Scenario(anyStiffness: true);
        if (
            scenario.Paper.Stiffness is null
            || scenario.Epsilon is not null
            || Flow.Of(scenario).Start.Density.Max() is 0 or > 1
        )
        {
            throw json.Required("scenario")
                .Error(
                    "this study needs a \"stiffness\", a tumour that starts with a density of at most 1, "
                        + "and no \"epsilon\"."
                );
        }

        runs = Refinement.InBoth(json, scenario);
        Info = entry.Info(
            "p = ρᵐ against finite volumes",
            "At a fixed m, the density converges at first order to an independent finite-volume solution of "
                + "∂ρ/∂t − ∇·(ρ∇p) = 4(λ − p)ρ, and the error in mass extrapolates to 0.",
            "Section 1.3, the gradient flow of −λρ + ρ^(m+1)/(m + 1)"
        );
    }

    public CheckInfo Info { get; }

    public double Cost => 4 * runs.Cost;

    public bool IsSelfTest => true;

    public IReadOnlyList<string> Suspects => ["stiffness-off-by-one"];

    public Findings Run(CheckContext context)
    {
        FlowState[] ends = runs.Ends(context);
        TrueState[] truths =
        [
            .. runs.Select(run => TrueState.Of(run, run.FinalTime, refinement: 2, threads: 1, context.Cancellation)),
        ];
        StateErrors[] errors =
        [
            .. ends.Zip(truths, (end, truth) => truth.ErrorsOf(end.Density.AsSpan(), end.Pressure.AsSpan())),
        ];
        Trend mass = runs.Follow("mass", errors.Select(error => error.Mass));
        Trend density = runs.Follow("density", errors.Select(error => error.Density));
        double limit = mass.Last(2).Limit;
        double band = (Remainder * density.Finest) + truths[^1].OwnError.Mass;
        Measurement[] measurements =
        [
            density
                .FittedOrder("order of the density error")
                .AtLeast(1 - Trend.OrderSlack, "the scheme is of first order"),
            new Measurement("finest density error", density.Finest, MeasurementKind.Error),
            new Measurement("finest pressure error", errors[^1].Pressure, MeasurementKind.Error),
            new Measurement("limit of the mass error", limit, MeasurementKind.Error).Between(
                -band,
                band,
                "a third of the finest density error, which an order of 0.75 would leave, plus the "
                    + "reference's own error"
            ),
        ];
        return new Findings
        {
            // The finite volumes take other time steps than those that older baselines were measured against.
            Measurements = [.. measurements.Select(one => one with { Revision = 1 })],
            Summary =
                Invariant($"The density error falls at order {density.Order:F2} to {density.Finest:0.0e0}, ")
                + Invariant($"and the mass error tends to {limit:0.0e0}."),
            Notes =
            [
                "Each run is compared with finite volumes on a grid twice as fine. The density's error is in L¹ "
                    + "over the mass, and the pressure's is the largest over the peak. The limit is "
                    + "extrapolated from the last two runs.",
            ],
            Parameters = SolverFlows.Parameters(runs),
            Tables =
            [
                Table.Of(
                    "Errors",
                    runs.StepsColumn,
                    mass.Column(),
                    density.Column(),
                    errors.Column("pressure", error => error.Pressure),
                    truths.Column("the reference's own, in density", truth => truth.OwnError.Density)
                ),
            ],
            Figures =
            [
                runs.Plot("The density's error.", [density.Curve()], order: 1, start: errors[0].Density),
                Fields.Densities(
                    runs[^1].Grid,
                    [("the finest run", ends[^1].Density), ("finite volumes", truths[^1].Density)]
                ),
            ],
        };
    }
}
