using System.Text;
using HeleShaw.Fields;
using HeleShaw.Fields.Meshes;
using HeleShaw.Fields.Reading;
using HeleShaw.Scenarios;

namespace HeleShaw.Tests.Input;

/// <summary>The map from a mesh to cell averages, and what is said of a mesh that does not fit.</summary>
internal sealed class MeshTests
{
    // Values are of order 1, and each cell sums some tens of pieces.
    private const double Rounding = 1e-12;

    /// <summary>
    /// Quadrilaterals on the unit square, whose inner points are moved by up to so much of their spacing.
    /// </summary>
    private static Mesh Quadrilaterals(int side, double jitter)
    {
        double[] axis = [.. Enumerable.Range(0, side + 1).Select(i => (double)i / side)];
        Mesh mesh = Mesh.OfLattice(axis, axis);
        var random = new Random(side);
        for (int i = 0; i < mesh.Points.Length; i++)
        {
            mesh.Points[i] += mesh.Points[i] is > 0 and < 1 ? jitter / side * ((2 * random.NextDouble()) - 1) : 0;
        }

        return mesh;
    }

    // One of each pair runs clockwise.
    private static Mesh Triangles(int side)
    {
        Mesh mesh = Quadrilaterals(side, 0.24);
        return mesh with
        {
            Corners = [.. mesh.Corners.Chunk(4).SelectMany(c => new[] { c[0], c[1], c[2], -1, c[0], c[3], c[2], -1 })],
        };
    }

    private static Mesh Without(Mesh mesh, Func<double, double, bool> hole) =>
        mesh with
        {
            Corners =
            [
                .. mesh
                    .Corners.Chunk(4)
                    .Where(c =>
                        !hole(c[..3].Average(p => mesh.Coordinate(p, 0)), c[..3].Average(p => mesh.Coordinate(p, 1)))
                    )
                    .SelectMany(c => c),
            ],
        };

    private static MeshAverages Map(Mesh mesh, Domain domain, Func<double, double, double> function) =>
        new(new FittedMesh(mesh, domain.Grid, "m"), domain, (_, point) =>
            function(mesh.Coordinate(point, 0), mesh.Coordinate(point, 1))
        );

    private static Domain Blocked(int side, Func<double, double, bool> obstacle)
    {
        Domain box = Sources.Box(side, side);
        return new Domain(
            box.Grid,
            Array.ConvertAll(Sources.AtCentres(box, (x, y) => obstacle(x, y) ? 1 : 0), value => value > 0)
        );
    }

