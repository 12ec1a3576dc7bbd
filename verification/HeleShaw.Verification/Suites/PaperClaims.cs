using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Suites;

/// <summary>The paper's statements that can be computed, each with the checks that test it.</summary>
internal static class PaperClaims
{
    // These claims are of an order, which their studies measure only for an entropic solver.
    private const string OrderClaims = "Section 4.2, Figure 3";

    /// <summary>A check tests a claim if its id starts with one of the claim's prefixes.</summary>
    public static IReadOnlyList<(string Source, string Statement, string[] Prefixes)> All { get; } =
    [
        (
            "Sections 1.1 and 1.3",
            "The flow with the pressure law p = ρᵐ tends to the Hele-Shaw flow as m grows.",
            ["study/soft/stiff-limit"]
        ),
        ("Section 1.2, the metric", "Ŵ is a distance between non-negative densities.", ["property/distance"]),
        (
            "Section 1.2, main theorem",
            "The steps converge to a solution of the tumour growth equation.",
            ["study/limit/", "study/exact/", "study/direct/", "study/sized/", "property/growth-law"]
        ),
        (
            "Section 1.3",
            "The model with p = ρᵐ is the gradient flow of −λρ + ρ^(m+1)/(m + 1).",
            ["study/soft/porous-medium", "property/soft/"]
        ),
        (
            "Section 2.2, existence and uniqueness",
            "For 2τλ < 1 a step exists and is unique.",
            ["property/optimality", "property/large/optimality", "property/engine-agreement"]
        ),
        (
            "Section 2.2, estimate (i)",
            "The mass after a step is bounded by the mass before it, in the form for ε > 0.",
            ["property/mass-bounds"]
        ),
        (
            "Section 2.2, estimate (ii)",
            "The cost of a step is at most 2τλ times the mass that it gains, plus a term in ε.",
            ["property/dissipation"]
        ),
        (
            "Section 2.2",
            "The density is at most 1, and there is pressure only where it is 1.",
            ["property/density-and-pressure"]
        ),
        (
            "Section 2.3",
            "The squared lengths of a flow's steps add up to at most a constant times τ, plus a term in ε.",
            ["property/flow-dissipation"]
        ),
        (
            "Section 2.3, convexity theorem",
            "∫ρᵐ is convex along a geodesic, which therefore keeps the density under 1.",
            ["study/convexity/"]
        ),
        ("Section 2.3, Hölder property", "A flow is ½-Hölder in time for Ŵ.", ["study/holder"]),
        (
            "Section 2.4, uniqueness",
            "On a convex domain a flow satisfies the evolution variational inequality.",
            ["study/evi"]
        ),
        ("Section 2.4, uniqueness", "Two flows part no faster than exp(2λt) in Ŵ.", ["study/contraction"]),
        (
            "Section 3.1, the discrete problem",
            "The step is defined on any pointed partition, of which a grid is one.",
            ["property/partition-"]
        ),
        (
            "Section 3.1, consistency",
            "The step on uneven partitions converges to the exact step as their cells shrink.",
            ["study/partition/uneven"]
        ),
        (
            "Section 3.1, consistency",
            "The step on a grid converges to the exact step as the grid is refined.",
            ["study/paper/single-step"]
        ),
        (
            "Section 3.2.1",
            "The regularized step converges to the exact step as ε vanishes.",
            ["study/paper/single-step"]
        ),
        (
            "Section 3.2.1",
            "The scaling iteration converges linearly, by the factor 1/(1 + ε) or better.",
            ["property/thompson"]
        ),
        (
            "Section 3.2.2, Algorithm 1",
            "The stabilized scaling algorithm finds the regularized step.",
            ["property/engine-agreement", "property/optimality"]
        ),
        ("Section 3.2.3", "The scheme converges as ε, h and τ vanish.", ["study/joint/"]),
        (
            "Section 3.2.3, Figure 1",
            "Coarse grids lock, and a larger ε smooths the front.",
            ["study/paper/single-step"]
        ),
        (
            "Section 4.1, Figure 2",
            "A ball stays a ball, with a radius and a pressure given by Bessel functions.",
            ["study/paper/ball-growth", "study/exact/ball-3d"]
        ),
        (
            OrderClaims,
            "In 1-D the radius and the pressure converge at first order in τ.",
            ["study/paper/convergence-1d"]
        ),
        (
            OrderClaims,
            "In 2-D the radius and the pressure converge at first order, until short steps lock.",
            ["study/paper/convergence-2d"]
        ),
        (
            "Section 4.2, Figure 4",
            "Shorter steps make the pressure follow the axes of the grid.",
            ["study/paper/anisotropy"]
        ),
        (
            "Section 4.2, an open question",
            "The flow can be computed on random meshes. Whether they lessen locking is measured, not judged.",
            ["study/partition/random-mesh"]
        ),
        ("Section 5.1, Figure 5", "The density never falls with time.", ["study/paper/flow-1d"]),
        (
            "Section 5.1, Figure 6",
            "Splitting gives the gradient flow for exponent 1, and slower growth for larger exponents.",
            ["study/paper/splitting", "study/splitting/", "property/splitting", "property/large/projection"]
        ),
        (
            "Section 5.2, Figure 7",
            "Among obstacles a set stays a set, and level sets of the pressure meet the outer walls at right angles.",
            ["study/paper/obstacles"]
        ),
        (
            "Appendix, geodesics",
            "The explicit formula joins two densities at constant speed for Ŵ.",
            ["property/geodesic-"]
        ),
    ];

    public static IReadOnlyList<ClaimResult> Evaluate(IReadOnlyList<CheckResult> checks) =>
        [
            .. from claim in All
            let tests = checks
                .Where(check => claim.Prefixes.Any(prefix => check.Id.StartsWith(prefix, StringComparison.Ordinal)))
                .ToArray()
            let shown = tests.Where(test =>
                claim.Source != OrderClaims || test.Status != CheckStatus.Pass || MeasuredAnOrder(test)
            )
            select new ClaimResult(
                claim.Source,
                claim.Statement,
                [.. shown.Select(check => check.Id)],
                Worst([.. shown])
            ),
        ];

    private static bool MeasuredAnOrder(CheckResult check) =>
        check.Findings.Measurements.Any(measurement => measurement.Kind == MeasurementKind.Order);

    private static CheckStatus Worst(CheckResult[] tests) =>
        new[] { CheckStatus.Fail, CheckStatus.Error, CheckStatus.Pass }.FirstOrDefault(
            status => tests.Any(test => test.Status == status),
            CheckStatus.Skip
        );
}
