using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Assembly = System.Reflection.Assembly;

namespace HeleShaw.Tests.Architecture;

/// <summary>A folder of a project, such as "Studies/Paper"; empty for the project's own folder.</summary>
internal sealed record Place(string Project, string Folder)
{
    public string Top => Folder.Split('/')[0];

    public string Namespace => $"{Project}.{Folder.Replace('/', '.')}".TrimEnd('.');

    public override string ToString() => $"{Project}/{Folder}";
}

internal sealed record SourceFile(Place Place, string Name, string Text, string Namespace, string[] Types);

internal sealed record Use(Place From, Place To, string Example);

/// <summary>Which folder uses which. Released types keep their old namespaces, so types are placed by their files.</summary>
internal static partial class SourceMap
{
    public static SourceFile[] Files { get; } = [.. ReadFiles()];

    public static Use[] Uses { get; } =
    [.. Compiled().Concat(Imported()).Where(use => use.From != use.To).DistinctBy(use => (use.From, use.To))];

    public static Assembly AssemblyOf(string project) =>
        Assembly.Load(new AssemblyName(project == "HeleShaw.Cli" ? "heleshaw" : project));

    private static IEnumerable<SourceFile> ReadFiles() =>
        from top in new[] { "solver", "references", "reports", "verification" }
        from project in Directory.GetDirectories(Repository.PathOf(top), "HeleShaw.*")
        where Path.GetFileName(project) is not ("HeleShaw.Tests" or "HeleShaw.Benchmarks")
        from file in Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories)
        let folder = Path.GetDirectoryName(Path.GetRelativePath(project, file))!.Replace('\\', '/')
        let place = new Place(Path.GetFileName(project), folder)
        where place.Top is not ("bin" or "obj")
        let text = File.ReadAllText(file)
        let types = Declaration().Matches(text).Select(match => match.Groups[1].Value)
        select new SourceFile(
            place,
            Path.GetFileName(file),
            text,
            NamespaceLine().Match(text).Groups[1].Value,
            [.. types]
        );

    private static IEnumerable<Use> Compiled()
    {
        var places = Files
            .SelectMany(file => file.Types.Select(type => (Name: $"{file.Namespace}.{type}", file.Place)))
            .Distinct()
            .ToDictionary();
        Place? PlaceOf(IType type) => places.GetValueOrDefault(type.FullName.Split('+', '`', '[', '&', '*')[0]);
        Assembly[] assemblies = [.. Files.Select(file => file.Place.Project).Distinct().Select(AssemblyOf)];
        return from type in new ArchLoader().LoadAssemblies(assemblies).Build().Types
            from dependency in type.Dependencies
            let user = PlaceOf(type)
            let used = PlaceOf(dependency.Target)
            where user is not null && used is not null
            select new Use(user, used, $"{type.Name} uses {dependency.Target.Name}");
    }

    // Constants are copied into their users, and leave no other trace than the import.
    private static IEnumerable<Use> Imported() =>
        from file in Files
        from import in Import().Matches(file.Text)
        join place in Files.Select(other => other.Place).Where(other => other.Folder != "").Distinct()
            on import.Groups[1].Value equals place.Namespace
        select new Use(file.Place, place, $"{file.Name} imports {place.Namespace}");

    [GeneratedRegex(
        @"^(?:public|internal)[\w ]*? (?:class|record|struct|enum|interface)(?: struct)? (\w+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(@"^using ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Import();
}
