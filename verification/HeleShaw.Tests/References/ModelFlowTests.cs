using System.Text.Json;
using HeleShaw.References.Direct;
using HeleShaw.References.Flows;
using HeleShaw.References.Laws;
using static HeleShaw.Benchmarks.ModelWorkloads;

namespace HeleShaw.Tests.References;

/// <summary>What the studies against exact solutions leave out: stored values, units, hard laws and bad ones.</summary>
internal sealed class ModelFlowTests
{
    private static readonly PowerLaw Stiff = new(1, 40);

    private static IEnumerable<TestCaseData> Radii =>
        Repository
            .ReferenceData("models.json")
            .Select((row, k) => new TestCaseData(row).SetArgDisplayNames($"row {k + 1}"));

    [TestCaseSource(nameof(Radii))]
    public void TheRadiusMatchesShooting(JsonElement row)
    {
        int dimension = row.GetProperty("dimension").GetInt32();
        double first = row.GetProperty("r0").GetDouble();
        FlowStart start = Ball(dimension, dimension == 1 ? 1024 : 128, first);

        FlowEnd end = new ModelFlow(Laws[row.GetProperty("law").GetString()!], start).Within(
            row.GetProperty("t").GetDouble(),
            1e-4
        );

        double radius = first * Math.Pow(end.Density.Sum() / start.Density.Sum(), 1.0 / dimension);
        Assert.That(radius, Is.EqualTo(row.GetProperty("radius").GetDouble()).Within(0.01).Percent);
    }

    [Test]
    public void ALineTakesOneDirectSolution([Values] bool clipped)
    {
        FlowStart start = Ball(2, 24);
        var flow = new ModelFlow(new(Law.OfPressure(p => 4 * (clipped ? Math.Max(0.7 - p, 0) : 0.7 - p))), start);

        FlowEnd end = flow.Within(0.4, 1e-9);

        DirectSolution paper = new DirectProblem(start.Cells, start.Size, 0.7, start.Density.AsSpan()).Solve(0.4);
        Assert.That(end.Steps, Is.EqualTo(1));
        Assert.That(end.Density, Is.EqualTo(paper.Density).Within(1e-9));
        Assert.That(end.Pressure, Is.EqualTo(paper.Pressure).Within(1e-6));
    }

    [Test]
    public void ALawThatLeavesALineOnlyNearItsEndIsNoLine() =>
        Assert.That(new ModelFlow(new(Law.OfPressure(p => Math.Max(1 - p, 0.01))), Ball(1, 8)).IsExactInTime, Is.False);

    [Test]
    public void TheErrorInTimeIsWithinItsEstimate([Values("cubic", "nutrient")] string law, [Values] bool soft)
    {
        var flow = new ModelFlow(Laws[law] with { Pressure = soft ? new PowerLaw(0.1, 3) : null }, Ball(1, 128));

        FlowEnd end = flow.Within(0.3, 1e-3);

        TimeError error = TimeError.Between(end, flow.InSteps(0.3, 8 * end.Steps));
        Assert.That(end.TimeError.Density, Is.InRange(error.Density, 1e-3));

        // The estimate is 3 times an error of second order. A nutrient's extrapolation adds one of third order, for
        // which it is 7 times, and the two may partly cancel in the finer flow.
        Assert.That(error.Density, Is.GreaterThan(end.TimeError.Density / (law == "nutrient" ? 30 : 10)));
    }

    [Test]
    public void TooFewStepsComeBackWithTheirError()
    {
        FlowEnd end = new ModelFlow(Laws["cubic"], Ball(1, 64)) { MostSteps = 8 }.Within(0.3, 1e-13);

        Assert.That(end.Steps, Is.EqualTo(2 * end.Rough!.Steps));
        Assert.That(end.TimeError.Density, Is.GreaterThan(1e-11));
    }

    [Test]
    public void UnitsChangeNothing([Values] bool soft)
    {
        FlowEnd In(double length, double time, double pressure, double density, double food)
        {
            var growth = new Law(
                (in Local at) => ((4 * at.C / food) - Math.Pow(at.P / pressure, 2)) / time,
                Inputs.Pressure | Inputs.Nutrient
            );
            var uptake = new Law(
                (in Local at) => -9 * at.Rho / density * at.C / time,
                Inputs.Density | Inputs.Nutrient
            );
            var equations = new Equations(
                growth,
                length * length / (time * pressure),
                soft ? new PowerLaw(pressure / Math.Pow(density, 2), 2) : null,
                new NutrientLaw(length * length / time, uptake, Steady: false, food, food)
            );
            FlowStart unit = Ball(2, 16);
            var start = new FlowStart(unit.Cells, [length, length], [.. unit.Density.Select(value => density * value)]);
            FlowEnd end = new ModelFlow(equations, start).InSteps(0.2 * time, 6);
            return new(Over(end.Density, density), Over(end.Pressure, pressure), Over(end.Nutrient, food), 6);
        }

        static ImmutableArray<double> Over(ImmutableArray<double> field, double unit) =>
            [.. field.Select(x => x / unit)];

        TimeError gap = TimeError.Between(In(2000, 48, 1e-7, soft ? 3000 : 1, 2e-13), In(1, 1, 1, 1, 1));

        // The residual is 1e-9 in each cell and step, and a pressure is solved to a thousandth.
        Assert.That(new[] { gap.Density, gap.Nutrient }, Has.All.LessThan(1e-6));
        Assert.That(gap.Pressure, Is.LessThan(2e-3));
    }

