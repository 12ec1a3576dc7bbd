namespace HeleShaw.Verification.Results;

/// <summary>
/// What the report of one solved scenario shows: its parameters, its steps as a table, and its fields.
/// </summary>
internal sealed record SolveReport(string Name, string Summary, IReadOnlyList<string> Warnings, Findings Findings);
