using HeleShaw.Fields;
using HeleShaw.Fields.Reading;
using HeleShaw.Fields.VtkFiles;

namespace HeleShaw.Tests.Input;

/// <summary>
/// Files that VTK, meshio, FreeFEM and this tool write. Each holds the density x + 2y and the pressure 3.
/// </summary>
internal sealed class VtkWriterTests
{
    // The coordinates and values are exact in single precision and in six digits, so only the map rounds.
    private const double Rounding = 1e-13;

    /// <summary>
    /// Python for a mesh of [0, 1] × [0, 0.5], with a quadrilateral, two triangles and a boundary line.
    /// </summary>
    private const string Geometry = """
        import numpy as np
        points = np.array([[0, 0, 0], [.375, 0, 0], [1, 0, 0], [0, .5, 0], [.625, .5, 0], [1, .5, 0]], float)
        cells = [("quad", 9, [0, 1, 4, 3]), ("triangle", 5, [1, 2, 5]), ("triangle", 5, [1, 5, 4]), ("line", 3, [0, 1])]
        rho = points[:, 0] + 2 * points[:, 1]

        """;

    private const string VtkGrid =
        Geometry
        + """
            import vtk
            from vtk.util.numpy_support import numpy_to_vtk
            def add(data, name, values):
                array = numpy_to_vtk(np.array(values), deep=1)
                array.SetName(name)
                array.GetRange(-1)
                data.AddArray(array)
            def fill(grid):
                at = np.array([grid.GetPoint(i) for i in range(grid.GetNumberOfPoints())])
                add(grid.GetPointData(), "the velocity", at)
                add(grid.GetPointData(), "rho", at[:, 0] + 2 * at[:, 1])
                add(grid.GetCellData(), "p", np.full(grid.GetNumberOfCells(), 3, np.float32))
                add(grid.GetFieldData(), "TimeValue", [.5])
                grid.GetPointData().SetActiveVectors("the velocity")
                grid.GetCellData().SetActiveScalars("p")
                return grid
            def mesh(points, cells):
                grid = vtk.vtkUnstructuredGrid()
                grid.SetPoints(vtk.vtkPoints())
                for point in points: grid.GetPoints().InsertNextPoint(point)
                for _, kind, ids in cells: grid.InsertNextCell(kind, len(ids), ids)
                return fill(grid)
            def save(writer, grid, name):
                writer.SetInputData(grid)
                writer.SetFileName(name)
                assert writer.Write()

            """;

    private static readonly Domain Oblong = Sources.Box(8, 4);

    private static void AssertHoldsTheFields(string path, Domain domain, double tolerance = Rounding)
    {
        Assert.That(
            CellAverages.Read(path, domain, Sources.Answer),
            Is.EqualTo(Sources.AtCentres(domain, (x, y) => x + (2 * y))).Within(tolerance),
            path
        );
        Assert.That(
            CellAverages.Read(path, domain, Sources.Answer with { Quantity = Quantity.Pressure }),
            Has.All.EqualTo(3).Within(tolerance),
            path
        );
    }

    private static void AssertAllHoldTheFields(TempFolder folder, int count)
    {
        string[] paths = Directory.GetFiles(folder.Path, "*.vt?");
        Assert.That(paths, Has.Length.EqualTo(count));
        Array.ForEach(paths, path => AssertHoldsTheFields(path, Oblong));
    }

