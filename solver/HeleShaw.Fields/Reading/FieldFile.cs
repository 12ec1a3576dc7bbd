using HeleShaw.Fields.Input;
using HeleShaw.Fields.NumPy;
using HeleShaw.Fields.Pictures;
using HeleShaw.Fields.Tables;
using HeleShaw.Fields.VtkFiles;
using HeleShaw.Verification;

namespace HeleShaw.Fields.Reading;

/// <summary>Reads a field file of any format. The content decides which, not the name.</summary>
internal static class FieldFile
{
    public const int MaxTableMegabytes = 128;

    /// <summary>Reads an array of values from 0 up, such as one that this tool wrote.</summary>
    public static Field Read(string path) =>
        Read(new FieldInput(path, new FieldRequest(Quantity.Density, ValueRange.NonNegative), size: []));

    /// <summary>Returns values in the range asked for. Their shape is the file's own, and may not fit.</summary>
    public static Field Read(FieldInput source)
    {
        try
        {
            Field field = Parse(InputFile.ReadBytes(source.Path, Field.MaxMegabytes), source);
            ArrayChoice.CheckNameWasUsed(source);
            return RangeCheck.Apply(field, source);
        }
        catch (OutOfMemoryException error)
        {
            throw new InputException(
                $"{source.Path}: reading the file takes more than the "
                    + $"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MB of memory that this process may "
                    + "use. Allow it more, or use fewer cells.",
                error
            );
        }
    }

    /// <summary>The values of a file's content, in any range.</summary>
    public static Field Parse(byte[] bytes, FieldInput source) =>
        bytes.AsSpan() switch
        {
            var start when start.StartsWith(Npy.Magic) => NpyReader.Read(bytes, source.Path),
            var start when start.StartsWith(NpzReader.Magic) => NpzReader.Read(bytes, source),
            var start when start.StartsWith(PngReader.Magic) => PngReader.Read(bytes, source),
            var start when XmlVtkReader.Recognises(start) => VtkField.Read(bytes, isXml: true, source),
            var start when LegacyVtkReader.Recognises(start) => VtkField.Read(bytes, isXml: false, source),
            var start when OtherFormats.Refusal(start, source.Path) is string refusal => throw source.Error(refusal),
            { Length: > MaxTableMegabytes << 20 } => throw InputFile.TooLarge(source.Path, MaxTableMegabytes),
            _ => TableLayout.Arrange(TableReader.Read(bytes, source), source),
        };
}
