using System.Numerics;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Studies.Exact;

namespace HeleShaw.Verification.Studies.Partitions;

/// <summary>
/// The end of a disc's flow on some cells, against the exact time steps, so that only the cells and ε make its errors.
/// </summary>
internal sealed class DiscFlow
{
    private readonly Sample[] samples;
    private readonly double spacing;
    private readonly double peak;

    private DiscFlow(BallProblem disc, Scenario run, PartitionProblem start, StepOutput end)
    {
        ExactState exact = disc.Steps(run.Tau).ElementAt(run.Steps - 1);
        var center = new Complex(disc.Center[0], disc.Center[1]);
        Partition cells = start.Partition;
        samples =
        [
            .. start.Points.Select(
                (x, i) =>
                    new Sample(new Complex(x[0], x[1]) - center, cells.Volumes[i], exact.Pressure!(x), end.Pressure[i])
            ),
        ];
        spacing = run.Grid.Spacing;
        peak = exact.Pressure!([.. disc.Center]);
        Pressure = end.Pressure;
        double gained = (cells.Mass(end.Density.AsSpan()) / cells.Mass(start.Density.AsSpan())) - 1;
        GrowthError = (gained / (Math.Pow(exact.Lengths[0] / disc.Likeness.Radius, 2) - 1)) - 1;
    }

    public ImmutableArray<double> Pressure { get; }

    /// <summary>The pressure's error in a cell, over the peak.</summary>
    public double ErrorIn(int cell) => samples[cell].Error / peak;

    /// <summary>The signed relative error of the mass gained.</summary>
    public double GrowthError { get; }

    /// <summary>The relative error of the pressure in L².</summary>
    public double PressureError =>
        Math.Sqrt(samples.Sum(s => s.Volume * s.Error * s.Error) / samples.Sum(s => s.Volume * s.Exact * s.Exact));

    /// <summary>Half the widest spread of the pressure's error within a ring one cell wide, over the peak.</summary>
    public double Anisotropy => Rings(spacing).Max(ring => ring.Max(s => s.Error) - ring.Min(s => s.Error)) / 2 / peak;

    /// <summary>
    /// The part of <see cref="PressureError"/> that goes as cos 4θ in rings, as the grid's axes would make it.
    /// </summary>
    public double Fourfold =>
        Math.Sqrt(Rings(2 * spacing).Sum(SquaredFourfold) / samples.Sum(s => s.Volume * s.Exact * s.Exact));

    /// <summary>Reads a study's scenario, which must be a plain gradient flow from a disc.</summary>
    public static BallProblem Require(Scenario scenario, JsonInput study) =>
        scenario is { Grid.Dimension: 2, Debias: false, Paper.Stiffness: null }
            ? BallProblem.Require(scenario, study)
            : throw study.Required("scenario").Error("this study needs a disc in 2-D, with no debias or stiffness.");

    /// <summary>Rough seconds on one core.</summary>
    public static double Cost(Scenario run) => 4e-5 * run.Steps * run.Grid.CellCount;

    public static DiscFlow OnGrid(BallProblem disc, Scenario run, CheckContext context)
    {
        Grid grid = run.Grid;
        IEnumerable<int> cells = Enumerable.Range(0, grid.CellCount);
        var partition = new Partition([.. cells.Select(grid.Point)], [.. cells.Select(_ => grid.CellVolume)]);
        FlowState end = SolverFlows.End(context, run);
        return new(disc, run, new(partition, run.Rasterize().Density, run.Parameters), new(end.Density, end.Pressure));
    }

    /// <summary>The flow from exact cell averages, with the ε of the scenario's grid.</summary>
    public static DiscFlow OnMesh(BallProblem disc, Scenario run, VoronoiMesh mesh, CheckContext context)
    {
        ILibrarySolver solver = context.Solver.Library();
        var center = new Complex(disc.Center[0], disc.Center[1]);
        var start = new PartitionProblem(
            mesh.ToPartition(),
            [.. mesh.Cells.Select(cell => cell.ShareIn(center, disc.Likeness.Radius))],
            run.Parameters
        );
        var state = new StepOutput(start.Density, []);
        for (int step = 0; step < run.Steps; step++)
        {
            state = solver.SolveOn(start with { Density = state.Density }, context.Cancellation);
        }

        return new(disc, run, start, state);
    }

    private static double SquaredFourfold(IEnumerable<Sample> ring)
    {
        double volume = ring.Sum(s => s.Volume);
        double mean = ring.Sum(s => s.Volume * s.Error) / volume;
        double projection = ring.Sum(s => s.Volume * (s.Error - mean) * Math.Cos(4 * s.Place.Phase));
        return projection * projection / (volume / 2);
    }

    private IEnumerable<IEnumerable<Sample>> Rings(double width) =>
        samples.GroupBy(s => (int)(s.Place.Magnitude / width));

    /// <summary>A cell: its point from the centre, its volume, and the exact and the computed pressure there.</summary>
    private readonly record struct Sample(Complex Place, double Volume, double Exact, double Computed)
    {
        public double Error => Computed - Exact;
    }
}
