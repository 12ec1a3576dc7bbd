using HeleShaw.Results;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Input;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies.Convergence;
using static System.FormattableString;

namespace HeleShaw.Verification.Studies.Soft;

/// <summary>The flow under p = ρᵐ against finite volumes at a fixed m, as τ, h and ε shrink together.</summary>
internal sealed class PorousMediumStudy : ICheck
{
    // Halfway from order 1 to order ½.
    private const double LeastOrder = 0.75;

    // Of an error of that order, first-order extrapolation leaves 2 − 2^0.75, about a third.
    private const double Remainder = 1.0 / 3;

    private readonly Scenario[] runs;

    public PorousMediumStudy(StudyEntry entry)
    {
        JsonInput json = entry.Keys("scenario", "steps", "cells");
        Scenario scenario = entry.Scenario(anyStiffness: true);
        if (
            scenario.Model.Stiffness is null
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

        var steps = ConvergenceStudy.Steps(json.Required("steps"), scenario);
        Scenario[] grids = RisingGrids.Read(json.Required("cells"), scenario);
        runs =
            grids.Length == steps.Length
                ? [.. grids.Zip(steps, (grid, count) => grid.InSteps(count))]
                : throw json.Required("cells").Error("give one number for each entry of \"steps\".");
        Info = entry.Info(
            "p = ρᵐ against finite volumes",
            "At a fixed m, the density converges at first order to an independent finite-volume solution of "
                + "∂ρ/∂t − ∇·(ρ∇p) = 4(λ − p)ρ, and the error in mass extrapolates to 0.",
            "Section 1.3, the gradient flow of −λρ + ρ^(m+1)/(m + 1)"
        );
    }

    public CheckInfo Info { get; }

    public double Cost => 4 * runs.Sum(SolverFlows.Cost);

    public bool IsSelfTest => true;

    public IReadOnlyList<string> Suspects => ["stiffness-off-by-one"];

    public Findings Run(CheckContext context)
    {
        FlowState[] ends = [.. runs.Select(run => SolverFlows.End(context, run))];
        TrueState[] truths =
        [
            .. runs.Select(run => TrueState.Of(run, run.FinalTime, refinement: 2, threads: 1, context.Cancellation)),
        ];
        StateErrors[] errors =
        [
            .. ends.Zip(truths, (end, truth) => truth.ErrorsOf(end.Density.AsSpan(), end.Pressure.AsSpan())),
        ];
        double[] tau = [.. runs.Select(run => run.Tau)];
        double[] density = [.. errors.Select(error => error.Density)];
        double order = OrderFit.Slope([.. tau.Zip(density)]);
        double limit = ((errors[^1].Mass * tau[^2]) - (errors[^2].Mass * tau[^1])) / (tau[^2] - tau[^1]);
        double band = (Remainder * density[^1]) + truths[^1].OwnError.Mass;
        return new Findings
        {
            Measurements =
            [
                new Measurement("order of the density error", order, MeasurementKind.Order).AtLeast(
                    LeastOrder,
                    "the scheme is of first order"
                ),
                new Measurement("finest density error", density[^1], MeasurementKind.Error),
                new Measurement("finest pressure error", errors[^1].Pressure, MeasurementKind.Error),
                new Measurement("limit of the mass error", limit, MeasurementKind.Error).Between(
                    -band,
                    band,
                    "a third of the finest density error, which an order of 0.75 would leave, plus the "
                        + "reference's own error"
                ),
            ],
            Summary =
                Invariant($"The density error falls at order {order:F2} to {density[^1]:0.0e0}, ")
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
                new Table(
                    "Errors",
                    [
                        new("steps", "0"),
                        new("mass", "0.00e0"),
                        new("density", "0.00e0"),
                        new("pressure", "0.00e0"),
                        new("the reference's own, in density", "0.00e0"),
                    ],
                    [
                        .. errors.Select(
                            (error, k) =>
                                (Cell[])
                                    [
                                        runs[k].Steps,
                                        error.Mass,
                                        error.Density,
                                        error.Pressure,
                                        truths[k].OwnError.Density,
                                    ]
                        ),
                    ]
                ),
            ],
            Figures =
            [
                new LinePlot(
                    "Errors against τ",
                    "The density's error, beside a line of first order.",
                    new Axis("τ", Log: true),
                    new Axis("relative error", Log: true),
                    [
                        new Series("density", tau, density, SeriesStyle.LineAndMarkers),
                        Fields.Slope("order 1", tau, (tau[0], density[0]), 1),
                    ]
                ),
                DensityProfiles.Plot(
                    runs[^1].Grid,
                    [("the finest run", ends[^1].Density), ("finite volumes", truths[^1].Density)]
                ),
            ],
        };
    }
}
