using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties.Statements;

/// <summary>
/// A statement about Ŵ. It reads lower bounds on its smaller side and upper ones on its larger, so only rounding needs
/// slack.
/// </summary>
internal abstract class DistanceProperty : Property<DistanceCase>
{
    protected const double Gap = 1e-6;
    protected const string Metric = "Section 1.2, the metric's definition and properties";

    public override double CaseCost => 0.0005;

    public override bool IsSelfTest => true;

    protected virtual DistanceCases Cases => new(60);

    public sealed override ICases<DistanceCase> CasesFor(IStepSolver solver) => Cases;

    protected static (double Lower, double Upper) Measure(
        DistanceCase item,
        ImmutableArray<double> first,
        ImmutableArray<double> second,
        CheckContext context
    ) => context.Solver.Library().SquaredDistance(item.Grid, first, second, Gap, context.Cancellation);

    protected static ImmutableArray<double> Times(double factor, ImmutableArray<double> density) =>
        [.. density.Select(value => factor * value)];

    /// <summary>
    /// An inequality with one side from a formula, whose rounding errors scale with the masses in it.
    /// </summary>
    protected static Bound Against(string name, double smaller, double larger, double mass) =>
        new(name, smaller, larger + (1e-13 * mass), "1e-13 of the masses, for rounding in the check's own formula.");

    /// <summary>The two inequalities that put a known value between the bounds.</summary>
    protected static Bound[] Enclose(string formula, double exact, (double Lower, double Upper) bounds, double mass) =>
        [
            Against($"lower ≤ {formula}", bounds.Lower, exact, mass),
            Against($"{formula} ≤ upper", exact, bounds.Upper, mass),
        ];

    /// <summary>Whether moving mass beats only growing and shrinking it in place.</summary>
    protected static bool Transports(DistanceCase item, double upper) =>
        upper
        < 0.999
            * item.Grid.CellVolume
            * item.First.Zip(item.Second, (a, b) => Math.Pow(Math.Sqrt(a) - Math.Sqrt(b), 2)).Sum();
}
