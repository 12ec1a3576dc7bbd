using System.Globalization;

namespace HeleShaw.Verification.Solvers.External;

/// <summary>How long a user's solver may take to send its first line, and to answer one request.</summary>
internal sealed record Timeouts(TimeSpan Hello, TimeSpan Reply)
{
    public const string HelloVariable = "HELESHAW_HELLO_TIMEOUT";
    public const string ReplyVariable = "HELESHAW_REPLY_TIMEOUT";

    public static Timeouts Usual { get; } = new(TimeSpan.FromSeconds(30), TimeSpan.FromSeconds(60));

    public static Timeouts FromEnvironment() =>
        new(Read(HelloVariable) ?? Usual.Hello, Read(ReplyVariable) ?? Usual.Reply);

    /// <summary>Reads a number of seconds. An error starts with <paramref name="place"/>.</summary>
    public static TimeSpan Parse(string text, string place = "") =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
        && seconds is > 0 and <= 1e9
            ? TimeSpan.FromSeconds(seconds)
            : throw new InputException(
                $"{place}found {text}; write a number of seconds above 0 and up to 1e9, such as 600."
            );

    private static TimeSpan? Read(string variable) =>
        Environment.GetEnvironmentVariable(variable) is string text && !string.IsNullOrWhiteSpace(text)
            ? Parse(text, $"{variable}: ")
            : null;
}
