using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace HeleShaw.Fields.Hdf5;

/// <summary>What the attributes of netCDF, and HDF5's own scales and labels, say about a dataset.</summary>
internal static class NetCdf
{
    // What netCDF writes for a masked or missing value, unless the variable has its own. Bytes have no such default.
    private static readonly Dictionary<string, double> DefaultFills = new()
    {
        ["f8"] = 9.969209968386869e36,
        ["f4"] = 9.969209968386869e36,
        ["i2"] = short.MinValue + 1,
        ["i4"] = int.MinValue + 1,
        ["i8"] = long.MinValue + 2,
        ["u2"] = ushort.MaxValue,
        ["u4"] = uint.MaxValue,
        ["u8"] = ulong.MaxValue - 1,
    };

    /// <summary>Whether it gives the places along a dimension of other datasets.</summary>
    public static bool IsScale(IH5Dataset dataset) => Text(dataset, "CLASS") == "DIMENSION_SCALE";

    /// <summary>Whether it only stands for a dimension, and has no values.</summary>
    public static bool IsBareDimension(IH5Dataset dataset) =>
        Text(dataset, "NAME").StartsWith("This is a netCDF dimension", StringComparison.Ordinal);

    /// <summary>The name of each dimension, which is empty if it has none.</summary>
    /// <param name="dataset">Any dataset.</param>
    /// <param name="names">The names of the file's objects, by their addresses.</param>
    public static string[] DimensionsOf(IH5Dataset dataset, IReadOnlyDictionary<ulong, string> names)
    {
        T[] Listed<T>(string name) => dataset.AttributeExists(name) ? dataset.Attribute(name).Read<T[]>() : [];
        string?[] labels = Listed<string?>("DIMENSION_LABELS");
        NativeObjectReference1[]?[] scales = Listed<NativeObjectReference1[]?>("DIMENSION_LIST");
        string NameOf(int axis) =>
            (labels.ElementAtOrDefault(axis), scales.ElementAtOrDefault(axis)) switch
            {
                ({ Length: > 0 } label, _) => label,
                (_, [var scale, ..]) => names.GetValueOrDefault(
                    Unsafe.BitCast<NativeObjectReference1, ulong>(scale),
                    ""
                ),
                _ => "",
            };
        return [.. Enumerable.Range(0, dataset.Space.Rank).Select(NameOf)];
    }

    /// <summary>Makes NaN of the values that are marked as missing, and unpacks the others, in place.</summary>
    public static double[] Interpret(double[] values, Hdf5Numbers type, IH5Dataset dataset, IH5Group root)
    {
        double[] fills = Hdf5Numbers.In(dataset, "_FillValue");
        bool netCdf = root.AttributeExists("_NCProperties") || dataset.AttributeExists("_Netcdf4Coordinates");
        if (fills is [] && netCdf && DefaultFills.TryGetValue(type.Code, out double usual))
        {
            fills = [usual];
        }

        // Where 0 marks what is missing, it stands for an empty cell just as well.
        double[] missing = [.. fills.Concat(Hdf5Numbers.In(dataset, "missing_value")).Where(fill => fill != 0)];
        double scale = Hdf5Numbers.In(dataset, "scale_factor").FirstOrDefault(1);
        double offset = Hdf5Numbers.In(dataset, "add_offset").FirstOrDefault(0);
        bool unsigned = type.Code[0] == 'i' && Text(dataset, "_Unsigned") is "true" or "True";
        double wrap = unsigned ? Math.Pow(256, dataset.Type.Size) : 0;
        for (int i = 0; i < values.Length && (missing, scale, offset, wrap) is not ([], 1, 0, 0); i++)
        {
            double value = values[i];
            values[i] = missing.Contains(value) ? double.NaN : ((value < 0 ? value + wrap : value) * scale) + offset;
        }

        return values;
    }

    private static string Text(IH5Object item, string name) =>
        item.AttributeExists(name)
        && item.Attribute(name)
            is {
                Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength,
                Space.Type: H5DataspaceType.Scalar
            } text
            ? text.Read<string?>() ?? ""
            : "";
}
