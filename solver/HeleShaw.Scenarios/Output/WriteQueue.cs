using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace HeleShaw.Scenarios.Output;

/// <summary>
/// Does one caller's writes on a thread of their own, strictly in order. After one fails, no later one is done, so a
/// file never reaches the disk without those that were queued before it.
/// </summary>
internal sealed class WriteQueue : IDisposable
{
    // Each write holds its fields in memory, and is lost to a kill: a slow disk must hold the caller back.
    private const int MostWaiting = 2;

    private readonly BlockingCollection<Action> waiting = new(MostWaiting);
    private readonly CancellationTokenSource stop;
    private readonly Thread writer;
    private ExceptionDispatchInfo? failure;

    /// <param name="cancellationToken">Is passed on to <see cref="Stop"/>, and cancels no write.</param>
    public WriteQueue(CancellationToken cancellationToken)
    {
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        writer = new Thread(Work) { IsBackground = true, Name = "HeleShaw writer" };
        writer.Start();
    }

    /// <summary>Cancelled by a failed write too, as the work that it would have saved is then in vain.</summary>
    public CancellationToken Stop => stop.Token;

    /// <summary>Returns at once, unless the queue is full.</summary>
    public void Add(Action write) => waiting.Add(write, CancellationToken.None);

    /// <summary>Waits for every write, and throws what the first to fail threw.</summary>
    public void Finish()
    {
        Drain();
        failure?.Throw();
    }

    public void Dispose()
    {
        Drain();
        waiting.Dispose();
        stop.Dispose();
    }

    private void Drain()
    {
        waiting.CompleteAdding();
        writer.Join();
    }

    private void Work()
    {
        foreach (Action write in waiting.GetConsumingEnumerable().Where(_ => failure is null))
        {
            try
            {
                write();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
                stop.Cancel();
            }
        }
    }
}
