namespace HeleShaw.Tests.Input;

/// <summary>What the random draws do not reach in HDF5: rare forms, damage, Julia's files, and the limits.</summary>
internal sealed class Hdf5FileTests
{
    private const string Script = """
        import h5py, shutil
        def new(name, **options): return h5py.File(name, "w", **options)

        with new("ok-skipped.h5") as file:
            data = file.create_dataset("rho", (8, 4), "f8", chunks=(8, 2), shuffle=True, compression="gzip")
            data[:, :2] = rho[:, :2]
            data.id.write_direct_chunk((0, 2), rho[:, 2:].tobytes(), filter_mask=3)
        with new("ok-last-unpaged.h5", libver="latest") as file:
            file.create_dataset("rho", data=stack[1:3], chunks=(1, 8, 4), maxshape=(None, 8, 4 * 131059))
            file["t"] = t[1:3]
        with new("paged.h5", libver="latest") as file:
            file.create_dataset("rho", data=stack[1:3], chunks=(1, 8, 4), maxshape=(None, 8, 4 * 131060))
            file["t"] = t[1:3]
        with new("raw.h5") as file:
            file.create_dataset("rho", data=rho, external="raw.bin")
        with new("bfloat.h5") as file:
            kind = h5py.h5t.IEEE_F32LE.copy()
            kind.set_fields(15, 7, 8, 0, 7), kind.set_precision(16), kind.set_size(2)
            file.create_dataset("rho", (8, 4), h5py.Datatype(kind))[...] = rho

        with new("square-labels.h5") as file:
            file["rho"] = 2 * (y[:, None] + 2 * y)
            file["rho"].dims[0].label, file["rho"].dims[1].label = "across", "along"

        with new("checked.h5") as file:
            at = file.create_dataset("rho", data=rho, fletcher32=True).id.get_chunk_info(0).byte_offset
        content = bytearray(open("checked.h5", "rb").read())
        open("short.h5", "wb").write(content[:-10])
        content[at] ^= 1
        open("flipped.h5", "wb").write(content)

        # As in JLD2: a header of its own, reversed indices, and a type that describes itself.
        def julia(name, arrays, own):
            with new(name, libver="latest", userblock_size=512) as file:
                file["_types/00000001"] = np.dtype([("name", "i8")])
                kind = file["_types/00000001"]
                kind.attrs.create("julia_type", np.zeros((), kind.dtype), dtype=kind)
                file.create_dataset(own, (), dtype=kind)
                for key, value in arrays.items():
                    if isinstance(value, list):
                        members = [file.create_dataset(f"_types/{k}", data=a) for k, a in enumerate(value)]
                        value = np.array([member.ref for member in members], h5py.ref_dtype)
                    file[key] = value
            with open(name, "r+b") as file: file.write(b"HDF5-based Julia Data Format, version 0.1.1")
        julia("ok-julia.jld2", {"ρ": rho.T, "x": x, "y": y}, "settings")
        julia("ok-julia-list.jld2", dict(rho=[frame.T for frame in stack], x=x, y=y, t=t), "settings")
        julia("plain.jld2", dict(rho=rho), "settings")
        julia("unnamed.jld2", dict(u=rho.T, x=x, y=y), "settings")
        julia("timeless.jld2", dict(rho=stack), "t")
        julia("own.jld2", dict(u=rho), "rho")
        julia("only.jld2", {}, "solution")

        with new("cells.h5") as file: file.create_dataset("rho", (4096, 4096), "f8", chunks=(1, 1))
        with new("large.h5") as file: file.create_dataset("rho", (8192, 8192), "f8", chunks=(64, 64))
        with new("chunk.h5") as file:
            file.create_dataset("rho", (8, 8), "f8", chunks=(8000, 8000), maxshape=(None, None))
        with new("loop.h5") as file: file["a"] = file["b"] = file["/"]
        """;

    private TempFolder folder = null!;

    [OneTimeSetUp]
    public void Write()
    {
        folder = new TempFolder();
        Python.Run("h5py", folder.Path, WorkspaceFileTests.Grids + Script);
    }

    [OneTimeTearDown]
    public void Remove() => folder.Dispose();

    [Test]
    public void RareFormsAreRead() => Ramp.AssertAllOk(folder, 4);

    [Test]
    public void NamesOfDimensionsThatSayNothingGetAWarning() =>
        Ramp.AssertDensity(folder.PathOf("square-labels.h5"), warning: "do not say which is x");

    [Test]
    public void OthersAreRefusedByNameAndConverted()
    {
        (string Name, string Cause)[] files =
        [
            ("paged.h5", "over 131060 chunks"),
            ("raw.h5", "external raw files"),
            ("bfloat.h5", "unusual width"),
        ];
        Python.Run(
            "h5py",
            folder.Path,
            string.Join(
                '\n',
                files.Select(file => Cures.Offered(() => Ramp.Read(folder.PathOf(file.Name)), file.Cause))
            )
        );
        Assert.Multiple(() => Array.ForEach(files, file => Ramp.AssertDensity(folder.PathOf($"{file.Name}.h5"))));
    }

    [Test]
    public void DamageIsNamedWhereTheFileShowsIt() =>
        Ramp.AssertRefused(folder, ("short.h5", "is cut short: it has"), ("flipped.h5", "does not match its checksum"));

    [Test]
    public void WhatCannotBeReadMattersOnlyIfItMayBeNeeded()
    {
        Ramp.AssertDensity(folder.PathOf("plain.jld2"), warning: "last in Julia was taken as x");
        Ramp.AssertDensity(folder.PathOf("unnamed.jld2"), warning: "passed over \"settings\"");
        Ramp.AssertRefused(
            folder,
            ("timeless.jld2", "\"t\" has a type"),
            ("own.jld2", "\"rho\" has a type"),
            ("only.jld2", "\"solution\" has a type")
        );
    }

    [TestCase("cells.h5", 512, "16777216 chunks in one state")]
    [TestCase("large.h5", 64, "64 MB of memory")]
    [TestCase("chunk.h5", 64, "64 MB of memory")]
    [TestCase("loop.h5", 64, "hold themselves")]
    public void TheLimitsHoldUnderASmallHeap(string name, int megabytes, string cause)
    {
        ToolResult result = Tool.Run(
            folder.Path,
            new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = $"{megabytes << 20:X}" },
            ["distance", name, name, "--size", "1,1"]
        );
        Assert.That(result.ExitCode, Is.EqualTo(2), result.ToString());
        Assert.That(result.Error, Does.Contain($"error: {name}: ").And.Contain(cause));
    }
}
