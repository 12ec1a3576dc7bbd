using HeleShaw.Fields;
using HeleShaw.Fields.NumPy;
using HeleShaw.Fields.Reading;

namespace HeleShaw.Tests.Input;

internal sealed class BinaryFieldTests
{
    private const string PngWriter = """
        import struct, zlib
        def png(name, depth, kind, rows, extra=[], size=(3, 2)):
            chunks = [(b"IHDR", struct.pack(">IIBBBBB", *size, depth, kind, 0, 0, 0)), *extra,
                      (b"IDAT", zlib.compress(b"".join(b"\0" + bytes(row) for row in rows))), (b"IEND", b"")]
            body = b"".join(struct.pack(">I", len(d)) + t + d + struct.pack(">I", zlib.crc32(t + d)) for t, d in chunks)
            open(name + ".png", "wb").write(b"\x89PNG\r\n\x1a\n" + body)

        """;

    private static void AssertRefused(string path, string message) =>
        Assert.That(
            () => FieldFile.Read(path),
            Throws.TypeOf<InputException>().With.Message.StartsWith(path).And.Message.Contains(message)
        );

    [Test]
    public void EveryNumberTypeAndOrderThatNumPySavesIsRead()
    {
        using var folder = new TempFolder();
        Python.Run(
            "numpy",
            folder.Path,
            """
            import numpy as np
            a = np.arange(24).reshape(2, 3, 4)
            for t in "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1".split():
                for e, ends in enumerate("<>"):
                    for version, order in [(1, "C"), (2, "F"), (3, "F")]:
                        with open(f"{t}-{e}-{version}.npy", "wb") as f:
                            np.lib.format.write_array(f, a.astype(ends + t, order=order), (version, 0))
            """
        );
        string[] paths = Directory.GetFiles(folder.Path);
        Assert.That(paths, Has.Length.EqualTo(72));
        foreach (string path in paths)
        {
            Field field = FieldFile.Read(path);
            int most = Path.GetFileName(path).StartsWith('b') ? 1 : 23;
            Assert.That(field.Shape, Is.EqualTo(new[] { 2, 3, 4 }), path);
            Assert.That(field.Values, Is.EqualTo(Enumerable.Range(0, 24).Select(i => (double)Math.Min(i, most))), path);
        }
    }

    [Test]
    public void WhatIsNoFieldIsRefused()
    {
        using var folder = new TempFolder();
        Python.Run(
            "numpy",
            folder.Path,
            """
            import numpy as np
            np.save("complex", np.ones(3, complex))
            np.save("object", np.array([{}]))
            np.save("record", np.ones(2, "f8,f8"))
            np.save("scalar", 1.0)
            np.save("empty", np.ones((0, 2)))
            np.save("nan", [[0, 1], [np.nan, 0]])
            np.savez("zip", np.ones(2), np.ones(2))
            with open("huge.npy", "wb") as f:
                np.lib.format.write_array_header_1_0(f, dict(descr="<f8", fortran_order=False, shape=(2**40, 2**40)))
            """
        );
        (string Name, string Message)[] cases =
        [
            ("complex.npy", "the type c16"),
            ("object.npy", "the type O"),
            ("record.npy", "records"),
            ("scalar.npy", "0 axes"),
            ("empty.npy", "from 1 to"),
            ("nan.npy", "[1, 0] is NaN"),
            ("zip.npz", "the file has \"arr_0\", \"arr_1\""),
            ("huge.npy", "67108864 cells"),
            ("none", "no such file"),
        ];
        Array.ForEach(cases, bad => AssertRefused(folder.PathOf(bad.Name), bad.Message));
    }

    [Test]
    public void AnNpyFileCutShortAnywhereIsRefused()
    {
        using var stream = new MemoryStream();
        Npy.Write(stream, [3], [0.1, 0.2, 0.3]);
        byte[] bytes = stream.ToArray();
        Assert.That(NpyReader.Read(bytes, "a").Values, Is.EqualTo(new[] { 0.1, 0.2, 0.3 }));
        for (int length = 0; length < bytes.Length; length++)
        {
            Assert.That(() => NpyReader.Read(bytes.AsSpan(0, length), "a"), Throws.TypeOf<InputException>());
        }
    }

    [Test]
    public void APictureIsReadAsItIsSeen()
    {
        using var folder = new TempFolder();
        Python.Run(
            "zlib",
            folder.Path,
            PngWriter
                + """
                top, bottom = [255, 0, 0], [0, 51, 0]
                png("grey", 8, 0, [top, bottom])
                png("nibbles", 4, 0, [[0xF0, 0], [0x03, 0]])
                png("rgba", 8, 6, [[c for g in row for c in (g, g, g, 255)] for row in (top, bottom)])
                png("palette", 8, 3, [[0, 2, 2], [2, 1, 2]], [(b"PLTE", bytes([255] * 3 + [51] * 3 + [0] * 3))])
                png("deep", 16, 0, [[1, 2]], size=(1, 1))
                png("colour", 8, 2, [[255, 0, 0]], size=(1, 1))
                png("clear", 8, 4, [[255, 0]], size=(1, 1))
                png("huge", 8, 0, [[0]], size=(60000, 60000))
                png("short", 8, 0, [top])
                """
        );
        foreach (string name in new[] { "grey", "nibbles", "rgba", "palette" })
        {
            Field field = FieldFile.Read(folder.PathOf($"{name}.png"));
            Assert.That(field.Shape, Is.EqualTo(new[] { 3, 2 }), name);
            Assert.That(field.Values, Is.EqualTo(new[] { 0, 1, 0.2, 0, 0, 0 }), name);
        }

        Assert.That(FieldFile.Read(folder.PathOf("deep.png")).Values, Is.EqualTo(new[] { 258 / 65535.0 }));
        AssertRefused(folder.PathOf("colour.png"), "coloured");
        AssertRefused(folder.PathOf("clear.png"), "transparent");
        AssertRefused(folder.PathOf("huge.png"), "67108864 cells");
        AssertRefused(folder.PathOf("short.png"), "damaged");
        byte[] bytes = File.ReadAllBytes(folder.PathOf("grey.png"));
        bytes[45] ^= 1;
        File.WriteAllBytes(folder.PathOf("flipped.png"), bytes);
        AssertRefused(folder.PathOf("flipped.png"), "damaged");
    }
}
