using System.Globalization;

namespace HeleShaw.Scenarios.Models;

/// <summary>A part of a formula: a number, a name, or an operator or function with its arguments.</summary>
/// <param name="Text">As it was written, but with one spelling for each operator. Empty for the 0 before a sign.</param>
/// <param name="Offset">Where that starts in the formula, from 0.</param>
internal sealed record Term(string Text, int Offset)
{
    public double? Number { get; init; }

    /// <summary>Null for a number or a name.</summary>
    public IReadOnlyList<Term>? Arguments { get; init; }

    /// <summary>Whether it stands in brackets of its own.</summary>
    public bool IsBracketed { get; init; }

    /// <summary>The numbers and names in it.</summary>
    public IEnumerable<Term> Leaves => Parts.Where(part => part.Arguments is null);

    /// <summary>Itself and all the terms in it.</summary>
    public IEnumerable<Term> Parts
    {
        get
        {
            var waiting = new Stack<Term>([this]);
            while (waiting.TryPop(out Term? part))
            {
                yield return part;
                foreach (Term argument in part.Arguments?.Reverse() ?? [])
                {
                    waiting.Push(argument);
                }
            }
        }
    }

    public static Term Of(double number) => new(number.ToString(CultureInfo.InvariantCulture), 0) { Number = number };

    public Term Replacing(Term part, Term other) =>
        ReferenceEquals(this, part) ? other
        : Arguments is null ? this
        : this with { Arguments = [.. Arguments.Select(argument => argument.Replacing(part, other))] };

    /// <summary>As it was written, but for spaces and the spelling of operators.</summary>
    public override string ToString()
    {
        string text = Arguments switch
        {
            null => Text,
            _ when FormulaSyntax.IsName(Text[..1]) => $"{Text}({string.Join(", ", Arguments)})",
            [var left, var right] when Text == "^" || left.Text == "" => $"{left}{Text}{right}",
            _ => string.Join($" {Text} ", Arguments),
        };
        return IsBracketed ? $"({text})" : text;
    }
}

/// <summary>A mistake at one place in a formula. The message says what it is, and the cure.</summary>
internal sealed class FormulaException(string message, int offset) : Exception(message)
{
    public int Offset => offset;
}
