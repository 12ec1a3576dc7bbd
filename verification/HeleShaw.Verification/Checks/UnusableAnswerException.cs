namespace HeleShaw.Verification.Checks;

/// <summary>An answer in a file is missing, cannot be read, or is to another problem. The check is an error.</summary>
internal sealed class UnusableAnswerException(string message, bool missing) : Exception(message)
{
    public bool Missing => missing;
}
