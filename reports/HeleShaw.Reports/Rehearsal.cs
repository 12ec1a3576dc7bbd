using HeleShaw.Reports.Figures;
using HeleShaw.Results.Flows;

namespace HeleShaw.Reports;

/// <summary>
/// Renders a tiny report in the background and throws it away. Most of the first report's time goes into loading and
/// compiling the libraries, which this moves to while a command is still at its work.
/// </summary>
internal sealed class Rehearsal : IDisposable
{
    private Task? figures;

    /// <summary>Starts on the page, which the process may abandon at any moment.</summary>
    public Rehearsal()
    {
        var findings = new Findings
        {
            Tables =
            [
                new Table(
                    "",
                    [new("")],
                    [
                        [0.0],
                    ]
                ),
            ],
            Parameters = [new("", "")],
        };
        Task.Run(() => HtmlReport.Render(new SolveReport("", "", [""], findings)));
    }

    /// <summary>
    /// Starts on the figures. Disposing waits for them, which delays the answer to bad input.
    /// </summary>
    public void AddFigures() =>
        figures = Task.Run(() =>
        {
            Svg.Standalone(new LinePlot("", "", new Axis(""), new Axis(""), [new Series("", [0, 1], [0, 1])]));
            Svg.Standalone(new FieldMap("", "", 1, 1, 1, 1, Palette.LevelSets, 0, 1, [Frame.Of("", [0], 0, 1)]));
        });

    // The process must not end inside Skia's native code. A failure is left for the real report to meet.
    public void Dispose() => figures?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
}
