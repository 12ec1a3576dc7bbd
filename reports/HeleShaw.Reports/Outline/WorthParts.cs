using HeleShaw.Results;
using HeleShaw.Results.Verdicts;
using HeleShaw.Verification.Results;

namespace HeleShaw.Reports.Outline;

/// <summary>The parts of a verdict that a report shows apart.</summary>
internal static class WorthParts
{
    extension(Worth worth)
    {
        public string? Cause => worth.Sentences.FirstOrDefault(s => s.StartsWith("Likely", StringComparison.Ordinal));

        public Table? Orders => null;

        public CheckResult? Worst => null;

        public IReadOnlyList<Figure> WorstFields => [];

        public static CheckStatus StatusOf(string cell) =>
            cell switch
            {
                "passed" or "weak pass" => CheckStatus.Pass,
                "FAILED" or "ERROR" or "MISSING" => CheckStatus.Fail,
                _ => CheckStatus.Skip,
            };
    }
}
