using HeleShaw.Fields.NumPy;
using HeleShaw.Reports.Formats;
using HeleShaw.Results.Storage;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Tests.Models;
using HeleShaw.Tests.Solving;

namespace HeleShaw.Tests.Converging;

/// <summary>The real command, on runs of a logistic colony. Its constant "idle" changes nothing.</summary>
internal sealed class ConvergeCommandTests
{
    private const string Model = """
        { "growth": "r * (1 - rho) + idle * (rho > 5)", "pressure": { "coefficient": "D", "exponent": 1 },
          "constants": { "r": 2, "D": 0.03, "idle": 1 } }
        """;

    private static readonly int[] Cells = [100, 50, 200];

    private TempFolder folder = null!;

    [SetUp]
    public void CreateFolder()
    {
        folder = new TempFolder();
        WriteScenario([1], [0.4]);
    }

    [TearDown]
    public void DeleteFolder() => folder.Dispose();

    [Test]
    public void APassSaysWhatItIsWorthAndWritesTheFilesOfVerifyAndOfAPaper()
    {
        string output = Converge(Runs(Explicit())).Exits(0).Output;
        Tool.Run(folder.Path, "report", "out", "--out", "again").Exits(0);

        using var scope = Assert.EnterMultipleScope();
        Assert.That(
            output,
            Does.Match(
                @"PASS: The runs converge .* order \d\.\d\. They would have shown a mistake of \S+% in r, \S+% in D\."
            )
        );
        Assert.That(output, Does.Match("idle +would not show"));
        Assert.That(
            folder.Read("out", "tables", "1-true-errors.csv"),
            Does.StartWith("grid,h,mass,density,density order\n50 cells,0.02,")
        );
        Assert.That(folder.Read("out", "tables", "1-true-errors.tex"), Does.Contain("200 cells & $0.005$ & "));
        Assert.That(folder.Read("out", "figures", "1-errors-against-h.svg"), Does.Contain("fit of order"));
        Assert.That(folder.Read("out", "junit.xml"), Does.Contain("study/converge/s").And.Contain("failures=\"0\""));
        Assert.That(folder.Read("out", "summary.md"), Does.Contain("## True errors"));
        Assert.That(
            folder.Read("again", "report.html"),
            Is.EqualTo(folder.Read("out", "report.html")).And.Contain("<h1>Passed</h1>")
        );
        Tool.Run(folder.Path, "reproduce", "out").Exits(2, "came from `heleshaw converge`");
    }

    [Test]
    public void ARightButLessAccurateSolverRegresses()
    {
        Converge(Runs(Explicit()), "before").Exits(0);
        Converge([.. Runs(Explicit()), "--baseline", "before"], "same").Exits(0);
        Converge(Runs(Explicit() with { Flux = Flux.Upwind }), "alone").Exits(0);

        string output = Converge([.. Runs(Explicit() with { Flux = Flux.Upwind }), "--baseline", "before"])
            .Exits(1)
            .Output;

        using var scope = Assert.EnterMultipleScope();
        Assert.That(output, Does.Contain("larger error"));
        Assert.That(folder.Read("out", "junit.xml"), Does.Contain("run/verdict"));
        Assert.That(folder.Read("out", "report.html"), Does.Contain("<h1>Regressed</h1>"));
        Tool.Run(folder.Path, "compare", "before", "alone").Exits(1);
        Tool.Run(folder.Path, "history", "before", "same", "alone", "--out", "history").Exits(1);
    }

    [Test]
    public void AWrongConstantFailsAndIsNamed()
    {
        string output = Converge(Runs(Explicit(diffusion: 0.033))).Exits(1).Output;

        Assert.That(output, Does.Match(@"FAIL: .* Likely cause: D is (9\.\d|1[01])% too high\."));
        Assert.That(folder.Read("out", "junit.xml"), Does.Contain("failures=\"1\""));
    }

    [Test]
    public void ATimeStepThatIsNotRefinedFailsAndIsMentioned()
    {
        var scheme = new LineScheme(new SetUp("", Model, Explicit().Growth, 0.03, 1));
        string[] files =
        [
            .. Cells.Select(n => Save($"{n}.npy", [n], scheme.Flow(Start([n], [0.4]), new bool[n], 1.0 / n, 0.1, 10))),
        ];

        Assert.That(Converge(files).Exits(1).Output, Does.Contain("if the time step was not refined"));
    }

    [TestCase(1, 0, "PASS")]
    [TestCase(1.1, 1, "the pressure that it reports is 10% too high")]
    public void APressureIsJudgedIfItIsGiven(double factor, int exitCode, string said)
    {
        string[] pressures =
        [
            .. Cells.Select(n =>
                Save($"p{n}.npy", [n], [.. End(Explicit(), [n], [0.4]).Select(rho => factor * 0.03 * rho)])
            ),
        ];

        Assert.That(
            Converge([.. Runs(Explicit()), "--pressure", .. pressures]).Exits(exitCode).Output,
            Does.Contain(said)
        );
        Converge([.. Runs(Explicit()), "--pressure", pressures[0]]).Exits(2, "--pressure has 1 file for 3 runs");
    }