    [Test]
    public void EveryFormThatVtkWritesIsRead()
    {
        using var folder = new TempFolder();
        Python.Run(
            "vtk",
            folder.Path,
            VtkGrid
                + """
                import itertools
                image = vtk.vtkImageData()
                image.SetExtent(2, 10, 0, 4, 0, 0)
                image.SetSpacing(.125, .125, 1)
                image.SetOrigin(-.25, 0, 0)
                uneven = vtk.vtkRectilinearGrid()
                uneven.SetDimensions(3, 2, 1)
                for axis, at in zip("XYZ", ([0, .375, 1], [0, .5], [0.])):
                    getattr(uneven, f"Set{axis}Coordinates")(numpy_to_vtk(np.array(at), deep=1))
                kinds = dict(vtu=(mesh(points, cells), "UnstructuredGrid"), vti=(fill(image),
                    "ImageData"), vtr=(fill(uneven), "RectilinearGrid"))
                for ending, (grid, kind) in kinds.items():
                    for form in itertools.product(["ascii", "binary", "base64", "raw"], [0, 1], [32, 64], [0, 1]):
                        w = getattr(vtk, f"vtkXML{kind}Writer")()
                        w.SetDataMode(dict(ascii=0, binary=1).get(form[0], 2))
                        w.SetEncodeAppendedData(form[0] == "base64")
                        w.SetCompressorType(form[1])
                        w.SetHeaderType(form[2])
                        w.SetIdType(form[2])
                        w.SetByteOrder(form[3])
                        w.SetBlockSize(24)
                        save(w, grid, "-".join(map(str, form)) + "." + ending)
                    for version, form in itertools.product([42, 51], [1, 2]):
                        w = getattr(vtk, f"vtk{kind.replace('ImageData', 'StructuredPoints')}Writer")()
                        w.SetFileVersion(version)
                        w.SetFileType(form)
                        save(w, grid, f"{kind}-{version}-{form}.vtk")
                w = vtk.vtkXMLUnstructuredGridWriter()
                w.SetNumberOfPieces(2)
                w.SetGhostLevel(1)
                w.SetFileName("pieces.vtu")
                pieces = vtk.vtkExtractUnstructuredGridPiece()
                pieces.SetInputData(mesh(points, cells))
                w.SetInputConnection(pieces.GetOutputPort())
                w.Write()
                other = [(0, 8, [0, 1, 3, 4]), (0, 69, [1, 2, 5]), (0, 7, [1, 5, 4]), (0, 1, [0])]
                save(vtk.vtkXMLUnstructuredGridWriter(), mesh(points, other), "other-types.vtu")
                """
        );
        AssertAllHoldTheFields(folder, (3 * (32 + 4)) + 2);
        foreach (
            string name in new[]
            {
                "raw-1-64-0.vtu",
                "ascii-0-32-0.vtu",
                "UnstructuredGrid-42-1.vtk",
                "UnstructuredGrid-51-2.vtk",
            }
        )
        {
            AssertNeverMisreadWhenCutShort(folder.PathOf(name));
        }

        AssertCompressedDamageIsNeverMisread(folder.PathOf("raw-1-32-1.vtu"));
    }