    // Where growth has stopped, p′²/2 is the integral of G over p, so a wide tumour's front has this speed.
    [Test]
    public void ALawWithAnInfiniteSlopeHasAPlateau([Values(0.01, 0.1, 0.5)] double k, [Values] bool soft)
    {
        var equations = new Equations(
            Law.OfPressure(p => 4 * Math.Pow(Math.Max(1 - p, 0), k)),
            1,
            soft ? new PowerLaw(1, 1e4) : null
        );
        FlowStart start = Ball(1, 256, 0.6) with { Size = [5] };

        FlowEnd end = new ModelFlow(equations, start).InSteps(0.3, 32);

        // Steps of 0.01 leave about (4 × 0.01)², and p = ρ^10000 less.
        double way = 5 * (end.Density.Average() - start.Density.Average());
        Assert.That(way, Is.EqualTo(0.3 * Math.Sqrt(8 / (k + 1))).Within(0.3).Percent);
        Assert.That(end.Pressure[0], Is.EqualTo(1).Within(1e-5));
    }

    [Test]
    public void APlateauConvergesInThePlane([Values(0, 0.01, 0.1, 0.5)] double k)
    {
        var equations = new Equations(Law.OfPressure(p => p < 1 ? 4 * Math.Pow(1 - p, k) : 0));

        FlowEnd end = new ModelFlow(equations, Ball(2, 32, 0.45) with { Size = [4, 4] }).InSteps(0.3, 4);

        Assert.That(end.Pressure.Max(), Is.EqualTo(1).Within(1e-4));
    }

    [Test]
    public void ATumourWithNoGrowthAtAnyPressureFadesInPlace()
    {
        FlowStart start = Ball(2, 12);

        FlowEnd end = new ModelFlow(new(Law.OfPressure(p => -1 - (p * p))), start).Within(2, 1e-4);

        Assert.That(end.Density, Is.EqualTo(start.Density.Select(value => value * Math.Exp(-2))).Within(1e-12));
        Assert.That(end.Pressure, Has.All.Zero);
    }

    [Test]
    public void GompertzsLawIsNeverAskedAboutAnEmptyCell([Values] bool soft)
    {
        var growth = new Law((in Local at) => -Math.Log(at.Rho), Inputs.Density);
        FlowStart start = Ball(1, 64, 0.5);
        start = start with { Density = [.. start.Density.Select(value => 0.1 * value)] };

        FlowEnd end = new ModelFlow(new(growth, 1e-4, soft ? Stiff : null), start).Within(1, 1e-4);

        Assert.That(end.Density[0], Is.EqualTo(Math.Pow(0.1, Math.Exp(-1))).Within(0.01).Percent);
    }

    [Test]
    public void AnyNumberOfThreadsGivesTheSameBits([Values] bool soft)
    {
        Equations equations = Laws["nutrient"] with { Pressure = soft ? new PowerLaw(0.1, 3) : null };
        FlowStart start = Ball(3, 32, 0.8);

        FlowEnd alone = new ModelFlow(equations, start).InSteps(0.01, 2);
        FlowEnd shared = new ModelFlow(equations, start, threads: 3).InSteps(0.01, 2);

        Assert.That(TimeError.Between(alone, shared), Is.EqualTo(new TimeError(0, 0, 0, 0)));
    }

    [Test]
    public void ThreadsChangeNoChoiceOfSteps([Values] bool soft)
    {
        Equations equations = Laws["nutrient"] with
        {
            Pressure = soft ? new PowerLaw(0.1, 3) : null,
            Drift = new DriftLaw.Potential(new((in at) => at.X * at.Y * at.T, Inputs.Place | Inputs.Time)),
        };

        FlowEnd alone = new ModelFlow(equations, Ball(2, 96)).Within(0.02, 1e-2);
        FlowEnd shared = new ModelFlow(equations, Ball(2, 96), threads: 4).Within(0.02, 1e-2);

        Assert.That(TimeError.Between(alone, shared), Is.EqualTo(new TimeError(0, 0, 0, 0)));
        Assert.That((shared.TimeError, shared.Balance), Is.EqualTo((alone.TimeError, alone.Balance)));
    }

    [Test]
    public void ABadLawIsNamedWithItsValues([Values] bool soft)
    {
        Equations With(Func<double, double> growth) => new(Law.OfPressure(growth), 1, soft ? Stiff : null);

        Refused(With(p => Math.Sqrt(-1 - p)), "growth is NaN at p = 0");
        Refused(With(p => p < 0.01 ? 1 : double.NaN), "growth is NaN at p = ");
        Refused(With(p => 1 + p), "rises with the pressure: it is 1 at p = 0");
        var late = new Law((in Local at) => 1 + (at.P * (at.T - 0.1)), Inputs.Pressure | Inputs.Time);
        Refused(With(_ => 1) with { Growth = late }, "rises with the pressure");
    }

    [Test]
    public void AGrowthThatNothingStopsOverfillsItsRoom()
    {
        Refused(new(Law.OfPressure(_ => 1)), "overfills its room at about t = 1.204");
        Refused(new(Law.OfPressure(p => Math.Exp(-p))), "overfills its room");
        Refused(new(new Law((in Local at) => 1 + at.T, Inputs.Time)), "overfills its room");
    }

    [Test]
    public void ANutrientThatIsOnlyUsedUpHasNoSteadyState() =>
        Refused(
            Laws["nutrient"] with
            {
                Nutrient = new(1, new Law((in Local at) => -at.Rho, Inputs.Density), Steady: true),
            },
            "no steady state"
        );

    private static void Refused(Equations equations, string words) =>
        Assert.That(
            () => new ModelFlow(equations, Ball(1, 40)).Within(4, 1e-3),
            Throws.TypeOf<LawException>().With.Message.Contains(words)
        );
}
