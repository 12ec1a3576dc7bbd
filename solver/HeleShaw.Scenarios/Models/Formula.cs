using HeleShaw.Fields.Input;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Input;

namespace HeleShaw.Scenarios.Models;

/// <summary>Turns formulas into functions. It knows the names in its tables and nothing else.</summary>
/// <param name="variables">Those of p, rho, c, x, y, z and t that the formulas may use.</param>
/// <param name="constants">Each constant's value, which is asked for only if a formula names it.</param>
internal sealed class Formula(IReadOnlyList<string> variables, IReadOnlyDictionary<string, Func<double>> constants)
{
    private const int ShownEachSide = 40;

    private static IReadOnlyDictionary<string, Expression.Variable> Variables => Expression.Variable.Named;

    /// <summary>Whether a name is a variable's or π's, so that no constant may have it.</summary>
    public static bool IsReserved(string name) => Variables.ContainsKey(Usual(name)) || Usual(name) == "pi";

    /// <summary>A number or a formula as its author wrote it, on one line.</summary>
    public static string Written(JsonInput formula) =>
        formula.Kind == System.Text.Json.JsonValueKind.String
            ? formula.Text().ReplaceLineEndings(" ")
            : formula.Element.GetRawText();

    /// <summary>Reads a number, or a formula in quotes.</summary>
    /// <exception cref="Verification.InputException">With the formula, marked at its mistake.</exception>
    public Law Read(JsonInput json)
    {
        if (json.Kind != System.Text.Json.JsonValueKind.String)
        {
            return Law.Constant(json.Number());
        }

        string text = json.Text();
        try
        {
            // Constants come first, so that the depths of a chain of definitions do not add up on the stack.
            Term whole = FormulaSyntax.Parse(text);
            whole.Leaves.ToList().ForEach(leaf => constants.GetValueOrDefault(leaf.Text)?.Invoke());
            Law law = LawOf(whole, text);
            foreach ((int offset, string doubt) in SecondReadings.In(whole, text))
            {
                json.Warn($"at character {offset + 1}, {doubt}");
            }

            return law;
        }
        catch (FormulaException mistake)
        {
            throw json.Error($"at character {mistake.Offset + 1}, {mistake.Message}\n{Marked(text, mistake.Offset)}");
        }
    }

    /// <summary>The branches of a value that has been read.</summary>
    /// <param name="json">A number or a formula.</param>
    /// <param name="law">Which law it is.</param>
    public IEnumerable<Branch> Branches(JsonInput json, BranchedLaw law) =>
        json.Kind == System.Text.Json.JsonValueKind.String
            ? Branch.AllOf(FormulaSyntax.Parse(json.Text()), law, term => Bind(term).ToLaw())
            : [];

    private Law LawOf(Term whole, string text)
    {
        try
        {
            return Bind(whole).ToLaw();
        }
        catch (FormulaException mistake)
            when (whole.Parts.FirstOrDefault(part => part.Offset == mistake.Offset) is { Arguments: not null } call
                && Operation.Named.GetValueOrDefault(Usual(call.Text))?.Arity < call.Arguments.Count
                && SecondReadings.DecimalCommas(call, text).ToArray() is [var comma, ..]
            )
        {
            throw new FormulaException($"{mistake.Message} {SecondReadings.UsePoint(comma.Number)}", comma.Offset);
        }
    }

    private static string Marked(string text, int offset)
    {
        int from = Math.Max(0, offset - ShownEachSide);
        int to = Math.Min(text.Length, offset + ShownEachSide);
        string shown = string.Concat(text[from..to].Select(letter => char.IsControl(letter) ? ' ' : letter));
        return $"    {shown}\n    {new string(' ', offset - from)}^";
    }

    /// <summary>The tables' spelling of a name from a paper, NumPy or MATLAB.</summary>
    public static string Usual(string name) =>
        name[(name.IndexOf('.', StringComparison.Ordinal) + 1)..] switch
        {
            "ρ" => "rho",
            "π" => "pi",
            "ln" => "log",
            "pow" or "power" => "^",
            "minimum" => "min",
            "maximum" => "max",
            ['a', 'r', 'c', .. string inverse] => $"a{inverse}",
            string plain => plain,
        };

    /// <summary>The variable that papers and codes often call by this name, if any.</summary>
    private static (string What, string Variable)? Meant(string name) =>
        name.ToLowerInvariant() switch
        {
            "n" or "u" or "rho" or "ϱ" or "varrho" or "density" => ("density", "rho"),
            "p" or "pressure" => ("pressure", "p"),
            "c" or "nutrient" => ("nutrient", "c"),
            "t" or "time" => ("time", "t"),
            _ => null,
        };

    private Expression Bind(Term term) =>
        term switch
        {
            { Number: double number } => new Expression.Number(number),
            { Arguments: { } arguments } => Call(term, [.. arguments.Select(Bind)]),
            _ => Named(term),
        };

    private Expression Named(Term term)
    {
        string name = Usual(term.Text);
        if (constants.TryGetValue(term.Text, out Func<double>? value))
        {
            return new Expression.Number(value());
        }

        if (name == "pi")
        {
            return new Expression.Number(Math.PI);
        }

        // MATLAB's grids are X and Y. They are not reserved, since a stored model may have constants of those names.
        name = name is "X" or "Y" or "Z" ? name.ToLowerInvariant() : name;
        if (variables.Contains(name))
        {
            return Variables[name];
        }

        string cure = name switch
        {
            "c" when variables.Contains("p") => "To use c, give the model a \"nutrient\".",
            _ when Variables.ContainsKey(name) => "This value cannot depend on it.",
            _ when Operation.Named.ContainsKey(name) => $"As a function, write {name}(...).",
            _ when Meant(name) is var (what, variable) && variables.Contains(variable) =>
                $"The {what} is called {variable}. If that is not what you mean, define it in \"constants\".",
            _ => "Define others in \"constants\".",
        };
        string known = string.Join(", ", [.. variables, .. constants.Keys, "pi"]);
        throw new FormulaException(
            $"the name \"{InputFile.Excerpt(term.Text)}\" is unknown. Known here: {known}. {cure}",
            term.Offset
        );
    }

    private Expression Call(Term term, Expression[] arguments)
    {
        string name = Usual(term.Text);
        if (Operation.Named.TryGetValue(name, out Operation? operation))
        {
            if (arguments.Length > 2 && name is "min" or "max")
            {
                return arguments.Aggregate((left, right) => Expression.Of(operation, left, right));
            }

            string count = operation.Arity == 1 ? "one argument" : "two arguments";
            return arguments.Length == operation.Arity
                ? Expression.Of(operation, arguments)
                : throw new FormulaException($"{term.Text} takes {count}.", term.Offset);
        }

        string known = string.Join(", ", Operation.Named.Keys.Where(key => char.IsLetter(key[0])));
        string problem =
            constants.ContainsKey(term.Text) || IsReserved(name)
                ? $"\"{term.Text}\" is not a function. Write * for a product."
                : $"the function \"{InputFile.Excerpt(term.Text)}\" is unknown. Known are: {known}.";
        throw new FormulaException(problem, term.Offset);
    }
}