    [Test]
    public void VtksPiecesGhostsTimesAndOtherArraysAreUnderstood()
    {
        using var folder = new TempFolder();
        Python.Run(
            "vtk",
            folder.Path,
            VtkGrid
                + """
                def image(extent, on_points=False, shift=0):
                    grid = vtk.vtkImageData()
                    grid.SetExtent(extent)
                    grid.SetSpacing(.125, .125, .125)
                    grid.SetOrigin(shift, shift, 0)
                    return ramp(grid, on_points)
                def places(grid, on_points):
                    if not on_points:
                        grid = through(vtk.vtkCellCenters(), grid)
                    return np.array([grid.GetPoint(i) for i in range(grid.GetNumberOfPoints())])
                def ramp(grid, on_points):
                    data = grid.GetPointData() if on_points else grid.GetCellData()
                    add(data, "rho", places(grid, on_points) @ [1, 2, 4])
                    return grid
                def through(step, grid):
                    step.SetInputData(grid)
                    step.Update()
                    return step.GetOutput()
                def legacy(grid, name):
                    for form in 1, 2:
                        w = vtk.vtkDataSetWriter()
                        w.SetFileType(form)
                        save(w, grid, f"{name}-{form}.vtk")
                def every(grid, name):
                    bent = through(vtk.vtkImageDataToPointSet(), grid)
                    for kind, form in ("vti", grid), ("vts", bent), ("vtu", through(vtk.vtkAppendFilter(), grid)):
                        save(vtk.vtkXMLDataSetWriter(), form, f"{name}.{kind}")
                        legacy(form, f"{name}-{kind}")
                box = 0, 8, 0, 4, 0, 0

                for on_points in False, True:
                    every(image(box, on_points), f"ok-{on_points}")
                    halo = image((-1, 9, -1, 5, 0, 0), on_points)
                    outside = abs(places(halo, False) - [.5, .25, 0]) > [.5, .25, 1]
                    add(halo.GetCellData(), "vtkGhostType", np.uint8(outside.any(1)))
                    save(vtk.vtkXMLImageDataWriter(), halo, f"ok-halo-{on_points}.vti")
                    legacy(halo, f"ok-halo-{on_points}")
                    hidden = image(box, on_points)
                    add(hidden.GetCellData(), "vtkGhostType", np.uint8(32 * (places(hidden, False)[:, 0] < .125)))
                    save(vtk.vtkXMLImageDataWriter(), hidden, f"hidden-{on_points}.vti")
                    for name, extent in ("flat", box), ("brick", (0, 8, 0, 4, 0, 2)):
                        crop = vtk.vtkImageClip()
                        crop.SetInputData(image(extent, on_points))
                        crop.ClipDataOn()
                        for w, ending in (vtk.vtkXMLImageDataWriter(), "vti"), (vtk.vtkXMLPImageDataWriter(), "pvti"):
                            w.SetInputConnection(crop.GetOutputPort())
                            w.SetNumberOfPieces(3)
                            if ending == "pvti": w.SetEndPiece(2)
                            w.SetFileName(f"pieces-{name}-{on_points}.{ending}")
                            w.Write()
                centres = through(vtk.vtkImageDataToPointSet(), image((0, 7, 0, 3, 0, 0), True, .0625))
                save(vtk.vtkXMLStructuredGridWriter(), centres, "ok-centres.vts")
                bent = through(vtk.vtkImageDataToPointSet(), image(box, True))
                bent.GetPoints().SetPoint(13, .53125, .15625, 0)
                save(vtk.vtkXMLStructuredGridWriter(), ramp(bent, True), "ok-bent.vts")
                turned = image((0, 4, 0, 8, 0, 0))
                turned.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)
                turned.SetOrigin(1, 0, 0)
                turned.GetCellData().RemoveArray("rho")
                save(vtk.vtkXMLImageDataWriter(), ramp(turned, True), "ok-turned.vti")
                blocks = vtk.vtkMultiBlockDataSet()
                blocks.SetBlock(0, image((0, 3, 0, 4, 0, 0)))
                blocks.SetBlock(1, through(vtk.vtkAppendFilter(), image((3, 8, 0, 4, 0, 0))))
                save(vtk.vtkXMLMultiBlockDataWriter(), blocks, "blocks.vtm")

                busy = image(box)
                others = dict(notes=("String", "a b" * 30), none=("String", ""), bits=("Bit", 1), ids=("IdType", 5))
                for name, (kind, value) in dict(others, any=("Variant", vtk.vtkVariant(2))).items():
                    array = getattr(vtk, f"vtk{kind}Array")()
                    array.SetName(name)
                    for _ in range(32): array.InsertNextValue(value)
                    busy.GetCellData().AddArray(array)
                busy.GetCellData().SetActiveGlobalIds("ids")
                busy.GetCellData().SetActivePedigreeIds("notes")
                add(busy.GetCellData(), "v", np.zeros((32, 3)))
                busy.GetCellData().GetArray("v").SetComponentName(1, "second")
                busy.GetCellData().GetArray("v").SetComponentName(2, "third")
                add(busy.GetCellData(), "colours", np.zeros((32, 4), np.uint8))
                busy.GetCellData().SetActiveScalars("colours")
                legacy(busy, "ok-busy")
                for name in "any", "none", "notes", "bits": busy.GetCellData().RemoveArray(name)
                save(vtk.vtkXMLImageDataWriter(), busy, "ok-busy.vti")

                small = image(box)
                add(small.GetCellData(), "u", np.ones(32))
                add(small.GetCellData(), "rho", np.uint8(16 * places(small, False) @ [1, 2, 0]))
                small.GetCellData().SetActiveScalars("rho")
                legacy(small, "bytes")
                add(small.GetCellData(), "rho", np.zeros((32, 2)))
                legacy(small, "pairs")
                save(vtk.vtkXMLImageDataWriter(), ramp(image(box), True), "both.vti")

                loose = through(vtk.vtkAppendFilter(), image(box))
                for grid, mode in (image(box), 2), (image(box), 1), (loose, 2), (loose, 0):
                    kind = grid.GetClassName()[3:]
                    w = getattr(vtk, f"vtkXML{kind}Writer")()
                    w.SetDataMode(mode)
                    w.SetInputData(grid)
                    w.SetFileName(f"ok-steps-{kind}-{mode}.xml")
                    w.SetNumberOfTimeSteps(3)
                    w.Start()
                    for t in 0, .5, 1:
                        add(grid.GetCellData(), "rho", 2 * t * places(grid, False) @ [1, 2, 0])
                        w.WriteNextTime(t)
                    w.Stop()
                early = image(box)
                add(early.GetFieldData(), "TimeValue", [.25])
                legacy(early, "early")
                save(vtk.vtkXMLImageDataWriter(), early, "early.vti")
                """
        );
        Ramp.AssertAllOk(folder, 34);
        Assert.Multiple(() =>
        {
            foreach (
                string path in Directory.GetFiles(folder.Path, "pieces-*e.*vti").Append(folder.PathOf("blocks.vtm"))
            )
            {
                Ramp.AssertDensity(path);
            }

            foreach (string path in Directory.GetFiles(folder.Path, "early*"))
            {
                Ramp.AssertDensity(path, warning: "at t = 0.25, but it is taken as that at t = 0.5");
            }
        });

        var walled = new Domain(Oblong.Grid, [.. Sources.AtCentres(Oblong, (x, _) => x).Select(x => x < 0.125)]);
        foreach (string path in Directory.GetFiles(folder.Path, "hidden*"))
        {
            Assert.That(
                CellAverages.Read(path, walled, Sources.Answer),
                Is.EqualTo(Sources.AtCentres(Oblong, (x, y) => x < 0.125 ? 0 : x + (2 * y))).Within(Rounding)
            );
            Ramp.AssertRefused(path, "leaves out");
        }

        double[] levels = Sources.AtCentres(Oblong, (x, y) => 16 * (x + (2 * y)));
        Assert.That(Directory.GetFiles(folder.Path, "bytes*").Select(Ramp.Read), Has.Exactly(2).EqualTo(levels));
        Ramp.AssertRefused(
            folder,
            ("pairs-1.vtk", "2 components"),
            ("pairs-2.vtk", "2 components"),
            ("both.vti", "2 arrays named \"rho\"")
        );
    }

