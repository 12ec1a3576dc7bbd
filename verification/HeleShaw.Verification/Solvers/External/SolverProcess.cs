using System.Collections.Concurrent;
using System.Diagnostics;

namespace HeleShaw.Verification.Solvers.External;

/// <summary>
/// One life of a user's solver: lines in and out, with a deadline and in bounded memory. Each pipe has a thread of its
/// own, because the checks may be blocking every thread of the pool.
/// </summary>
internal sealed class SolverProcess : IDisposable
{
    private const int TailBytes = 2000;
    private const int PollMilliseconds = 100;
    private const int BaseLineBytes = 1 << 20;

    private readonly ProcessTree tree;
    private readonly Stream input;
    private readonly BlockingCollection<byte[]> lines = new(boundedCapacity: 1);
    private readonly Task reading;
    private readonly Task draining;
    private readonly Tail tail = new(TailBytes);
    private readonly Tail log;
    private volatile int maxLineBytes = BaseLineBytes;
    private volatile bool overflowed;

    /// <param name="command">What to run in the system's shell.</param>
    /// <param name="log">Gets its standard error, and the lines of its standard output that are no messages.</param>
    public SolverProcess(string command, Tail log)
    {
        this.log = log;
        tree = new ProcessTree(command);
        input = tree.Root.StandardInput.BaseStream;
        Stream output = tree.Root.StandardOutput.BaseStream;
        Stream errors = tree.Root.StandardError.BaseStream;
        reading = OnThread(() => ReadLines(output));
        draining = OnThread(() => ReadErrors(errors));
    }

    /// <summary>Null while it runs.</summary>
    public int? ExitCode => tree.Root.HasExited ? tree.Root.ExitCode : null;

    /// <summary>Sends a line without waiting for the solver to take it.</summary>
    /// <param name="line">The request.</param>
    /// <param name="replyBytes">How much longer than a greeting the reply may be.</param>
    public void Send(byte[] line, long replyBytes)
    {
        if (lines.TryTake(out byte[]? unasked))
        {
            throw Protocol.Noise(unasked);
        }

        maxLineBytes = (int)Math.Min(BaseLineBytes + replyBytes, 1 << 30);
        OnThread(() =>
        {
            lock (input)
            {
                input.Write(line);
                input.Flush();
            }
        });
    }

    /// <summary>The next message, or null if none came in time.</summary>
    public byte[]? Receive(TimeSpan timeout, CancellationToken cancellationToken)
    {
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < timeout; )
        {
            // A child may keep the pipe open after the solver has gone, so its end is not the only sign.
            bool gone = reading.IsCompleted || tree.Root.HasExited;
            int wait =
                reading.IsCompleted ? 0
                : gone ? 10 * PollMilliseconds
                : PollMilliseconds;
            if (lines.TryTake(out byte[]? line, wait, cancellationToken))
            {
                return line;
            }

            if (gone)
            {
                throw new ExternalSolverException(Misstep.Broke, WhySilent());
            }
        }

        return null;
    }

    /// <summary>The end of what this process has logged, as a paragraph to add to a message.</summary>
    public string ErrorTail()
    {
        // The two pipes are not ordered, so what was written before a reply may arrive just after it.
        draining.Wait(tree.Root.HasExited ? 1000 : 30);
        string text = tail.Text.Trim();
        return text.Length == 0 ? "\nIts log is empty." : $"\nThe end of its log:\n{text}";
    }

    /// <summary>Closes its input, and gives it a moment to end by itself.</summary>
    public void AskToExit()
    {
        OnThread(input.Dispose);
        tree.Root.WaitForExit(TimeSpan.FromSeconds(2));
    }

    public void Dispose()
    {
        tree.Dispose();
        lines.CompleteAdding();
        OnThread(input.Dispose);
    }

    private static Task OnThread(Action work) =>
        Task.Factory.StartNew(
            () =>
            {
                try
                {
                    work();
                }
                catch (Exception error) when (error is IOException or InvalidOperationException)
                {
                    // The pipe or the queue was closed. Receive reports why.
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private string WhySilent()
    {
        if (overflowed)
        {
            return $"The solver wrote more than {maxLineBytes} bytes to standard output without ending the line.";
        }

        // A shell reports death by signal N as 128 + N.
        if (!tree.Root.WaitForExit(TimeSpan.FromSeconds(2)))
        {
            return "The solver closed its standard output without answering.";
        }

        return ExitCode is > 128 and < 160
            ? $"The solver crashed with exit code {ExitCode} (signal {ExitCode - 128}) without answering."
            : $"The solver exited with code {ExitCode} without answering.";
    }

    private void ReadLines(Stream output)
    {
        using (output)
        {
            using var line = new MemoryStream();
            var block = new byte[1 << 16];
            bool afterReturn = false;
            for (int count; !overflowed && (count = output.Read(block)) > 0; overflowed = line.Length > maxLineBytes)
            {
                ReadOnlySpan<byte> rest = block.AsSpan(0, count);
                for (int end; (end = rest.IndexOfAny("\r\n"u8)) >= 0; rest = rest[(end + 1)..])
                {
                    line.Write(rest[..end]);

                    // A carriage return ends a line of progress. Within an object it is only white space.
                    if (rest[end] == '\n' || !IsOpenObject(Payload(line, afterReturn)))
                    {
                        Deliver(line, afterReturn);
                        afterReturn = rest[end] == '\r';
                    }
                }

                line.Write(rest);
            }

            if (!overflowed)
            {
                Deliver(line, afterReturn);
            }
        }
    }

    private static bool IsOpenObject(ReadOnlySpan<byte> text) =>
        text.TrimStart(" \t"u8).StartsWith("{"u8) && !text.TrimEnd(" \t"u8).EndsWith("}"u8);

    // Progress that begins with a carriage return leaves its last line unfinished, in front of the reply.
    private static ReadOnlySpan<byte> Payload(MemoryStream line, bool afterReturn)
    {
        ReadOnlySpan<byte> text = line.GetBuffer().AsSpan(0, (int)line.Length);
        return afterReturn ? text[Math.Max(0, text.IndexOf("{\""u8))..] : text;
    }

    private void Deliver(MemoryStream line, bool afterReturn)
    {
        ReadOnlySpan<byte> text = Payload(line, afterReturn);
        if (Protocol.IsMessage(text))
        {
            lines.Add(text.ToArray());
        }
        else if (text.ContainsAnyExcept(" \t"u8))
        {
            Log([.. line.ToArray(), (byte)'\n']);
        }

        line.SetLength(0);
    }

    private void Log(ReadOnlySpan<byte> text)
    {
        tail.Append(text);
        log.Append(text);
    }

    private void ReadErrors(Stream errors)
    {
        using (errors)
        {
            var block = new byte[1 << 14];
            for (int count; (count = errors.Read(block)) > 0; )
            {
                Log(block.AsSpan(0, count));
            }
        }
    }
}
