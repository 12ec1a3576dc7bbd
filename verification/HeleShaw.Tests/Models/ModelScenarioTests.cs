using System.Text.Json;
using HeleShaw.Fields;
using HeleShaw.Fields.NumPy;
using HeleShaw.Scenarios;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Grades;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Output;
using HeleShaw.Scenarios.Solving;
using HeleShaw.Tests.Solving;

namespace HeleShaw.Tests.Models;

/// <summary><c>solve</c> and <c>grade</c> under a user's model.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class ModelScenarioTests
{
    private const string Fed = """
        "model": { "growth": "2 * c", "nutrient": { "diffusion": 0.1, "reaction": "-2 * rho * c" } }, "tau": 0.1, "steps": 3
        """;

    private const string Moved = """
        { "domain": { "origin": [-1.5], "size": [3], "cells": [96], "obstacles": [{ "shape": "box", "min": [1], "max": [2] }] },
          "initial": [{ "shape": "ball", "center": [-0.5], "radius": 0.25, "density": 0.125 }],
          "model": { "growth": "t - x" }, "tau": 0.5, "steps": 2 }
        """;

    private static Scenario Read(string text, double? time = null, bool toGrade = false) =>
        ScenarioReader.Read(JsonInput.Parse(text, "s.json"), time: time, toGrade: toGrade);

    private static TrueState Truth(Scenario scenario) => TrueState.Of(scenario, scenario.FinalTime, 2, 1, default);

    private static FieldSource Save(TempFolder folder, string name, double[] values)
    {
        AtomicFile.Write(folder.PathOf(name), stream => Npy.Write(stream, [values.Length], values));
        return new FieldSource(folder.PathOf(name), new FieldRequest(Quantity.Density, ValueRange.Any));
    }

    [Test]
    public void ShapesFormulasAndFramesAreInTheUsersCoordinates()
    {
        using var work = new Workspace();
        work.SolveHere(Moved);

        // Dilute tissue grows by e^(t²/2 − xt). The midpoint rule on cells of 1/32 is off by h²/24.
        double mass = 0.125 * Math.Exp(0.5) * (Math.Exp(0.75) - Math.Exp(0.25));
        Assert.That(work.Field("density.npy").Sum() / 32, Is.EqualTo(mass).Within(0.01).Percent);
        Assert.That(work.Field("frames/obstacle.npy").IndexOf(1), Is.EqualTo(80));
        Assert.That(work.Folder.Read("out", "frames", "state-0002.vti"), Does.Contain("Origin=\"-1.5 0 0\""));
    }

    [Test]
    public void AModelAndAnOriginSurviveWritingAndMeetTheSchema()
    {
        string text = ScenarioWriter.ToText(Read(Moved));
        Assert.That(
            ScenarioWriter.ToText(Read(text)),
            Is.EqualTo(text).And.Contain("[-0.5]").And.Not.Contain("lambda")
        );
        Assert.That(Schemas.Named("scenario").Evaluate(JsonElement.Parse(text)).IsValid);
    }

    [Test]
    public void ThePapersLawInOtherUnitsIsOneStepToThePapersFlow()
    {
        // With μ = 3 and G = 6 − 2p, the paper's unit of length is √6, its λt is 1.5t and its pressure p/3.
        string size = JsonSerializer.Serialize(Math.Sqrt(6));
        TrueState paper = Truth(
            Read(Workspace.Line("\"tau\": 0.075, \"steps\": 1", """[{ "shape": "box", "min": [0], "max": [0.5] }]"""))
        );
        string half = string.Join(", ", Enumerable.Range(0, 32).Select(cell => cell < 16 ? 1 : 0));
        TrueState own = Truth(
            Read(
                $$"""
                { "domain": { "size": [{{size}}], "cells": [32] }, "initial": [{ "shape": "values", "values": [{{half}}] }],
                  "model": { "growth": "2 * (3 - p)", "mobility": 3 } }
                """,
                time: 0.05
            )
        );
        Assert.That(own.Flow.Steps, Is.EqualTo(1));
        Assert.That(own.Density, Is.EqualTo(paper.Density.ToArray()).Within(1e-9));
        Assert.That(own.Pressure.Select(p => p / 3), Is.EqualTo(paper.Pressure.ToArray()).Within(1e-9));
        Assert.That(own.OwnError.Mass, Is.EqualTo(paper.OwnError.Mass).Within(1e-9));
    }

    [TestCase("\"growthExponent\": 3, \"scheme\": \"splitting\"", "\"growth\": \"4 * max(1 - p, 0)^3\"")]
    [TestCase("\"stiffness\": 5", "\"growth\": \"4 * (1 - p)\", \"pressure\": { \"exponent\": 5 }")]
    public void ThePapersOtherLawsAreGradedAsTheirModelsWithAnyTau(string keys, string model)
    {
        TrueState Of(string law) => Truth(Read(Workspace.Line($"{law}, \"tau\": 10"), time: 0.1, toGrade: true));
        Assert.That(Of(keys).Density, Is.EqualTo(Of($"\"model\": {{ {model} }}").Density.ToArray()).Within(1e-9));
    }

    [Test]
    public void ANutrientIsWrittenResumedAndGraded()
    {
        using var work = new Workspace();
        string scenario = Workspace.Line(Fed, """[{ "shape": "box", "min": [0], "max": [1], "density": 0.25 }]""");
        work.SolveHere(scenario);

        // Uniform dilute tissue grows logistically, as ρ + c stays 1.25. The steps are chosen to within 1e-3.
        double density = 1.25 / (1 + (4 * Math.Exp(-2 * 1.25 * 0.3)));
        ImmutableArray<double> nutrient = work.Field(SolveRun.NutrientFile);
        Assert.That(nutrient, Is.All.EqualTo(1.25 - density).Within(1e-3));
        work.SolveHere(scenario, resume: true);
        Assert.That(work.Field(SolveRun.NutrientFile), Is.EqualTo(nutrient.ToArray()));

        FieldSource right = Save(work.Folder, "rho.npy", [.. Enumerable.Repeat(density, 32)]);
        FieldSource low = Save(work.Folder, "c.npy", [.. nutrient.Select(c => 0.9 * c)]);
        var submission = Submission.Read(work.Folder.PathOf("s.json"), right, null, _ => { }, low);
        var assessment = new Assessment(submission, submission.Measure(2, 1, default), 0.01);
        Assert.That(assessment.Verdict, Is.EqualTo("FAIL: the error is above 0.01 in nutrient."));
        Assert.That((double)assessment.ToJson()["nutrientError"]!, Is.EqualTo(0.1).Within(1e-3));
    }

    [TestCase("sqrt(0.01 - p) * 40 - 1e-9 + log(rho - 0.5)", "NaN")]
    [TestCase("1 + p", "rises with")]
    [TestCase("10", "room")]
    public void ALawWithNoSolutionGetsItsCauseAndNoNumber(string growth, string cause) =>
        Assert.That(
            () => Truth(Read(Workspace.Line($"\"model\": {{ \"growth\": \"{growth}\" }}"), time: 0.5)),
            Throws.TypeOf<InputException>().With.Message.StartsWith("s.json: model: ").And.Message.Contains(cause)
        );

    [TestCase(Fed + ", \"lambda\": 2", "lambda: \"model\" gives the whole")]
    [TestCase(Fed + ", \"scheme\": \"splitting\"", "only the direct scheme")]
    [TestCase("\"model\": { \"growth\": 1 }", "or give --time")]
    public void KeysThatDoNotGoWithAModelAreRefused(string keys, string message) =>
        Assert.That(() => Read(Workspace.Line(keys)), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void AVerdictThatTheReferenceCannotBearSaysSo()
    {
        Scenario scenario = Read(Workspace.Line("\"stiffness\": 3"), time: 0.1, toGrade: true);
        var submission = new Submission(scenario, Truth(scenario).Density, []);
        Grade grade = submission.Measure(2, 1, default);
        Assert.That(new Assessment(submission, grade, 1e-6).Verdict, Does.Contain("the reference is too rough"));
        Assert.That(new Assessment(submission, grade, 0.1).Verdict, Is.EqualTo("PASS: no error is above 0.1."));
    }

    [TestCaseSource(typeof(SetUp), nameof(SetUp.All))]
    public void ARunOnNodesIsGradedAsItIsAndFailsWithGrowthOnePercentOff(SetUp setUp)
    {
        const int Cells = 400;
        double h = 2 * setUp.HalfWidth / Cells;
        double[] start = [.. Enumerable.Range(0, Cells + 1).Select(node => setUp.Start((node * h) - setUp.HalfWidth))];
        using var folder = new TempFolder();
        Save(folder, "start.npy", start);
        string scenario = folder.Write(
            "s.json",
            FormattableString.Invariant(
                $$"""
                { "domain": { "origin": [{{-setUp.HalfWidth}}], "size": [{{2
                    * setUp.HalfWidth}}], "cells": [{{Cells}}] },
                  "initial": [{ "shape": "file", "path": "start.npy" }], "model": {{setUp.Model}} }
                """
            )
        );
        bool Passes(double growth)
        {
            double[] end = new LineScheme(setUp, growth).Flow(
                start,
                new bool[start.Length],
                h,
                setUp.Time / 1000,
                1000
            );
            var submission = Submission.Read(scenario, Save(folder, "end.npy", end), null, _ => { }, time: setUp.Time);
            return new Assessment(submission, submission.Measure(2, 1, default), SetUp.MaxError).Passed;
        }

        Assert.That((Passes(1), Passes(1.01)), Is.EqualTo((true, false)));
    }
}
