using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Faults.Controls;
using HeleShaw.Verification.Properties.Cases;

namespace HeleShaw.Verification.Faults;

/// <summary>Answers a whole flow, given a sound way to solve one.</summary>
internal delegate StepOutput FlowTampering(FlowProblem flow, Func<FlowProblem, StepOutput> solve);

/// <summary>A solver of whole flows, made of any other, with its flows tampered with.</summary>
internal sealed record TamperedFlows(IStepSolver Host, FlowTampering Tampering) : IFlowSolver
{
    public SolverInfo Info => Host.Info;

    public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken) =>
        Tampering(flow, changed =>
            Host is IFlowSolver whole ? whole.Solve(changed, cancellationToken) : InSteps(changed, cancellationToken)
        );

    private StepOutput InSteps(FlowProblem flow, CancellationToken cancellationToken)
    {
        var state = new StepOutput(flow.First.Density, []);
        for (int step = 0; step < flow.Steps; step++)
        {
            state = Host.Solve(
                new StepProblem(flow.First.Parameters, flow.First.Domain, state.Density),
                cancellationToken
            );
        }

        return state;
    }
}

/// <summary>The ways in which <see cref="OutsideFaults"/> spoils a whole flow, or its answer.</summary>
internal static class FlowMistakes
{
    public static PlantedFault OnFlow(string name, string description, FlowTampering tampering) =>
        new(name, description, host => new TamperedFlows(host, tampering));

    /// <summary>Multiplies a field of the answer by 1 + size and 1 − size, in turn from cell to cell.</summary>
    public static FlowTampering Checkered(double size, bool ofPressure) =>
        (flow, solve) =>
        {
            Grid grid = flow.First.Domain.Grid;
            int Parity(int cell) => Enumerable.Range(0, grid.Dimension).Sum(axis => grid.IndexAlong(cell, axis)) % 2;
            ImmutableArray<double> Spoilt(ImmutableArray<double> field) =>
                [.. field.Select((value, cell) => value * (Parity(cell) == 0 ? 1 + size : 1 - size))];
            StepOutput end = solve(flow);
            return ofPressure
                ? end with
                {
                    Pressure = Spoilt(end.Pressure),
                }
                : end with
                {
                    Density = Spoilt(end.Density),
                };
        };

    /// <summary>Moves a tracked disc's front by a share of its travel, times cos 4θ.</summary>
    public static FlowTampering Lobed(double share) =>
        (flow, solve) =>
        {
            StepOutput end = solve(flow);
            Grid grid = flow.First.Domain.Grid;
            var start = (BallShape)flow.Initial![0];
            double radius = Math.Sqrt(grid.Mass(end.Density.AsSpan()) / Math.PI);
            double Covered(double _, int cell)
            {
                double x = grid.Center(cell, 0) - start.Center[0];
                double y = grid.Center(cell, 1) - start.Center[1];
                double front = radius + (share * (radius - start.Radius) * Math.Cos(4 * Math.Atan2(y, x)));
                return Math.Clamp(0.5 + ((front - double.Hypot(x, y)) / grid.Spacing), 0, 1);
            }

            return grid.Dimension == 2 ? end with { Density = [.. end.Density.Select(Covered)] } : end;
        };

    /// <summary>Only the cells within a distance of the first tumour along x ever fill.</summary>
    public static FlowTampering InWindow(double distance) =>
        (flow, solve) =>
        {
            Domain domain = flow.First.Domain;
            double[] places = [.. flow.First.Density.Select((_, cell) => domain.Grid.Center(cell, 0))];
            double last = places.Where((_, cell) => flow.First.Density[cell] > 0).Max();
            StepOutput end = solve(flow);
            return end with
            {
                Density = [.. end.Density.Select((density, cell) => places[cell] > last + distance ? 0 : density)],
            };
        };

    /// <summary>Starts from a share of the given density, and hands that in.</summary>
    public static FlowTampering FromThinnerStart(double share) =>
        (flow, solve) =>
        {
            StepProblem first = flow.First.WithDensity((density, _) => share * density);
            return solve(new FlowProblem(first, flow.Steps)) with { Start = first.Density };
        };

    /// <summary>In each step, tissue enters only the cells beside those that had some.</summary>
    public static PlantedFault HeldFront(string name, string description) =>
        PlantedFault.OnDensity(name, description, (problem, output, cell) =>
            problem.Density[cell] > 0
            || OutsideMistakes.Neighbours(problem, cell).Any(other => problem.Density[other] > 0)
                ? output.Density[cell]
                : 0
        );

    public static PlantedFault FixedExponent(string name, string description, double exponent) =>
        new(name, description, host => new PorousMediumScheme(host.Info, _ => exponent));
}
