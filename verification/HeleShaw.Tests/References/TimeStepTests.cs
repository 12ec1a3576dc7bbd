using HeleShaw.References.Flows;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;

namespace HeleShaw.Tests.References;

/// <summary>The choice of steps, on uniform tissue, whose growth is the integral of G.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class TimeStepTests
{
    private const double Tolerance = 1e-3;

    // The law, the time, its integral, and the most steps: even ones would need from 1e4 to 1e9 for the brief events.
    private static readonly object[][] Courses =
    [
        ["0.01 - exp(-((t - 30) / 0.5)^2)", 240, 2.4 - (0.5 * Math.Sqrt(Math.PI)), 500],
        ["0.001 - 1e5 * exp(-((t - 30.1) / 1e-6)^2)", 240, 0.24 - (0.1 * Math.Sqrt(Math.PI)), 300],
        ["0.001 - 0.01 * exp(-((t - 30.1) / 1e-3)^2)", 240, 0.24 - (1e-5 * Math.Sqrt(Math.PI)), 100],
        ["0.01 - 3 * (t > 10) * (t < 11)", 240, -0.6, 60],
        ["0.01 - 3 * (t >= 0) * (t <= 1) + 5 * (t >= 240)", 240, -0.6, 60],
        ["0.01 - 0.2 * (sin(t) > 0.99)", 76 * Math.PI, (0.76 * Math.PI) - (15.2 * Math.Acos(0.99)), 600],
        ["0.01 * abs(t - 3.7) / (t - 3.7 + 1e-300)", 10, 0.026, 60],
        ["abs(t - 0.37)", 1, ((0.37 * 0.37) + (0.63 * 0.63)) / 2, 60],
        ["sin(64 * pi * t)^2", 1, 0.5, 4000],
    ];

    private static ModelFlow Uniform(string model, bool soft) =>
        new(
            ModelReader
                .OfScenario(JsonInput.Parse($"{{ {model}{(soft ? ", \"pressure\": \"rho^2\"" : "")} }}", "m"), 1)
                .Equations,
            new FlowStart([2], [1], [0.1, 0.1])
        );

    private static void Holds(FlowEnd end, double logGrowth)
    {
        Assert.That(Math.Abs((end.Density[0] / (0.1 * Math.Exp(logGrowth))) - 1), Is.AtMost(end.TimeError.Density));

        // What the laws do within a step is added to an error that met the tolerance.
        Assert.That(end.TimeError.Density, Is.LessThan(2 * Tolerance));
    }

    [Test]
    public void NothingInALawIsSteppedOver([ValueSource(nameof(Courses))] object[] course, [Values] bool soft)
    {
        FlowEnd end = Uniform($"\"growth\": \"{course[0]}\"", soft)
            .Within(Convert.ToDouble(course[1], null), Tolerance);

        Holds(end, (double)course[2]);
        Assert.That(end.Steps, Is.AtMost(course[3]));
    }

    [Test]
    public void ABolusOfADrugThatStartsFromNothingIsSeen([Values] bool soft)
    {
        const string Model = """
            "growth": "-c", "nutrient": { "diffusion": 1, "initial": 0, "reaction": "100 * (t > 3) * (t < 3.01) - c" }
            """;

        Holds(Uniform(Model, soft).Within(10, Tolerance), (100 * (Math.Exp(0.01) - 1) * Math.Exp(-7)) - 1);
    }

    // No formula tells when c passes the threshold, so only the local error can.
    [Test]
    public void AnEventOfTheStateIsFound([Values(0.06, 0.31, 0.47, 0.62, 0.98)] double threshold, [Values] bool soft)
    {
        string model = FormattableString.Invariant(
            $$""" "growth": "(c > {{threshold}})", "nutrient": { "diffusion": 1, "reaction": "-0.5" } """
        );

        FlowEnd end = Uniform(model, soft).Within(1.9, Tolerance);

        Assert.That(end.Density[0], Is.EqualTo(0.1 * Math.Exp(2 * (1 - threshold))).Within(100 * Tolerance).Percent);
    }

    [Test]
    public void APulseThatHasFadedLeavesNoPressure([Values(0.02, 0.04, 0.07, 0.1)] double width)
    {
        var growth = new Law((in at) => 5 * Math.Exp(-Math.Pow((at.T - 0.5) / width, 2)), Inputs.Time);

        FlowEnd end = new ModelFlow(new(growth), new FlowStart([8], [1], [1, 1, 0.5, 0, 0, 0, 0, 0])).Within(
            1,
            Tolerance
        );

        Assert.That(end.Pressure, Has.All.InRange(0, growth.At(new Local { T = 1 })));
    }

    [Test]
    public void ADriftThatHasFadedPressesNoDiluteTissue() =>
        Assert.That(
            Uniform(""" "growth": 0.25, "velocity": "exp(-((t - 0.33) / 0.09)^2)" """, soft: false)
                .Within(1, Tolerance)
                .Pressure,
            Has.All.Zero
        );

    [Test]
    public void ARoomMayEmptyUnderAPower()
    {
        const string Model = """
            { "growth": 0, "pressure": "0.01 * rho", "velocity": 1, "boundary": { "xmax": { "density": 0 } } }
            """;
        Equations equations = ModelReader.OfScenario(JsonInput.Parse(Model, "m"), 1).Equations;

        FlowEnd end = new ModelFlow(equations, new FlowStart([128], [1], [.. Enumerable.Repeat(0.8, 128)])).Within(
            4,
            Tolerance
        );

        Assert.That(end.Balance.Entered, Is.EqualTo(-0.8).Within(1e-9));
    }

    [Test]
    public void AFlowInTheStepsOfAnotherIsThatFlow([Values] bool soft)
    {
        ModelFlow flow = Uniform("\"growth\": \"1 - rho - (t > 0.3)\"", soft);
        FlowEnd end = flow.Within(1, Tolerance);

        Assert.That(flow.Along(end.Schedule!).Density, Is.EqualTo(end.Density));
    }

    [TestCase("3 * rho * rho / 2", 1.5, 2)]
    [TestCase("(rho / 3000)^40", 8.225263339969959e-140, 40)]
    [TestCase("0.2 * exp(0.5 * log(rho))", 0.2, 0.5)]
    [TestCase("1000 / 999 * max(rho, 0)^999", 1000.0 / 999, 999)]
    public void APowerIsRecognisedHoweverItIsWritten(string formula, double coefficient, double exponent)
    {
        var law = (PowerLaw)Pressure(formula);

        Assert.That(law.Exponent, Is.EqualTo(exponent));
        Assert.That(law.Coefficient, Is.EqualTo(coefficient).Within(1e-8).Percent);
    }

    [Test]
    public void NothingElseIsTakenForAPower(
        [Values("rho^2 + 1e-12 * rho", "min(rho^2, 1e6)", "rho^40 + 1e-9", "log(rho)", "-rho", "1 / rho")]
            string formula
    ) => Assert.That(Pressure(formula), Is.TypeOf<PressureFormula>());

    private static PressureLaw Pressure(string formula) =>
        ModelReader
            .OfScenario(JsonInput.Parse($$"""{ "growth": 1, "pressure": "{{formula}}" }""", "m"), 1)
            .Equations.Pressure!;
}
