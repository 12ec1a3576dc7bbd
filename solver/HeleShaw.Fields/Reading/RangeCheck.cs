using System.Runtime.InteropServices;

namespace HeleShaw.Fields.Reading;

/// <summary>Holds a field to the range that was asked for.</summary>
internal static class RangeCheck
{
    // Relative to the peak: a few roundings in single precision.
    private const double Rounding = 1e-6;

    // What rounding leaves of 1 − 1, for a field that is otherwise empty.
    private const double Dust = 1e-15;

    /// <summary>Clips rounding errors, and reads NaN on blocked cells as 0. It changes the field in place.</summary>
    public static Field Apply(Field field, FieldInput source)
    {
        double[] values = ImmutableCollectionsMarshal.AsArray(field.Values)!;
        Domain? domain = source.Fits(field.Shape) ? source.Domain : null;
        double peak = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]) && domain is not null && domain.Obstacles[i])
            {
                values[i] = 0;
            }

            peak = double.IsFinite(values[i]) ? Math.Max(peak, values[i]) : throw source.Error(NotFinite(field, i));
        }

        (double min, double max) = source.Request.Range;
        double slack = Math.Max(Dust, Rounding * Math.Min(peak, max));
        int clipped = 0;
        double largest = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double excess = Math.Max(min - values[i], values[i] - max);
            if (excess > slack)
            {
                throw source.Error(Outside(field, i, source.Request.Range, peak));
            }

            if (excess > 0)
            {
                values[i] = Math.Clamp(values[i], min, max);
                largest = Math.Max(largest, excess);
                clipped++;
            }
        }

        if (clipped > 0)
        {
            source.Note(
                Invariant($"clipped {clipped} of the values, which rounding put out of range by up to {largest:G2}.")
            );
        }

        return field;
    }

    private static string NotFinite(Field field, int position) =>
        Invariant($"the value at {field.Place(position)} is {field.Values[position]}; each must be finite. ")
        + "The program that wrote it has diverged, or has masked or left out a value that is not on an obstacle.";

    private static string Outside(Field field, int position, ValueRange range, double peak)
    {
        double value = field.Values[position];
        string allowed = double.IsFinite(range.Max)
            ? Invariant($"from {range.Min} to {range.Max}")
            : Invariant($"at least {range.Min}");
        string cure =
            value > range.Max
                ? Invariant(
                    $"The largest is {peak}. Divide by the value that stands for a full cell, or clip an overshoot."
                )
                : "If it is an undershoot or marks an empty cell, write 0 there.";
        return Invariant($"the value at {field.Place(position)} is {value}; each must be {allowed}. {cure}");
    }
}
