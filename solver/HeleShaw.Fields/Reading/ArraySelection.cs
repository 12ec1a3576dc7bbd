using HeleShaw.Fields.Contents;

namespace HeleShaw.Fields.Reading;

/// <summary>Takes the array and the time that are asked for from what a file holds, whatever its format.</summary>
internal static class ArraySelection
{
    public static Field Read(IReadOnlyList<FileArray> arrays, FieldInput source)
    {
        FileArray[] outlines = [.. arrays.Where(array => array.Role == Role.Outline)];
        if (
            source.Request is { Quantity: Quantity.Obstacle, Array: null }
            && outlines.Length > 0
            && !Has(arrays, source.Request)
        )
        {
            source.Note("took the holes in the mesh as the obstacles.");
            return CellMapping.Holes(
                (MeshSamples)TimeChoice.Keep(outlines, outline => outline.Time, source)[0].Read(),
                source
            );
        }

        return CellMapping.Of(Choose(arrays, source), source);
    }

    /// <summary>The values of the array and the time that are asked for, where the file has them.</summary>
    public static Samples Choose(IReadOnlyList<FileArray> arrays, FieldInput source)
    {
        if (arrays is [{ Role: Role.Sole } sole])
        {
            return sole.Read();
        }

        FileArray[] states = Named(arrays, source);
        FileArray[] chosen = TimeChoice.Keep(states, state => state.Time, source);
        if (chosen is not [var array])
        {
            throw chosen[0].WhyUntimed is { } why
                ? source.Error(why)
                : ArrayChoice.Twins([.. chosen.Select(twin => twin.Name)], "array", source);
        }

        ArrayChoice.Announce(
            array.Name,
            array.Kind,
            source,
            array.Time is double time ? $" at t = {TimeChoice.Show(time)}" : ""
        );
        TimeChoice.Check(array.Time, source);
        Samples samples = array.Read();

        // DOLFIN writes the labels of cells as floats.
        bool MayBeLabels(PlacedSamples field) =>
            array.Role == Role.WholeNumbers || (!field.OnPoints && Array.TrueForAll(field.Values, double.IsInteger));
        if (!source.FoundByName && samples is PlacedSamples placed && MayBeLabels(placed))
        {
            ArrayChoice.CheckIsNoLabel(array.Name, placed.Values, source);
        }

        return samples;
    }

    /// <summary>Whether an array has the name that is asked for, or a usual one.</summary>
    public static bool Has(IReadOnlyList<FileArray> arrays, FieldRequest request) =>
        ArrayChoice.Find(Words(arrays.Where(array => array.Role != Role.Aside || request.Array is not null)), request)
            is not null;

    private static string[] Words(IEnumerable<FileArray> arrays) =>
        [.. arrays.Where(array => array.Role != Role.Outline).Select(array => array.Word).Distinct()];

    /// <summary>All the arrays of one name, at any time.</summary>
    private static FileArray[] Named(IReadOnlyList<FileArray> arrays, FieldInput source)
    {
        FieldRequest request = source.Request;
        FileArray[] all = [.. arrays.Where(array => array.Role != Role.Outline)];
        if (Array.FindAll(all, array => array.Name == request.Array?.TrimStart('/')) is [_, ..] exact)
        {
            source.FoundByName = true;
            return exact;
        }

        bool later = request.Time > 0 || source.Survey is not null;
        FileArray[] resorts = request.Array is null ? Array.FindAll(all, array => array.Role == Role.LastResort) : [];
        FileArray[] offered = Array.FindAll(all, array =>
            request.Array is not null
            || array.Role is Role.Field or Role.WholeNumbers
            || (array.Role == Role.Start && !later)
        );
        if (!ArrayChoice.AnyMayBeIt(Words(offered), request))
        {
            (offered, resorts) = ([.. offered, .. resorts], []);
        }

        if (offered is [] && all is not [])
        {
            throw ArrayChoice.NoneIsPlain(Words(all), "array", source);
        }

        string[] words = Words(offered);
        string word = words[ArrayChoice.Pick(words, "array", source)];
        if (!source.FoundByName && resorts is [var other, ..])
        {
            ArrayChoice.WarnOfRival(word, other.Word, source);
        }

        return Array.FindAll(offered, array => array.Word == word);
    }
}
