namespace HeleShaw.Verification.Solvers.External;

/// <summary>
/// A solver in any language, run as one long-lived process that takes one request at a time. It is started again after
/// a crash or a hang, and given up once that has happened so often that the run would crawl.
/// </summary>
internal sealed class ExternalSolver : IFlowSolver, IDisposable
{
    private const int MaxBreaksInARow = 10;
    private const int MaxBreaks = 50;
    private const int MaxHangs = 2;
    private const int LogBytes = 1 << 20;

    // Four numbers a cell, with room for many more digits than a double has.
    private const long ReplyBytesPerCell = 256;

    private readonly Lock gate = new();
    private readonly string command;
    private readonly Timeouts timeouts;
    private readonly Tail log = new(LogBytes);

    // A solver that sent none claims everything, so that every check reports the cause.
    private FirstLine hello;
    private SolverProcess? process;
    private string? givenUp;
    private bool hasAnswered;
    private int breaksInARow;
    private int breaks;
    private int hangs;

    private ExternalSolver(string command, Timeouts timeouts)
    {
        this.command = command;
        this.timeouts = timeouts;
        hello = new FirstLine(new SolverInfo(command, SolverScheme.Entropic, [1, 2, 3]), Flows: false);
    }

    public SolverInfo Info => hello.Info;

    public bool TakesFlows => hello.Flows;

    /// <summary>Why it gets no more requests, as when it sent no valid first line; null while it does.</summary>
    public string? GivenUp => givenUp;

    /// <summary>The end of its standard error, and of the lines on standard output that were no messages.</summary>
    public string Log => log.Text;

    /// <summary>Runs a command in the system's shell and waits for its first line.</summary>
    /// <exception cref="InputException">The shell cannot run the command, or no study can be posed for its model.</exception>
    public static ExternalSolver Start(string command, CancellationToken cancellationToken = default) =>
        Start(command, Timeouts.FromEnvironment(), cancellationToken);

    public static ExternalSolver Start(string command, Timeouts timeouts, CancellationToken cancellationToken)
    {
        if (string.IsNullOrWhiteSpace(command))
        {
            throw new InputException("--solver-command is empty. Give the command that starts your solver, in quotes.");
        }

        var solver = new ExternalSolver(command, timeouts);
        try
        {
            solver.hello = solver.Greet(cancellationToken);
        }
        catch (ExternalSolverException error)
        {
            solver.givenUp = $"The solver did not start. {error.Message}{solver.process!.ErrorTail()}";

            // The codes with which sh and a batch file say that there is no such program, or that it cannot be run.
            bool missing =
                solver.process.ExitCode is 126 or 127 or 9009
                || (solver.process.ExitCode == 1 && WindowsCommand.IsMissing(command));
            solver.Kill();
            if (missing)
            {
                throw new InputException(
                    $"--solver-command: cannot run `{command}`. Check its name and its folder. {solver.givenUp}"
                );
            }
        }
        catch (Exception error) when (error is OperationCanceledException or InputException)
        {
            solver.Kill();
            throw;
        }

        return solver;
    }

    public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken)
    {
        Protocol.RequireAskable(problem, Info);
        return Ask(
            Protocol.Request(problem, Info.Declared is not null),
            problem.Density.Length,
            needsPressure: true,
            cancellationToken
        );
    }

    public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken)
    {
        Protocol.RequireAskable(flow.First, Info);
        return Ask(Protocol.Request(flow), flow.First.Density.Length, needsPressure: false, cancellationToken);
    }

    public void Dispose()
    {
        lock (gate)
        {
            givenUp ??= "The solver has been stopped.";
            process?.AskToExit();
            Kill();
        }
    }

    private StepOutput Ask(byte[] request, int cells, bool needsPressure, CancellationToken cancellationToken)
    {
        lock (gate)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (givenUp is not null)
            {
                throw new ExternalSolverException(Misstep.Broke, givenUp);
            }

            try
            {
                return Exchange(request, cells, needsPressure, cancellationToken);
            }
            catch (ExternalSolverException error)
            {
                throw Record(error);
            }
            catch (OperationCanceledException)
            {
                Kill();
                throw;
            }
        }
    }

    private FirstLine Greet(CancellationToken cancellationToken)
    {
        process = new SolverProcess(command, log);
        return Protocol.ReadHello(Receive("its first line", timeouts.Hello, Timeouts.HelloVariable, cancellationToken));
    }

    private StepOutput Exchange(byte[] request, int cells, bool needsPressure, CancellationToken cancellationToken)
    {
        if (process is null && !Greet(cancellationToken).ClaimsTheSame(hello))
        {
            throw new ExternalSolverException(
                Misstep.Broke,
                "The solver was started again, and its first line made other claims than before."
            );
        }

        process!.Send(request, cells * ReplyBytesPerCell);
        StepOutput output = Protocol.ReadReply(
            Receive("a reply", timeouts.Reply, Timeouts.ReplyVariable, cancellationToken),
            cells,
            needsPressure,
            Info.HasNutrient
        );
        hasAnswered = true;
        breaksInARow = 0;
        return output;
    }

    private byte[] Receive(string what, TimeSpan timeout, string variable, CancellationToken cancellationToken) =>
        process!.Receive(timeout, cancellationToken)
        ?? throw new ExternalSolverException(
            Misstep.Hung,
            Invariant($"The solver timed out: it did not send {what} within {timeout.TotalSeconds} s. ")
                + "Write a JSON object on a line of its own, and flush it; if the solver is just slow, set "
                + $"{variable} to more seconds."
        );

    /// <summary>Adds the end of the log to an error, and ends the process unless it can go on.</summary>
    private ExternalSolverException Record(ExternalSolverException error)
    {
        string message = error.Message + process!.ErrorTail();
        if (error.Misstep != Misstep.BadReply)
        {
            Kill();
            breaks = breaks + 1;
            breaksInARow = breaksInARow + 1;
            hangs = hangs + (error.Misstep == Misstep.Hung ? 1 : 0);
            if (breaks >= MaxBreaks || breaksInARow >= MaxBreaksInARow || hangs >= (hasAnswered ? MaxHangs : 1))
            {
                givenUp = $"The solver kept failing, so it was not started again. The last time: {message}";
            }
        }

        return new ExternalSolverException(error.Misstep, message);
    }

    private void Kill()
    {
        process?.Dispose();
        process = null;
    }
}
