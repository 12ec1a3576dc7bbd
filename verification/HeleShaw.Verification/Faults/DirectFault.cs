using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Direct;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Studies.Convergence;

namespace HeleShaw.Verification.Faults;

/// <summary>A mistake in the direct solution.</summary>
/// <param name="Name">The last part of its check's id.</param>
/// <param name="Description">The mistake, in a sentence.</param>
/// <param name="Tampering">Answers a request, given the sound method.</param>
/// <param name="Catchers">Each check of the direct solution whose id starts with one of these must fail.</param>
internal sealed record DirectFault(
    string Name,
    string Description,
    Func<DirectRequest, Func<DirectRequest, StepOutput>, StepOutput> Tampering,
    params IReadOnlyList<string> Catchers
)
{
    private const string Property = "property/direct-solution/";
    private const string Study = "study/direct-solution/";

    // Only a few cases in a hundred run through several stages.
    private const int Cases = 100;

    public static IReadOnlyList<DirectFault> All { get; } =
    [
        new(
            "direct-fast-clock",
            "The direct solution's clock is 0.5% fast.",
            (request, solve) => solve(request with { Time = 1.005 * request.Time }),
            Study
        ),
        new(
            "direct-strong-feedback",
            "Pressure slows the direct solution's growth by 4.001p, not 4p.",
            (request, solve) => solve(request with { Domain = Stretched(request.Domain, Math.Sqrt(4.001 / 4)) }),
            Property + "equation",
            Property + "moments"
        ),
        new(
            "direct-euler-growth",
            "The direct solution grows by 1 + 4λt, not by its exponential.",
            (request, solve) =>
                solve(request with { Time = Math.Log(1 + (4 * request.Lambda * request.Time)) / (4 * request.Lambda) }),
            Property + "stages"
        ),
        new(
            "direct-lost-stages",
            "The direct solution goes in stages of 4λt = 1, and starts each from the initial density.",
            (request, solve) => solve(request with { Time = request.Time % (0.25 / request.Lambda) }),
            Property + "comparison"
        ),
        new(
            "direct-open-obstacles",
            "The direct solution leaves the faces of blocked cells open.",
            (request, solve) => solve(request with { Domain = new Domain(request.Grid) }),
            Property + "equation",
            Property + "thin-wall"
        ),
        new(
            "direct-last-cell",
            "The direct solution does not read the last cell's density.",
            (request, solve) =>
                solve(request with { Density = request.Density.SetItem(request.Density.Length - 1, 0) }),
            Property + "symmetry"
        ),
        new(
            "direct-low-pressure",
            "The direct solution's pressure is 2% low.",
            (request, solve) => Scaled(solve(request), 0.98),
            Study + "segment",
            Study + "merging-segments"
        ),
    ];

    public DirectMethod Planted =>
        new((request, cancellation) => Tampering(request, asked => DirectMethod.Sound.Solve(asked, cancellation)));

    /// <summary>The checks that must catch it, with the fault planted in them.</summary>
    public IEnumerable<ICheck> Checks =>
        ChecksOf(Planted)
            .Where(check => Catchers.Any(start => check.Info.Id.StartsWith(start, StringComparison.Ordinal)));

    /// <summary>The checks of a direct solution, sound or not.</summary>
    public static IReadOnlyList<ICheck> ChecksOf(DirectMethod method) =>
        [
            .. DirectAccuracy.All(method),
            .. DirectProperty.All(method).Select(property => property.Check(Cases, shrink: false)),
        ];

    public FaultTrial Trial()
    {
        ICheck[] checks = [.. Checks];
        IEnumerable<Demand> each = checks.Select(check => new Demand(
            $"Bounds broken in {check.Info.Id}",
            "A check that ends in an error does not count.",
            result =>
                result.Id == check.Info.Id ? result.Findings.Measurements.Count(m => Math.Abs(m.Value) > m.Max) : 0
        ));
        return new FaultTrial(
            FaultTrial.AboutFault(
                Name,
                $"{Description} Each of the direct solution's checks that is meant to catch this does."
            ),
            Cost: 0.2,
            context => FaultTrial.Try(checks, FaultTrial.ContextFor(FaultTrial.Sound(context), context)),
            [.. each]
        );
    }

    private static Domain Stretched(Domain domain, double factor) =>
        new(Lattice.GridOf(domain.Grid.Cells, factor * domain.Grid.Spacing), domain.Obstacles.AsSpan());

    private static StepOutput Scaled(StepOutput state, double factor) =>
        state with
        {
            Pressure = [.. state.Pressure.Select(p => factor * p)],
        };
}
