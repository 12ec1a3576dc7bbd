using HeleShaw.Fields;
using HeleShaw.Fields.Reading;

namespace HeleShaw.Tests.Input;

/// <summary>Pictures that Pillow saves, of a field on 3 × 2 cells.</summary>
internal sealed class PictureTests
{
    private const string Picture = """
        import numpy as np
        from PIL import Image, ImageOps
        grey = np.uint8([[255, 0, 102], [0, 51, 0]])

        """;

    private static readonly double[] Seen = [0, 1, 0.2, 0, 0, 0.4];

    private static ImmutableArray<double> Read(string path, List<FieldNote>? notes = null) =>
        CellAverages.Read(path, Sources.Box(3, 2), Sources.Answer with { Notify = note => notes?.Add(note) });

    [Test]
    public void AnOrientationTagIsFollowed()
    {
        using var folder = new TempFolder();
        Python.Run(
            "PIL",
            folder.Path,
            Picture
                + """
                stored = [grey, grey[:, ::-1], grey[::-1, ::-1], grey[::-1], grey.T, grey.T[::-1],
                    grey.T[::-1, ::-1], grey.T[:, ::-1]]
                for code, pixels in enumerate(stored, 1):
                    for order, name in zip("<>", ("little", "big")):
                        exif = Image.Exif()
                        exif.endian = order
                        exif[271] = "A camera"
                        exif[274] = code
                        Image.fromarray(pixels).save(f"{code}-{name}.png", exif=exif)
                        assert (np.array(ImageOps.exif_transpose(Image.open(f"{code}-{name}.png"))) == grey).all()
                """
        );
        Assert.That(Directory.GetFiles(folder.Path).Select(path => Read(path)), Has.Exactly(16).EqualTo(Seen));
    }

    [Test]
    public void ADrawingOnATransparentGroundIsItsOpacity()
    {
        using var folder = new TempFolder();
        Python.Run(
            "PIL",
            folder.Path,
            Picture
                + """
                for ink in 0, 255:
                    for ground in 0, 255:
                        level = np.uint8(np.where(grey > 0, ink, ground))
                        picture = Image.fromarray(np.dstack([level, level, level, grey]))
                        picture.save(f"{ink}-{ground}-rgba.png")
                        picture.convert("LA").save(f"{ink}-{ground}-la.png")
                    palette = Image.fromarray(grey // 51).convert("P")
                    palette.putpalette([9, 200, 9] + [ink] * 15)
                    palette.save(f"{ink}-palette.png", transparency=bytes(range(0, 256, 51)))
                """
        );
        List<FieldNote> notes = [];
        Assert.That(
            Directory.GetFiles(folder.Path).Select(path => Read(path, notes)).ToList(),
            Has.Exactly(10).EqualTo(Seen)
        );
        Assert.That(notes.Select(note => note.Text), Has.Exactly(10).Contains("the transparent ground as 0"));
    }

    [Test]
    public void EachCureKeepsThePictureTheRightWayUp()
    {
        using var folder = new TempFolder();
        Python.Run(
            "PIL",
            folder.Path,
            Picture
                + """
                for ending in "tif", "bmp", "gif", "pgm": Image.fromarray(grey).save(f"it's NEW.{ending}")
                Image.fromarray(grey // 51).save("labels.png")
                Image.fromarray(np.int32(grey)).save("deep.png")
                Image.fromarray(np.dstack([grey, 0 * grey, 0 * grey, grey])).save("red.png")
                """
        );
        string[] others = ["TIFF", "BMP", "GIF", "PGM"];
        List<string> cures =
        [
            .. others.Select(format =>
                Cures.Offered(() => Read(folder.PathOf($"it's NEW.{format[..3].ToLowerInvariant()}")), format)
            ),
        ];
        cures.Add(Cures.Offered(() => Read(folder.PathOf("red.png")), "neither all black nor all white"));
        foreach (
            (string name, string cause) in new[]
            {
                ("labels.png", "level 5 of 255"),
                ("deep.png", "level 255 of 65535"),
            }
        )
        {
            List<FieldNote> notes = [];
            Read(folder.PathOf(name), notes);
            cures.Add(Cures.In(notes.Single(note => note.IsWarning).Text, cause));
        }

        Python.Run("PIL", folder.Path, string.Join('\n', cures));
        Assert.That(
            Directory
                .GetFiles(folder.Path)
                .Where(path => Path.GetFileName(path).Count('.') == 2)
                .Select(path => Read(path)),
            Has.Exactly(7).EqualTo(Seen)
        );
    }
}
