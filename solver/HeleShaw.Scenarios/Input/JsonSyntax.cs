using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using HeleShaw.Fields.Input;

namespace HeleShaw.Scenarios.Input;

/// <summary>Parses JSON with comments and trailing commas, and says where and why a text is not that.</summary>
internal static partial class JsonSyntax
{
    public const int MaxDepth = 32;

    private static readonly JsonDocumentOptions Options = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        MaxDepth = MaxDepth,
    };

    public static JsonElement Parse(string text, string source)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException($"{source}: the file is empty. It should hold a JSON object.");
        }

        // The parser counts lines by LF alone.
        text = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        try
        {
            return JsonElement.Parse(text, Options);
        }
        catch (JsonException error)
        {
            int number = (int)(error.LineNumber ?? 0);
            byte[] line = Encoding.UTF8.GetBytes(text.Split('\n', number + 2).ElementAtOrDefault(number) ?? "");
            int column = Encoding.UTF8.GetCharCount(line, 0, (int)Math.Min(error.BytePositionInLine ?? 0, line.Length));
            string whole = Encoding.UTF8.GetString(line);
            string near = InputFile.Excerpt(whole.AsSpan(Math.Max(0, column - 20)).Trim());
            string place = near.Length > 0 ? $" near `{near}`" : "";
            throw new InputException(
                $"{source}: line {number + 1}, column {column + 1}: not valid JSON{place}. "
                    + $"{Cure(error, whole, column)}",
                error
            );
        }
    }

    private static string Cure(JsonException error, string line, int column)
    {
        string rest = line[Math.Min(column, line.Length)..];
        return rest switch
        {
            _ when error.Message.Contains("depth of", StringComparison.Ordinal) =>
                $"The limit on nesting is {MaxDepth} levels.",
            _ when NotFinite().IsMatch(line) => "NaN and infinity are not allowed: write a finite number.",
            ['\'' or '“' or '”' or '„' or '‘' or '’', ..] => "Put keys and text in straight double quotes.",
            ['#', ..] => "Start a comment with //.",
            ['T' or 'F', ..] => "Write true and false in lower case.",
            ['.', ..] => "Write a digit before the decimal point.",
            ['\u00A0' or '\u200B' or '\u202F' or '\uFEFF', ..] =>
                "Replace the invisible character there by a plain space.",
            _ when error.Message.Contains("escapable", StringComparison.Ordinal) =>
                "Write / or \\\\ in a path, not a single backslash.",
            _ when DecimalComma().IsMatch(line) => "Write numbers with a decimal point.",
            _ when rest.Length == 0 && error.Message.Contains("Expected", StringComparison.Ordinal) =>
                "The text ends too soon: close each bracket, quote and comment.",
            _ => error.Message.Split(" LineNumber:")[0],
        };
    }

    [GeneratedRegex(@"(^|[:,\[])\s*-?(nan|inf|infinity)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NotFinite();

    [GeneratedRegex(@":\s*-?\d+,\d")]
    private static partial Regex DecimalComma();
}
