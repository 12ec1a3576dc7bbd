using System.Globalization;
using HeleShaw.References.Laws;
using HeleShaw.Results.Verdicts;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Solver.Problems;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Studies.Posing;

/// <summary>
/// Poses a study under a solver's own model. The scenario keeps the paper's units, and its model says what those are
/// in the solver's. The paper's model, written out as a declared one, gets the same problems as ever.
/// </summary>
internal static class OwnUnits
{
    // A tumour that nothing slows must have room for this much more time, since a coarse solver may be ahead.
    public const double Headroom = 1.3;
    private const double Shortening = 0.8;
    private const int MostShortenings = 20;

    // A nutrient's studies take its depth as their unit, within these multiples of the model's: the cells must still
    // resolve the tumour's rim.
    private const double LeastDepth = 0.125;
    private const double MostDepth = 2;

    /// <param name="runs">The study's flow.</param>
    /// <param name="model">The solver's.</param>
    /// <param name="ofNutrient">Whether the study is about the nutrient.</param>
    public static GrowthModel ModelFor(Ladder runs, DeclaredModel model, bool ofNutrient)
    {
        Scales scales = model.Scales;
        double length =
            ofNutrient && scales.NutrientDepth is double depth
                ? Math.Clamp(depth, LeastDepth * scales.Length, MostDepth * scales.Length)
                : scales.Length;
        double time =
            scales.Rate == 0 ? SpreadingTime(runs.Unit, model, length)
            : scales.HasFeedback || scales.Rate < 0 ? runs.Unit.Model.Rate / Math.Abs(scales.Rate)
            : ShareWithRoom(runs.Multiple(runs.Most)) * runs.Unit.Model.Rate / scales.Rate;
        var units = new Units(
            Rounded(length),
            Rounded(time),
            Rounded(scales.Pressure / runs.Unit.Lambda),
            Rounded(scales.Density)
        );
        return model with { Lambda = runs.Unit.Lambda, Units = units };
    }

    /// <summary>The rows that a model has in the table of features.</summary>
    public static Feature[] Features(DeclaredModel model, bool hasBranches) =>
        [
            .. Enum.GetValues<Feature>()
                .Where(feature =>
                    feature switch
                    {
                        Feature.OtherLambda => false,
                        Feature.Growth or Feature.DiluteGrowth => model.Scales.Rate != 0,
                        Feature.Pressure => SolverModel.HasPressureToJudge(model),
                        Feature.Branches => hasBranches,
                        Feature.Feedback => model.Equations.GrowthFeelsPressure,
                        _ => !feature.IsOfNutrient() || model.Equations.Nutrient is not null,
                    }
                ),
        ];

    /// <summary>Under the hard constraint, a mobility moves no tissue unless pressure slows its growth.</summary>
    public static bool ShowInPressureAlone(Equations model, IEnumerable<Feature> features) =>
        model is { Pressure: null, GrowthFeelsPressure: false }
        && features.Any(feature => feature is Feature.MobilityX or Feature.MobilityY or Feature.MobilityZ);

    public static bool BendsSlabs(DeclaredModel model) => model.Equations.Nutrient?.Walls is not null;

    /// <exception cref="UnfitException">The study has no place under this model; null is the paper's.</exception>
    public static void RequirePosable(ImmutableArray<Feature> features, Slab? slab, DeclaredModel? model)
    {
        NutrientLaw? nutrient = model?.Equations.Nutrient;
        if (nutrient is null && features.Any(feature => feature.IsOfNutrient()))
        {
            throw new UnfitException(SkipCause.OtherModel, "The solver's model has no nutrient.");
        }

        if (model is not null && features.Contains(Feature.OtherLambda))
        {
            throw new UnfitException(SkipCause.OtherModel, "The solver's model has no λ to vary.");
        }

        if (model is { Scales.Rate: 0 } && features.Contains(Feature.DiluteGrowth))
        {
            throw new UnfitException(SkipCause.OtherModel, "The solver's model has no growth.");
        }

        if (!SolverModel.HasPressureToJudge(model) && features.Contains(Feature.Pressure))
        {
            throw new UnfitException(
                SkipCause.OtherModel,
                "The solver's pressure is not 0 where there is no tissue, so only the density that fixes it is judged."
            );
        }

        if (slab is not null && model is not null && BendsSlabs(model))
        {
            throw new UnfitException(SkipCause.NotPosed, "A nutrient that is given on the walls bends a planar front.");
        }
    }

    public static string Note(Units units) =>
        "The truth is the flow of the solver's own model. The parameters are in its units, and the figures in "
        + Invariant($"multiples of the length {units.Length:G4}, the time {units.Time:G4}, ")
        + Invariant($"the pressure {units.Pressure:G4} and the density {units.Density:G4}.");

    /// <summary>
    /// The unit of time where nothing grows. A study then lasts R²/2D, where R is the radius of its largest shape and D
    /// the diffusivity of its densest tissue. A front moves by about R/2, and linear diffusion has not yet levelled out.
    /// </summary>
    private static double SpreadingTime(Scenario study, DeclaredModel model, double length)
    {
        double radius = study.Initial.Max(shape =>
            shape switch
            {
                BallShape ball => ball.Radius,
                BoxShape box => box.Max.Zip(box.Min, (high, low) => high - low).Min() / 2,
                _ => study.Grid.Size.Min() / 4,
            }
        );
        double densest = study.Initial.Max(shape => (shape as BallShape)?.Density ?? (shape as BoxShape)?.Density ?? 1);
        double diffusivity =
            model.Equations.Mobility
            * DensityScales.Diffusivity(model.Equations.Pressure!, densest * model.Scales.Density);
        double time = Math.Pow(length * radius, 2) / (2 * diffusivity * study.FinalTime);
        return double.IsNormal(time) && time > 0
            ? time
            : throw new UnfitException(
                SkipCause.NotPosed,
                "Under this model, the study's tissue neither grows nor spreads."
            );
    }

    /// <summary>The share of a study's time for which a tumour at the full rate fits in each of its rooms.</summary>
    private static double ShareWithRoom(Scenario study)
    {
        (Domain domain, ImmutableArray<double> density) = study.Draw();
        var rooms = Room.Totals(domain, density.AsSpan(), Walls.Solid);
        double exponent = Headroom * study.Model.Rate * study.FinalTime;
        bool Fits(double share) => rooms.All(room => room.Mass * Math.Exp(share * exponent) <= room.Cells);
        return Enumerable
            .Range(0, MostShortenings)
            .Select(count => Math.Pow(Shortening, count))
            .FirstOrDefault(Fits, 1);
    }

    // A problem's folder is named by its data, which must not depend on how a machine's library rounds.
    public static double Rounded(double value) =>
        double.Parse(value.ToString("G10", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
