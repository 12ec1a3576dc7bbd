using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace HeleShaw.References.Laws;

/// <summary>The pressure, density and nutrient at one place and time.</summary>
internal readonly record struct Local(double P, double Rho, double C, double X, double Y, double Z, double T)
{
    public Local Moved(int axis, double way) =>
        axis switch
        {
            0 => this with { X = X + way },
            1 => this with { Y = Y + way },
            _ => this with { Z = Z + way },
        };
}

/// <summary>A pure function, which any thread may call.</summary>
internal delegate double Rate(in Local at);

/// <summary>The parts of a <see cref="Local"/>.</summary>
[Flags]
internal enum Inputs
{
    None = 0,
    Pressure = 1,
    Density = 2,
    Nutrient = 4,
    Place = 8,
    Time = 16,
}

/// <summary>A function of the state, the place and the time, such as a rate of growth.</summary>
/// <param name="At">Its value.</param>
/// <param name="Uses">All that it depends on. The rest may be left at 0.</param>
internal sealed record Law(Rate At, Inputs Uses)
{
    /// <summary>What messages call it.</summary>
    public string Name { get; init; } = "growth";

    /// <summary>The tree of <see cref="At"/>; null for a law that was given as code.</summary>
    public Expression? Formula { get; init; }

    public static Law Constant(double value) => new Expression.Number(value).ToLaw();

    public static Law OfPressure(Func<double, double> rate) => new((in Local at) => rate(at.P), Inputs.Pressure);

    public bool UsesAny(Inputs inputs) => (Uses & inputs) != 0;

    /// <summary>
    /// Bounds the law over the box between two corners. For a law with no <see cref="Formula"/>, this is only the range
    /// between its values at those two.
    /// </summary>
    public Interval Over(in Local low, in Local high) =>
        Formula?.Over(low, high) ?? Interval.Between(At(low), At(high));

    /// <exception cref="LawException">The value is NaN or infinite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Finite(in Local at)
    {
        double value = At(at);
        return double.IsFinite(value) ? value : throw NotFinite(at, value);
    }

    public LawException Rises(in Local low, in Local high) =>
        new(
            Invariant($"The {Name} rises with the pressure: it is {At(low):G9}{Where(low)}, and {At(high):G9} at ")
                + Invariant($"p = {high.P:G9}. It must fall or stay level as p rises.")
        );

    private LawException NotFinite(in Local at, double value) =>
        new(
            Invariant($"The {Name} is {value}{Where(at)}. It must be a finite number: look for a division by 0, or ")
                + "for a root, power or logarithm of a negative number, which max(…, 0) prevents."
        );

    /// <summary>The inputs that it uses, as in " at p = 1, t = 2".</summary>
    public string Where(in Local at)
    {
        (Inputs Input, string Text)[] all =
        [
            (Inputs.Pressure, Invariant($"p = {at.P:G9}")),
            (Inputs.Density, Invariant($"rho = {at.Rho:G9}")),
            (Inputs.Nutrient, Invariant($"c = {at.C:G6}")),
            (Inputs.Place, Invariant($"(x, y, z) = ({at.X:G6}, {at.Y:G6}, {at.Z:G6})")),
            (Inputs.Time, Invariant($"t = {at.T:G6}")),
        ];
        IEnumerable<string> used = all.Where(part => UsesAny(part.Input)).Select(part => part.Text);
        return Uses == Inputs.None ? "" : " at " + string.Join(", ", used);
    }
}
