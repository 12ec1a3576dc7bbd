using System.Globalization;
using System.Runtime.InteropServices;
using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Workspaces;
using PureHDF;

namespace HeleShaw.Fields.Hdf5;

/// <summary>
/// Lists the datasets of an HDF5 or netCDF-4 file, and the variables of MATLAB's -v7.3 and Octave's -hdf5.
/// </summary>
internal sealed class Hdf5Reader(Hdf5File file, Dialect dialect, FieldInput source)
{
    private const string MatlabClass = "MATLAB_class";
    private const string OctaveMark = "OCTAVE_NEW_FORMAT";

    private readonly Workspace workspace = new(source, dialect);

    // The name of each object by its address, by which a dataset refers to its dimensions.
    private readonly Dictionary<ulong, string> names = [];

    public static IReadOnlyList<FileArray> Read(Hdf5File file, FieldInput source) =>
        file.Guarded(() =>
        {
            Dialect dialect =
                file.IsJulias ? Dialect.Julia
                : file.LinksOf(file.Root).Any(IsMatlabs) ? Dialect.Matlab
                : Dialect.Hdf5;
            var reader = new Hdf5Reader(file, dialect, source);
            reader.VisitGroup(file.Root, Address.Root, "");
            return reader.workspace.Offer();
        });

    private static bool IsMatlabs(Hdf5Link link)
    {
        try
        {
            IH5Object item = link.Open();
            return item is not IH5UnresolvedLink
                && (item.AttributeExists(MatlabClass) || item.AttributeExists(OctaveMark));
        }
        catch (Exception error) when (Hdf5File.IsLibraryFault(error))
        {
            return false;
        }
    }

    private static string? ClassOf(IH5Object item) =>
        item.AttributeExists(MatlabClass) ? item.Attribute(MatlabClass).Read<string>() : null;

    private static double? TimeOf(IH5Object item) =>
        item.Attributes().Where(attribute => TimeChoice.IsTime(attribute.Name)).Select(Hdf5Numbers.In).FirstOrDefault()
            is [var time]
            ? time
            : null;

    // MATLAB stores text and the shapes of empty arrays as numbers too.
    private static bool IsValues(IH5Dataset dataset) =>
        dataset.Type.Class
            is H5DataTypeClass.FloatingPoint
                or H5DataTypeClass.FixedPoint
                or H5DataTypeClass.Enumerated
                or H5DataTypeClass.BitField
                or H5DataTypeClass.Compound
        && dataset.Space.Type != H5DataspaceType.Null
        && ClassOf(dataset) is not "char"
        && !dataset.AttributeExists("MATLAB_empty")
        && !NetCdf.IsBareDimension(dataset);

    /// <param name="link">What to list. If the library cannot read it, the others are still listed.</param>
    /// <param name="address">Its name in the language of the file's writer.</param>
    /// <param name="parent">HDF5's path of the group that holds it, with a slash after each name.</param>
    private void Visit(Hdf5Link link, Address address, string parent)
    {
        workspace.Enter(address);
        names.TryAdd(link.Address, link.Name);
        string path = parent + link.Name;
        try
        {
            Visit(link.Open(), address, path);
        }
        catch (Exception error) when (Hdf5File.IsLibraryFault(error))
        {
            workspace.PassOver(address, $"{Hdf5File.Unreadable(error)}. {file.Cure(path)}");
        }
    }

    private void Visit(IH5Object item, Address address, string path)
    {
        switch (item)
        {
            case IH5UnresolvedLink:
                workspace.PassOver(
                    address,
                    "is a link to something that is not there. Give the file that has the values."
                );
                break;
            case IH5Group group when group.AttributeExists("MATLAB_sparse"):
                workspace.AddUnreadable(address, Workspace.Sparse);
                break;
            case var _ when item.AttributeExists("MATLAB_object_decode"):
                workspace.AddObject(address);
                break;
            case IH5Group group when group.AttributeExists(OctaveMark):
                VisitOctave(group, address, $"{path}/");
                break;
            case IH5Group group:
                VisitGroup(group, address, $"{path}/");
                break;
            case IH5Dataset { Type.Class: H5DataTypeClass.Reference, Type.Size: 8 } list when dialect != Dialect.Hdf5:
                VisitList(list, address, path);
                break;
            case IH5Dataset dataset when IsValues(dataset):
                workspace.Add(
                    new StoredArray(address, Hdf5File.ShapeOf(dataset), frame => file.Read(dataset, path, frame))
                    {
                        Time = TimeOf(dataset),
                        IsScale = NetCdf.IsScale(dataset),
                        Dimensions = new(() => DimensionsOf(dataset)),
                    }
                );
                break;
            case IH5Dataset
            {
                Type.Class: H5DataTypeClass.Array or H5DataTypeClass.VariableLength or H5DataTypeClass.Reference,
                Space.Rank: > 0
            }:
                workspace.AddObject(address);
                break;
        }
    }

