using System.Text.RegularExpressions;
using HeleShaw.Verification.Results;

namespace HeleShaw.Reports.Outline;

/// <summary>The chapters of a report, and the place of each check in them.</summary>
internal static class Contents
{
    public const string Faults = "faults";

    private const int FiguresInARow = 3;

    private static readonly Plan[] Plans =
    [
        new("paper", "The paper's figures", "The experiments of Di Marino and Chizat, run again and judged.")
        {
            OutsideTitle = "The paper's problems",
            Passed = Conclusions.OfStudies,
            Parts =
            [
                ("Convergence to the Bessel ball: Figure 3", "study/paper/convergence"),
                ("The other figures", "study/paper/"),
            ],
            Figures =
            [
                ("study/paper/single-step", ^1),
                ("study/paper/ball-growth", 0),
                ("study/paper/anisotropy", ^1),
                ("study/paper/flow-1d", 0),
                ("study/paper/splitting", ^1),
                ("study/paper/obstacles", ^1),
            ],
        },
        new("limits", "The limits", "Each study refines τ and h on one feature of the model, against the true flow.")
        {
            Passed = Conclusions.OfLimits,
            Parts =
            [
                ("In 1-D", "study/limit/.*1d"),
                ("In 2-D", "study/limit/.*2d"),
                ("In 3-D", "study/limit/.*3d"),
                ("Other limits", "study/limit/"),
            ],
            Figures = [("study/limit/growth-1d", 0), ("study/limit/obstacles-2d", 0), ("study/limit/pressure-3d", 0)],
        },
        new("studies", "Other flows", "Each is compared with an exact solution, a reference, or itself on finer grids.")
        {
            Passed = Conclusions.OfStudies,
            Parts =
            [
                ("Against exact solutions", "study/(exact|sized|joint|splitting)/"),
                ("Against the direct solution", "study/direct/"),
                ("With the pressure law p = ρᵐ", "study/soft/"),
                ("On uneven meshes", "study/partition/"),
                ("Other studies", "study/"),
            ],
            Figures = [("study/joint/2d", 0), ("study/direct/figure-7", 0), ("study/direct/figure-7", 1)],
        },
        new("theorems", "The theorems", "What is proved of the model and its scheme must hold for the solver's output.")
        {
            OutsideTitle = "The solver's properties",
            Passed = Conclusions.OfTheorems,
            Parts =
            [
                ("Properties of a step", ""),
                ("On large grids", "property/(soft/)?large/"),
                ("Steps with the pressure law p = ρᵐ", "property/soft/"),
                ("The distance, geodesics and partitions", "property/(distance|geodesic|partition)"),
                ("Estimates that hold in the limit", "study/(evi|contraction|holder|convexity|soft/stiff-limit)"),
            ],
            Figures = [("study/evi/dilute", 0), ("study/convexity/2d", ^1), ("study/soft/stiff-limit", 0)],
        },
        new("reference", "The reference", "The true flow that the studies rely on is itself put to the test.")
        {
            Passed = Conclusions.OfStudies,
            Parts =
            [
                ("Against exact solutions", "study/(direct-solution|reference)/"),
                ("Its properties", "property/(direct-solution|reference)/"),
            ],
            Figures =
            [
                ("study/direct-solution/disc", 0),
                ("study/reference/barenblatt-2d", 0),
                ("study/reference/nutrient-2d", 0),
            ],
        },
        new("snapshots", "The snapshots", "Whole fields are compared with stored ones, to notice any change at all.")
        {
            Passed = Conclusions.OfSnapshots,
            Parts = [("Snapshots", "snapshot/")],
            Bars = Conclusions.SharesOfTolerance,
        },
        new(Faults, "The planted faults", "Solvers are made wrong on purpose, to show that the checks would notice.")
        {
            Passed = Conclusions.OfFaults,
            Parts =
            [
                ("Planted faults", "study/planted-fault/"),
                ("Right solvers, as controls", "study/control/"),
                ("Tests of the checks", "study/fault-(control|coverage|fails)"),
            ],
            Bars = Conclusions.Catches,
        },
    ];

