using System.Text.Json;
using HeleShaw.Fields.NumPy;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Output;
using HeleShaw.Scenarios.Solving;
using HeleShaw.Tests.Solving;

namespace HeleShaw.Tests.Models;

/// <summary>A drift, a pressure formula and open walls, through <c>solve</c>, <c>grade</c> and <c>converge</c>.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class TransportScenarioTests
{
    private const string Fed = "'nutrient': { 'diffusion': 0.1, 'reaction': '-rho * c', 'initial': '1 + x / 2' }";
    private const string Outflow = "'growth': 1, 'velocity': [1], 'boundary': { 'xmax': { 'pressure': 0 } }";

    [Test]
    public void AllTermsTogetherBalanceTheirMassAndAgreeWithGrade([Values(1, 2, 3)] int dimension, [Values] bool soft)
    {
        string last = $"{"xyz"[dimension - 1]}";
        string wall = soft ? "'density': '0.2 + t'" : "'pressure': '0.1 * t'";
        string model =
            $"'growth': 'c - p', 'mobility': 0.2, 'potential': '(x - 1)^2 / 2 + t * {last}', {Fed}, "
            + (soft ? "'pressure': 'rho^2 + 0.1 * rho', " : "")
            + $"'boundary': {{ '{last}min': {{ {wall} }}, 'xmax': {{ 'nutrient': 2 }} }}";
        using var work = new Workspace();
        string text = Scenario(
            model,
            dimension,
            cells: dimension == 3 ? 4 : 8,
            hasObstacle: true,
            tau: dimension == 1 ? 0.05 : 0.1
        );

        string said = work.Solve(text).Exits(0).Output;
        JsonElement grade = Grade(work, "--nutrient", "out/nutrient.npy", "--pressure", "out/pressure.npy");

        JsonElement summary = work.Summary();
        JsonElement balance = summary.GetProperty("massBalance");
        double Part(string name) => balance.GetProperty(name).GetDouble();
        double mass = work.Field("density.npy").Average();

        // Each solve under the hard constraint may leave 1e-9 in a full cell.
        double allowed = soft ? 1e-12 : 1e-9;
        Assert.That(Part("initial") + Part("grown") + Part("entered"), Is.EqualTo(mass).Within(allowed * mass));
        Assert.That(new[] { Part("grown"), Part("entered") }, Has.All.GreaterThan(0.01 * mass));
        Assert.That(said, Does.Contain("by growth + ").And.Contain("through the walls"));
        Assert.That(work.Folder.Read("out", "report.html"), Does.Contain("Mass balance: "));
        Assert.That(
            grade.GetProperty("referenceMassBalance").GetProperty("imbalance").GetDouble(),
            Is.LessThan(allowed)
        );

        // The run is the reference's own rough flow, but for its steps and its restarts.
        Assert.That(
            grade.GetProperty("densityError").GetDouble(),
            Is.LessThan(1.1 * grade.GetProperty("referenceDensityError").GetDouble())
        );
    }

    // The wall's value depends on t, so each of the three steps must start at its own time.
    [TestCase("'pressure': 'rho^3 / 3', 'boundary': { 'xmin': { 'density': '(3 * t)^(1/3)' } }", 0.21723)]
    [TestCase("'boundary': { 'xmin': { 'pressure': '0.5 * (t > 0.15)' } }", 0.38730)]
    [TestCase("'pressure': '0.1 * log(rho)', 'boundary': { 'xmin': { 'density': 't > 0.15' } }", 0.13820)]
    public void AnEmptyStartFillsFromAWall(string model, double mass)
    {
        using var work = new Workspace();

        work.SolveHere(Scenario($"'growth': 0, {model}", cells: 64, isEmpty: true));

        // The masses are (3t)^(4/3)/4, √(2q(t − t₀)) and 2√(D(t − t₀)/π). The errors of 64 cells are about (h/depth)²/8.
        Assert.That(
            work.Summary().GetProperty("massBalance").GetProperty("entered").GetDouble(),
            Is.EqualTo(mass).Within(0.3).Percent
        );
    }

    [TestCase("'boundary': { 'xmax': { 'pressure': 0 } }")]
    [TestCase("'pressure': '0.01 * rho', 'boundary': { 'xmax': { 'density': 0 } }")]
    public void WhatIsLeftInAnEmptiedRoomIsNoLargeError(string model)
    {
        using var work = new Workspace();
        work.SolveHere(Scenario($"'growth': 0, 'velocity': [5], {model}"));

        ToolResult result = Tool.Run(
            work.Folder.Path,
            "grade",
            "s.json",
            "out/density.npy",
            "--pressure",
            "out/pressure.npy",
            "--max-error",
            "0.01"
        );

        Assert.That(
            result.Exits(0).Output,
            Does.Contain("1% of the first mass").And.Contain("- 0.4 through the walls")
        );
        Save(work, "stuck.npy", [.. Enumerable.Repeat(0.001, 32)]);
        Tool.Run(work.Folder.Path, "grade", "s.json", "stuck.npy", "--max-error", "0.01").Exits(1);
        Array.ForEach([8, 16], cells => Save(work, $"{cells}.npy", new double[cells]));
        Tool.Run(
                work.Folder.Path,
                "converge",
                "s.json",
                "8.npy",
                "16.npy",
                "out/density.npy",
                "--refinement",
                "2",
                "--out",
                "series"
            )
            .Exits(2, "Save runs that end earlier");
    }

    [TestCase("'pressure': 'rho^2 + 0.1 * log(rho)', 'boundary': { 'xmin': { 'density': 'k * (1 + t)' } }")]
    [TestCase("'boundary': { 'xmin': { 'pressure': '0.1 * k' } }")]
    public void ConvergeJudgesRunsThatFillAnEmptyBox(string walls)
    {
        using var work = new Workspace();
        string Text(string k, int cells) =>
            Scenario(
                $"'growth': 'c', 'velocity': ['0.5 * cos(t)'], {Fed}, {walls}, 'constants': {{ 'k': {k} }}",
                cells: cells,
                isEmpty: true
            );
        ToolResult Converge(string k)
        {
            string[] runs = ["32", "64", "128"];
            string[] Files(string field) => Array.ConvertAll(runs, run => $"{run}/{field}.npy");
            Array.ForEach([32, 64, 128], cells => work.SolveHere(Text(k, cells), output: $"{cells}"));
            work.Folder.Write("s.json", Text("0.5", 32));
            return Tool.Run(
                work.Folder.Path,
                [
                    "converge",
                    "s.json",
                    .. Files("density"),
                    "--pressure",
                    .. Files("pressure"),
                    "--nutrient",
                    .. Files("nutrient"),
                    "--refinement",
                    "2",
                    "--out",
                    "series",
                ]
            );
        }

        Assert.That(Converge("0.5").Exits(0).Output, Does.Contain("The runs converge to the true solution"));
        Assert.That(Converge("0.55").Exits(1).Output, Does.Match(@"k is [\w. ]+% too high"));
    }

    [Test]
    public void AResumedRunKeepsItsMassBalance()
    {
        using var work = new Workspace();
        string text = Scenario(Outflow, tau: 0.2);
        work.SolveHere(text, output: "whole");
        using (var run = SolveRun.Open(work.Folder.PathOf("s.json"), work.Folder.PathOf("out"), false, _ => { }))
        {
            FlowState part = run.Flow.States(new DirectStepper(1), run.State, default).ElementAt(1);
            Assert.That(part.Steps[^1].Entered, Is.LessThan(0));
            run.Folder.Write(
                Checkpoint.FileName,
                new Checkpoint(Checkpoint.HashOf(run.Scenario), Checkpoint.ThisBuild, part).Write
            );
        }

        work.Solve(text, "--resume").Exits(0, "Resuming after step 2");

        string Balance(string output) => work.Summary(output).GetProperty("massBalance").GetRawText();
        Assert.That(Balance("out"), Is.EqualTo(Balance("whole")));
    }

    [TestCase("0.05 * log(rho)")]
    [TestCase("rho^2 - 2")]
    public void APressureThatIsNotZeroWithoutTissueIsDrawnAndNotJudged(string law)
    {
        using var work = new Workspace();
        work.SolveHere(Scenario($"'growth': 0, 'mobility': 0.1, 'pressure': '{law}'", 2, cells: 8, hasObstacle: true));
        Save(work, "p.npy", [.. Enumerable.Repeat(double.NegativeInfinity, 64)]);

        JsonElement grade = Grade(work, "--pressure", "p.npy", "--out", "graded");

        Assert.That(grade.GetProperty("pressureError").ValueKind, Is.EqualTo(JsonValueKind.Null));
        Assert.That(grade.GetProperty("warnings").GetRawText(), Does.Contain("The pressure is not judged"));
        Assert.That(work.Summary().GetProperty("trueErrorMessage").GetString(), Does.Not.Contain("pressure"));
        Assert.That(work.Summary().GetProperty("steps")[2].GetProperty("maxPressure").GetDouble(), Is.Negative);
    }

    [TestCase("'growth': 1, 'pressure': '1 - rho'", "pressure", "falls as rho rises", "Check the formula's signs")]
    [TestCase("'growth': 9, 'pressure': 'rho * (2 - rho)'", "pressure", "falls as rho rises beyond 1", "It must rise")]
    [TestCase(
        "'growth': 1, 'pressure': 'rho / (0.8 - rho)'",
        "pressure",
        "a pole at rho = 0.8",
        "Keep the density below"
    )]
    [TestCase(
        "'growth': 1, 'boundary': { 'xmin': { 'density': 1 } }",
        "boundary.xmin.density",
        "holds a pressure",
        "for an open exit"
    )]
    [TestCase(
        "'growth': 0, 'velocity': [9], 'boundary': { 'xmin': { 'pressure': 0.01 } }",
        "boundary",
        "the room is full",
        "give another wall"
    )]
    [TestCase("'growth': 0, 'velocity': [1]", "velocity", "it has 1 component", "one formula for each axis", 2)]
    [TestCase("'growth': 0, 'velocity': [1e9]", "velocity", "The drift is so fast", "Check its units")]
    [TestCase("'growth': 0, 'potential': '1e9 * x'", "potential", "The drift is so fast", "Check its units")]
    public void BadInputGetsItsKeyCauseAndCureInEveryCommand(
        string model,
        string key,
        string cause,
        string cure,
        int dimension = 1
    )
    {
        using var work = new Workspace();
        ToolResult solved = work.Solve(Scenario(model, dimension));
        Array.ForEach([8, 16, 32], cells => Save(work, $"{cells}.npy", new double[cells]));

        ToolResult graded = Tool.Run(work.Folder.Path, "grade", "s.json", "32.npy");
        ToolResult judged = Tool.Run(
            work.Folder.Path,
            "converge",
            "s.json",
            "8.npy",
            "16.npy",
            "32.npy",
            "--out",
            "series"
        );

        foreach (ToolResult result in (ToolResult[])[solved, graded, judged])
        {
            Assert.That(result.Exits(2, $"s.json: model.{key}: ").Error, Does.Contain(cause).And.Contain(cure));
            Assert.That(result.Output, Is.Empty);
        }

        Assert.That(work.Folder.PathOf("out", "density.npy"), Does.Not.Exist);
    }

    /// <summary>A ball in the unit cube, for three steps. The model's JSON has single quotes.</summary>
    private static string Scenario(
        string model,
        int dimension = 1,
        int cells = 32,
        bool isEmpty = false,
        bool hasObstacle = false,
        double tau = 0.1
    )
    {
        string Each(double value) => JsonSerializer.Serialize(Enumerable.Repeat(value, dimension));
        string obstacle = hasObstacle
            ? $"{{ 'shape': 'box', 'min': {Each(0.75)}, 'max': {Each(dimension == 1 ? 0.875 : 1)} }}"
            : "";
        string ball = isEmpty ? "" : $"{{ 'shape': 'ball', 'center': {Each(0.375)}, 'radius': 0.25, 'density': 0.8 }}";
        return FormattableString
            .Invariant(
                $$"""
                { 'domain': { 'size': {{Each(1)}}, 'cells': {{Each(cells)}}, 'obstacles': [{{obstacle}}] },
                  'initial': [{{ball}}], 'model': { {{model}} }, 'tau': {{tau}}, 'steps': 3 }
                """
            )
            .Replace('\'', '"');
    }

    private static void Save(Workspace work, string name, double[] values) =>
        AtomicFile.Write(work.Folder.PathOf(name), stream => Npy.Write(stream, [values.Length], values));

    private static JsonElement Grade(Workspace work, params string[] options) =>
        JsonElement.Parse(
            Tool.Run(
                    work.Folder.Path,
                    ["grade", "s.json", "out/density.npy", "--json", "--refinement", "2", .. options]
                )
                .Exits(0)
                .Output
        );
}
