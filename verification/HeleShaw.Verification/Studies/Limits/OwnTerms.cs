using HeleShaw.References.Laws;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>A model with one of its terms a little off, as in a solver that has that term wrong.</summary>
internal static class OwnTerms
{
    /// <summary>The true flow with each coefficient that its model has a little off.</summary>
    public static Dictionary<Coefficient, NudgedFlow> Flows(Sensitivity flows, CancellationToken cancellationToken)
    {
        bool isPapers = Reference.IsOneSolve(flows.Model);
        var found = Coefficients(flows.Model.Equations, Sensitivity.Nudge)
            .Where(one => !isPapers || one.Coefficient is Coefficient.Growth or Coefficient.Mobility)
            .ToDictionary(
                one => one.Coefficient,
                one => flows.To($"term {one.Coefficient}", one.Nudged, cancellationToken)
            );
        if (isPapers)
        {
            // A feedback 1/f gives the density of the mobility f, with f times its pressure. That saves a solve.
            NudgedFlow mobile = found[Coefficient.Mobility];
            EndState end = mobile.End with { Pressure = [.. mobile.End.Pressure.Select(p => mobile.Factor * p)] };
            found[Coefficient.Feedback] = mobile with { End = end, Factor = 1 / mobile.Factor };
        }

        return found;
    }

    /// <summary>The model with each coefficient that it has multiplied by 1 + <paramref name="nudge"/>.</summary>
    private static IEnumerable<(Coefficient Coefficient, Equations Nudged)> Coefficients(Equations model, double nudge)
    {
        Law growth = model.Growth;
        Rate free = (in at) => growth.At(at with { P = 0, Rho = model.Pressure is null ? at.Rho : 0 });
        Law Plus(Law law, Rate part) => law with { At = (in at) => law.At(at) + (nudge * part(at)) };
        yield return (Coefficient.Growth, model with { Growth = Plus(growth, free) });
        yield return (Coefficient.Mobility, model with { Mobility = (1 + nudge) * model.Mobility });
        if (model.GrowthFeelsPressure)
        {
            yield return (
                Coefficient.Feedback,
                model with
                {
                    Growth = Plus(growth, (in at) => growth.At(at) - free(at)),
                }
            );
            yield return (Coefficient.GrowthLaw, model with { Growth = Plus(growth, growth.At) });
        }

        if (model.Nutrient is { } nutrient)
        {
            NutrientLaw faster = nutrient with { Diffusion = (1 + nudge) * nutrient.Diffusion };
            NutrientLaw hungrier = nutrient with { Reaction = Plus(nutrient.Reaction, Uptake(nutrient.Reaction.At)) };
            yield return (Coefficient.NutrientDiffusion, model with { Nutrient = faster });
            yield return (Coefficient.Uptake, model with { Nutrient = hungrier });
        }
    }

    /// <summary>
    /// The part of a reaction that is the tumour's: all but what there is without tissue. A supply that tissue
    /// displaces, as in s(1 − ρ)(1 − c), is known by how it falls with ρ where there is no nutrient to take up.
    /// </summary>
    private static Rate Uptake(Rate reaction)
    {
        double supply = reaction(default);
        return (in at) =>
        {
            double share = supply > 0 ? Math.Max(0, reaction(at with { C = 0 })) / supply : 1;
            return reaction(at) - (share * reaction(at with { Rho = 0 }));
        };
    }
}