    private static readonly Dictionary<string, Regex> Patterns = Plans
        .SelectMany(plan => plan.Parts)
        .ToDictionary(part => part.Pattern, part => new Regex($"^{part.Pattern}"));

    /// <summary>The chapters in which a check ran. Skipped checks are in <see cref="Skips"/>.</summary>
    public static Chapter[] Of(RunResult run)
    {
        var byPattern = run.Checks.Where(check => check.Status != CheckStatus.Skip).ToLookup(PatternOf);
        return
        [
            .. from plan in Plans
            let parts = plan.Parts.Where(part => byPattern.Contains(part.Pattern)).ToArray()
            where parts.Length > 0
            select Write(plan, [.. parts.Select(part => new Part(part.Title, [.. byPattern[part.Pattern]]))], run),
        ];
    }

    private static Chapter Write(Plan plan, Part[] parts, RunResult run)
    {
        CheckResult[] checks = [.. parts.SelectMany(part => part.Checks)];
        string finding = checks.Any(check => check.Failed) ? Conclusions.OfFailures(checks) : plan.Passed(checks);
        var worse = Regressions.Ids(run);
        int regressed = checks.Count(check => worse.Contains(check.Id));

        // A failure is open and comes first, so its own figures take the place of the chapter's.
        bool drawn = checks.Any(check => check.Failed && check.Findings.Figures.Count > 0);
        return new Chapter(
            plan.Anchor,
            run.Provenance.IsOutside ? plan.OutsideTitle ?? plan.Title : plan.Title,
            plan.Introduction,
            regressed > 0 ? $"{finding} The baseline was better in {Grading.Count(regressed, "check")}." : finding,
            drawn ? [] : Exhibits(plan, checks),
            plan.Bars?.Invoke(checks, run),
            [.. parts.OrderByDescending(part => part.Checks.Any(check => check.Failed || worse.Contains(check.Id)))]
        );
    }

    /// <summary>The figures of the plan. Where those are missing, other checks' first figures fill one row.</summary>
    private static Exhibit[] Exhibits(Plan plan, CheckResult[] checks)
    {
        Exhibit? Find((string Id, Index Place) wanted) =>
            checks.FirstOrDefault(check => check.Id.StartsWith(wanted.Id, StringComparison.Ordinal)) is { } check
            && check.Findings.Figures.ElementAtOrDefault(wanted.Place) is { } figure
                ? new Exhibit(figure, check)
                : null;
        Exhibit[] planned = [.. plan.Figures.Select(Find).OfType<Exhibit>()];
        var others = checks
            .Except(planned.Select(exhibit => exhibit.Check))
            .Where(check => check.Findings.Figures.Count > 0)
            .DistinctBy(check => check.Findings.Figures[0].Title)
            .Select(check => new Exhibit(check.Findings.Figures[0], check));
        return [.. planned, .. others.Take(Math.Min(FiguresInARow, plan.Figures.Length) - planned.Length)];
    }

    /// <summary>The pattern that matches most of the check's id. The empty one takes what no other does.</summary>
    private static string PatternOf(CheckResult check) =>
        Patterns.MaxBy(pattern => pattern.Value.Match(check.Id) is { Success: true } match ? match.Length : -1).Key;

    private sealed record Plan(string Anchor, string Title, string Introduction)
    {
        /// <summary>The finding, if all checks passed.</summary>
        public required Func<CheckResult[], string> Passed { get; init; }

        /// <summary>Each with a regular expression for the start of its checks' ids.</summary>
        public required (string Title, string Pattern)[] Parts { get; init; }

        /// <summary>The start of a check's id, and the place of a figure among its own.</summary>
        public (string Id, Index Place)[] Figures { get; init; } = [];

        /// <summary>For an outside solver, whose failure must not read as the paper's.</summary>
        public string? OutsideTitle { get; init; }

        public Func<CheckResult[], RunResult, Bars?>? Bars { get; init; }
    }
}
