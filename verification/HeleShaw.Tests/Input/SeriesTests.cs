using HeleShaw.Fields;
using HeleShaw.Fields.NumPy;
using HeleShaw.Fields.Reading;
using HeleShaw.Fields.VtkFiles;
using HeleShaw.Scenarios;
using HeleShaw.Tests.Solving;

namespace HeleShaw.Tests.Input;

/// <summary>The time, the origin and the array that are asked for, in files that need no other program.</summary>
internal sealed class SeriesTests
{
    private static readonly Domain Oblong = Sources.Box(8, 4);
    private static readonly ImmutableArray<double> Values = [.. Sources.AtCentres(Oblong, (x, y) => x + (2 * y))];

    private static string Save(TempFolder folder, string name, Action<Stream> write)
    {
        using FileStream file = File.Create(folder.PathOf(name));
        write(file);
        return folder.PathOf(name);
    }

    private static string List(TempFolder folder, string name, params (double Time, string File)[] frames) =>
        Save(folder, name, file => Vtk.WriteSeries(file, frames));

    private static string Table(TempFolder folder, string header, Func<double, double, FormattableString> row) =>
        folder.Write(
            "a.csv",
            string.Join(
                '\n',
                Enumerable
                    .Range(0, 32)
                    .Select(cell =>
                        FormattableString.Invariant(row(Oblong.Grid.Center(cell, 0), Oblong.Grid.Center(cell, 1)))
                    )
                    .Prepend(header)
            )
        );

    [Test]
    public void OnlyTheFrameOfTheTimeAskedIsOpened()
    {
        using var folder = new TempFolder();
        Save(folder, "500.vti", file => Vtk.WriteImage(file, Oblong, 0.5, Values, default));
        string series = List(folder, "a.pvd", [.. Enumerable.Range(0, 1000).Select(k => (k / 1000.0, $"{k}.vti"))]);
        Ramp.AssertDensity(series);
        File.WriteAllText(series, File.ReadAllText(series), System.Text.Encoding.Unicode);
        Ramp.AssertDensity(series, Ramp.Density with { Time = Enumerable.Repeat(0.001, 500).Sum() });
        Ramp.AssertRefused(
            series,
            "at t = 0, 0.001, ..., 0.5, 0.501, ..., 0.999.",
            Ramp.Density with
            {
                Time = 0.50001,
            }
        );
        Ramp.AssertRefused(series, "Choose one with --time", Sources.Answer with { TimeOption = "--time" });
        Ramp.AssertRefused(series, "names the file \"250.vti\", which is not there", Ramp.Density with { Time = 0.25 });
        Assert.That(
            () =>
                DensityFiles.Read(series, series, [1, 0.5], Ramp.Density, ofSecond: Ramp.Density with { Time = 0.25 }),
            Throws.Exception.With.Message.Contains("250.vti")
        );
    }

    [TestCase(1, 0.5, 1)]
    [TestCase(1, 1, 0)]
    [TestCase(0, 0.5, 0)]
    [TestCase(2, 0.5, 0)]
    public void TimesThatMayCountFramesGetAWarningWhereItMatters(double asked, double framesOwnTime, int warnings)
    {
        using var folder = new TempFolder();
        Save(folder, "a.vti", file => Vtk.WriteImage(file, Oblong, framesOwnTime, Values, default));
        Ramp.AssertDensity(
            List(folder, "a.pvd", (0, "a.vti"), (1, "a.vti"), (2, "a.vti")),
            Ramp.Density with
            {
                Time = asked,
            },
            warnings == 0 ? null : "may only count the frames"
        );
    }

    [Test]
    public void OurOwnSeriesIsGradedRestartedAndMeasuredAtItsTimes()
    {
        using var folder = new TempFolder();
        const string Flow = """{"domain": {"size": [1], "cells": [16]}, "scheme": "direct", "tau": 0.05, "steps": 2""";
        folder.Write("a.json", Flow + """, "initial": [{"shape": "box", "min": [0], "max": [0.25]}]}""");
        ToolResult Run(params string[] arguments) => Tool.Run(folder.Path, arguments);
        Run("solve", "a.json", "--out", "out").Exits(0);

        Run("grade", "a.json", "out/flow.pvd", "--max-error", "0.05").Exits(0);
        Run("grade", "a.json", "out/flow.pvd", "--max-error", "0.05", "--time", "0.05").Exits(0);
        Assert.That(
            Run("grade", "a.json", "out/frames/state-0001.vti").Error,
            Does.Contain("at t = 0.05, but it is taken as that at t = 0.1")
        );
        string Distance(params string[] arguments) => Run(["distance", .. arguments, "--size", "1", "--json"]).Output;
        Assert.That(
            Distance("out/flow.pvd", "out/flow.pvd", "--time", "0,0.1"),
            Is.Not.Empty.And.EqualTo(Distance("out/frames/density-0000.npy", "out/density.npy"))
        );

        string restart = folder.Write(
            "b.json",
            Flow + """, "initial": [{"shape": "file", "path": "out/flow.pvd", "time": 0.1}]}"""
        );
        Assert.That(
            ScenarioReader.Load(restart).Rasterize(Assert.Fail).Density,
            Is.EqualTo(FieldFile.Read(folder.PathOf("out", "density.npy")).Values.ToArray()).Within(1e-13)
        );
    }

