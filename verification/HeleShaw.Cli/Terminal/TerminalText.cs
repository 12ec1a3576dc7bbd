namespace HeleShaw.Cli.Terminal;

/// <summary>Makes other people's text safe to print.</summary>
internal static class TerminalText
{
    /// <summary>Replaces control characters, with which a solver's message could rewrite the screen.</summary>
    public static string Printable(string text) =>
        string.Concat(
            text.ReplaceLineEndings("\n").Select(c => char.IsControl(c) && c is not ('\n' or '\t') ? '\uFFFD' : c)
        );
}
