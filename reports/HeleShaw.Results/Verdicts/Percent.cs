using System.Globalization;

namespace HeleShaw.Results.Verdicts;

/// <summary>Prints errors, which the limit studies hold as logarithms.</summary>
internal static class Percent
{
    /// <summary>The relative error that a logarithm stands for.</summary>
    public static double Share(double logarithm) => Math.Exp(logarithm) - 1;

    /// <summary>Such as "−0.25%".</summary>
    public static string Signed(double logarithm) =>
        Share(logarithm).ToString("+0.00%;−0.00%;0.00%", CultureInfo.InvariantCulture);

    /// <summary>The size of a share, such as "0.25%" or "3.2%".</summary>
    public static string Size(double share) =>
        Math.Abs(share).ToString(Math.Abs(share) < 0.0095 ? "0.00%" : "0.0%", CultureInfo.InvariantCulture);

    /// <summary>A share to two digits, rounded up, so that a claim about it stays true.</summary>
    public static string AtMost(double share)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(share)) - 1);
        return (Math.Ceiling((share / unit) - 1e-9) * unit).ToString("0.###%", CultureInfo.InvariantCulture);
    }
}
