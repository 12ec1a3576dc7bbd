namespace HeleShaw.Tests.Architecture;

/// <summary>References run one way, between projects and between the folders of a project.</summary>
public class LayoutTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Solver"] = [],
        ["References"] = [],
        ["Fields"] = ["Solver"],
        ["Scenarios"] = ["Solver", "References", "Fields"],
        ["Results"] = ["Solver", "Fields", "Scenarios"],
        ["Reports"] = ["Fields", "Scenarios", "Results"],
        ["Verification"] = ["Solver", "References", "Fields", "Scenarios", "Results"],
        ["Cli"] = ["Solver", "References", "Fields", "Scenarios", "Results", "Reports", "Verification"],
    };

    // Lowest first; "" is the project's own folder. A folder that is not listed must only stay out of cycles.
    private static readonly Dictionary<string, string[]> Layers = new()
    {
        ["Solver"] =
        [
            "Geometry",
            "Machine",
            "Kernels",
            "Problems",
            "Duals",
            "Linear",
            "Engines",
            "Schemes",
            "Partitions",
            "Distance",
            "Geodesics",
        ],
        ["Fields"] =
        [
            "Input",
            "",
            "Meshes",
            "Lattices",
            "Contents",
            "Workspaces",
            "NumPy",
            "Tables",
            "Pictures",
            "VtkFiles",
            "Matlab",
            "Hdf5",
            "Xdmf",
            "Reading",
        ],
        ["Scenarios"] = ["Input", "Output", "Shapes", "Models", "", "Flows", "Grades", "Solving"],
        ["Results"] = ["", "Storage", "Verdicts", "Comparing", "History"],
        ["Reports"] = ["Text", "Outline", "Figures", "Formats", "Html", ""],
        ["Verification"] =
        [
            "Embedded",
            "Solvers",
            "Checks",
            "Properties",
            "Studies",
            "Snapshots",
            "Faults",
            "Suites",
            "Batch",
            "Runs",
        ],
        ["Cli"] = ["Terminal", "Configuration", "Commands", ""],
    };

    private static IEnumerable<string> Projects => SourceMap.Files.Select(file => file.Place.Project).Distinct();

    [TestCaseSource(nameof(Projects))]
    public void AProjectUsesOnlyThoseBelowIt(string project)
    {
        var used = SourceMap
            .AssemblyOf(project)
            .GetReferencedAssemblies()
            .Select(assembly => assembly.Name!)
            .Where(name => name.StartsWith("HeleShaw.", StringComparison.Ordinal));
        Assert.That(used.Select(Short), Is.SubsetOf(MayUse[Short(project)]));
    }

    [TestCaseSource(nameof(Projects))]
    public void OnlyTheChecksUseFsCheckAndNothingUsesVerify(string project)
    {
        var used = SourceMap.AssemblyOf(project).GetReferencedAssemblies().Select(assembly => assembly.Name).ToList();
        Assert.That(used, Does.Not.Contain("Verify"));
        Assert.That(used.Contains("FsCheck"), Is.EqualTo(project == "HeleShaw.Verification"));
    }

    [Test]
    public void TheSolverTouchesNoFileAndNoConsole() =>
        Assert.That(
            SourceMap.Files.Where(file => file.Place.Project == "HeleShaw.Solver").Select(file => file.Text),
            Has.None.Match(@"\b(Console|File|Directory)\.[A-Z]|\bFileStream\b")
        );

    [Test]
    public void NoFolderUsesOneAboveIt() => AssertNone(Upward(SourceMap.Uses));

    [Test]
    public void NoFoldersUseEachOther() => AssertNone(InCycles(SourceMap.Uses));

    [Test]
    public void AUseAgainstTheLayoutIsFound()
    {
        Use wrong = new(new("HeleShaw.Solver", "Linear"), new("HeleShaw.Solver", "Engines"), "planted");
        Use[] uses = [.. SourceMap.Uses, wrong];
        Assert.That(Upward(uses), Is.EqualTo(new[] { wrong }));
        Assert.That(InCycles(uses), Does.Contain(wrong));
    }

    [Test]
    public void NamespacesFollowFoldersExceptForPublicTypes() =>
        Assert.That(
            SourceMap
                .Files.Where(file =>
                    file.Types.Length > 0 && !file.Text.Contains("\npublic ", StringComparison.Ordinal)
                )
                .Where(file => file.Namespace != file.Place.Namespace)
                .Select(file => $"{file.Place}/{file.Name}"),
            Is.Empty
        );

    private static void AssertNone(IEnumerable<Use> uses) =>
        Assert.That(uses, Is.Empty, string.Join('\n', uses.Select(use => $"{use.From} -> {use.To}: {use.Example}")));

    private static string Short(string project) => project["HeleShaw.".Length..];

    private static IEnumerable<Use> Upward(Use[] uses)
    {
        static int Layer(Place place) => Array.IndexOf(Layers.GetValueOrDefault(Short(place.Project), []), place.Top);
        return uses.Where(use =>
            use.From.Project == use.To.Project && Layer(use.From) >= 0 && Layer(use.To) > Layer(use.From)
        );
    }

    private static IEnumerable<Use> InCycles(Use[] uses)
    {
        var next = uses.ToLookup(use => use.From, use => use.To);
        bool Reaches(Place from, Place goal, HashSet<Place> seen) =>
            from == goal || (seen.Add(from) && next[from].Any(place => Reaches(place, goal, seen)));
        return uses.Where(use => Reaches(use.To, use.From, []));
    }
}
