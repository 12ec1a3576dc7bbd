using HeleShaw.Fields.Input;
using PureHDF;

namespace HeleShaw.Fields.Hdf5;

/// <summary>One of the types of HDF5 that are read.</summary>
/// <param name="Code">As in <see cref="BinaryNumbers"/>.</param>
/// <param name="BigEndian">Whether the high byte is first.</param>
internal sealed record Hdf5Numbers(string Code, bool BigEndian)
{
    /// <summary>Null for any type but the usual floats, integers and booleans.</summary>
    public static Hdf5Numbers? Of(IH5DataType type)
    {
        // h5py keeps booleans as an enumeration, and Julia and PyTables as a field of bits.
        type = type.Class == H5DataTypeClass.Enumerated ? type.Enumeration.BaseType : type;
        string code = type.Class switch
        {
            H5DataTypeClass.FloatingPoint => $"f{type.Size}",
            H5DataTypeClass.FixedPoint => $"{(type.FixedPoint.IsSigned ? 'i' : 'u')}{type.Size}",
            H5DataTypeClass.BitField => $"u{type.Size}",
            _ => "",
        };
        return BinaryNumbers.Knows(code) && PureHdfInternals.IsBigEndian(type) is bool big ? new(code, big) : null;
    }

    /// <summary>The numbers in an attribute; none if it holds something else.</summary>
    public static double[] In(IH5Attribute attribute) =>
        Of(attribute.Type)?.Decode(PureHdfInternals.BytesOf(attribute)) ?? [];

    /// <summary>The numbers in the attribute with this name; none if there is no such attribute.</summary>
    public static double[] In(IH5Object item, string name) =>
        item.AttributeExists(name) ? In(item.Attribute(name)) : [];

    public double[] Decode(ReadOnlySpan<byte> bytes) => BinaryNumbers.Decode(bytes, Code, BigEndian);
}
