using System.Collections;
using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace HeleShaw.Fields.Hdf5;

/// <summary>A member of a group. It is not opened yet, since opening may fail for this member alone.</summary>
internal sealed record Hdf5Link(string Name, ulong Address, Func<IH5Object> Open);

/// <summary>A step in the packing of a dataset's chunks.</summary>
internal sealed record Hdf5Filter(ushort Id, uint[] Parameters);

/// <summary>A dataset's table of chunks.</summary>
/// <param name="Kind">PureHDF's name for the kind of table, such as "FixedArray".</param>
/// <param name="Stored">
/// The packed bytes of the chunk with a number, and a bit for each filter that it skipped; null if it is unwritten.
/// </param>
internal sealed record ChunkTable(string Kind, Func<ulong, (byte[] Bytes, uint Skipped)?> Stored);

/// <summary>
/// What PureHDF parses but does not publish. All reflection on it is here, and is why its version is fixed.
/// README.md in this folder lists the faults that this works around.
/// </summary>
internal static class PureHdfInternals
{
    private const BindingFlags Members =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DoNotWrapExceptions;

    /// <param name="group">Any group.</param>
    /// <param name="folder">Where to look for the files that its links name.</param>
    public static IEnumerable<Hdf5Link> LinksOf(IH5Group group, string folder)
    {
        // A link to another file comes back under the name of its target, so the group's own names are looked up.
        string[]? names = null;
        foreach ((int i, object reference) in Listed(group, "EnumerateReferences", new H5LinkAccess(folder)).Index())
        {
            bool own = Get(reference, "File") is not { } file || file == Get(group, "Context.File");
            yield return own || (names ??= NamesIn(group)) is []
                ? LinkOf(reference)
                : LinkOf(reference) with
                {
                    Name = names[i],
                };
        }
    }

    /// <summary>What a reference leads to, in the file of the object that holds it.</summary>
    public static Hdf5Link Follow(IH5Object holder, ulong address) =>
        LinkOf(Activator.CreateInstance(TypeNamed("NativeNamedReference"), "", address, Get(holder, "Context.File"))!);

    public static byte[] BytesOf(IH5Attribute attribute) =>
        ((Memory<byte>)Get(attribute, "Message.InputData")!).ToArray();

    /// <summary>
    /// Whether an integer or a float has its high byte first; null unless its bits are laid out as on today's machines.
    /// </summary>
    public static bool? IsBigEndian(IH5DataType type)
    {
        object message = type.GetType().GetField("_dataType", Members)!.GetValue(type)!;
        object bits = ((Array)Get(message, "Properties")!).GetValue(0)!;
        bool usual =
            Get(bits, "BitOffset") is (ushort)0
            && (ushort)Get(bits, "BitPrecision")! == 8 * type.Size
            && (
                type.Class != H5DataTypeClass.FloatingPoint
                || (type.Size, Get(bits, "ExponentBias")) is (2, 15u) or (4, 127u) or (8, 1023u)
            );
        return (usual, Get(message, "BitField.ByteOrder")!.ToString()) switch
        {
            (true, "LittleEndian") => false,
            (true, "BigEndian") => true,
            _ => null,
        };
    }

    /// <summary>In the order in which they were applied.</summary>
    public static Hdf5Filter[] FiltersOf(IH5Dataset dataset) =>
        [
            .. Items(Get(dataset, "InternalFilterPipeline.FilterDescriptions"))
                .Select(filter => new Hdf5Filter(
                    (ushort)Get(filter, "Identifier")!,
                    (uint[])Get(filter, "ClientData")!
                )),
        ];

    /// <summary>Whether the chunks that reach over the dataset's edge skip all filters.</summary>
    public static bool HasPlainEdges(IH5Dataset dataset) =>
        Get(dataset, "InternalDataLayout")!.GetType().Name == "DataLayoutMessage4"
        && ((byte)Get(dataset, "InternalDataLayout.Properties.Flags")! & 1) != 0;

