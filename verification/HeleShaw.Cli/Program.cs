using System.Globalization;
using HeleShaw.Cli.Commands;
using HeleShaw.Cli.Terminal;
using HeleShaw.Solver;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
ConsoleEncoding.Set();

var root = new RootCommand(
    "Solves the Hele-Shaw tumour growth model of Di Marino and Chizat, and verifies solvers of it."
)
{
    SolveCommand.Create(),
    GradeCommand.Create(),
    ConvergeCommand.Create(),
    VerifyCommand.Create(),
    ProblemsCommand.Create(),
    DistanceCommand.Create(),
    GeodesicCommand.Create(),
    CompareCommand.Create(),
    HistoryCommand.Create(),
    AcceptCommand.Create(),
    ReproduceCommand.Create(),
    MergeCommand.Create(),
    ReportCommand.Create(),
};

// Without this, an argument that starts with @ would be read as a file of further arguments.
var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    string command =
        parsed.CommandResult.Command == root ? "heleshaw" : $"heleshaw {parsed.CommandResult.Command.Name}";
    return Fail(
        ExitCode.BadInput,
        $"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See `{command} --help`."
    );
}

using var interruption = new Interruption();
try
{
    var configuration = new InvocationConfiguration
    {
        EnableDefaultExceptionHandler = false,
        ProcessTerminationTimeout = null,
    };
    return await parsed.InvokeAsync(configuration, interruption.Token);
}
catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
{
    return Fail(ExitCode.Interrupted, "Interrupted.");
}
catch (ConvergenceException error)
{
    return Fail(ExitCode.NotConverged, error.Message);
}
catch (OutOfMemoryException error) when (error is not InsufficientMemoryException)
{
    long megabytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20;
    return Fail(
        ExitCode.BadInput,
        $"Out of memory: this process may use {megabytes} MB. Allow it more, or give it less to do."
    );
}
catch (Exception error)
    when (error is InputException or OutOfMemoryException or IOException or UnauthorizedAccessException)
{
    return Fail(ExitCode.BadInput, error.Message);
}

static int Fail(int code, string message)
{
    Console.Error.WriteLine($"error: {TerminalText.Printable(message)}");
    return code;
}
