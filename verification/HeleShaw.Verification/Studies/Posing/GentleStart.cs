using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Verification.Studies.Posing;

/// <summary>
/// Under p = ρᵐ a density of 1 starts with the pressure 1. That throws a small tumour against the walls, and may exceed
/// λ, where 4(λ − p) and 4(λ − p)₊ differ. This lowers the density of such data.
/// </summary>
/// <param name="Pressure">The pressure that a density of 1 is to start with.</param>
/// <param name="Below">The stiffness from which the data stay as they are.</param>
internal sealed record GentleStart(double Pressure, double Below)
{
    public static GentleStart Read(JsonInput json, Scenario scenario)
    {
        json.Keys("pressure", "below");
        double pressure = json.Required("pressure").Positive();
        return scenario.Initial.Any(shape => shape is not (BallShape or BoxShape))
            ? throw json.Error("only balls and boxes can be lowered. Give those, or remove \"gentle\".")
            : new GentleStart(Math.Min(1, pressure), json.Optional("below")?.Positive() ?? double.PositiveInfinity);
    }

    public bool Lowers(Scenario scenario) =>
        scenario.Model is { Equations.Pressure: { } law, Scales: { Rate: not 0 } scales }
        && DensityScales.Exponent(law, scales.Density) < Below;

    public Scenario Apply(Scenario scenario)
    {
        if (!Lowers(scenario))
        {
            return scenario;
        }

        // Rounded, since a problem's folder is named by its data, on any machine.
        double factor = Math.Round(
            DensityScales.Factor(scenario.Model.Equations.Pressure!, scenario.Model.Scales.Density, Pressure),
            9
        );
        return new Stretch(1, 1, factor).Apply(scenario);
    }
}
