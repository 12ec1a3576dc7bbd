using HeleShaw.References;

namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>What the grid and ε may add to an error, term by term.</summary>
/// <param name="Bias">The entropic bias that theory predicts, with its sign.</param>
/// <param name="BiasDoubt">How far the true bias may lie from that.</param>
/// <param name="Front">From a front that is known only to within its cell.</param>
/// <param name="Locking">From the pull towards moves by whole cells.</param>
internal readonly record struct Budget(double Bias, double BiasDoubt, double Front, double Locking)
{
    /// <summary>How far the grid-and-ε error may lie from <see cref="Bias"/>.</summary>
    public double Doubt => BiasDoubt + Front + Locking;

    /// <summary>The expected size of the grid-and-ε error.</summary>
    public double Size => Math.Max(Math.Abs(Bias), BiasDoubt) + Front + Locking;

    public string LargestTerm =>
        new[] { (Math.Max(Math.Abs(Bias), BiasDoubt), "bias"), (Front, "grid"), (Locking, "locking") }
            .MaxBy(term => term.Item1)
            .Item2;
}

/// <summary>
/// Estimates the grid-and-ε error of a run from its parameters alone, so that no solver can influence it. Each cause
/// changes the rate of growth by a small fraction, as if the clock ran fast or slow.
/// </summary>
/// <remarks>
/// These are leading-order estimates, not theorems. V is the front's speed, r its radius, and D = ε/(4τ).
/// <para>
/// Bias, D (log Z + 1)/λ. A step multiplies the mass by Z^ε, unless it is debiased. ε also diffuses the density with
/// constant D, so the front has a tail of width D/V that grows free of pressure, which gives the 1.
/// </para>
/// <para>
/// Grid, (h/2) V′(r)/V. The pressure vanishes at the centre of the front's cell, up to h/2 from the front.
/// </para>
/// <para>
/// Locking, d·P/λ with P = (s·h/2τ) · r · min(1, h/(πVτ)). The cost of a move ripples with period h and slope s·h,
/// where s ≈ 4π(ε/h²) exp(−π²ε/h²) and is at most 1. P is the pressure that it takes to push across the ball.
/// </para>
/// The pressure's budget adds what each cause does to it directly: (1 + d)·D from the layers at the front and the
/// walls, V·h/2 from the front's cell, and d·P.
/// </remarks>
internal sealed class ErrorBudget
{
    // The bias is known to leading order; the next terms are smaller by λτ and by the width of the front over the
    // radius.
    private const double BiasDoubt = 0.25;

    // A curved front cuts its cells at every offset, so most of its half-cell errors cancel.
    private const double CurvedFront = 0.25;

    // Ten times the mass that a step may misplace at the default tolerance.
    private const double Tolerance = 1e-7;

    private readonly Budget clock;
    private readonly Budget pressure;

    /// <param name="run">The flow, up to the time of the comparison.</param>
    /// <param name="start">A ball like the flow's initial shape.</param>
    /// <param name="entropic">False for a solver that has no ε.</param>
    public ErrorBudget(Scenario run, BesselBall start, bool entropic)
    {
        var h = run.Grid.Spacing;
        var tau = run.Tau;
        var lambda = run.Lambda;
        var time = run.Tau * run.Steps;
        BesselBall end = start.After(time);
        double epsilon = entropic ? run.Parameters.Epsilon : 0;
        double peak = end.PressureAt(0);
        double diffusion = epsilon / (4 * tau);
        double logZ =
            entropic && !run.Debias && run.Scheme == TimeScheme.GradientFlow ? LogPartition(run.Grid, epsilon) : 0;

        double front =
            (run.Grid.Dimension == 1 ? 1 : CurvedFront)
            * h
            / 2
            * ((1 / start.FrontSpeed) - (1 / end.FrontSpeed))
            / time;
        double ripple = entropic
            ? run.Grid.Dimension * Math.Max(RipplePressure(run, start), RipplePressure(run, end))
            : 0;
        clock = new Budget(
            diffusion * (logZ + 1) / lambda,
            BiasDoubt * diffusion * (Math.Abs(logZ) + 1) / lambda,
            front + (Tolerance / (4 * lambda * tau)),
            ripple / lambda
        );

        // The smoothed front lowers the pressure by the diffusion constant, and each wall by about as much again.
        pressure = new Budget(
            0,
            diffusion * ((Math.Abs(logZ) / lambda) + ((1 + run.Grid.Dimension) / peak)),
            end.FrontSpeed * h / 2 / peak,
            ripple / peak
        );
    }

    /// <summary>log Z, with Z = Σ w exp(−|x|²/ε) over the unbounded lattice.</summary>
    public static double LogPartition(Grid grid, double epsilon)
    {
        // Of the sum and its Poisson dual, one has converged after three terms.
        double ratio = epsilon / (grid.Spacing * grid.Spacing);
        var (unit, decay) =
            ratio < 1 / Math.PI ? (grid.Spacing, 1 / ratio) : (Math.Sqrt(Math.PI * epsilon), Math.PI * Math.PI * ratio);
        return grid.Dimension * Math.Log(unit * (1 + (2 * Enumerable.Range(1, 3).Sum(k => Math.Exp(-decay * k * k)))));
    }

    /// <param name="elasticity">The length's relative change for a relative change of the time.</param>
    public Budget ForLength(double elasticity)
    {
        double size = Math.Abs(elasticity);
        return new Budget(clock.Bias * elasticity, clock.BiasDoubt * size, clock.Front * size, clock.Locking * size);
    }

    /// <param name="elasticity">
    /// The pressure's largest change, relative to its peak, for a relative change of the time.
    /// </param>
    public Budget ForPressure(double elasticity)
    {
        Budget late = ForLength(elasticity);
        return new Budget(
            0,
            pressure.BiasDoubt + Math.Abs(late.Bias) + late.BiasDoubt,
            pressure.Front + late.Front,
            pressure.Locking + late.Locking
        );
    }

    /// <summary>The pressure that builds up along one axis because the cost of a move ripples with period h.</summary>
    private static double RipplePressure(Scenario run, BesselBall ball)
    {
        double h = run.Grid.Spacing;
        double ratio = run.Parameters.Epsilon / (h * h);
        double damping = Math.Exp(-Math.PI * Math.PI * ratio);
        double steepness = damping < 0.25 ? Math.Min(1, 4 * Math.PI * ratio * damping / (1 - (2 * damping))) : 1;
        return steepness * h / (2 * run.Tau) * ball.Radius * Math.Min(1, h / (Math.PI * ball.FrontSpeed * run.Tau));
    }
}
