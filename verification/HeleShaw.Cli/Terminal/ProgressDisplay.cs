using Spectre.Console;

namespace HeleShaw.Cli.Terminal;

/// <summary>
/// Progress on standard error: a bar on a terminal, plain lines anywhere else. Any thread may report to it.
/// </summary>
internal sealed class ProgressDisplay
{
    private readonly IAnsiConsole? console;
    private readonly ProgressTask? bar;

    private ProgressDisplay(IAnsiConsole? console, ProgressTask? bar)
    {
        this.console = console;
        this.bar = bar;
    }

    private static bool OnTerminal =>
        !Console.IsErrorRedirected
        && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI"))
        && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>
    /// Shows the progress of <paramref name="work"/>, whose calls of <see cref="Advance"/> add up to the total.
    /// </summary>
    public static T Run<T>(string title, double total, Func<ProgressDisplay, T> work)
    {
        if (!OnTerminal)
        {
            return work(new ProgressDisplay(null, null));
        }

        var console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes }
        );
        return console
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new ElapsedTimeColumn()
            )
            .Start(context =>
                work(
                    new ProgressDisplay(
                        console,
                        context.AddTask(Markup.Escape(TerminalText.Printable(title)), maxValue: total)
                    )
                )
            );
    }

    /// <summary>Moves the bar on, or prints the line where there is no bar.</summary>
    public void Advance(double amount, string line)
    {
        if (bar is null)
        {
            Log(line);
        }
        else
        {
            bar.Increment(amount);
        }
    }

    /// <summary>Prints a line that stays on the screen, such as a warning.</summary>
    public void Log(string line)
    {
        if (console is null)
        {
            Console.Error.WriteLine(TerminalText.Printable(line));
        }
        else
        {
            console.WriteLine(TerminalText.Printable(line));
        }
    }

    /// <summary>Moves the bar on, and prints the line, if any, whether or not there is a bar.</summary>
    public void AdvanceAndLog(double amount, string? line)
    {
        bar?.Increment(amount);
        if (line is not null)
        {
            Log(line);
        }
    }
}