    [Test]
    public void EveryFormThatMeshioWritesIsRead()
    {
        using var folder = new TempFolder();
        Python.Run(
            "meshio",
            folder.Path,
            Geometry
                + """
                import meshio
                mesh = lambda: meshio.Mesh(points[:, :2], [(kind, [ids]) for kind, _,
                    ids in cells], dict(density=rho), dict(pressure=[[3.]] * 4))
                meshio.vtu.write("ascii.vtu", mesh(), binary=False)
                for compression in None, "zlib":
                    for header in "UInt32", "UInt64":
                        meshio.vtu.write(f"{compression}-{header}.vtu", mesh(),
                            compression=compression, header_type=header)
                for version in "4.2", "5.1":
                    for binary in False, True:
                        meshio.vtk.write(f"{version}-{binary}.vtk", mesh(), fmt_version=version, binary=binary)
                """
        );
        AssertAllHoldTheFields(folder, 9);
    }

    [Test]
    public void WhatFreeFemSavesIsRead()
    {
        using var folder = new TempFolder();
        folder.Write(
            "save.edp",
            """
            load "iovtk"
            mesh Th = square(4, 2, [x, y / 2]);
            fespace Linear(Th, P1);
            Linear rho = x + 2 * y, p = 3;
            int[int] order = [1, 0];
            for (int binary = 0; binary < 2; binary++) {
                savevtk(binary + ".vtk", Th, rho, p, dataname = "rho p", order = order, bin = binary);
                savevtk(binary + ".vtu", Th, rho, p, dataname = "rho p", order = order, bin = binary);
            }
            savevtk("unnamed/a.vtk", Th, rho);
            """
        );
        Directory.CreateDirectory(folder.PathOf("unnamed"));

        // Debian's FreeFEM does not look where its plug-ins are.
        using var freeFem = Tool.StartProgram(
            Prerequisite.Program("FreeFem++"),
            folder.Path,
            new() { ["FF_LOADPATH"] = "/usr/lib/freefem++" },
            "-nw",
            "-v",
            "0",
            "save.edp"
        );
        ToolResult result = freeFem.Finish();
        Assert.That(result.ExitCode, Is.Zero, result.ToString());
        AssertAllHoldTheFields(folder, 4);

        // Without an order, each triangle has its mean, and so each square of the mesh has the exact one.
        Domain squares = Sources.Box(4, 2);
        Assert.That(
            CellAverages.Read(folder.PathOf("unnamed", "a.vtk"), squares, Sources.Answer),
            Is.EqualTo(Sources.AtCentres(squares, (x, y) => x + (2 * y))).Within(Rounding)
        );
    }

