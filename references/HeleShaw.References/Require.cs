namespace HeleShaw.References;

/// <summary>Argument checks that reject NaN and infinity.</summary>
internal static class Require
{
    public static double Positive(double value, string name) => That(value > 0, value, name, "above 0");

    public static double NotNegative(double value, string name) => That(value >= 0, value, name, "at least 0");

    public static int Dimension(int dimension) =>
        (int)That(dimension is >= 1 and <= 3, dimension, nameof(dimension), "1, 2 or 3");

    public static double That(bool holds, double value, string name, string range) =>
        holds && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(
                name,
                FormattableString.Invariant($"{name} is {value}; it must be {range}.")
            );
}
