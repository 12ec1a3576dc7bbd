namespace HeleShaw.Benchmarks;

/// <summary>One line of the Markdown table that the benchmarks print.</summary>
internal sealed record Row(string Measure, string Result, string Detail)
{
    public override string ToString() => $"| {Measure} | {Result} | {Detail} |";
}
