namespace HeleShaw.Verification.Properties;

/// <summary>Counts what a solver declined, so that no declined case looks like a passed one.</summary>
internal sealed class Refusals
{
    private int options;

    /// <summary>Cases declined even without their options.</summary>
    public int Cases { get; private set; }

    public string? FirstReason { get; private set; }

    public void Add(string reason, bool wholeCase)
    {
        // The reason for a whole case says more than the reason for an option.
        FirstReason = wholeCase && Cases == 0 ? reason : FirstReason ?? reason;
        Cases += wholeCase ? 1 : 0;
        options += wholeCase ? 0 : 1;
    }

    /// <summary>A sentence with a leading space, or nothing if the solver declined nothing.</summary>
    public string Describe() =>
        (Cases, options) switch
        {
            (0, 0) => "",
            (0, _) => $" The solver declined an option {options} times, and got the case without it: {FirstReason}",
            _ => $" The solver declined {Cases} other cases, which were not tested: {FirstReason}",
        };
}
