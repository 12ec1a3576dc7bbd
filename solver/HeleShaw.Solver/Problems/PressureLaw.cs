namespace HeleShaw.Solver.Problems;

/// <summary>
/// The law p = νᵐ as a condition on one column: e^(−φ) = 1 + q with q = 2τνᵐ/κ, and γ² = κν e^(−φ). It works in log ν,
/// since νᵐ underflows long before ν is small.
/// </summary>
/// <param name="Stiffness">m.</param>
/// <param name="LogScale">log(2τ/κ).</param>
internal sealed record PressureLaw(double Stiffness, double LogScale)
{
    // The log of a q/ε that changes no entry of the plan beyond rounding.
    private const double LogNegligible = -36;

    // Newton's method squares a step this short to rounding.
    private const double LastStep = 1e-8;

    /// <summary>q at a potential φ ≤ 0.</summary>
    public static double Excess(double phi)
    {
        // Kahan's form of e^x − 1, which keeps its digits for small x.
        double rounded = Math.Exp(-phi);
        return rounded == 1 ? -phi : (rounded - 1) * -phi / Math.Log(rounded);
    }

    /// <summary>log ν at a given q.</summary>
    public double LogDensity(double excess) => (Math.Log(excess) - LogScale) / Stiffness;

    /// <summary>The scaling update, which solves log ν + (1 + 1/ε) log(1 + q) = log(S/κ).</summary>
    /// <param name="logSum">log(S/κ), where S is what the column would receive at φ = 0.</param>
    /// <param name="epsilon">The regularization.</param>
    public Column Balance(double logSum, double epsilon)
    {
        // In t = log q this reads t + weight · log(1 + eᵗ) = right.
        double weight = Stiffness * (1 + (1 / epsilon));
        double right = (Stiffness * logSum) + LogScale;
        double drive = right + Math.Log(weight);
        if (!(drive > LogNegligible))
        {
            return new Column(logSum, 0, 0);
        }

        // The left side is convex and rising, and both starts lie above the root, so no step overshoots.
        double t = drive < 1 ? right : Math.Min(right, InverseSoftPlus(drive / weight));
        double q = Math.Exp(t);
        double depth = LogOnePlus(q);
        for (double step = 1; Math.Abs(step) > LastStep; )
        {
            step = (t + (weight * depth) - right) / (1 + (weight * q / (1 + q)));
            t -= step;
            q = Math.Exp(t);
            depth = LogOnePlus(q);
        }

        return new Column((t - LogScale) / Stiffness, -depth, q);
    }

    private static double InverseSoftPlus(double depth) => Math.Log(Excess(-depth));

    private static double LogOnePlus(double q)
    {
        double rounded = 1 + q;
        return rounded == 1 ? q : Math.Log(rounded) * q / (rounded - 1);
    }
}

/// <summary>A column that obeys the law: its log ν, its φ and its q.</summary>
internal readonly record struct Column(double LogDensity, double Phi, double Excess);
