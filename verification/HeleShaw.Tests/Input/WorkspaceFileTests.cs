using HeleShaw.Fields;
using HeleShaw.Fields.Reading;

namespace HeleShaw.Tests.Input;

/// <summary>The MAT, HDF5 and NPZ files that Octave, SciPy, h5py and NumPy write.</summary>
internal sealed class WorkspaceFileTests
{
    public const string Grids = """
        import numpy as np
        x, y, z = (np.arange(8) + .5) / 8, (np.arange(4) + .5) / 8, (np.arange(2) + .5) / 8
        X, Y = np.meshgrid(x, y)
        rho = (X + 2 * Y).T
        t = np.array([0, .25, .5, .75, 1])
        stack = 2 * t[:, None, None] * rho

        """;

    private static void Octave(TempFolder folder, string script)
    {
        using var tool = Tool.StartProgram(Prerequisite.Program("octave-cli"), folder.Path, [], "--eval", script);
        ToolResult result = tool.Finish();
        Assert.That(result.ExitCode, Is.Zero, result.ToString());
    }

    [Test]
    public void WhatOctaveSavesIsRead()
    {
        using var folder = new TempFolder();
        Octave(
            folder,
            """
            function keep(name, s)
              for form = {'-v6', '-v7', '-text', '-hdf5'}
                save(form{1}, [name form{1} '.mat'], '-struct', 's');
              end
            end
            x = (0:8) / 8; y = (0:4) / 8; xc = x(2:end) - 1/16; yc = y(2:end) - 1/16;
            [X, Y] = meshgrid(x, y); [Xc, Yc] = meshgrid(xc, yc); rho = X + 2 * Y; cells = Xc + 2 * Yc;
            t = [0 0.5 1];
            keep('ok-meshgrid', struct('X', X, 'Y', Y, 'rho', rho, 'p', 3 + 0 * X, 't', 0.5, 'title', 'a run', 'N', 8));
            keep('ok-ndgrid', struct('xx', X', 'yy', Y', 'n', single(rho'), 'T', 7));
            keep('ok-vectors', struct('x', x, 'y', y, 'rho', rho));
            keep('ok-edges', struct('X', X, 'Y', Y, 'rho', cells));
            keep('ok-downwards', struct('X', flipud(Xc), 'Y', flipud(Yc), 'rho', flipud(cells)));
            keep('ok-flat', struct('x', Xc(:), 'y', Yc(:), 'rho', cells(:)));
            keep('ok-plain', struct('rho', rho', 'dt', 0.1));
            keep('ok-stack', struct('X', X, 'Y', Y, 't', t, 'rho', cat(3, 0 * rho, rho, 2 * rho)));
            keep('ok-structs', struct('grid', struct('X', X, 'Y', Y), 'sol', struct('rho', rho), ...
              'par', struct('rho', 2)));
            keep('ok-interval', struct('x', x, 't', t, 'u', 2 * t' * x));
            [X3, Y3, Z3] = meshgrid(x, y, (0:2) / 8);
            keep('ok-brick', struct('X', X3, 'Y', Y3, 'Z', Z3, 'rho', X3 + 2 * Y3 + 4 * Z3));
            [A, B] = meshgrid((0:4) / 4);
            keep('ok-square', struct('X', A, 'Y', B, 'rho', A + 2 * B));
            keep('square', struct('x', (0:4) / 4, 'y', (0:4) / 4, 'rho', (A + 2 * B)'));
            keep('mask', struct('X', Xc, 'Y', Yc, 'mask', Xc > 0.75, 'rho', int16(-16 * cells)));
            keep('sparse', struct('rho', sparse(rho), 'u', rho));
            keep('complex', struct('rho', rho + 1i, 'u', rho));
            keep('untimed', struct('dt', 0.5, 'rho', cat(3, rho', rho', rho')));
            out = struct('t', {0, 0.5}, 'rho', {0 * rho, rho}); frames = struct('rho', {{0 * rho, rho, 2 * rho}});
            for form = {'-v7', '-text'}
              save(form{1}, ['ok-list' form{1} '.mat'], 'out', 'X', 'Y');
              save(form{1}, ['ok-cells' form{1} '.mat'], 'frames', 't', 'X', 'Y');
            end
            x = 0:0.125:1; f = @(s) s * rho; rho = x;
            save ok-interval-range.mat f x rho
            rho = cells';
            save -v4 old.mat rho; save -binary own.mat rho; save ok-table.mat rho
            """
        );
        Ramp.AssertAllOk(folder, (12 * 4) + 6);
        foreach (string form in new[] { "-v6.mat", "-v7.mat", "-text.mat", "-hdf5.mat" })
        {
            Ramp.AssertBoth(folder.PathOf($"ok-meshgrid{form}"));
            Ramp.AssertDensity(folder.PathOf($"square{form}"), warning: "equally long");
            Ramp.AssertDensity(
                folder.PathOf($"ok-meshgrid{form}"),
                Ramp.Density with
                {
                    Time = 1,
                },
                "at t = 0.5, but it is taken as that at t = 1"
            );
            Ramp.AssertRefused(
                folder,
                ($"sparse{form}", "sparse"),
                ($"complex{form}", "complex"),
                ($"untimed{form}", "beside a vector t")
            );
            string mask = folder.PathOf($"mask{form}");
            Assert.That(
                Ramp.Read(mask),
                Is.EqualTo(Sources.AtCentres(Sources.Box(8, 4), (x, y) => -16 * (x + (2 * y))))
            );
            Assert.That(
                CellAverages.Read(mask, Sources.Box(8, 4), Sources.Answer with { Quantity = Quantity.Obstacle }),
                Is.EqualTo(Sources.AtCentres(Sources.Box(8, 4), (x, _) => x > 0.75 ? 1 : 0))
            );
        }

        Octave(
            folder,
            Cures.Offered(() => Ramp.Read(folder.PathOf("old.mat")), "version 4")
                + "; "
                + Cures.Offered(() => Ramp.Read(folder.PathOf("own.mat")), "Octave's own")
        );
        Ramp.AssertDensity(folder.PathOf("old.mat.mat"));
        Ramp.AssertDensity(folder.PathOf("own.mat.mat"));
        AssertDamageNeverCrashes(folder.PathOf("ok-structs-v6.mat"), mayChange: true);
        AssertDamageNeverCrashes(folder.PathOf("ok-list-text.mat"), mayChange: true);
        AssertDamageNeverCrashes(folder.PathOf("ok-stack-v7.mat"), mayChange: false);
    }

