using System.Text;

namespace HeleShaw.Verification.Solvers.External;

/// <summary>The last bytes of a text that may grow without end. Any thread may use it.</summary>
internal sealed class Tail(int capacity)
{
    private readonly Lock gate = new();
    private readonly List<byte> bytes = [];

    public string Text
    {
        get
        {
            lock (gate)
            {
                return Encoding.UTF8.GetString([.. bytes.TakeLast(capacity)]).ReplaceLineEndings("\n");
            }
        }
    }

    public void Append(ReadOnlySpan<byte> more)
    {
        lock (gate)
        {
            bytes.AddRange(more);

            // Trimming only now and then keeps the cost linear.
            if (bytes.Count > 2 * capacity)
            {
                bytes.RemoveRange(0, bytes.Count - capacity);
            }
        }
    }
}
