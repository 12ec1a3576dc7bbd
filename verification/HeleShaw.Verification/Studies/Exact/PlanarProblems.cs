using HeleShaw.References;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Verification.Studies.Exact;

/// <summary>The scenario's disc with a hole cut out of it.</summary>
internal sealed class AnnulusProblem : RadialProblem
{
    private readonly Annulus start;

    public AnnulusProblem(Scenario scenario, JsonInput json)
        : base(scenario, json)
    {
        Require(Ball.Dimension == 2 && Shape.Density == 1, "a disc of density 1 in two dimensions");
        start = new Annulus(Ball.Lambda, json.Required("innerRadius").Positive(), Ball.Radius);
        Annulus end = start.After(FinalTime);
        Require(end.InnerRadius > 0, "a hole that stays open, to measure it. Widen the hole or stop sooner");
        RequireRoom(end.OuterRadius);
    }

    public override string Name => "annulus";

    public override ImmutableArray<string> LengthNames => ["outer radius", "inner radius"];

    public override BesselBall Likeness => new(1, Ball.Lambda, (start.OuterRadius - start.InnerRadius) / 2);

    public override Scenario Start(Scenario scenario)
    {
        double[] hole = (Shape with { Radius = start.InnerRadius }).CellAverages(scenario.Grid);
        var ring = Shape.CellAverages(scenario.Grid).Zip(hole, (outer, inner) => Math.Max(0, outer - inner));
        return scenario with { Initial = [new ValuesShape(scenario.Grid.Cells, [.. ring])] };
    }

    public override ExactState At(double time)
    {
        Annulus ring = start.After(time);
        return new ExactState(
            [ring.OuterRadius, ring.InnerRadius],
            x => Distance(x) > ring.InnerRadius && Distance(x) < ring.OuterRadius ? 1 : 0,
            x => ring.PressureAt(Distance(x))
        );
    }

    public override ImmutableArray<double> Measure(Grid grid, ImmutableArray<double> density)
    {
        double middle = (start.InnerRadius + start.OuterRadius) / 2;
        double hole =
            density.Zip(grid.Sample(Distance), (value, distance) => distance < middle ? 1 - value : 0).Sum()
            * grid.CellVolume;
        return [RadiusOf(grid.Mass(density.AsSpan()) + hole), RadiusOf(hole)];
    }
}

/// <summary>The scenario's disc with lobes on its rim.</summary>
internal sealed class PerturbedDiscProblem : RadialProblem
{
    // Points along each side of a cell that the rim crosses; the averages are then good to about 1e-3 of a cell.
    private const int Samples = 64;

    private readonly PerturbedDisc start;

    public PerturbedDiscProblem(Scenario scenario, JsonInput json)
        : base(scenario, json)
    {
        Require(Ball.Dimension == 2 && Shape.Density == 1, "a disc of density 1 in two dimensions");
        start = new PerturbedDisc(Ball, json.Required("mode").Integer(2, 64), json.Required("amplitude").Positive());
        Require(
            start.Mode * start.Amplitude <= 0.1 * Ball.Radius,
            "a small amplitude: at most a tenth of the radius, divided by the mode"
        );
        Require(
            start.Mode % 2 == 0 || (Center[0] > 0 && Center[0] < scenario.Grid.Size[0]),
            "an even mode, to be mirrored in a wall across x"
        );
        RequireRoom(Ball.After(FinalTime).Radius + start.Amplitude);
    }

    public override string Name => "perturbed disc";

    public override ImmutableArray<string> LengthNames => ["radius", "amplitude"];

    public override Scenario Start(Scenario scenario)
    {
        Grid grid = scenario.Grid;
        double Average(double[] x)
        {
            double depth = Depth(start, x);
            double side = grid.Spacing / Samples;
            double corner = (side - grid.Spacing) / 2;
            return Math.Abs(depth) > grid.Spacing
                ? (depth > 0 ? 1 : 0)
                : Enumerable
                    .Range(0, Samples * Samples)
                    .Average(k =>
                        Depth(start, [x[0] + corner + (k / Samples * side), x[1] + corner + (k % Samples * side)]) > 0
                            ? 1.0
                            : 0
                    );
        }

        return scenario with
        {
            Initial = [new ValuesShape(grid.Cells, grid.Sample(Average))],
        };
    }

    public override ExactState At(double time)
    {
        PerturbedDisc disc = start.After(time);
        return new ExactState([disc.Mean.Radius, disc.Amplitude], x => Depth(disc, x) > 0 ? 1 : 0, null);
    }

    /// <summary>The mean radius r from the mass, and a from ∫ ρ sⁿ cos nθ = π a rⁿ⁺¹.</summary>
    public override ImmutableArray<double> Measure(Grid grid, ImmutableArray<double> density)
    {
        double radius = base.Measure(grid, density)[0];
        double Harmonic(double[] x) => Math.Pow(Distance(x) / radius, start.Mode) * Lobes(x);
        double moment =
            density.Select((value, cell) => value * Harmonic(grid.Point(cell))).Sum() * grid.CellVolume * Images;
        return [radius, moment / (Math.PI * radius)];
    }

    /// <summary>cos(mode × angle) by Chebyshev's recurrence, since the start takes it millions of times.</summary>
    private double Lobes(double[] x)
    {
        double cosine = Distance(x) is > 0 and double distance ? (x[0] - Center[0]) / distance : 1;
        (double before, double lobes) = (1, cosine);
        for (int mode = 1; mode < start.Mode; mode++)
        {
            (before, lobes) = (lobes, (2 * cosine * lobes) - before);
        }

        return lobes;
    }

    private double Depth(PerturbedDisc disc, double[] x) =>
        disc.Mean.Radius + (disc.Amplitude * Lobes(x)) - Distance(x);
}
