using HeleShaw.Fields.Contents;
using HeleShaw.Fields.Workspaces;
using PureHDF;
using PureHDF.VOL.Native;

namespace HeleShaw.Fields.Hdf5;

/// <summary>Lists the datasets of a plain HDF5 file, and the variables of MATLAB's -v7.3 and Octave's -hdf5.</summary>
internal sealed class Hdf5Reader(Hdf5File file, Dialect dialect, FieldInput source)
{
    private const string MatlabClass = "MATLAB_class";
    private const string OctaveMark = "OCTAVE_NEW_FORMAT";

    private readonly Workspace workspace = new(source, dialect);

    public static IReadOnlyList<FileArray> Read(Hdf5File file, FieldInput source) =>
        file.Guarded(() =>
        {
            bool matlab = file
                .Root.Children()
                .Any(child =>
                    child is not IH5UnresolvedLink
                    && (child.AttributeExists(MatlabClass) || child.AttributeExists(OctaveMark))
                );
            var reader = new Hdf5Reader(file, matlab ? Dialect.Matlab : Dialect.Hdf5, source);
            reader.Visit(file.Root, Address.Root);
            return reader.workspace.Offer();
        });

    private static string? ClassOf(IH5Object item) =>
        item.AttributeExists(MatlabClass) ? item.Attribute(MatlabClass).Read<string>() : null;

    private static double? TimeOf(IH5Object item) =>
        item.Attributes()
            .FirstOrDefault(attribute =>
                TimeChoice.IsTime(attribute.Name) && attribute.Space.Dimensions.All(n => n == 1)
            )
            is { } time
            ? (time.Type.Class, time.Type.Size) switch
            {
                (H5DataTypeClass.FloatingPoint, 8) => time.Read<double>(),
                (H5DataTypeClass.FloatingPoint, 4) => time.Read<float>(),
                (H5DataTypeClass.FixedPoint, 8) => time.Read<long>(),
                (H5DataTypeClass.FixedPoint, 4) => time.Read<int>(),
                _ => null,
            }
            : null;

    private void Visit(IH5Object item, Address address)
    {
        workspace.Enter(address);
        switch (item)
        {
            case IH5UnresolvedLink:
                workspace.AddUnreadable(
                    address,
                    "is a link to something that is not in this file. Give the file that has the values."
                );
                break;
            case IH5Group group when group.AttributeExists("MATLAB_sparse"):
                workspace.AddUnreadable(address, Workspace.Sparse);
                break;
            case var _ when item.AttributeExists("MATLAB_object_decode"):
                workspace.AddObject(address);
                break;
            case IH5Group group when group.AttributeExists(OctaveMark):
                VisitOctave(group, address);
                break;
            case IH5Group group:
                VisitGroup(group, address);
                break;
            case IH5Dataset dataset when ClassOf(dataset) is "cell" && dataset.Type.Class == H5DataTypeClass.Reference:
                VisitList(dataset, address.Cell);
                break;
            case IH5Dataset dataset when IsValues(dataset):
                workspace.Add(
                    new StoredArray(address, Hdf5File.ShapeOf(dataset), frame => file.Read(dataset, frame))
                    {
                        Time = TimeOf(dataset),
                    }
                );
                break;
        }
    }

    // MATLAB stores text and the shapes of empty arrays as numbers too.
    private static bool IsValues(IH5Dataset dataset) =>
        dataset.Type.Class
            is H5DataTypeClass.FloatingPoint
                or H5DataTypeClass.FixedPoint
                or H5DataTypeClass.Enumerated
                or H5DataTypeClass.Compound
        && ClassOf(dataset) is not "char"
        && !dataset.AttributeExists("MATLAB_empty");

    private void VisitGroup(IH5Group group, Address address)
    {
        if (TimeOf(group) is double time)
        {
            workspace.Add(new StoredArray(address.Child("t", '/'), [], _ => [time]));
        }

        foreach (IH5Object child in group.Children().Where(child => child.Name is not ("#refs#" or "#subsystem#")))
        {
            // Such values are in the order of a mesh's points or of its unknowns, and could pass for a plain array.
            if (dialect == Dialect.Hdf5 && child.Name is "topology" or "cell_dofs" or "VTKHDF")
            {
                throw source.Error(
                    "this file has the arrays of a mesh, but not what they mean. Give the .xdmf file that goes with "
                        + "it, "
                        + "or write the field as XDMF or .vtu."
                );
            }

            if (
                dialect == Dialect.Matlab
                && child is IH5Dataset { Type.Class: H5DataTypeClass.Reference } field
                && ClassOf(field) is null
            )
            {
                VisitList(field, (i, count) => address.Element(i, count).Child(child.Name));
            }
            else
            {
                Visit(child, address.Child(child.Name, dialect == Dialect.Matlab ? '.' : '/'));
            }
        }
    }

    /// <summary>A cell, or one field of a list of structs: references to its members.</summary>
    private void VisitList(IH5Dataset list, Func<int, int, Address> addressOf)
    {
        int count = Field.Count(Hdf5File.ShapeOf(list), source.Path);
        foreach ((int i, NativeObjectReference1 member) in list.Read<NativeObjectReference1[]>().Index())
        {
            Visit(file.Root.Get(member), addressOf(i, count));
        }
    }

    private void VisitOctave(IH5Group variable, Address address)
    {
        string type = variable.Dataset("type").Read<string>();
        if (type.Contains("sparse", StringComparison.Ordinal))
        {
            workspace.AddUnreadable(address, Workspace.Sparse);
        }
        else if (
            type is not ("string" or "sq_string" or "function handle")
            && !type.StartsWith("null", StringComparison.Ordinal)
        )
        {
            Visit(variable.Get("value"), address);
        }
    }
}
