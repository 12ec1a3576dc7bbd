using HeleShaw.References.Laws;

namespace HeleShaw.Scenarios.Models;

/// <summary>The laws that may have branches, by their symbols.</summary>
internal enum BranchedLaw
{
    G,
    R,
    P,
}

/// <summary>One case of a law that has several, such as the 0 of max(1 − p, 0), or the death where G is below 0.</summary>
/// <param name="Condition">Where the law takes it, in the words of its formula.</param>
/// <param name="Of">Which law that is.</param>
/// <param name="Law">The whole law.</param>
/// <param name="Without">The law of a solver that lacks this case, and keeps to the others.</param>
internal sealed record Branch(string Condition, BranchedLaw Of, Law Law, Law Without)
{
    public string Name =>
        Condition.StartsWith($"{Of} ", StringComparison.Ordinal)
            ? Condition
            : $"{Condition} in {(Of == BranchedLaw.P ? "the pressure" : Of)}";

    /// <summary>Those of each min, max, abs, heaviside and comparison that depends on the state.</summary>
    /// <param name="whole">The formula.</param>
    /// <param name="of">Which law it is.</param>
    /// <param name="bind">Gives any formula in the same names its meaning.</param>
    public static IEnumerable<Branch> AllOf(Term whole, BranchedLaw of, Func<Term, Law> bind)
    {
        Law law = bind(whole);
        return from part in whole.Parts
            let cases = Cases(part).ToArray()
            where cases.Length > 0 && bind(part).Uses != Inputs.None
            from one in cases
            select new Branch(one.Condition, of, law, bind(whole.Replacing(part, one.Otherwise)));
    }

    public static Branch OfDeath(Law growth) =>
        new("G < 0", BranchedLaw.G, growth, new Law((in at) => Math.Max(0, growth.At(at)), growth.Uses));

    /// <summary>The equations with another law in the place of this branch's.</summary>
    public Equations Replacing(Equations equations, Law other) =>
        Of switch
        {
            BranchedLaw.G => equations with { Growth = other },
            BranchedLaw.R => equations with { Nutrient = equations.Nutrient! with { Reaction = other } },
            _ => equations with { Pressure = new PressureFormula(other) },
        };

    /// <summary>Each case of a part, with what the part would be without that case.</summary>
    private static IEnumerable<(string Condition, Term Otherwise)> Cases(Term part) =>
        (Formula.Usual(part.Text), part.Arguments) switch
        {
            (var name, [var a, var b]) when name is "min" or "max" =>
            [
                ($"{a} {(name == "max" ? '>' : '<')} {b}", b),
                ($"{a} {(name == "max" ? '<' : '>')} {b}", a),
            ],
            ("min" or "max", { } all) => all.Select(one =>
                (
                    $"{one} is the {part.Text} of {string.Join(", ", all)}",
                    part with
                    {
                        Arguments = [.. all.Where(other => !ReferenceEquals(other, one))],
                    }
                )
            ),
            ("abs", [var u]) => [($"{u} > 0", new Term("-", 0) { Arguments = [Term.Of(0), u] }), ($"{u} < 0", u)],
            ("heaviside", [var u]) => [($"{u} > 0", Term.Of(0)), ($"{u} <= 0", Term.Of(1))],
            ("<" or "<=" or ">" or ">=", [var a, var b]) =>
            [
                ($"{a} {part.Text} {b}", Term.Of(0)),
                ($"{a} {Opposite(part.Text)} {b}", Term.Of(1)),
            ],
            _ => [],
        };

    private static string Opposite(string comparison) =>
        (comparison[0] == '<' ? ">" : "<") + (comparison.Length == 1 ? "=" : "");
}