    [Test]
    public void AListThatNamesItselfOrNestsTooDeepIsRefused()
    {
        using var folder = new TempFolder();
        List(folder, "b.pvd", (0.5, "./a.pvd"));
        Ramp.AssertRefused(List(folder, "a.pvd", (0.5, "b.pvd")), "and so itself");
        for (int k = 0; k < 8; k++)
        {
            List(folder, $"{k}.pvd", (0.5, $"{k + 1}.pvd"));
        }

        Ramp.AssertRefused(folder.PathOf("0.pvd"), "nested over 4 deep");
    }

    [Test]
    public void CoordinatesAreThoseOfTheOrigin()
    {
        using var folder = new TempFolder();
        FieldRequest moved = Ramp.Density with { Origin = [-5, 2] };
        string[] paths =
        [
            Save(folder, "a.vti", file => Vtk.WriteImage(file, Oblong, 0.5, Values, default, origin: [-5, 2])),
            Table(folder, "x,y,rho", (x, y) => $"{x - 5},{y + 2},{x + (2 * y)}"),
            folder.Write(
                "square.vtk",
                Sources.LegacySquare.Replace(
                    "0 0 0  1 0 0  1 1 0  0 1 0",
                    "-5 2 0  -4 2 0  -4 3 0  -5 3 0",
                    StringComparison.Ordinal
                )
            ),
        ];
        foreach (string path in paths)
        {
            Ramp.AssertDensity(path, moved);
            Ramp.AssertRefused(path, "domain");
        }
    }

    [Test]
    public void AnArrayWithOneMoreValueThanCellsIsOnTheNodes()
    {
        using var folder = new TempFolder();
        double[] nodes = [.. Enumerable.Range(0, 45).Select(i => ((i / 5) + (2 * (i % 5))) / 8.0)];
        Ramp.AssertDensity(Save(folder, "a.npy", file => Npy.Write(file, [9, 5], nodes)));
        Ramp.AssertDensity(
            folder.Write(
                "a.csv",
                string.Join(
                    '\n',
                    nodes.Chunk(5).Select(row => string.Join(' ', row.Select(System.Xml.XmlConvert.ToString)))
                )
            )
        );
        Ramp.AssertRefused(Save(folder, "b.npy", file => Npy.Write(file, [5, 9], nodes)), "Transpose it");
    }

    [Test]
    public void ATableMayHaveTextAndATime()
    {
        using var folder = new TempFolder();
        Ramp.AssertDensity(
            Table(folder, "kind,x,y,density,note", (x, y) =>
                $"tissue,{x},{y},{x + (2 * y)},{(x > 0.5 ? "\"far, out\"" : "")}"
            )
        );
        Ramp.AssertDensity(
            Table(folder, "t,x,y,density", (x, y) => $"0.25,{x},{y},{x + (2 * y)}"),
            warning: "at t = 0.25"
        );
        Ramp.AssertDensity(
            Table(folder, "x,y,density,rho", (x, y) => $"{x},{y},{x + (2 * y)},0"),
            warning: "both \"density\" and \"rho\""
        );
        Ramp.AssertRefused(Table(folder, "x,y,rho,rho", (x, y) => $"{x},{y},0,1"), "2 columns named");
        Ramp.AssertRefused(
            Table(folder, "x,y,rho,u,kind", (x, y) => $"{x},{y},high,1,tissue"),
            "no line holds only numbers"
        );
    }

    [Test]
    public void ACoarserImageIsMappedEvenIfItsCentresAreCentresOfTheGrid()
    {
        using var folder = new TempFolder();
        string path = Save(folder, "a.vti", file => Vtk.WriteImage(file, Sources.Box(2), 0, [1, 2], default));
        Assert.That(
            CellAverages.Read(path, Sources.Box(6), Sources.Answer),
            Is.EqualTo(new[] { 1, 1, 1, 2, 2, 2.0 }).Within(1e-13)
        );
    }
}
