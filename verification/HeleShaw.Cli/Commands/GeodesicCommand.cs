using HeleShaw.Cli.Terminal;
using HeleShaw.Fields.Reading;
using HeleShaw.Reports;
using HeleShaw.Reports.Formats;
using HeleShaw.Results.Flows;
using HeleShaw.Scenarios.Solving;
using HeleShaw.Solver;

namespace HeleShaw.Cli.Commands;

/// <summary><c>heleshaw geodesic</c>: writes and draws the shortest path between two density files.</summary>
internal sealed class GeodesicCommand
{
    private const int MaxSteps = 9999;

    private readonly DensityArguments files = new();
    private readonly Option<string> output = Options.Out();
    private readonly Option<int> steps = new("--steps")
    {
        Description = "The number of even steps from A to B; there is one frame more.",
        HelpName = "N",
        Required = true,
    };

    public static Command Create()
    {
        var geodesic = new GeodesicCommand();
        var command = new Command(
            "geodesic",
            "Draws the shortest path between two densities, for the transport-growth distance."
        )
        {
            geodesic.steps,
            geodesic.output,
        };
        geodesic.files.AddTo(command);
        command.SetAction((parse, cancellationToken) => Task.FromResult(geodesic.Run(parse, cancellationToken)));
        return command;
    }

    private int Run(ParseResult parse, CancellationToken cancellationToken)
    {
        string directory = parse.GetRequiredValue(output);
        GeodesicFolder.Supersede(directory);
        int count = parse.GetValue(steps);
        if (count is < 1 or > MaxSteps)
        {
            throw new InputException($"--steps is {count}; give a number from 1 to {MaxSteps}.");
        }

        double gap = files.Gap(parse);
        DensityFiles ends = files.Read(parse);
        using var folder = GeodesicFolder.Open(directory, files.Paths(parse), Printer.Warn);
        Geodesic path = ends.GeodesicBetween(gap, cancellationToken);
        GeodesicStep[] frames = folder.WriteFrames(path, count, cancellationToken);
        string name = string.Join(" to ", files.Paths(parse).Select(Path.GetFileName));
        SolveReport report = GeodesicReport.Of(name, path, frames);
        folder.Conclude(
            Csv.Render(GeodesicReport.TableOf(frames)),
            Attachments.Of(report.Findings with { Tables = [] }),
            HtmlReport.Render(report)
        );
        Printer.Line(report.Summary);
        Printer.Line($"Report: {folder.ReportPath}");
        return ExitCode.Passed;
    }
}
