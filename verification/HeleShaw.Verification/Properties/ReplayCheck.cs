using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Properties;

/// <summary>Tries a property on one saved case.</summary>
internal sealed class ReplayCheck<TCase>(Property<TCase> property, TCase item) : ICheck
    where TCase : class
{
    public CheckInfo Info => property.Info;

    public double Cost => property.CaseCost;

    public Findings Run(CheckContext context)
    {
        var cases = property.CasesFor(context.Solver);
        var observation = Trial<TCase>.Of(property, item, context).Observation;
        var tally = new Tally();
        tally.Add(cases.Classify(item), observation);
        return tally.Findings with { Summary = "Held on the saved case.", Failure = observation.Failure };
    }
}
