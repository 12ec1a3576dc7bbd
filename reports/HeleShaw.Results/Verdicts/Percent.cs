using System.Globalization;

namespace HeleShaw.Results.Verdicts;

/// <summary>Prints relative errors, with no more digits than they have.</summary>
internal static class Percent
{
    /// <summary>A band that is wider says nothing, and is not printed.</summary>
    public const double Widest = 10;

    /// <summary>The relative error that a logarithm stands for.</summary>
    public static double Share(double logarithm) => Math.Exp(logarithm) - 1;

    /// <summary>The size of a share to so many significant digits, such as "0.25%", "3.0%" or "120%".</summary>
    public static string Size(double share, int digits = 2)
    {
        double rounded = double.Parse(
            Math.Abs(share).ToString($"e{digits - 1}", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
        return Text(rounded, Decimals(rounded, digits));
    }

    /// <summary>Such as "12%, 9.1% and 8.8%".</summary>
    public static string List(IReadOnlyList<double> shares) =>
        $"{string.Join(", ", shares.SkipLast(1).Select(share => Size(share)))} and {Size(shares[^1])}";

    /// <summary>A limit and its band, to the band's digits: "−0.25% ± 0.14%", or "0.25% (0.40% allowed)" for a size.</summary>
    public static string Within(double value, double band, bool isLogarithm)
    {
        (double shown, double allowed) = isLogarithm ? (Share(value), Share(band)) : (value, band);
        if (allowed > Widest)
        {
            return "too irregular to estimate";
        }

        int decimals = Decimals(allowed, 2);
        string sign = Math.Round(100 * shown, decimals) switch
        {
            > 0 => "+",
            < 0 => "−",
            _ => "",
        };
        return isLogarithm
            ? $"{sign}{Text(Math.Abs(shown), decimals)} ± {Size(allowed)}"
            : $"{Text(shown, decimals)} ({Size(allowed)} allowed)";
    }

    /// <summary>A share to two digits, rounded up, so that a claim about it stays true.</summary>
    public static string AtMost(double share)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(share)) - 1);
        return (Math.Ceiling((share / unit) - 1e-9) * unit).ToString("0.######%", CultureInfo.InvariantCulture);
    }

    private static int Decimals(double share, int digits) =>
        share > 0 ? (int)Math.Clamp(digits - 3 - Math.Floor(Math.Log10(share) + 1e-9), 0, 8) : 0;

    private static string Text(double share, int decimals) =>
        (100 * share).ToString($"F{decimals}", CultureInfo.InvariantCulture) + "%";
}