    private string[] DimensionsOf(IH5Dataset dataset)
    {
        try
        {
            return NetCdf.DimensionsOf(dataset, names);
        }
        catch (Exception error) when (Hdf5File.IsLibraryFault(error))
        {
            source.Warn(
                $"the names of the dimensions of {ArrayChoice.Quote(dataset.Name)} cannot be read, and were not used."
            );
            return [];
        }
    }

    private void VisitGroup(IH5Group group, Address address, string path)
    {
        if (TimeOf(group) is double time)
        {
            workspace.Add(new StoredArray(address.Child("t", '/'), [], _ => [time]));
        }

        // These groups hold the parts of MATLAB's lists and objects, and Julia's types.
        foreach (
            Hdf5Link link in file.LinksOf(group).Where(link => link.Name is not ("#refs#" or "#subsystem#" or "_types"))
        )
        {
            // Such values are in the order of a mesh's points or of its unknowns, and could pass for a plain array.
            if (dialect == Dialect.Hdf5 && link.Name is "topology" or "cell_dofs" or "VTKHDF")
            {
                throw source.Error(
                    "this file has the arrays of a mesh, but not what they mean. Give the .xdmf file that goes with "
                        + "it, or write the field as XDMF or .vtu."
                );
            }

            Visit(link, address.Child(link.Name, dialect == Dialect.Matlab ? '.' : '/'), path);
        }
    }

    /// <summary>A cell, or one field of a list of structs, which has no class: references to its members.</summary>
    private void VisitList(IH5Dataset list, Address address, string path)
    {
        ulong[] members = [.. MemoryMarshal.Cast<byte, ulong>(file.Bytes(list, path))];
        int count = members.Length;
        bool cell = dialect == Dialect.Julia || ClassOf(list) is not null;
        foreach ((int i, ulong member) in members.Index())
        {
            Address inner = cell ? address.Cell(i, count) : address.Parent!.Element(i, count).Child(list.Name);
            Visit(PureHdfInternals.Follow(list, member), inner, path);
        }
    }

    private void VisitOctave(IH5Group variable, Address address, string path)
    {
        string type = variable.Dataset("type").Read<string>();
        IH5Object value = variable.Get("value");
        switch (type)
        {
            case var _ when variable.AttributeExists("OCTAVE_EMPTY_MATRIX"):
                break;
            case "range" or "double_range":
                double[] range = BinaryNumbers.Decode(
                    file.Bytes((IH5Dataset)value, $"{path}value"),
                    "f8",
                    bigEndian: false
                );
                workspace.Add(StoredArray.OfRange(address, range, source.Path));
                break;
            case "cell" when value is IH5Group cell:
                // The members are called _0, _1 and so on, and their shape lies beside them.
                Hdf5Link[] members = [.. file.LinksOf(cell).Where(link => link.Name != "dims")];
                foreach (Hdf5Link member in members)
                {
                    int index = (int)(uint.Parse(member.Name[1..], CultureInfo.InvariantCulture) % members.Length);
                    Visit(member, address.Cell(index, members.Length), $"{path}value/");
                }

                break;
            case var _ when type.Contains("sparse", StringComparison.Ordinal):
                workspace.AddUnreadable(address, Workspace.Sparse);
                break;
            case not ("string" or "sq_string" or "function handle")
                when !type.StartsWith("null", StringComparison.Ordinal):
                Visit(value, address, $"{path}value");
                break;
        }
    }
}
