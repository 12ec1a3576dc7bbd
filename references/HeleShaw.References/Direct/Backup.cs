namespace HeleShaw.References.Direct;

/// <summary>The state of a flow at one moment, so that steps can be taken back. It reuses its memory.</summary>
internal sealed class Backup(Workers workers)
{
    private readonly Dictionary<double[], double[]> copies = [];
    private readonly List<Action> undos = [];

    /// <summary>Starts a new state, whose parts are then added by <see cref="Keep"/>.</summary>
    public void Clear() => undos.Clear();

    /// <summary>Copies fields, and keeps a call that puts back the rest of their owner's state.</summary>
    public void Keep(Action undo, params ReadOnlySpan<double[]> fields)
    {
        undos.Add(undo);
        foreach (double[] field in fields)
        {
            double[] copy = copies.TryGetValue(field, out double[]? known) ? known : new double[field.Length];
            workers.Copy(field, copies[field] = copy);
        }
    }

    public void Restore()
    {
        foreach ((double[] field, double[] copy) in copies)
        {
            workers.Copy(copy, field);
        }

        undos.ForEach(undo => undo());
    }
}
