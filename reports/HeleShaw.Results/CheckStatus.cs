namespace HeleShaw.Verification.Results;

/// <summary>How a check ended.</summary>
public enum CheckStatus
{
    /// <summary>Every bound held.</summary>
    Pass,

    /// <summary>A bound was broken.</summary>
    Fail,

    /// <summary>The check does not apply to this solver.</summary>
    Skip,

    /// <summary>The check could not be finished, say because the solver crashed.</summary>
    Error,
}
