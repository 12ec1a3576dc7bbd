namespace HeleShaw.Verification;

/// <summary>Something that the user gave cannot be used. The message names the file, the key and the cure.</summary>
/// <param name="message">What is wrong, where, and how to mend it.</param>
/// <param name="innerException">The underlying error, if any.</param>
public sealed class InputException(string message, Exception? innerException = null)
    : Exception(message, innerException);
