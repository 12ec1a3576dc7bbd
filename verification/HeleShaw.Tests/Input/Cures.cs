namespace HeleShaw.Tests.Input;

/// <summary>Takes the code that a message offers out of it, so that a test can run just what a user would.</summary>
internal static class Cures
{
    /// <summary>Requires a refusal that names the cause.</summary>
    public static string Offered(Action read, string cause) =>
        In(Assert.Throws<InputException>(() => read())!.Message, cause);

    public static string In(string message, string cause)
    {
        Assert.That(message, Does.Contain(cause).And.Contain("`"));
        return message.Split('`')[1];
    }
}
