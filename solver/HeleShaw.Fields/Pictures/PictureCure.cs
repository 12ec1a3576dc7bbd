using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.Pictures;

/// <summary>The way from a picture that is not read to an array.</summary>
internal static class PictureCure
{
    // A picture's rows run down y. Saved as an array without this turn, it would be read transposed and mirrored.
    private const string PictureAsArray =
        "import numpy; from PIL import Image, ImageOps; a = numpy.array(ImageOps.exif_transpose(Image.open(OLD))"
        + ".convert('F'), float)[::-1].T; ";

    /// <summary>
    /// A cure that saves a picture as an array: <paramref name="values"/> is an expression in its levels, a.
    /// </summary>
    public static string For(string path, string values) =>
        PythonCure.For(path, ".npy", $"{PictureAsArray}numpy.save(NEW, {values})");
}
