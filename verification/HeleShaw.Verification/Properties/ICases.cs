using System.Text.Json.Nodes;
using FsCheck;

namespace HeleShaw.Verification.Properties;

/// <summary>A family of random cases: how to draw, classify, shrink and save them.</summary>
internal interface ICases<TCase>
    where TCase : class
{
    /// <summary>
    /// Generates the case at a position in a run. Cycling through kinds by position keeps the mix steady from seed to
    /// seed.
    /// </summary>
    /// <exception cref="NotSupportedException">No case of this family fits the solver.</exception>
    Gen<TCase> Generate(int index, SolverInfo solver);

    /// <summary>The case's entries in the report's case mix, such as ("Dimension", "2-D").</summary>
    IEnumerable<(string Aspect, string Kind)> Classify(TCase item);

    /// <summary>Simpler cases, boldest first. Each must be simpler by some finite measure.</summary>
    IEnumerable<TCase> Shrink(TCase item);

    /// <summary>The case without one feature that a solver is free to decline, or null if it has none.</summary>
    TCase? WithoutOption(TCase item) => null;

    /// <summary>The case as JSON, without loss. A member named "scenario" is also saved as a file of its own.</summary>
    JsonObject Save(TCase item);

    /// <summary>Reads what <see cref="Save"/> wrote.</summary>
    TCase Load(JsonInput json);
}
