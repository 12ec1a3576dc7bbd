using HeleShaw.Verification.Faults.Controls;
using HeleShaw.Verification.Properties.Cases;
using static HeleShaw.Verification.Faults.FlowMistakes;
using static HeleShaw.Verification.Faults.OutsideMistakes;

namespace HeleShaw.Verification.Faults;

/// <summary>
/// The mistakes that the limit studies must catch. Each is about the mildest of its kind that they promise to.
/// </summary>
internal static class OutsideFaults
{
    public static IReadOnlyList<OutsideFault> All { get; } =
    [
        new(Growth("growth-fast", "Growth is 0.3% too fast.", _ => 1.003), Feature.Growth, 1),
        new(Growth("growth-slow", "Growth is 0.3% too slow.", _ => 0.997), Feature.MobilityX, 2),
        new(
            Growth("growth-fast-in-2d", "Growth is 1% too fast, in 2-D only.", grid => grid.Dimension == 2 ? 1.01 : 1),
            Feature.Growth,
            2
        ),
        new(
            Growth("growth-slow-in-3d", "Growth is 1% too slow, in 3-D only.", grid => grid.Dimension == 3 ? 0.99 : 1),
            Feature.DiluteGrowth,
            3
        ),
        new(
            Growth("growth-fast-on-large-grids", "Growth is 10% too fast above 5,000 cells.", grid =>
                grid.CellCount > 5000 ? 1.1 : 1
            ),
            Feature.Growth,
            2
        ),
        new(
            Growth(
                "growth-fast-under-noise",
                "Growth is 5% too fast, under an error that jumps about from grid to grid.",
                grid => 1.05 + (3 * grid.Spacing * Math.Sin(grid.Cells.Max()))
            ),
            Feature.Growth,
            1
        ),
        new(
            new("porous-growth-fast", "Growth is 0.3% too fast in a porous-medium scheme.", host =>
                (PorousMediumScheme)host with
                {
                    Growth = 1.003,
                }
            ),
            Feature.Growth,
            1
        )
        {
            Host = Control.Porous,
        },
        new(Growth("front-too-slow", "A tracked front is 0.3% too slow.", _ => 0.997), Feature.Growth, 1)
        {
            Host = Control.Front,
        },
        new(
            Coefficients("feedback-high", "The feedback is 4(λ − 1.05p).", feedback: 1.05, mobility: 1),
            Feature.Feedback,
            1
        ),
        new(
            Coefficients("mobility-low", "The mobility is 5% too low.", feedback: 1, mobility: 0.95),
            Feature.MobilityX,
            1
        ),
        new(Flux("flux-x-low", 0, 0.95), Feature.MobilityX, 2),
        new(Flux("flux-y-high", 1, 1.05), Feature.MobilityY, 2),
        new(Flux("flux-z-high", 2, 1.05), Feature.MobilityZ, 3),
        new(
            PlantedFault.OnPressure("reported-pressure-high", "The pressure that is reported is 3% too high.", (_, p) =>
                1.03 * p
            ),
            Feature.Pressure,
            2
        ),
        new(
            PlantedFault.OnPressure(
                "pressure-over-lambda",
                "The pressure is reported in units of λ.",
                (parameters, p) => p / parameters.Lambda
            ),
            Feature.Pressure,
            1
        ),
        new(
            PlantedFault.OnProblem(
                "dilute-growth-fast",
                "Tissue away from the tumour grows 3% too fast.",
                FasterWhereDilute
            ),
            Feature.DiluteGrowth,
            1
        ),
        new(
            PlantedFault.OnStep(
                "obstacles-as-tumour",
                "Obstacles are taken for tumour, and cut out of the answer.",
                ObstaclesAsTumour
            ),
            Feature.Obstacles,
            2
        ),
        new(
            PlantedFault.OnStep(
                "obstacles-open",
                "Obstacles are ignored, and cut out of the answer.",
                (problem, solve) => Masked(problem, solve(problem.WithoutObstacles()))
            ),
            Feature.Obstacles,
            1
        ),
        new(
            Drain("obstacles-drain", "The pressure is 0 on obstacles.", (problem, cell) =>
                Neighbours(problem, cell).Any(other => problem.Domain.Obstacles[other])
            ),
            Feature.Obstacles,
            2
        ),
        new(
            Drain("last-wall-drains", "The pressure is 0 on the far wall of the last axis.", (problem, cell) =>
                (cell + 1) % problem.Domain.Grid.Cells[^1] == 0
            ),
            Feature.OuterWalls,
            2
        ),
        new(
            Drain("first-wall-drains", "The pressure is 0 on the wall at x = 0.", (problem, cell) =>
                problem.Domain.Grid.IndexAlong(cell, 0) == 0
            ),
            Feature.OuterWalls,
            1
        ),
        new(
            new("seam-drains", "In 2-D the pressure stays 0 on the seam where tumours merged.", Seam),
            Feature.Merging,
            2
        ),
        new(
            PlantedFault.OnProblem(
                "holes-filled",
                "A hole is taken for tumour, as if only the outer front were known.",
                WithHolesFilled
            ),
            Feature.ClosingHole,
            2
        ),
        new(
            PlantedFault.OnStep("front-ignores-tissue", "In 2-D the front moves as if into empty space.", BlindFront),
            Feature.Invasion,
            2
        ),
        new(
            PlantedFault.OnProblem("lambda-is-one", "λ is taken for 1.", problem => problem.With(lambda: 1)),
            Feature.OtherLambda,
            1
        ),
        new(
            PlantedFault.OnProblem(
                "cell-size-of-wrong-axes",
                "The size of a cell is the last side over the first axis's cells.",
                problem => Stretched(problem, (double)problem.Domain.Grid.Cells[^1] / problem.Domain.Grid.Cells[0])
            ),
            Feature.UnequalSides,
            2
        ),
        new(
            new("front-of-first-order", "A front of declared order 2 moves by Euler's method.", host =>
                (FrontTracker)host with
                {
                    FirstOrder = true,
                }
            ),
            Feature.Growth,
            1
        )
        {
            Host = Control.Front,
        },
        new(
            new("first-order-in-2d", "A scheme of declared order 2 has explicit growth in 2-D.", FirstOrderInPlane),
            Feature.MobilityY,
            2
        )
        {
            Host = Control.SecondOrder,
        },
        new(
            new("second-order-declared", "A scheme of order 1 declares order 2.", host =>
                (ComplementarityScheme)host with
                {
                    Info = host.Info with { Order = 2 },
                }
            ),
            Feature.Growth,
            1
        ),
        new(
            new("wrong-stage", "A wrong stage lowers order 4 to 3.", host =>
                (BallTracker)host with
                {
                    WrongStage = true,
                }
            ),
            Feature.Growth,
            2
        )
        {
            Host = Control.Ball,
        },
        new(
            new("ball-as-disc", "A ball grows as a disc does.", host => (BallTracker)host with { MostDimensions = 2 }),
            Feature.Growth,
            3
        )
        {
            Host = Control.Ball,
        },
        new(OnFlow("four-lobes", "The front's speed varies by 10% with its direction.", Lobed(0.1)), Feature.Growth, 2)
        {
            Host = Control.Ball with { Description = "a tracker of one ball", Make = info => new BallTracker(info) },
        },
        new(
            OnFlow("checkered-density", "The density alternates by ±5%.", Checkered(0.05, ofPressure: false)),
            Feature.Growth,
            1
        ),
        new(
            OnFlow("checkered-pressure", "The pressure alternates by ±5%.", Checkered(0.05, ofPressure: true)),
            Feature.Pressure,
            1
        ),
        new(
            OnFlow("steps-capped", "A flow ends after 255 steps.", (flow, solve) =>
                solve(new(flow.First, Math.Min(flow.Steps, 255)))
            ),
            Feature.LongFlow,
            1
        ),
        new(
            OnFlow("fixed-window", "Nothing gets further than 2 from the first tumour.", InWindow(2)),
            Feature.LongFlow,
            1
        ),
        new(
            OnFlow("thinner-start", "The start that is handed in has 1% too little density.", FromThinnerStart(0.99)),
            Feature.Growth,
            1
        ),
        new(
            PlantedFault.OnDensity("thin-tissue-erased", "Densities under 0.001 are erased.", (_, output, cell) =>
                output.Density[cell] < 1e-3 ? 0 : output.Density[cell]
            ),
            Feature.ThinTissue,
            1
        ),
        new(HeldFront("front-held", "The front crosses at most one cell a step."), Feature.Feedback, 1),
        new(
            FixedExponent("stiffness-undeclared", "The pressure is ρ²⁰⁰, which is not declared.", 200),
            Feature.Growth,
            1
        ),
    ];
}
