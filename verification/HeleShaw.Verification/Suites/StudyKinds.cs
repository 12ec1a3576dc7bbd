using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Studies;
using HeleShaw.Verification.Studies.Convergence;
using HeleShaw.Verification.Studies.Inequalities;
using HeleShaw.Verification.Studies.Limits;
using HeleShaw.Verification.Studies.Paper;
using HeleShaw.Verification.Studies.Partitions;
using HeleShaw.Verification.Studies.Richardson;
using HeleShaw.Verification.Studies.Soft;

namespace HeleShaw.Verification.Suites;

/// <summary>
/// The kinds of study that a suite may list. A new one takes a line here and an entry in suite.schema.json.
/// </summary>
internal static class StudyKinds
{
    public static IReadOnlyList<(string Name, Func<StudyEntry, ICheck> Read)> All { get; } =
    [
        ("convergence", entry => new ConvergenceStudy(entry)),
        ("limit", entry => new LimitStudy(entry)),
        ("sized", entry => new SizedStudy(entry)),
        ("single-step", entry => new SingleStepStudy(entry)),
        ("ball-growth", entry => new BallGrowthStudy(entry)),
        ("anisotropy", entry => new AnisotropyStudy(entry)),
        ("flow", entry => new FlowStudy(entry)),
        ("splitting", entry => new SplittingStudy(entry)),
        ("evi", entry => new EviStudy(entry)),
        ("contraction", entry => new ContractionStudy(entry)),
        ("holder", entry => new HolderStudy(entry)),
        ("convexity", entry => new ConvexityStudy(entry)),
        ("uneven", entry => new UnevenStudy(entry)),
        ("random-mesh", entry => new RandomMeshStudy(entry)),
        ("stiff-limit", entry => new StiffLimitStudy(entry)),
        ("porous-medium", entry => new PorousMediumStudy(entry)),
        ("richardson", entry => new RichardsonStudy(entry)),
    ];

    public static ICheck Read(StudyEntry entry)
    {
        string name = entry.Json.Required("kind").Choice([.. All.Select(kind => kind.Name)]);
        try
        {
            return entry.Json.Guarded(() => All.First(kind => kind.Name == name).Read(entry));
        }
        catch (ArithmeticException unsolvable)
        {
            throw entry.Json.Error($"{unsolvable.Message} Take a smaller one.");
        }
    }
}