    [Test]
    public void WhatIsNotReadIsNamedWithACureThatWorks()
    {
        using var folder = new TempFolder();
        Python.Run(
            "vtk, meshio, h5py",
            folder.Path,
            VtkGrid
                + """
                import meshio
                for name in "LZ4", "LZMA":
                    w = vtk.vtkXMLUnstructuredGridWriter()
                    getattr(w, "SetCompressorTypeTo" + name)()
                    save(w, mesh(points, cells), name + ".vtu")
                surface = vtk.vtkGeometryFilter()
                surface.SetInputData(mesh(points, cells))
                surface.Update()
                save(vtk.vtkXMLPolyDataWriter(), surface.GetOutput(), "surface.vtp")
                save(vtk.vtkPolyDataWriter(), surface.GetOutput(), "surface.vtk")
                save(vtk.vtkUnstructuredGridWriter(), mesh(points, [(0, 7, [0, 1, 2, 5, 4, 3])]), "polygon.vtk")
                nine = [[x, y, 0] for y in (0, .25, .5) for x in (0, .5, 1)]
                save(vtk.vtkXMLUnstructuredGridWriter(), mesh(nine, [(0, 22, [0, 2, 8, 1, 5, 4]),
                    (0, 22, [0, 8, 6, 4, 7, 3])]), "quadratic.vtu")
                brick = [[x, y, z] for z in (0, .25) for x, y in [(0, 0), (1, 0), (1, .5), (0, .5)]]
                save(vtk.vtkXMLUnstructuredGridWriter(), mesh(brick, [(0, 12, range(8))]), "solid.vtu")
                flat = meshio.Mesh(points, [("triangle", [[0, 1, 4], [0, 4, 3], [1, 2, 5], [1, 5,
                    4]])], dict(rho=rho, p=0 * rho + 3))
                meshio.write("mesh.msh", flat, "gmsh22")
                """
        );
        (string Name, string Cause)[] cases =
        [
            ("LZ4.vtu", "LZ4"),
            ("LZMA.vtu", "LZMA"),
            ("surface.vtp", "PolyData"),
            ("surface.vtk", "POLYDATA"),
            ("polygon.vtk", "polygons"),
            ("quadratic.vtu", "quadratic triangles"),
            ("solid.vtu", "hexahedra"),
            ("mesh.msh", "Gmsh"),
        ];
        static Domain DomainOf(string name) => name == "solid.vtu" ? Sources.Box(8, 4, 2) : Oblong;
        IEnumerable<string> cures = cases.Select(bad =>
            Cures.Offered(
                () => CellAverages.Read(folder.PathOf(bad.Name), DomainOf(bad.Name), Sources.Answer),
                bad.Cause
            )
        );
        Python.Run("vtk, meshio, h5py", folder.Path, string.Join('\n', cures));
        foreach ((string name, _) in cases)
        {
            // Sampling moves the outermost points inwards by a millionth of the box.
            AssertHoldsTheFields(
                Directory.GetFiles(folder.Path, $"{name}.vt?").Single(),
                DomainOf(name),
                name == "solid.vtu" ? 2e-6 : Rounding
            );
        }
    }