    [Test]
    public void AStartOfAnotherSizeIsNotExcused()
    {
        double[] Wider(int n) => new BallShape([0.4], 0.16, 0.5).CellAverages(new Grid([n], [1]));
        string[] ends =
        [
            .. Cells.Select(n => Save($"{n}.npy", [n], Explicit().Flow(Wider(n), [n], new bool[n], 1.0 / n, 1))),
        ];

        var result = Converge([.. ends, "--start", .. Cells.Select(n => Save($"start{n}.npy", [n], Wider(n)))]);

        Assert.That(result.Exits(1).Output, Does.Contain("does not converge to the initial data"));
    }

    [Test]
    public void RunsThatAreTooCoarseAreInconclusive()
    {
        string[] files = [.. ((int[])[3, 4, 6]).Select(n => Save($"{n}.npy", [n], End(Explicit(), [n], [0.4])))];

        Assert.That(Converge(files).Exits(0).Output, Does.Contain("INCONCLUSIVE: ").And.Not.Contain("PASS"));
        Assert.That(folder.Read("out", "report.html"), Does.Contain("<h1>Inconclusive</h1>"));
    }

    [Test]
    public void TransposedRunsGetNoVerdictAndLeaveNoneStanding()
    {
        WriteScenario([1, 1], [0.3, 0.6]);
        string[] files =
        [
            .. ((int[])[12, 18, 28]).Select(n => Save($"{n}.npy", [n, n], End(Explicit(), [n, n], [0.6, 0.3]))),
        ];
        Converge([.. files, "--axes", "yx"]).Exits(0);

        var result = Converge(files).Exits(2, "28.npy seems transposed");

        Assert.That((result.Output, File.Exists(folder.PathOf("out", ResultsFile.Name))), Is.EqualTo(("", false)));
    }

    [Test]
    public void APassWhoseErrorsHardlyFallGetsAWarning()
    {
        // A fine ripple that no grid removes is invisible to the lowest modes, and less than a misplaced front.
        double[] Rippled(int n) =>
            [
                .. End(Explicit(), [n], [0.4])
                    .Select((rho, i) => rho * (1 + (0.02 * Math.Sin(20 * Math.PI * (i + 0.5) / n)))),
            ];

        Converge([.. Cells.Select(n => Save($"{n}.npy", [n], Rippled(n)))]).Exits(0, "they hardly fall");
    }

    [Test]
    public void ARunThatHasDivergedGetsNoVerdict() =>
        Converge([.. Runs(Explicit()), Save("wild.npy", [4], [1e200, -1e200, 1e200, -1e200])])
            .Exits(2, "wild.npy: its error is");

    [Test]
    public void AFlowThatHardlyChangesGetsNoVerdict() =>
        Converge([.. Runs(Explicit()), "--time", "1e-7"]).Exits(2, "hardly changes");

    [Test]
    public void LatexTakesAnyTextAsText() =>
        Assert.That(
            Latex.Render(
                new Table(
                    "a\nb",
                    [new("k_1 & λ"), new("%", "0.0%")],
                    [
                        [@"[\input{x}", 0.25],
                    ]
                )
            ),
            Does.StartWith("% a b\n")
                .And.Contain(@"k\_1 \& $\lambda$ & \% \\")
                .And.Contain(@"{[}\textbackslash{}input\{x\} & $25.0\%$ \\")
        );

    private static ExplicitScheme Explicit(double diffusion = 0.03) => new((_, rho) => 2 * (1 - rho), diffusion, 1);

    private static double[] Start(int[] cells, double[] center) =>
        new BallShape([.. center], 0.15, 0.5).CellAverages(new Grid(cells, [.. cells.Select(_ => 1.0)]));

    private static double[] End(ExplicitScheme scheme, int[] cells, double[] center)
    {
        double[] start = Start(cells, center);
        return scheme.Flow(start, cells, new bool[start.Length], 1.0 / cells[0], 1);
    }

    private string[] Runs(ExplicitScheme scheme) =>
        [.. Cells.Select(n => Save($"{n}.npy", [n], End(scheme, [n], [0.4])))];

    private string Save(string name, int[] shape, double[] values)
    {
        using var file = File.Create(folder.PathOf(name));
        Npy.Write(file, shape, values);
        return name;
    }

    private void WriteScenario(int[] size, double[] center) =>
        folder.Write(
            "s.json",
            $$"""
            { "domain": { "size": [{{string.Join(',', size)}}], "cells": [{{string.Join(',', size.Select(_ => 10))}}] },
              "initial": [{ "shape": "ball", "center": {{System.Text.Json.JsonSerializer.Serialize(
                center
            )}}, "radius": 0.15, "density": 0.5 }],
              "tau": 1, "steps": 1, "model": {{Model}} }
            """
        );

    private ToolResult Converge(string[] arguments, string output = "out") =>
        Tool.Run(folder.Path, ["converge", "s.json", .. arguments, "--out", output, "--refinement", "4"]);
}
