using System.Text.Json.Nodes;
using HeleShaw.Scenarios.Flows;

namespace HeleShaw.Scenarios.Grades;

/// <summary>One of a state's errors, beside the reference's own of the same kind.</summary>
internal sealed record GradedError(string Name, double Error, double ReferenceError);

/// <summary>How wrong a state is at a scenario's final time.</summary>
/// <param name="Time">The final time.</param>
/// <param name="Truth">What it was measured against.</param>
/// <param name="Errors">The state's.</param>
/// <param name="HasPressure">Whether it has a pressure, without which that error means nothing.</param>
internal sealed record Grade(double Time, TrueState Truth, StateErrors Errors, bool HasPressure)
{
    // The reference's own error may be this share of the error found.
    private const double Settled = 0.2;

    // An own error this small needs no more work, as for a result that is exact.
    private const double Negligible = 1e-5;

    // The mass's signed error may be near 0 by chance, so this share of the density's is small enough for its doubt too.
    private const double OfTheDensity = 0.01;

    public bool HasNutrient { get; init; }

    /// <summary>Why no finer reference could be had, if one was tried.</summary>
    public string? Obstacle { get; init; }

    /// <summary>The errors that the reference's own is too large a part of.</summary>
    public IEnumerable<GradedError> Unsettled =>
        Measured.Where(one =>
            one.ReferenceError > Math.Max(Settled * Math.Abs(one.Error), Negligible)
            && (one.Name != "mass" || one.ReferenceError > OfTheDensity * Errors.Density)
        );

    /// <summary>Whether two thirds of each unsettled error come from a start's staircase, which no finer grid cures.</summary>
    public bool IsLimitedByStart =>
        Truth.Sources.FirstOrDefault(one => one.Source == Staircase.Source).Error is { } start
        && Unsettled.All(one => start.Of(one.Name) > one.ReferenceError * 2 / 3);

    public bool NeedsFinerGrid => Truth.Flow.Warnings.Count > 0 || (Unsettled.Any() && !IsLimitedByStart);

    /// <summary>Mass and density, and then the pressure and the nutrient if they were given.</summary>
    public IEnumerable<GradedError> Measured
    {
        get
        {
            yield return new("mass", Errors.Mass, Truth.OwnError.Mass);
            yield return new("density", Errors.Density, Truth.OwnError.Density);
            if (HasPressure)
            {
                yield return new("pressure", Errors.Pressure, Truth.OwnError.Pressure);
            }

            if (HasNutrient)
            {
                yield return new("nutrient", Errors.Nutrient, Truth.OwnError.Nutrient);
            }
        }
    }

    public string Sentence =>
        Invariant($"True error at t = {Time:G6}: ")
        + string.Join(", ", Measured.Select(e => Invariant($"{e.Name} {e.Error:0.0e+0} ± {e.ReferenceError:0e+0}")))
        + ".";

    /// <summary>Null unless the model has a drift or an open wall.</summary>
    public string? Balance => Truth.Flow.Account?.Sentence("The reference's mass balance");

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["time"] = Time,
            ["massError"] = Errors.Mass,
            ["densityError"] = Errors.Density,
            ["pressureError"] = HasPressure ? Errors.Pressure : null,
            ["referenceError"] = Truth.OwnError.Mass,
            ["referenceDensityError"] = Truth.OwnError.Density,
            ["referencePressureError"] = Truth.Model.HasPressureToJudge ? Truth.OwnError.Pressure : null,
            ["referenceMass"] = Truth.Mass,
            ["refinement"] = Truth.Refinement,
        };
        if (HasNutrient)
        {
            json["nutrientError"] = Errors.Nutrient;
            json["referenceNutrientError"] = Truth.OwnError.Nutrient;
        }

        if (Truth.Flow.Account is { } account)
        {
            json["referenceMassBalance"] = account.ToJson();
        }

        return json;
    }
}