    /// <summary>
    /// Integrates over each element by Gauss's rule in its own coordinates, which is exact, with no grid.
    /// </summary>
    private static double Mass(Mesh mesh, Func<double, double, double> function)
    {
        double[] nodes = [0.5 - (0.5 / Math.Sqrt(3)), 0.5 + (0.5 / Math.Sqrt(3))];
        return (
            from corners in mesh.Corners.Chunk(4)
            let c = corners.Select(point => point < 0 ? corners[2] : point).ToArray()
            from s in nodes
            from t in nodes
            let weights = new[] { (1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t }
            let byS = Combine(c, [t - 1, 1 - t, t, -t])
            let byT = Combine(c, [s - 1, -s, s, 1 - s])
            select Math.Abs(byS.Cross(byT))
                / 4
                * c.Zip(weights, (p, w) => w * function(mesh.Coordinate(p, 0), mesh.Coordinate(p, 1))).Sum()
        ).Sum();

        Vertex Combine(int[] points, double[] weights) =>
            points
                .Zip(weights, (p, w) => w * new Vertex(mesh.Coordinate(p, 0), mesh.Coordinate(p, 1)))
                .Aggregate((a, b) => a + b);
    }

    [Test]
    public void ALinearFunctionGetsItsExactAverages(
        [Values(3, 40)] int side,
        [Values("triangles", "convex", "dented")] string kind
    )
    {
        Mesh mesh = kind == "triangles" ? Triangles(side) : Quadrilaterals(side, kind == "convex" ? 0.24 : 0.45);
        Domain domain = Sources.Box(16, 16);
        static double Linear(double x, double y) => 1 + x - (2 * y);
        Assert.That(
            Map(mesh, domain, Linear).Densities(),
            Is.EqualTo(Sources.AtCentres(domain, Linear)).Within(Rounding)
        );
    }

    [Test]
    public void ABilinearFunctionOnRectanglesGetsItsExactAverages()
    {
        Domain domain = Sources.Box(7, 7);
        Assert.That(
            Map(Mesh.OfLattice([0, 0.3, 1], [0, 0.6, 1]), domain, (x, y) => x * y).Densities(),
            Is.EqualTo(Sources.AtCentres(domain, (x, y) => x * y)).Within(Rounding)
        );
    }

    [Test]
    public void MassAndRangeAreKept([Values(5, 40)] int side, [Values] bool triangles)
    {
        Mesh mesh = triangles ? Triangles(side) : Quadrilaterals(side, 0.24);
        Domain domain = Sources.Box(32, 32);
        static double Disc(double x, double y) => double.Hypot(x - 0.4, y - 0.5) < 0.3 ? 1 : 0;
        double[] density = Map(mesh, domain, Disc).Densities();
        Assert.That(domain.Grid.Mass(density), Is.EqualTo(Mass(mesh, Disc)).Within(Rounding));
        Assert.That(density, Has.All.InRange(-Rounding, 1 + Rounding));
    }

    [Test]
    public void LinesAreMappedInAnyDirection()
    {
        var mesh = new Mesh([0, 0, 0, 1, 0, 0, 0.25, 0, 0], [2, 0, -1, -1, 2, 1, -1, -1, 0, -1, -1, -1]);
        Domain domain = Sources.Box(2);
        var averages = new MeshAverages(new FittedMesh(mesh, domain.Grid, "m"), domain, (element, _) =>
            element == 0 ? 1 : 0.5
        );
        Assert.That(averages.Densities(), Is.EqualTo(new[] { 0.75, 0.5 }).Within(Rounding));
    }

    [Test]
    public void AHoleIsAnObstacleAndNoMassIsLostOnItsRim()
    {
        static bool Inside(double x, double y) => double.Hypot(x - 0.5, y - 0.45) < 0.22;
        Mesh mesh = Without(Triangles(96), Inside);
        Domain domain = Blocked(16, Inside);
        MeshAverages averages = Map(mesh, domain, (x, _) => x);
        double[] density = averages.DensitiesOnOpenCells();
        Assert.That(domain.Grid.Mass(density), Is.EqualTo(Mass(mesh, (x, _) => x)).Within(Rounding));
        Assert.That(density.Where((_, cell) => domain.Obstacles[cell]), Has.All.Zero);
        Assert.That(1 - domain.Grid.Mass(averages.Holes()), Is.EqualTo(Mass(mesh, (_, _) => 1)).Within(Rounding));
        Assert.That(
            Map(mesh, domain, (_, _) => 2).Means(),
            Is.EqualTo(domain.Obstacles.Select(blocked => blocked ? 0.0 : 2)).Within(Rounding)
        );
    }

    [Test]
    public void AScenarioCanTakeItsObstaclesAndItsDensityFromOneMesh()
    {
        using var folder = new TempFolder();
        folder.Write(
            "m.vtk",
            Sources
                .LegacySquare.Replace("0 1 3 2.0", "0.5 0.5 0.5 0.5", StringComparison.Ordinal)
                .Replace("1 0 0  1 1 0", ".5 0 0  .5 1 0", StringComparison.Ordinal)
        );
        string path = folder.Write(
            "s.json",
            """
            { "domain": { "size": [1, 1], "cells": [2, 2], "obstacles": [{ "shape": "file", "path": "m.vtk" }] },
              "initial": [{ "shape": "file", "path": "m.vtk" }], "tau": 0.1, "steps": 1 }
            """
        );
        StepProblem problem = ScenarioReader.Load(path).Rasterize(Assert.Fail);
        Assert.That(problem.Domain.Obstacles, Is.EqualTo(new[] { false, false, true, true }));
        Assert.That(problem.Density, Is.EqualTo(new[] { 0.5, 0.5, 0, 0 }).Within(Rounding));
    }

    [Test]
    public void MassBesideAThinWallStaysOnItsSide()
    {
        Mesh mesh = Without(Mesh.OfLattice([0, 0.44, 0.56, 1], [0, 1]), (x, _) => x is > 0.44 and < 0.56);
        double[] density = Map(mesh, Blocked(5, (x, _) => x is > 0.4 and < 0.6), (x, _) => x < 0.5 ? 1 : 0)
            .DensitiesOnOpenCells();
        Assert.That(density.Where((_, cell) => cell % 5 == 2), Is.EqualTo(new[] { 1, 1.2, 0, 0, 0 }).Within(Rounding));
    }

    [Test]
    public void MassInsideAnObstacleThatTheMeshIgnoresIsNotHidden()
    {
        List<FieldNote> notes = [];
        var source = new FieldInput(
            "m",
            Sources.Answer with
            {
                Notify = notes.Add,
            },
            Blocked(2, (x, y) => x > 0.5 && y > 0.5)
        );
        Assert.That(
            FieldFile.Parse(Encoding.UTF8.GetBytes(Sources.LegacySquare), source).Values[3],
            Is.EqualTo(2.25).Within(Rounding)
        );
        Assert.That(
            notes.Select(note => note.ToString()),
            Is.EqualTo(
                new[]
                {
                    "note: m: took the point array \"u\" as the density.",
                    "warning: m: 37.5% of the mass lies inside obstacles, where the mesh has no hole.",
                }
            )
        );
    }

    [Test]
    public void AHoleThatIsNoObstacleIsRefused([Values(0, 0.1)] double radius)
    {
        Mesh mesh = Without(Triangles(32), (x, y) => double.Hypot(x - 0.5, y - 0.5) < 0.2);
        Domain domain = Blocked(16, (x, y) => double.Hypot(x - 0.5, y - 0.5) < radius);
        Assert.That(
            () => Map(mesh, domain, (_, _) => 1).Densities(),
            Throws.TypeOf<InputException>().With.Message.Contains("the mesh leaves out")
        );
    }

    [TestCase("0 1 3 2.0", "0 1 nan 2.0", "the value on element 0, at (1, 1), is NaN")]
    [TestCase("0 1 3 2.0", "0 -inf 3 2.0", "is -Infinity")]
    [TestCase("0 1 3 2.0", "0 1 three 2.0", "\"three\" where a number belongs")]
    [TestCase(
        "1 0 0  1 1 0",
        "2 0 0  2 1 0",
        "another domain. The mesh spans [0, 2] × [0, 1], and the domain [0, 1] × [0, 1]"
    )]
    [TestCase("0 0 0  1 0 0  1 1 0  0 1 0", "-.5 0 0  .5 0 0  .5 1 0  -.5 1 0", "Move its lower corner")]
    [TestCase(
        "1 0 0  1 1 0",
        ".5 0 0  .5 1 0",
        "leaves out 50% of the domain, in 2 of its cells, most of all at (0.75, 0.25)"
    )]
    [TestCase("1 1 0", "1 1 1", "along z")]
    [TestCase("1 1 0", "1 nan 0", "y of point 2 is NaN")]
    [TestCase("0 2 3", "0 1 3", "elements overlap in the cell at (0.25, 0.25)")]
    [TestCase("0 2 3", "0 2 4", "uses point 4, but the points are numbered from 0 to 3")]
    public void AWrongMeshGetsItsCause(string old, string replacement, string message)
    {
        foreach (string text in new[] { Sources.LegacySquare, Sources.XmlSquare })
        {
            byte[] bytes = Encoding.UTF8.GetBytes(text.Replace(old, replacement, StringComparison.Ordinal));
            Assert.That(
                () => FieldFile.Parse(bytes, Sources.On("m", Sources.Box(2, 2))),
                Throws.TypeOf<InputException>().With.Message.StartsWith("m: ").And.Message.Contains(message)
            );
        }
    }

    [Test]
    public void ATransposedOrTwistedMeshIsNamed()
    {
        Assert.That(
            () => Map(Mesh.OfLattice([0, 0.5], [0, 1]), Sources.Box(2, 1), (_, _) => 1),
            Throws.TypeOf<InputException>().With.Message.Contains("It is transposed")
        );
        Mesh twisted = Mesh.OfLattice([0, 1], [0, 1]) with { Corners = [0, 1, 2, 3] };
        Assert.That(
            () => Map(twisted, Sources.Box(2, 2), (_, _) => 1),
            Throws.TypeOf<InputException>().With.Message.Contains("in order around it")
        );
        Assert.That(
            () => Map(twisted, Sources.Box(2), (_, _) => 1),
            Throws.TypeOf<InputException>().With.Message.Contains("the domain is 1-D")
        );
    }

    [TestCase("<VTKFile", "<!DOCTYPE VTKFile [<!ENTITY v \"0 1 3 2\">]><VTKFile", "entities are never resolved")]
    [TestCase("NumberOfCells=\"2\"", "NumberOfCells=\"4000000000\"", "the limit is 16777216")]
    [TestCase("AgAAAAUF", "AgAAAAoK", "tetrahedra")]
    [TestCase("0 1 3 2.0", "0 1 3 2.0 5", "more than its 4 numbers")]
    [TestCase("</Cells>", "", "not well formed at line 6")]
    public void XmlIsHeldToItsLimits(string old, string replacement, string message)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(Sources.XmlSquare.Replace(old, replacement, StringComparison.Ordinal));
        Assert.That(
            () => FieldFile.Parse(bytes, Sources.On("m", Sources.Box(2, 2))),
            Throws.TypeOf<InputException>().With.Message.Contains(message)
        );
    }

    [Test]
    public void NoMoreIsUnpackedThanAnArrayNeeds()
    {
        // One block that claims to unpack to 4 GB, where two cell types take two bytes.
        string header = Convert.ToBase64String([
            .. new uint[] { 1, uint.MaxValue, 0, 0 }.SelectMany(BitConverter.GetBytes),
        ]);
        string text = Sources
            .XmlSquare.Replace("AgAAAAUF", header, StringComparison.Ordinal)
            .Replace("<VTKFile", "<VTKFile compressor=\"vtkZLibDataCompressor\"", StringComparison.Ordinal);
        Assert.That(
            () => FieldFile.Parse(Encoding.UTF8.GetBytes(text), Sources.On("m", Sources.Box(2, 2))),
            Throws.TypeOf<InputException>().With.Message.Contains("do not hold its 2 bytes")
        );
    }
}
