using HeleShaw.Scenarios.Models;

namespace HeleShaw.Verification.Studies.Posing;

/// <summary>Factors that take a study's flow to states which it does not usually have.</summary>
/// <param name="Length">On all its lengths. A large tumour starves, or builds up pressure.</param>
/// <param name="Time">On its duration, for a nutrient that takes long to run out, or tissue that starves slowly.</param>
/// <param name="Density">On its initial density.</param>
internal sealed record Stretch(double Length, double Time, double Density)
{
    public static Stretch None { get; } = new(1, 1, 1);

    /// <summary>Whether a rim keeps a few cells. A larger flow is for a branch that nothing else reaches at all.</summary>
    public bool ResolvesRim => Length <= 8;

    /// <summary>The mildest first, since those are the best resolved and the easiest on a solver.</summary>
    public static IEnumerable<Stretch> AllFor(GrowthModel model)
    {
        double[] lengths = [1, 1.5, 2, 3, 4, 6, 8, 16, 32];
        double[] times = model.Equations.Nutrient switch
        {
            null => [1],
            { Steady: true } => [1, 4],
            _ => [1, 4, 16],
        };
        double[] pressures = model.IsHard ? [1] : [1, 2, 4, 16];
        double Compression(double pressure) =>
            model.Equations.Pressure is { } law && pressure > 1
                ? OwnUnits.Rounded(DensityScales.Factor(law, model.Scales.Density, pressure))
                : 1;
        IEnumerable<Stretch> larger =
            from length in lengths
            from time in times
            from pressure in pressures
            orderby length * time * Math.Sqrt(pressure)
            select new Stretch(length, time, Compression(pressure));
        Stretch[] smaller = [new(0.25, 1, 1), new(1, 1, 0.25), new(1, 1, 0.05), new(1, 1, 0.005)];
        return larger.Concat(smaller).Distinct();
    }

    /// <param name="posed">A flow of balls and boxes. Only under a solver's own model can its length and time change.</param>
    public Scenario Apply(Scenario posed)
    {
        Units units = posed.Model.Units;
        var denser = new Units(1, 1, 1, Density);
        return posed with
        {
            Initial = [.. posed.Initial.Select(shape => denser.Of(shape, obstacle: false))],
            Model = posed.Model with
            {
                Units = units with { Length = Length * units.Length, Time = Time * units.Time },
            },
        };
    }
}
