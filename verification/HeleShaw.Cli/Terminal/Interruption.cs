using System.Runtime.InteropServices;

namespace HeleShaw.Cli.Terminal;

/// <summary>Turns Ctrl-C, or a scheduler's SIGTERM, into a cancellation, so that a command can save its work.</summary>
internal sealed class Interruption : IDisposable
{
    // Wrappers such as `timeout` and `dotnet run` deliver one Ctrl-C twice, which must not count as a second one.
    private const long EchoMilliseconds = 1000;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstSignal;

    public Interruption() =>
        registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop),
        ];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Stop(PosixSignalContext signal)
    {
        long now = Environment.TickCount64;
        long first = Interlocked.CompareExchange(ref firstSignal, now, 0);
        signal.Cancel = first == 0 || now - first < EchoMilliseconds;
        if (first == 0)
        {
            Console.Error.WriteLine("Stopping. Interrupt again to quit without saving.");
            source.Cancel();
        }
    }
}
