namespace HeleShaw.Fields;

/// <summary>What the readers meet while a file is looked over, before its grid and its time are known.</summary>
internal sealed class Survey
{
    /// <summary>The times of the field's states, in rising order; empty if the file gives none.</summary>
    public IReadOnlyList<double> Times { get; set; } = [];

    /// <summary>Whether a table's coordinates are the corners of cells; null if no coordinates placed its values.</summary>
    public bool? AtCorners { get; set; }
}