    [Test]
    public void WhatPythonSavesIsRead()
    {
        using var folder = new TempFolder();
        Python.Run(
            "scipy, h5py",
            folder.Path,
            Grids
                + """
                import h5py, scipy.io
                def h5(name, arrays, libver=None, **options):
                    with h5py.File(name, "w", libver=libver) as file:
                        for key, values in arrays.items():
                            file.create_dataset(key, data=values, **(options if np.ndim(values) > 1 else {}))
                for packed in False, True:
                    scipy.io.savemat(f"ok-{packed}.mat", dict(run=dict(x=x, y=y, t=t, rho=stack), by="me"),
                        do_compression=packed)
                for kind in "f8", "f4", "f2":
                    h5(f"ok-{kind}.h5", {"fields/rho": rho.astype(kind)})
                h5("ok-big.h5", dict(rho=rho.astype(">f8")))
                h5("ok-packed.h5", dict(rho=stack, t=t), compression="gzip", shuffle=True,
                    fletcher32=True, chunks=(2, 3, 3))
                h5("ok-latest.h5", dict(rho=stack, t=t), "latest", compression="gzip", chunks=(1, 8, 4))
                h5("ok-growing.h5", dict(rho=stack), "latest", maxshape=(None, 8, 4))
                with h5py.File("ok-growing.h5", "a") as file: file["time"] = t
                h5("ok-last.h5", {"rho": stack.T, "t": t, "grid/x": x, "grid/y": y, "note": "text"})
                h5("mask.h5", dict(mask=rho > 1, rho=(16 * rho).astype("i2")))
                h5("two.h5", {"old/rho": 0 * rho, "new/rho": rho})
                h5("lzf.h5", dict(rho=0 * rho), compression="lzf")
                with h5py.File("ok-groups.h5", "w") as groups, h5py.File("ok-numbered.h5", "w") as numbered:
                    for k in range(5):
                        groups[f"step{k}/rho"] = numbered[f"rho/{k}"] = stack[k]
                        groups[f"step{k}"].attrs["time"] = numbered[f"rho/{k}"].attrs["t"] = t[k]
                with h5py.File("huge.h5", "w") as file:
                    file.create_dataset("rho", (40000, 40000), "f8", compression="gzip")
                with h5py.File("loop.h5", "w") as file: file["a"] = file["b"] = file["/"]
                with h5py.File("link.h5", "w") as file:
                    file["rho"], file["u"] = h5py.ExternalLink("gone.h5", "rho"), rho
                with h5py.File("soft.h5", "w") as file:
                    file["rho"], file["u"] = h5py.SoftLink("/rho"), rho

                # The layout of MATLAB's -v7.3: its own header, reversed axes, and lists as references.
                def mat(name, fill):
                    with h5py.File(name, "w", userblock_size=512) as file:
                        def put(key, values, kind="double"):
                            file.create_dataset(key, data=np.atleast_2d(values).T, compression="gzip")
                            if kind: file[key].attrs["MATLAB_class"] = np.bytes_(kind)
                            return file[key].ref
                        put("X", X), put("Y", Y), put("name", np.uint16([104, 105]), "char")
                        def refs(key, members):
                            return np.array([put(f"#refs#/{key}{k}", a) for k, a in enumerate(members)], h5py.ref_dtype)
                        fill(put, refs)
                    with open(name, "r+b") as file: file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
                frames = [frame.T for frame in stack]
                mat("ok-7.3.mat", lambda put, refs: (put("n", stack.T), put("t", t)))
                mat("ok-7.3-cells.mat", lambda put, refs: (put("rho", refs("r", frames), "cell"), put("t", t)))
                mat("ok-7.3-list.mat", lambda put, refs: (put("out/rho", refs("r", frames), None),
                    put("out/t", refs("t", t), None)))

                np.savez("ok-stack", rho=stack, t=t)
                np.savez("ok-meshgrid", rho=rho.T, X=X, Y=Y, t=.5)
                np.savez("ok-indices", rho=rho, x=3 * np.arange(8), y=3 * np.arange(4))
                table = scipy.io.matlab.MatlabObject(np.zeros((1, 1), [("data", object)]), "table")
                scipy.io.savemat("object.mat", dict(rho=table, u=rho))
                deep = dict(rho=rho)
                for _ in range(40): deep = dict(a=deep)
                scipy.io.savemat("deep.mat", deep)
                """
        );
        Ramp.AssertAllOk(folder, 18);
        AssertDamageNeverCrashes(folder.PathOf("ok-packed.h5"), mayChange: true);
        Ramp.AssertDensity(folder.PathOf("two.h5"), Ramp.Density with { Array = "/new/rho" });
        Assert.That(
            Ramp.Read(folder.PathOf("mask.h5")),
            Is.EqualTo(Sources.AtCentres(Sources.Box(8, 4), (x, y) => 16 * (x + (2 * y))))
        );
        Assert.That(
            CellAverages.Read(
                folder.PathOf("mask.h5"),
                Sources.Box(8, 4),
                Sources.Answer with
                {
                    Quantity = Quantity.Obstacle,
                }
            ),
            Is.EqualTo(Sources.AtCentres(Sources.Box(8, 4), (x, y) => x + (2 * y) > 1 ? 1 : 0))
        );
        Ramp.AssertRefused(
            folder,
            ("two.h5", "any of \"new/rho\", \"old/rho\""),
            ("lzf.h5", "gzip or no compression"),
            ("huge.h5", "a field has from 1 to"),
            ("loop.h5", "hold themselves"),
            ("link.h5", "is a link"),
            ("soft.h5", "is a link"),
            ("object.mat", "is an object"),
            ("deep.mat", "nested over 32 deep")
        );
    }

    /// <summary>
    /// A file that is cut short or has a wrong byte is refused, or read; with a checksum, read rightly.
    /// </summary>
    private static void AssertDamageNeverCrashes(string path, bool mayChange)
    {
        byte[] bytes = File.ReadAllBytes(path);
        var source = new FieldInput(path, Ramp.Density, Ramp.DomainOf(path));
        double[] whole = [.. FieldFile.Parse(bytes, source).Values];
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 200; trial++)
        {
            int at = random.Next(128, bytes.Length);
            byte[] damaged =
                trial % 4 == 0 ? bytes[..at] : [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]];
            try
            {
                Field field = FieldFile.Parse(damaged, source);
                Assert.That(mayChange || !source.Fits(field.Shape) || field.Values.SequenceEqual(whole), $"byte {at}");
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.That(refused, Is.Positive);
    }
}
