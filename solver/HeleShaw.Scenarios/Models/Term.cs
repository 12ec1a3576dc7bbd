namespace HeleShaw.Scenarios.Models;

/// <summary>A part of a formula: a number, a name, or an operator or function with its arguments.</summary>
/// <param name="Text">As it was written, but with one spelling for each operator.</param>
/// <param name="Offset">Where it starts in the formula, from 0.</param>
internal sealed record Term(string Text, int Offset)
{
    public double? Number { get; init; }

    /// <summary>Null for a number or a name.</summary>
    public IReadOnlyList<Term>? Arguments { get; init; }

    /// <summary>The numbers and names in it.</summary>
    public IEnumerable<Term> Leaves => Arguments?.SelectMany(argument => argument.Leaves) ?? [this];
}

/// <summary>A mistake at one place in a formula. The message says what it is, and the cure.</summary>
internal sealed class FormulaException(string message, int offset) : Exception(message)
{
    public int Offset => offset;
}
