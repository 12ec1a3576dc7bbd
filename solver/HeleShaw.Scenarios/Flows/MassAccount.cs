using System.Text.Json.Nodes;
using HeleShaw.References.Direct;

namespace HeleShaw.Scenarios.Flows;

/// <summary>The change of a flow's mass, beside what growth and the walls each added to it.</summary>
internal sealed record MassAccount(double Initial, double Final, MassBalance Gained)
{
    /// <summary>What the two sources leave unexplained, over the largest of the four masses.</summary>
    public double Imbalance
    {
        get
        {
            double largest = Math.Max(
                Math.Max(Initial, Final),
                Math.Max(Math.Abs(Gained.Grown), Math.Abs(Gained.Entered))
            );
            return largest == 0 ? 0 : Math.Abs(Final - Initial - Gained.Grown - Gained.Entered) / largest;
        }
    }

    /// <param name="subject">Whose balance it is.</param>
    public string Sentence(string subject)
    {
        // A sum that is only rounding would read as a source.
        double Shown(double mass) => Math.Abs(mass) < 1e-12 * Math.Max(Initial, Final) ? 0 : mass;
        (double grown, double entered) = (Shown(Gained.Grown), Shown(Gained.Entered));
        return Invariant(
                $"{subject}: {Initial:G8} at the start {(grown < 0 ? '-' : '+')} {Math.Abs(grown):G8} by growth "
            )
            + Invariant($"{(entered < 0 ? '-' : '+')} {Math.Abs(entered):G8} through the walls = {Final:G8}, ")
            + Invariant($"with a relative imbalance of {Imbalance:0.0e+0}.");
    }

    public JsonObject ToJson() =>
        new()
        {
            ["initial"] = Initial,
            ["grown"] = Gained.Grown,
            ["entered"] = Gained.Entered,
            ["final"] = Final,
            ["imbalance"] = Imbalance,
        };
}
