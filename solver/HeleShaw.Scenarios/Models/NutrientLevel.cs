using HeleShaw.References.Laws;

namespace HeleShaw.Scenarios.Models;

/// <summary>
/// A nutrient that is not steady may be far from its richest level for as long as a study lasts. This finds the level
/// that it has meanwhile.
/// </summary>
internal static class NutrientLevel
{
    // Up to this factor in the rate of growth a study is as good at the richest level, and keeps the flows that it had.
    private const double Tolerated = 2;

    // The nutrient is followed in steps that lengthen by this factor, from a millionth to 10¹² of the fastest growth.
    private const double Lengthening = 1.05;
    private const double FirstStep = 1e-6;
    private const double Longest = 1e12;

    /// <summary>The model, with its scales at the level that gives a tumour its mean rate of growth.</summary>
    public static DeclaredModel DuringFlow(DeclaredModel model)
    {
        if (model.Equations.Nutrient is not { Steady: false } nutrient || !(model.Scales.Rate > 0))
        {
            return model;
        }

        // How soon the walls feed a tumour depends on the unit of length, and that depends on the level.
        Scales scales = model.Scales;
        for (int round = 0; round < (nutrient.Walls is null ? 1 : 8); round++)
        {
            if (MeanLevel(model, nutrient, scales.Length) is not double level)
            {
                return model;
            }

            scales = Scales.Of(model.Equations, model.Length, level);
        }

        return scales.Rate > 0 && Tolerated * scales.Rate < model.Scales.Rate
            ? model with
            {
                ScalesAt = scales,
            }
            : model;
    }

    /// <summary>The model with the scales that it was read with.</summary>
    public static DeclaredModel AtRichest(DeclaredModel model) =>
        model with
        {
            ScalesAt = Scales.Of(model.Equations, model.Length),
        };

    /// <summary>Until free tissue has grown by a factor e; null if it never does.</summary>
    private static double? MeanLevel(DeclaredModel model, NutrientLaw nutrient, double length)
    {
        // The slowest mode of a study's box, which is one to four units long.
        double feeding = nutrient.Walls is null ? 0 : nutrient.Diffusion * Math.Pow(Math.PI / (2 * length), 2);
        double Change(double c) =>
            nutrient.Reaction.At(new Local(0, 0, c, 0, 0, 0, 0)) + (feeding * ((nutrient.Walls ?? 0) - c));
        double Growth(double c) => Scales.FreeGrowth(model.Equations, c);

        List<double> path = [nutrient.Initial];
        double time = 0;
        double exponent = 0;
        for (double step = FirstStep / model.Scales.Rate; exponent < 1; step *= Lengthening)
        {
            // Linearly implicit, since the nutrient may settle long before the tumour grows.
            double c = path[^1];
            double nudge = 1e-6 * Math.Max(c, model.Scales.Nutrient);
            double damping = Math.Max(0, (Change(c) - Change(c + nudge)) / nudge);
            path.Add(Math.Max(0, c + (step * Change(c) / (1 + (step * damping)))));
            exponent += step * Growth(path[^1]);
            time += step;
            if (!double.IsFinite(exponent) || time * model.Scales.Rate > Longest)
            {
                return null;
            }
        }

        // The data of problems follow from it, and must not depend on how a machine rounds.
        double level = path.MinBy(c => Math.Abs(Growth(c) - (exponent / time)));
        return double.Parse(Invariant($"{level:G2}"), System.Globalization.CultureInfo.InvariantCulture);
    }
}
