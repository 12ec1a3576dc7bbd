namespace HeleShaw.Verification.Solvers.External;

/// <summary>
/// What a user's solver did wrong, which decides whether its process is kept and how soon it is given up.
/// </summary>
internal enum Misstep
{
    /// <summary>
    /// It replied, but with an error or with values that cannot be used. The process is still in step with us.
    /// </summary>
    BadReply,

    /// <summary>It exited, or wrote something that is no reply.</summary>
    Broke,

    /// <summary>It did not reply in time.</summary>
    Hung,
}

/// <summary>A user's solver did not answer as the protocol says.</summary>
internal sealed class ExternalSolverException(Misstep misstep, string message) : Exception(message)
{
    public Misstep Misstep { get; } = misstep;
}
