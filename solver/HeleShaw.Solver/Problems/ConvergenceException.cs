namespace HeleShaw.Solver;

/// <summary>A solve ended without reaching its tolerance. The message gives the cause and what to try.</summary>
public sealed class ConvergenceException : Exception
{
    /// <summary>Creates the exception.</summary>
    /// <param name="message">The cause and what to try.</param>
    /// <param name="residual">The residual that was reached.</param>
    public ConvergenceException(string message, double residual)
        : base(message) => Residual = residual;

    /// <summary>The residual that was reached.</summary>
    public double Residual { get; }
}
