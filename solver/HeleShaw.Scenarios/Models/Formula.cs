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

    private static readonly Dictionary<string, Law> Variables = new()
    {
        ["p"] = new((in at) => at.P, Inputs.Pressure),
        ["rho"] = new((in at) => at.Rho, Inputs.Density),
        ["c"] = new((in at) => at.C, Inputs.Nutrient),
        ["x"] = new((in at) => at.X, Inputs.Place),
        ["y"] = new((in at) => at.Y, Inputs.Place),
        ["z"] = new((in at) => at.Z, Inputs.Place),
        ["t"] = new((in at) => at.T, Inputs.Time),
    };

    private static readonly Dictionary<string, Func<double, double>> OfOne = new()
    {
        ["abs"] = Math.Abs,
        ["sqrt"] = Math.Sqrt,
        ["exp"] = Math.Exp,
        ["log"] = Math.Log,
        ["log10"] = Math.Log10,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
        ["sinh"] = Math.Sinh,
        ["cosh"] = Math.Cosh,
        ["tanh"] = Math.Tanh,
        ["asinh"] = Math.Asinh,
        ["acosh"] = Math.Acosh,
        ["atanh"] = Math.Atanh,
    };

    private static readonly Dictionary<string, Func<Rate, Rate, Rate>> OfTwo = new()
    {
        ["+"] = (a, b) => (in at) => a(at) + b(at),
        ["-"] = (a, b) => (in at) => a(at) - b(at),
        ["*"] = (a, b) => (in at) => a(at) * b(at),
        ["/"] = (a, b) => (in at) => a(at) / b(at),
        ["^"] = (a, b) => (in at) => Power(a(at), b(at)),
        ["min"] = (a, b) => (in at) => Math.Min(a(at), b(at)),
        ["max"] = (a, b) => (in at) => Math.Max(a(at), b(at)),
        ["atan2"] = (a, b) => (in at) => Math.Atan2(a(at), b(at)),
    };

    /// <summary>Whether a name is a variable's or π's, so that no constant may have it.</summary>
    public static bool IsReserved(string name) => Variables.ContainsKey(Usual(name)) || Usual(name) == "pi";

    /// <summary>Reads a number, or a formula in quotes.</summary>
    /// <exception cref="Verification.InputException">With the formula, marked at its mistake.</exception>
    public Law Read(JsonInput json)
    {
        if (json.Kind != System.Text.Json.JsonValueKind.String)
        {
            return Constant(json.Number());
        }

        string text = json.Text();
        try
        {
            // Constants come first, so that the depths of a chain of definitions do not add up on the stack.
            Term whole = FormulaSyntax.Parse(text);
            whole.Leaves.ToList().ForEach(leaf => constants.GetValueOrDefault(leaf.Text)?.Invoke());
            return Bind(whole);
        }
        catch (FormulaException mistake)
        {
            throw json.Error($"at character {mistake.Offset + 1}, {mistake.Message}\n{Marked(text, mistake.Offset)}");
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
    private static string Usual(string name) =>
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

    private static Law Constant(double value) => new((in _) => value, Inputs.None);

    // The usual small powers are several times faster as products.
    private static double Power(double x, double exponent) =>
        exponent switch
        {
            2 => x * x,
            3 => x * x * x,
            _ => Math.Pow(x, exponent),
        };

    private Law Bind(Term term)
    {
        Law law = term switch
        {
            { Number: double number } => Constant(number),
            { Arguments: { } arguments } => Call(term, [.. arguments.Select(Bind)]),
            _ => Named(term),
        };
        return law.Uses == Inputs.None ? Constant(law.At(default)) : law;
    }

    private Law Named(Term term)
    {
        string name = Usual(term.Text);
        if (constants.TryGetValue(term.Text, out Func<double>? value))
        {
            return Constant(value());
        }

        if (name == "pi")
        {
            return Constant(Math.PI);
        }

        if (variables.Contains(name))
        {
            return Variables[name];
        }

        string cure = name switch
        {
            "c" when variables.Contains("p") => "To use c, give the model a \"nutrient\".",
            _ when Variables.ContainsKey(name) => "This value cannot depend on it.",
            _ when OfOne.ContainsKey(name) || OfTwo.ContainsKey(name) => $"As a function, write {name}(...).",
            _ => "Define others in \"constants\".",
        };
        string known = string.Join(", ", [.. variables, .. constants.Keys, "pi"]);
        throw new FormulaException(
            $"the name \"{InputFile.Excerpt(term.Text)}\" is unknown. Known here: {known}. {cure}",
            term.Offset
        );
    }

    private Law Call(Term term, Law[] arguments)
    {
        string name = Usual(term.Text);
        Inputs uses = arguments.Aggregate(Inputs.None, (all, argument) => all | argument.Uses);
        Rate first = arguments[0].At;
        if (OfOne.TryGetValue(name, out var function))
        {
            return arguments.Length == 1
                ? new Law((in at) => function(first(at)), uses)
                : throw new FormulaException($"{term.Text} takes one argument.", term.Offset);
        }

        if (OfTwo.TryGetValue(name, out var combine))
        {
            return arguments.Length == 2 || (arguments.Length > 2 && name is "min" or "max")
                ? new Law(arguments.Select(argument => argument.At).Aggregate(combine), uses)
                : throw new FormulaException($"{term.Text} takes two arguments.", term.Offset);
        }

        string known = string.Join(", ", OfTwo.Keys.Where(key => char.IsLetter(key[0])).Concat(OfOne.Keys));
        string problem =
            constants.ContainsKey(term.Text) || IsReserved(name)
                ? $"\"{term.Text}\" is not a function. Write * for a product."
                : $"the function \"{InputFile.Excerpt(term.Text)}\" is unknown. Known are: {known}.";
        throw new FormulaException(problem, term.Offset);
    }
}
