using FsCheck;
using FsCheck.Fluent;

namespace HeleShaw.Verification.Properties.Cases;

/// <summary>Generators that the families of cases share.</summary>
internal static class Draw
{
    private const int Resolution = 1 << 30;

    public static Gen<int> Variant { get; } = Gen.Choose(0, Resolution);

    /// <summary>λ from 0.1 to 10.</summary>
    public static Gen<double> Lambda { get; } = Gen.Frequency((1, Gen.Elements(0.1, 1, 10)), (5, LogUniform(0.1, 10)));

    public static Gen<double> Uniform(double low, double high) =>
        Gen.Choose(0, Resolution).Select(k => low + ((high - low) * k / Resolution));

    public static Gen<double> LogUniform(double low, double high) =>
        Uniform(0, 1).Select(share => low * Math.Pow(high / low, share));

    public static Gen<bool> OneIn(int count) => Gen.Choose(1, count).Select(k => k == 1);

    /// <summary>A ball anywhere in the domain, whose radius is a share of the longest side.</summary>
    public static Gen<double[]> Ball(Grid grid, double leastShare, double mostShare) =>
        from center in Uniform(0, 1).ArrayOf(grid.Dimension)
        from share in Uniform(leastShare, mostShare)
        select Lattice.Ball(grid, center, share * grid.Size.Max());

    /// <summary>The problem with the density left out of blocked cells, and τ set by 2τλ.</summary>
    public static StepProblem Problem(
        Domain domain,
        double[] density,
        double lambda,
        double stepSize,
        double epsilon,
        bool debias = false
    )
    {
        var parameters = new StepParameters(lambda, stepSize / (2 * lambda), epsilon, debias);
        return new(domain, [.. density.Select((value, cell) => domain.Obstacles[cell] ? 0 : value)], parameters);
    }
}
