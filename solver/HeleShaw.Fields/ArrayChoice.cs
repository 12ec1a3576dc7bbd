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
    public static int? Find(IReadOnlyList<string> names, FieldRequest request) =>
        Matches(names, request) is [int best, ..] ? best : null;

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
        string usual = UsualNames[request.Quantity][0];
        if (Matches(names, request) is [int found, .. var others])
        {
            bool exact = Wanted(request).Contains(names[found]);
            bool IsTwin(int other) => exact ? names[other] == names[found] : Spelling.Same(names[other], names[found]);
            if (others.Any(IsTwin))
            {
                throw Twins([.. others.Where(IsTwin).Prepend(found).Select(i => names[i])], kind, source);
            }

            if (request.Array is null && others is [int next, ..])
            {
                WarnOfRival(names[found], names[next], source);
            }

            source.FoundByName = true;
            return found;
        }

        int[] unknown = [.. Enumerable.Range(0, names.Count).Where(i => !IsSomethingElse(names[i]))];
        if (request.Array is null && unknown is [int only])
        {
            return only;
        }

        if (names.Count == 0)
        {
            throw source.Error($"the file has no {kind} of single numbers. Save the {usual} in it.");
        }

        throw request.Array is null
            ? NoneIsPlain(names, kind, source)
            : source.Error(
                $"there is no {kind} {Quote(request.Array)}: the file has {List(names)}. Name one of those."
            );
    }

    /// <summary>Whether one of the names is wanted, or is not plainly something else.</summary>
    public static bool AnyMayBeIt(IReadOnlyList<string> names, FieldRequest request) =>
        Find(names, request) is not null || !names.All(IsSomethingElse);

    public static InputException NoneIsPlain(IReadOnlyList<string> names, string kind, FieldInput source)
    {
        string usual = UsualNames[source.Request.Quantity][0];
        return source.Error(
            $"no {kind} is plainly the {usual}: the file has {List(names)}. Save it under the name \"{usual}\""
                + $"{OrNameIt(source.Request)}."
        );
    }

    public static void WarnOfRival(string taken, string other, FieldInput source) =>
        source.Warn(
            $"both {Quote(taken)} and {Quote(other)} may be the {UsualNames[source.Request.Quantity][0]}, and the "
                + $"first was taken. Keep only one{OrNameIt(source.Request)}."
        );

    /// <summary>The refusal of several that have an equal claim.</summary>
    public static InputException Twins(IReadOnlyList<string> names, string kind, FieldInput source) =>
        source.Error(
            names.Distinct().Count() == 1
                ? $"the file has {names.Count} {kind}s named {Quote(names[0])}, and nothing says which is meant. Give "
                    + "each a name or a time of its own."
                : $"any of {List(names)} may be meant. Keep only one{OrNameIt(source.Request)}."
        );

    /// <summary>Whole numbers that were taken for want of anything else may well be labels of regions.</summary>
    public static void CheckIsNoLabel(string name, double[] wholeNumbers, FieldInput source)
    {
        string usual = UsualNames[source.Request.Quantity][0];
        string doubt =
            $"{Quote(name)} holds whole numbers, as labels do. If it is the {usual}, save it under the name "
            + $"\"{usual}\"{OrNameIt(source.Request)}.";
        source.Warn(Array.TrueForAll(wholeNumbers, value => value is 0 or 1) ? doubt : throw source.Error(doubt));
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
    public static void Announce(string name, string kind, FieldInput source, string when = "") =>
        source.Note($"took the {kind} {Quote(name)}{when} as the {UsualNames[source.Request.Quantity][0]}.");

    public static string Quote(string name) => $"\"{InputFile.Excerpt(name)}\"";

    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MostListed).Select(Quote)) + (names.Count > MostListed ? " and more" : "");

    private static string OrNameIt(FieldRequest request) =>
        request.ArrayOption is null ? "" : $", or name it with {request.ArrayOption}";

    private static string[] Wanted(FieldRequest request) =>
        request.Array is null ? UsualNames[request.Quantity] : [request.Array];

    /// <summary>The positions of the names that are wanted, the best first.</summary>
    private static int[] Matches(IReadOnlyList<string> names, FieldRequest request) =>
        [
            .. Wanted(request)
                .SelectMany(name =>
                    Enumerable
                        .Range(0, names.Count)
                        .Where(i => Spelling.Same(names[i], name))
                        .OrderBy(i => names[i] != name)
                ),
        ];

    // A density of cells is often called c, or a concentration, so those names rule nothing out.
    private static bool IsSomethingElse(string name) =>
        Bookkeeping().IsMatch(name)
        || UsualNames.Any(usual =>
            usual.Key != Quantity.Nutrient && usual.Value.Any(other => Spelling.Same(other, name))
        );

    // What FreeFEM, FEniCS, Gmsh, MED, VTK, ParaView and pandas add of their own accord, and other physical fields.
    [GeneratedRegex(
        """
            ^( | (?-i: t) | time | index | unnamed:\ 0 | vtk.* | gmsh:.* | medit:.* | name_to_read
             | (.*[\ _:] | cell | point | node | element | facet | mesh)? (ids? | tags? | labels? | markers?)
             | (?-i: .*[a-z] (Ids? | IDs? | Tags?) )
             | regions? | subdomains? | materials? | boundaries | partition | rank
             | nutrient | oxygen
             | (.*[\ _])? (velocity | vel | flux | displacement | normals) | grad(ient)? ([\ _].*)? )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Bookkeeping();
}
