using HeleShaw.Fields;
using HeleShaw.Scenarios.Grades;

namespace HeleShaw.Tests.Converging;

/// <summary>Each file gives its own grid and time. All hold the density t (x + 1 + 2y), which any mapping keeps.</summary>
internal sealed class SavedRunsTests
{
    private const string Writer = """
        import numpy as np, scipy.io, meshio
        def axes(nx, ny, nodes, x0=-1):
            x, y = np.linspace(x0, 1, nx + 1), np.linspace(0, 1, ny + 1)
            return (x, y) if nodes else ((x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2)
        def grid(*how):
            X, Y = np.meshgrid(*axes(*how), indexing="ij")
            return X, Y, X + 1 + 2 * Y
        def table(name, *how):
            X, Y, f = grid(*how)
            np.savetxt(name, np.c_[X.ravel(), Y.ravel(), 0 * X.ravel() + 2, 2 * f.ravel()], delimiter=",", header="x,y,t,rho", comments="")
        def frames(name, times, *how):
            np.savez(name, t=times, rho=[t * grid(*how)[2] for t in times], **dict(zip("xy", axes(*how))))
        frames("a.npz", [0, 1, 2], 8, 4, False)
        frames("b.npz", [0, 1, 2], 12, 6, True)
        frames("early.npz", [0, 1, 1.9], 60, 30, False)
        frames("stretched.npz", [1, 2], 30, 60, False)
        frames("other.npz", [2], 60, 30, False, 0)
        np.save("cells.npy", 2 * grid(60, 30, False)[2])
        np.save("nodes.npy", 2 * grid(60, 30, True)[2])
        np.save("turned.npy", grid(60, 30, False)[2].T)
        np.save("odd.npy", np.ones((60, 25)))
        np.save("near.npy", np.ones((62, 31)))
        table("cells.csv", 60, 30, False)
        table("nodes.csv", 60, 30, True)
        X, Y, f = grid(60, 30, True)
        scipy.io.savemat("meshgrid.mat", dict(X=X.T, Y=Y.T, rho=2 * f.T, rho0=0 * f.T, t=2.0))
        scipy.io.savemat("previous.mat", dict(X=X.T, Y=Y.T, rho=2 * f.T, rho0=1.9 * f.T))
        n = np.arange(X.size).reshape(X.shape)
        triangles = np.r_[np.c_[n[:-1, :-1].ravel(), n[1:, :-1].ravel(), n[1:, 1:].ravel()], np.c_[n[:-1, :-1].ravel(), n[1:, 1:].ravel(), n[:-1, 1:].ravel()]]
        meshio.write_points_cells("mesh.vtu", np.c_[X.ravel(), Y.ravel(), 0 * X.ravel()], [("triangle", triangles)], {"rho": 2 * f.ravel()})
        meshio.write_points_cells("first.vtu", np.c_[X.ravel(), Y.ravel(), 0 * X.ravel()], [("triangle", triangles)], {"rho": 0 * f.ravel()})
        open("mesh.pvd", "w").write('<VTKFile type="Collection"><Collection><DataSet timestep="0" file="first.vtu"/>'
                                    '<DataSet timestep="2" file="mesh.vtu"/></Collection></VTKFile>')
        for n in 9, 17, 33:
            np.save(f"line{n}.npy", np.ones(n))
        """;

    private const string Box = """
        { "domain": { "origin": [-1, 0], "size": [2, 1], "cells": [8, 4] },
          "initial": [{ "shape": "ball", "center": [0, 0.5], "radius": 0.2 }] }
        """;

    private static TempFolder folder = null!;

    private readonly List<FieldNote> notes = [];

    [OneTimeSetUp]
    public static void WriteFiles()
    {
        folder = new TempFolder();
        folder.Write("box.json", Box);
        Python.Run("meshio", folder.Path, Writer);
    }

    [OneTimeTearDown]
    public static void DeleteFiles() => folder.Dispose();