    [TestCase(5)]
    [TestCase(5, 3)]
    [TestCase(5, 1)]
    [TestCase(5, 3, 2)]
    public void OurOwnImageIsReadBitForBit(params int[] cells)
    {
        using var folder = new TempFolder();
        Grid grid = Sources.Box(cells).Grid;
        var random = new Random(1);
        ImmutableArray<double> density = [.. Enumerable.Range(0, grid.CellCount).Select(_ => random.NextDouble())];
        ImmutableArray<double> pressure = [.. density.Reverse()];
        var domain = new Domain(grid, [.. density.Select((_, cell) => cell == 2)]);
        string path = folder.PathOf("state.vti");
        using (FileStream file = File.Create(path))
        {
            Vtk.WriteImage(file, domain, 0.5, density, pressure);
        }

        ImmutableArray<double> Read(FieldRequest request) => CellAverages.Read(path, domain, request);
        Assert.That(Read(Sources.Answer), Is.EqualTo(density.ToArray()));
        Assert.That(Read(Sources.Answer with { Array = "Pressure" }), Is.EqualTo(pressure.ToArray()));
        Assert.That(
            Read(Sources.Answer with { Quantity = Quantity.Obstacle }).Select(value => value > 0),
            Is.EqualTo(domain.Obstacles.ToArray())
        );
        Assert.That(DensityFiles.Read(path, path, grid.Size).First, Is.EqualTo(density.ToArray()));
        Assert.That(
            () => Read(Sources.Answer with { Array = "u" }),
            Throws.TypeOf<InputException>().With.Message.Contains("\"density\", \"pressure\", \"obstacle\"")
        );
        Assert.That(
            () => DensityFiles.Read(path, path, [.. grid.Size.Select(length => 2 * length)]),
            Throws.TypeOf<InputException>().With.Message.Contains("another domain, of length 1")
        );
    }

    [TestCase("0.25 0.25 0", null)]
    [TestCase("0 0 0", "belongs at its centre")]
    public void PointsOfAnImageMayBeTheCentresOfTheCells(string origin, string? message)
    {
        using var folder = new TempFolder();
        string path = folder.Write(
            "a.vtk",
            "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\n"
                + $"DIMENSIONS 2 2 1\nORIGIN {origin}\nSPACING .5 .5 1\n"
                + "POINT_DATA 4\nSCALARS u float\nLOOKUP_TABLE default\n1 2 3 0.4D+01\n"
        );
        Assert.That(
            () => CellAverages.Read(path, Sources.Box(2, 2), Sources.Answer),
            message is null
                ? Is.EqualTo(new[] { 1.0, 3, 2, 4 })
                : Throws.TypeOf<InputException>().With.Message.Contains(message)
        );
    }

    private static void AssertCompressedDamageIsNeverMisread(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        FieldInput source = Sources.On(path, Oblong);
        double[] whole = [.. FieldFile.Parse(bytes, source).Values];
        for (int at = bytes.AsSpan().IndexOf("<AppendedData"u8); at < bytes.Length; at++)
        {
            bytes[at] ^= 0x10;
            try
            {
                Assert.That(FieldFile.Parse(bytes, source).Values, Is.EqualTo(whole), $"byte {at}");
            }
            catch (InputException error)
            {
                Assert.That(error.Message, Does.Contain("damaged").Or.Contain("cut short"), $"byte {at}");
            }

            bytes[at] ^= 0x10;
        }
    }

    /// <summary>A legacy file that ends between two arrays is a whole file with fewer arrays.</summary>
    private static void AssertNeverMisreadWhenCutShort(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        FieldInput source = Sources.On(path, Oblong);
        double[] whole = [.. FieldFile.Parse(bytes, source).Values];
        for (int length = 100; length < bytes.Length; length++)
        {
            try
            {
                Assert.That(
                    FieldFile.Parse(bytes[..length], source).Values,
                    Is.EqualTo(whole),
                    $"{path}, {length} bytes"
                );
            }
            catch (InputException error)
            {
                Assert.That(error.Message, Does.Contain("cut short").Or.Contain("no array"), $"{length} bytes");
            }
        }
    }
}
