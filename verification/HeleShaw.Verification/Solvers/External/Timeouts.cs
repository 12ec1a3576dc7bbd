using System.Globalization;

namespace HeleShaw.Verification.Solvers.External;

/// <summary>How long a user's solver may take to send its first line, and to answer one request.</summary>
internal sealed record Timeouts(TimeSpan Hello, TimeSpan Reply)
{
    public const string HelloVariable = "HELESHAW_HELLO_TIMEOUT";
    public const string ReplyVariable = "HELESHAW_REPLY_TIMEOUT";

    public static Timeouts FromEnvironment() => new(Seconds(HelloVariable, 30), Seconds(ReplyVariable, 60));

    private static TimeSpan Seconds(string variable, double usual)
    {
        string? text = Environment.GetEnvironmentVariable(variable);
        if (string.IsNullOrWhiteSpace(text))
        {
            return TimeSpan.FromSeconds(usual);
        }

        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
            && seconds is > 0 and <= 1e9
            ? TimeSpan.FromSeconds(seconds)
            : throw new InputException(
                $"{variable} is \"{text}\". Set it to a number of seconds above 0, such as 600."
            );
    }
}
