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
    public bool HasNutrient { get; init; }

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
            ["referencePressureError"] = Truth.OwnError.Pressure,
            ["referenceMass"] = Truth.Mass,
            ["refinement"] = Truth.Refinement,
        };
        if (HasNutrient)
        {
            json["nutrientError"] = Errors.Nutrient;
            json["referenceNutrientError"] = Truth.OwnError.Nutrient;
        }

        return json;
    }
}
