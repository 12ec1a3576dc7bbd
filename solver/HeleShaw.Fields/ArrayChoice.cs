using System.Text.RegularExpressions;
using HeleShaw.Fields.Input;

namespace HeleShaw.Fields;

/// <summary>Picks among the named arrays or columns of a file, and never by their order.</summary>
internal static partial class ArrayChoice
{
    private const int MostListed = 12;

    private static readonly Dictionary<Quantity, string[]> UsualNames = new()
    {
        [Quantity.Density] = ["density", "rho", "ρ", "dens"],
        [Quantity.Pressure] = ["pressure", "p", "press", "pres"],
        [Quantity.Obstacle] = ["obstacle", "obstacles", "mask"],
        [Quantity.Nutrient] = ["nutrient", "c", "oxygen", "concentration"],
    };

    /// <summary>The position of the name that the user gave, or else of a usual one; null if it is not there.</summary>
    public static int? Find(IReadOnlyList<string> names, FieldRequest request)
    {
        List<string> all = [.. names];
        string[] wanted = request.Array is null ? UsualNames[request.Quantity] : [request.Array];
        return wanted
            .SelectMany(name => new[] { all.IndexOf(name), all.FindIndex(other => Spelling.Same(other, name)) })
            .Where(position => position >= 0)
            .Cast<int?>()
            .FirstOrDefault();
    }

    /// <summary>
    /// As <see cref="Find"/>, but a usual name counts only if no column may be a coordinate. The words of a title, as
    /// in "Density profile", then name nothing.
    /// </summary>
    public static int? FindAmongFields(IReadOnlyList<string> names, FieldRequest request) =>
        request.Array is not null || names.All(IsSomethingElse) ? Find(names, request) : null;

    /// <summary>As <see cref="Find"/>, or else the only one that is not plainly something else.</summary>
    /// <param name="names">What the file holds.</param>
    /// <param name="kind">"array" or "column".</param>
    /// <param name="source">The file.</param>
    public static int Pick(IReadOnlyList<string> names, string kind, FieldInput source)
    {
        FieldRequest request = source.Request;
        if (Find(names, request) is int found)
        {
            source.FoundByName = true;
            return found;
        }

        int[] unknown = [.. Enumerable.Range(0, names.Count).Where(i => !IsSomethingElse(names[i]))];
        if (request.Array is null && unknown is [int only])
        {
            return only;
        }

        string usual = UsualNames[request.Quantity][0];
        if (names.Count == 0)
        {
            throw source.Error($"the file has no {kind} of single numbers. Save the {usual} in it.");
        }

        string listed = string.Join(", ", names.Take(MostListed).Select(name => $"\"{InputFile.Excerpt(name)}\""));
        string holds = $"the file has {listed}{(names.Count > MostListed ? " and more" : "")}";
        string option = request.ArrayOption is null ? "" : $", or name it with {request.ArrayOption}";
        throw source.Error(
            request.Array is null
                ? $"no {kind} is plainly the {usual}: {holds}. Save it under the name \"{usual}\"{option}."
                : $"there is no {kind} \"{InputFile.Excerpt(request.Array)}\": {holds}. Name one of those."
        );
    }

    /// <summary>
    /// A file with one unnamed field serves whatever the density is called, since two files may differ in format. But
    /// a pressure is also sought by name in the density's file, where that field is not it.
    /// </summary>
    public static void CheckNameWasUsed(FieldInput source)
    {
        if (source.Request.Array is not { } name || source.FoundByName)
        {
            return;
        }

        string problem = $"the file has one field, and no array \"{InputFile.Excerpt(name)}\"";
        if (source.Request.Quantity == Quantity.Pressure)
        {
            throw source.Error($"{problem}. Give the pressure in a file of its own, and name no array for it.");
        }

        source.Note($"{problem}, so that field was taken.");
    }

    /// <summary>Tells the user what was picked.</summary>
    public static void Announce(string name, string kind, FieldInput source) =>
        source.Note($"took the {kind} \"{InputFile.Excerpt(name)}\" as the {UsualNames[source.Request.Quantity][0]}.");

    private static bool IsSomethingElse(string name) =>
        Bookkeeping().IsMatch(name) || UsualNames.Values.Any(usual => usual.Any(other => Spelling.Same(other, name)));

    // What FreeFEM, Gmsh, MED, VTK, ParaView and pandas add of their own accord.
    [GeneratedRegex(
        @"^(|label|region|time|(cell|point)?[ _]?(ids?|tags)|index|unnamed: 0|vtk.*|gmsh:.*|medit:.*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Bookkeeping();
}
