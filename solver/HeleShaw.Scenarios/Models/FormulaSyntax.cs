using System.Globalization;
using System.Text.RegularExpressions;
using Parlot;
using Parlot.Fluent;

namespace HeleShaw.Scenarios.Models;

/// <summary>Reads arithmetic as a paper, Python or MATLAB writes it.</summary>
internal static partial class FormulaSyntax
{
    public const int MostCharacters = 1000;
    public const int MostBrackets = 32;

    private const string NoOperand = "a number, a name or \"(\" is missing.";

    private static readonly Parser<Term> Grammar = Build();

    /// <exception cref="FormulaException">It is not a formula, or is too long or too deep.</exception>
    public static Term Parse(string text)
    {
        RequireSmall(text);
        var context = new ParseContext(new Scanner(string.Concat(text.Select(Plain))));
        var result = new ParseResult<Term>();
        Grammar.Parse(context, ref result);
        return Next(context) == text.Length ? result.Value : throw Unexpected(context, "this is not arithmetic.");
    }

    public static bool IsName(string text) => !text.Contains('.') && NamePattern().Match(text).Value == text;

    /// <summary>All that may be a name in a text, which need not be a formula.</summary>
    public static IEnumerable<string> NamesIn(string text) => Word().Matches(text).Select(word => word.Value);

    /// <summary>What a character that was pasted from a paper stands for. One for one, so that offsets hold.</summary>
    private static char Plain(char typeset) =>
        typeset switch
        {
            (>= '\u2010' and <= '\u2015') or '−' or '\uFE63' or '\uFF0D' => '-',
            '·' or '×' or '⋅' or '∗' => '*',
            '÷' or '∕' => '/',
            '⩽' or '≦' => '≤',
            '⩾' or '≧' => '≥',
            '\u200B' or '\uFEFF' => ' ',
            _ => char.IsWhiteSpace(typeset) ? ' ' : typeset,
        };

    // Both limits also bound the depth of the calls that read and evaluate it.
    private static void RequireSmall(string text)
    {
        if (text.Length > MostCharacters)
        {
            throw new FormulaException($"a formula has at most {MostCharacters} characters.", MostCharacters);
        }

        int depth = 0;
        for (int offset = 0; offset < text.Length; offset++)
        {
            depth += text[offset] switch
            {
                '(' => 1,
                ')' => -1,
                _ => 0,
            };
            if (depth > MostBrackets)
            {
                throw new FormulaException($"brackets nest at most {MostBrackets} deep.", offset);
            }
        }
    }

    private static Deferred<Term> Build()
    {
        var whole = Deferred<Term>();
        var signed = Deferred<Term>();
        var close = Terms.Char(')').Else(context => throw Unexpected(context, "a \")\" is missing."));
        var arguments = Between(Terms.Char('('), Separated(Terms.Char(','), whole), close);
        var number = Token(NumberPattern())
            .Then(term =>
                term with
                {
                    Number = double.Parse(term.Text.ToUpperInvariant().Replace('D', 'E'), CultureInfo.InvariantCulture),
                }
            );
        var name = Token(NamePattern());
        var call = name.And(arguments).Then(parts => parts.Item1 with { Arguments = parts.Item2 });
        var bracketed = Between(Terms.Char('('), whole, close).Then(term => term with { IsBracketed = true });
        var operand = OneOf(number, call, name, bracketed)
            .Else(context => throw new FormulaException(NoOperand, Next(context)));

        // An exponent may have a sign, and a sign applies to the whole power: -2^-2 is −¼.
        var exponent = Operator("^", "**", ".^").And(signed);
        var power = operand.And(ZeroOrMany(exponent)).Then(parts => parts.Item2.Aggregate(parts.Item1, Applied));
        var minus = Operator("-");
        var plus = Operator("+");
        signed.Parser = OneOf(
            minus.And(signed).Then(parts => Applied(new Term("", parts.Item1.Offset) { Number = 0 }, parts)),
            plus.SkipAnd(signed),
            power
        );
        var product = Chain(signed, OneOf(Operator("*", ".*"), Operator("/", "./")));
        var sum = Chain(product, OneOf(plus, minus));
        var comparison = OneOf(Operator("<=", "≤"), Operator(">=", "≥"), Operator("<"), Operator(">"));
        whole.Parser = sum.And(ZeroOrMany(comparison.And(sum))).Then(parts => Compared(parts.Item1, parts.Item2));
        return whole;
    }

    // Python reads a < x < b as both comparisons, and MATLAB as (a < x) < b.
    private static Term Compared(Term left, IReadOnlyList<(Term Operator, Term Right)> rest) =>
        rest.Count < 2
            ? rest.Aggregate(left, Applied)
            : throw new FormulaException(
                "comparisons do not chain. For a < x < b, write (a < x) * (x < b).",
                rest[1].Operator.Offset
            );

    private static Parser<Term> Chain(Parser<Term> operand, Parser<Term> operators) =>
        operand.And(ZeroOrMany(operators.And(operand))).Then(parts => parts.Item2.Aggregate(parts.Item1, Applied));

    private static Term Applied(Term left, (Term Operator, Term Right) next) =>
        next.Operator with
        {
            Arguments = [left, next.Right],
        };

    private static Parser<Term> Operator(params string[] spellings) =>
        OneOf([.. spellings.Select(spelling => Terms.Text(spelling))])
            .Then((_, start, _, _) => new Term(spellings[0], start));

    private static Parser<Term> Token(Regex pattern) =>
        Terms.Scan(rest => pattern.Match(rest.ToString()).Length).Then(span => new Term(span.ToString(), span.Offset));

    private static int Next(ParseContext context)
    {
        context.SkipWhiteSpace();
        return context.Scanner.Cursor.Offset;
    }

    private static FormulaException Unexpected(ParseContext context, string otherwise)
    {
        int offset = Next(context);
        char found = context.Scanner.Cursor.Current;
        string problem = found switch
        {
            _ when found == '(' || char.IsLetterOrDigit(found) => "an operator is missing. Write * for a product.",
            ',' when SecondReadings.DecimalCommaAt(context.Scanner.Buffer, offset) is { } number =>
                $"this comma separates no arguments. {SecondReadings.UsePoint(number)}",
            '²' or '³' => "a power is written with ^, as in p^2.",
            ')' => "this \")\" closes nothing.",
            '=' or '?' =>
                "a formula has no equations or choices. A comparison such as (x < 1) is 1 or 0: multiply by it.",
            '&' or '|' => "a formula has no \"and\" or \"or\". Multiply two comparisons, or take their max.",
            _ => otherwise,
        };
        return new FormulaException(problem, offset);
    }

    [GeneratedRegex(@"\A([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][-+]?[0-9]+)?")]
    private static partial Regex NumberPattern();

    [GeneratedRegex(@"\A((np|numpy|math)\.)?[\p{L}_][\p{L}0-9_]*")]
    private static partial Regex NamePattern();

    [GeneratedRegex(@"[\p{L}_][\p{L}0-9_]*")]
    private static partial Regex Word();
}
