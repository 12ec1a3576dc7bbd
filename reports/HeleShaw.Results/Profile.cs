namespace HeleShaw.Verification;

/// <summary>How much a run checks.</summary>
public enum Profile
{
    /// <summary>Seconds, for every commit.</summary>
    Quick,

    /// <summary>Everything, at the paper's resolution.</summary>
    Full,

    /// <summary>The full profile with thousands of cases for each property.</summary>
    Deep,
}