    [TestCase("cells.npy", "60 × 30 cells", false)]
    [TestCase("nodes.npy", "61 × 31 nodes", false)]
    [TestCase("cells.csv", "60 × 30 cells", false)]
    [TestCase("nodes.csv", "61 × 31 nodes", false)]
    [TestCase("meshgrid.mat", "61 × 31 nodes", true)]
    [TestCase("previous.mat", "61 × 31 nodes", false)]
    [TestCase("stretched.npz", "30 × 60 cells", false)]
    [TestCase("mesh.vtu", "3600 elements", false)]
    [TestCase("mesh.pvd", "3600 elements", true)]
    public void EachFileHasItsOwnGridAndTheyShareTheirTime(string file, string grid, bool hasStart)
    {
        SavedRun[] runs = Read("box.json", null, "b.npz", file, "a.npz");

        using var scope = Assert.EnterMultipleScope();
        Assert.That(runs.Select(run => run.Own.Description), Is.EqualTo(["8 × 4 cells", "13 × 7 nodes", grid]));
        Assert.That(runs.Select(run => run.Own.Spacing), Is.EqualTo([1 / 4.0, 1 / 6.0, 1 / 30.0]).Within(1e-12));
        Assert.That(runs.Select(run => !run.Start.IsEmpty), Is.EqualTo([true, true, hasStart]));
        Assert.That(runs.SelectMany(run => run.Start), Has.All.Zero);
        foreach (Submission end in runs.Select(run => run.End))
        {
            // Values that are constant on cells of another shape are off by their slope times half of a cell.
            Grid cells = end.Scenario.Grid;
            double tolerance = file == "stretched.npz" ? (1 / 30.0) + 1e-9 : 1e-9;
            Assert.That(end.Scenario.FinalTime, Is.EqualTo(2));
            Assert.That(
                end.Density.Select((value, i) => value - (2 * (cells.Center(i, 0) + (2 * cells.Center(i, 1))))),
                Has.All.EqualTo(0).Within(tolerance)
            );
        }
    }

    [TestCase("a.npz b.npz", "There are two runs")]
    [TestCase("a.npz cells.npy nodes.npy", "nearly the same grid, of 60 × 30 cells and 61 × 31 nodes")]
    [TestCase("a.npz cells.npy near.npy", "nearly the same grid")]
    [TestCase("a.npz b.npz a.npz", "the same grid, of 8 × 4 cells")]
    [TestCase("a.npz b.npz early.npz", "early.npz at t = 1.9")]
    [TestCase("a.npz b.npz other.npz", "it is of another domain")]
    [TestCase("a.npz b.npz turned.npy", "Its transpose does")]
    [TestCase("a.npz b.npz odd.npy", "Check domain.size")]
    [TestCase("a.npz b.npz line9.npy", "the domain is 2-D")]
    [TestCase("cells.npy nodes.npy near.npy", "give --time")]
    public void RunsThatMakeNoSeriesAreRefusedWithTheCause(string files, string cause) =>
        Assert.That(
            () => Read("box.json", null, files.Split(' ')),
            Throws.TypeOf<InputException>().With.Message.Contains(cause)
        );

    [Test]
    public void AGivenTimeMustBeInEveryFileThatHasTimesOrInNone()
    {
        string[] files = ["a.npz", "b.npz", "early.npz"];
        Assert.That(Read("box.json", 1, files).Select(run => run.End.Scenario.FinalTime), Has.All.EqualTo(1));
        Assert.That(() => Read("box.json", 2, files), Throws.Exception.With.Message.Contains("different times"));
    }

    [TestCase(8, "9 nodes")]
    [TestCase(9, "9 cells")]
    [TestCase(100, "9 cells")]
    public void ABareArrayHoldsCellsUnlessItFitsTheScenariosCorners(int cells, string grid)
    {
        string scenario =
            $$"""{ "domain": { "size": [1], "cells": [{{cells}}] }, "initial": {{Solving.Workspace.Segment}} }""";
        folder.Write($"line{cells}.json", scenario);

        SavedRun[] runs = Read($"line{cells}.json", 1, "line9.npy", "line17.npy", "line33.npy");

        Assert.That(runs[0].Own.Description, Is.EqualTo(grid));
        Assert.That(notes.Any(note => note.Text.Contains("--nodes")), Is.EqualTo(grid == "9 cells"));
    }

    [Test]
    public void GradeTakesTheFilesLastTimeWhereNoOtherIsStated()
    {
        double Time(double? given) =>
            Submission
                .Read(folder.PathOf("box.json"), Source("a.npz"), null, notes.Add, time: given)
                .Scenario.FinalTime;

        Assert.That((Time(null), Time(1)), Is.EqualTo((2.0, 1.0)));
    }

    private static FieldSource Source(string name) => new(folder.PathOf(name), new(Quantity.Density, ValueRange.Any));

    private SavedRun[] Read(string scenario, double? time, params string[] files) =>
        SavedRuns.Read(
            folder.PathOf(scenario),
            [.. files.Select(file => new RunFiles(Source(file)))],
            time,
            false,
            notes.Add
        );
}
