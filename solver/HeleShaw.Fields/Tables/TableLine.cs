using System.Buffers;
using System.Text.RegularExpressions;
using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.Tables;

/// <summary>One line of a table of numbers, with its number in the file.</summary>
internal readonly partial record struct TableLine(int Number, string Text)
{
    private static readonly SearchValues<char> Punctuation = SearchValues.Create(",;\t| \"");

    /// <summary>Whether it has nothing but blanks, separators and quotes.</summary>
    public bool IsBlank
    {
        get
        {
            foreach (char c in Text)
            {
                if (!char.IsWhiteSpace(c) && !Punctuation.Contains(c))
                {
                    return false;
                }
            }

            return true;
        }
    }

    /// <summary>A spreadsheet's #N/A is a missing value, not a comment.</summary>
    public bool IsComment => Text is not [>= '0' and <= '9', ..] && Comment().IsMatch(Text);

    /// <summary>Whether it holds only numbers, whatever the separator turns out to be.</summary>
    public bool IsNumeric => AllWords(word => NumberText.Parse(TableCell.Repeated(word, out _)) is not null);

    /// <summary>Whether it holds only Fortran's T and F.</summary>
    public bool IsLogical => AllWords(word => TableCell.Logical(TableCell.Repeated(word, out _)) is not null);

    /// <summary>The text outside double quotes.</summary>
    public string Unquoted => Text.Contains('"', StringComparison.Ordinal) ? Quoted().Replace(Text, "0") : Text;

    /// <summary>
    /// The cells, without quotes, padding or empty ones at the end. A space as the separator means any run of blanks.
    /// </summary>
    public CellEnumerator Cells(char separator) => new(Text, separator);

    public List<string> Texts(char separator)
    {
        List<string> texts = [];
        foreach (ReadOnlySpan<char> cell in Cells(separator))
        {
            texts.Add(cell.ToString());
        }

        return texts;
    }

    /// <summary>The number of cells, counting 3*0.0 as three.</summary>
    public long Width(char separator)
    {
        long width = 0;
        foreach (ReadOnlySpan<char> cell in Cells(separator))
        {
            TableCell.Repeated(cell, out int times);
            width += times;
        }

        return width;
    }

    /// <summary>The number of empty cells before the first that is filled.</summary>
    public int Indent(char separator)
    {
        int indent = 0;
        for (CellEnumerator cells = Cells(separator); cells.MoveNext() && cells.Current.IsEmpty; )
        {
            indent++;
        }

        return indent;
    }

    private bool AllWords(Func<ReadOnlySpan<char>, bool> test)
    {
        foreach (Range range in Text.AsSpan().SplitAny(Punctuation))
        {
            if (Text.AsSpan(range).Trim() is { IsEmpty: false } word && !test(word))
            {
                return false;
            }
        }

        return true;
    }

    // The last alternative is the line under a printed pandas Series.
    [GeneratedRegex(@"^\s*""?(?!(#[A-Z/0]+[!?]|#N/A|#NV)([,;|""\s]|$))(#|%|!|//)|^(Name: .*, )?dtype: \w+$")]
    private static partial Regex Comment();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    /// <summary>Walks the cells of a line without copying them.</summary>
    public ref struct CellEnumerator(ReadOnlySpan<char> text, char separator)
    {
        private ReadOnlySpan<char> rest = WithoutEmptyEnd(text, separator);

        public ReadOnlySpan<char> Current { get; private set; }

        public readonly CellEnumerator GetEnumerator() => this;

        public bool MoveNext()
        {
            rest = separator == ' ' ? rest.TrimStart(" \t") : rest;
            if (rest.IsEmpty)
            {
                return false;
            }

            int end = 0;
            for (bool quoted = false; end < rest.Length && (quoted || !Separates(rest[end])); end++)
            {
                quoted ^= rest[end] == '"';
            }

            Current = rest[..end].Trim().Trim('"').Trim();
            rest = rest[Math.Min(end + 1, rest.Length)..];
            return true;
        }

        private static ReadOnlySpan<char> WithoutEmptyEnd(ReadOnlySpan<char> text, char separator)
        {
            while (text is [.., char last] && (last == separator || last == '"' || char.IsWhiteSpace(last)))
            {
                text = text[..^1];
            }

            return text;
        }

        private readonly bool Separates(char c) => c == separator || (separator == ' ' && c == '\t');
    }
}
