using System.Text.RegularExpressions;
using HeleShaw.Reports.Text;

namespace HeleShaw.Reports.Formats;

/// <summary>A table as a LaTeX tabular that needs no package, rounded as in the report.</summary>
internal static partial class Latex
{
    public static string Render(Table table)
    {
        int[] columns = [.. Enumerable.Range(0, table.Columns.Count)];
        string Line(Func<int, string> cell) => $"{string.Join(" & ", columns.Select(cell))} \\\\";
        string Cell(IReadOnlyList<Cell> row, int column) =>
            row.ElementAtOrDefault(column).Number is null
                ? Escape(Display.Cell(table, row, column))
                : Number(Display.Cell(table, row, column));
        string[] lines =
        [
            $"% {Display.Clean(table.Title).ReplaceLineEndings(" ")}",
            $"\\begin{{tabular}}{{{string.Concat(columns.Select(i => Display.IsNumeric(table, i) ? 'r' : 'l'))}}}",
            "\\hline",
            Line(i => Escape(table.Columns[i].Name)),
            "\\hline",
            .. table.Rows.Select(row => Line(i => Cell(row, i))),
            "\\hline",
            "\\end{tabular}",
        ];
        return string.Join('\n', lines) + "\n";
    }

    private static string Number(string text) =>
        $"${Exponent().Replace(text, @" \times 10^{$1}").Replace('−', '-').Replace("%", @"\%", StringComparison.Ordinal)}$";

    private static string Escape(string text) =>
        Special()
            .Replace(Display.Clean(text).ReplaceLineEndings(" "), match => match.Value switch
                {
                    "\\" => @"\textbackslash{}",
                    "~" => @"\textasciitilde{}",
                    "^" => @"\textasciicircum{}",
                    "×" => @"$\times$",
                    "¹" => "$^1$",
                    "−" => "$-$",
                    "λ" => @"$\lambda$",
                    "ρ" => @"$\rho$",
                    "<" or ">" or "|" => $"${match.Value}$",
                    "[" => "{[}",
                    var mark => "\\" + mark,
                });

    [GeneratedRegex(@"e(-?\d+)")]
    private static partial Regex Exponent();

    [GeneratedRegex(@"[\\~^×¹−λρ<>|\[&%$#_{}]")]
    private static partial Regex Special();
}