    /// <summary>The table takes numbers as the file counts them, but a B-tree takes them in C order.</summary>
    public static ChunkTable ChunksOf(IH5Dataset dataset)
    {
        string[] parts = ["Dataspace", "DataType", "DataLayout", "FillValue", "FilterPipeline", "ExternalFileList"];
        object? info = Activator.CreateInstance(
            TypeNamed("DatasetInfo"),
            [.. parts.Select(part => Get(dataset, $"Internal{part}"))]
        );
        Type tables = TypeNamed("H5D_Chunk");
        object context = Get(dataset, "Context")!;
        object table = tables
            .GetMethod("Create")!
            .Invoke(null, Members, null, [context, null, info, null, null], null)!;

        // This calls the base class's method. The override for an unlimited axis renumbers chunks, and throws.
        unsafe
        {
            ((delegate* <object, void>)tables.GetMethod("Initialize")!.MethodHandle.GetFunctionPointer())(table);
        }

        bool empty = tables.GetField("_readingChunkIndexAddressIsUndefined", Members)!.GetValue(table) is true;
        MethodInfo find = tables.GetMethod("GetReadChunkInfo", Members)!;
        var seek = Method<Action<long>>(Get(context, "Driver")!, "SeekRelativeToBaseAddress");
        var read = Method<Func<int, byte[]>>(Get(context, "Driver")!, "ReadBytes");
        long length = (long)Get(context, "Driver.Length")!;
        ulong nowhere = ulong.MaxValue >> (64 - (8 * (byte)Get(context, "Superblock.OffsetsSize")!));
        (byte[], uint)? Stored(ulong number)
        {
            object? place = empty ? null : find.Invoke(table, Members, null, [number], null);
            if (Get(place, "Address") is not ulong address || address >= nowhere)
            {
                return null;
            }

            ulong size = (ulong)Get(place, "Size")!;
            seek((long)address);
            return size <= (ulong)length
                ? (read(checked((int)size)), (uint)Get(place, "FilterMask")!)
                : throw new EndOfStreamException();
        }

        return new ChunkTable(table.GetType().Name.Split('_')[^1], Stored);
    }

    /// <summary>Whether its values are kept in raw files beside this one.</summary>
    public static bool IsExternal(IH5Dataset dataset) => Get(dataset, "InternalExternalFileList") is not null;

    private static Hdf5Link LinkOf(object reference)
    {
        // What a link remembers of a group is out of date once the group has changed its form.
        reference.GetType().GetProperty("ScratchPad")!.SetValue(reference, null);
        return new((string)Get(reference, "Name")!, (ulong)Get(reference, "Value")!, () =>
            (IH5Object)reference.GetType().GetMethod("Dereference")!.Invoke(reference, Members, null, [], null)!
        );
    }

    /// <summary>In the order of the members; none for a group of the old form, which links to no file.</summary>
    private static string[] NamesIn(IH5Group group)
    {
        object[] messages = [.. Items(Get(group, "Header.HeaderMessages")).Select(message => Get(message, "Data")!)];
        IEnumerable<object> links = messages.Where(message => message.GetType().Name == "LinkMessage");
        if (!links.Any() && Array.Find(messages, message => message.GetType().Name == "LinkInfoMessage") is { } heap)
        {
            links = Listed(group, "EnumerateLinkMessagesFromLinkInfoMessage", heap);
        }

        return [.. links.Select(link => (string)Get(link, "LinkName")!)];
    }

    private static IEnumerable<object> Listed(IH5Group group, string method, object argument) =>
        Items(typeof(NativeGroup).GetMethod(method, Members)!.Invoke(group, Members, null, [argument], null));

    private static IEnumerable<object> Items(object? list) => (list as IEnumerable)?.Cast<object>() ?? [];

    private static Type TypeNamed(string name) =>
        typeof(NativeFile).Assembly.GetType($"PureHDF.VOL.Native.{name}", throwOnError: true)!;

    private static T Method<T>(object target, string name)
        where T : Delegate => target.GetType().GetMethod(name, Members)!.CreateDelegate<T>(target);

    /// <summary>Follows a chain of properties, and stops at null.</summary>
    private static object? Get(object? target, string path) =>
        path.Split('.')
            .Aggregate(target, (owner, name) => owner?.GetType().GetProperty(name, Members)!.GetValue(owner));
}
