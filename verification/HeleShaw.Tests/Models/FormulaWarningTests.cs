using System.Text.Json;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;

namespace HeleShaw.Tests.Models;

/// <summary>Formulas that are taken, but may not say what their author meant.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class FormulaWarningTests
{
    private const string Doubtful = """{"growth": "max(0,5 - p, 0)", "constants": {"K": 2}}""";

    private static DeclaredModel Read(string json) => ModelReader.OfSolver(JsonInput.Parse(json, "s.json"));

    private static ImmutableArray<string> Warnings(string growth) =>
        Read($$"""{ "growth": {{JsonSerializer.Serialize(growth)}} }""").Warnings;

    [TestCase("max(0,5 - p, 0)", 6, "write 0.5. If not, put a space after the comma")]
    [TestCase("max(1 - 0,25*p, 0)", 10, "write 0.25")]
    [TestCase("np.minimum(2 - p, 1,5e-1)", 20, "write 1.5")]
    [TestCase("min(1,2.*rho, 1)", 6, "write 1.2")]
    [TestCase("1 - p.^2.^3", 10, "MATLAB reads it as (a^b)^c. Put brackets")]
    [TestCase("1 - p^-2^3", 9, "Put brackets")]
    public void ASecondReadingIsNamedWithItsPlace(string formula, int place, string cure) =>
        Assert.That(
            Warnings(formula),
            Has.One.Items.And.One.StartWith($"s.json: growth: at character {place}, ").And.One.Contain(cure)
        );

    [TestCase("max(0,1-p)")]
    [TestCase("max(1-p,0)")]
    [TestCase("max(0, 5 - p, 0)")]
    [TestCase("max(0.1,5 - p, 0)")]
    [TestCase("max(0,1.5 - p, rho)")]
    [TestCase("max(1e-3,5 - p, rho)")]
    [TestCase("max(0,(5 - p), rho)")]
    [TestCase("min(1,max(0,1-p),rho)")]
    [TestCase("1 - p**2**3")]
    [TestCase("1 - p^(2^3) - (p^2)^3 - pow(p, 2^3) - p^-(2^3)")]
    public void AFormulaWithOneReadingGetsNoWarning(string formula) => Assert.That(Warnings(formula), Is.Empty);

    [Test]
    public void OnlyAConstantThatNothingNamesIsUnused() =>
        Assert.That(
            Read("""{"growth": "a", "mobility": "m", "constants": {"a": "2 * b", "b": 1, "m": 1, "B": 1}}""").Warnings,
            Has.One.Items.And.One.StartWith("s.json: constants.B: no formula uses this constant")
        );

    [Test]
    public void AStoredConstantNamedXKeepsItsMeaning()
    {
        var json = JsonInput.Parse("""{"growth": "X + Y", "constants": {"X": 100}}""", "s.json");
        Assert.That(ModelReader.OfScenario(json, 2).Equations.Growth.At(new(0, 0, 0, 1, 2, 0, 0)), Is.EqualTo(102));
    }

    [TestCase("solve", "s.json", "--out", "out")]
    [TestCase("grade", "s.json", "rho.csv")]
    [TestCase("converge", "s.json", "rho.csv", "rho8.csv", "rho16.csv")]
    [TestCase("problems", "--out", "problems", "--filter", "growth-1d")]
    [TestCase("verify", "--solver-command", "sh solver.sh", "--dry-run")]
    [TestCase("verify", "--solver-command", "sh solver.sh", "--filter", "growth-2d")]
    [Platform(Exclude = "Win")]
    public void EveryCommandThatReadsAModelWarns(params string[] command)
    {
        using var folder = new TempFolder();
        string line = $$"""{"name": "mock", "scheme": "other", "dimensions": [1], "model": {{Doubtful}}}""";
        Directory.CreateDirectory(folder.PathOf("problems"));
        folder.Write("problems/solver.json", line);
        folder.Write("solver.sh", $"echo '{line}'; cat > /dev/null");
        foreach ((string name, int cells) in new[] { ("rho.csv", 4), ("rho8.csv", 8), ("rho16.csv", 16) })
        {
            folder.Write(name, string.Concat(Enumerable.Repeat("0.01\n", cells)));
        }

        folder.Write(
            "s.json",
            $$"""
            {"domain": {"size": [1], "cells": [4]}, "tau": 0.1, "steps": 1, "model": {{Doubtful}},
             "initial": [{"shape": "box", "min": [0], "max": [1], "density": 0.01}]}
            """
        );

        string[] warnings =
        [
            .. Tool.Run(folder.Path, command)
                .Error.Split('\n')
                .Where(one => one.StartsWith("warning: ", StringComparison.Ordinal)),
        ];

        Assert.That(warnings, Has.One.Contain("model.growth: at character 6").And.One.Contain("model.constants.K"));
    }
}
