using System.Text;

namespace HeleShaw.Cli.Terminal;

/// <summary>Makes the output Unicode, whatever the locale.</summary>
internal static class ConsoleEncoding
{
    /// <summary>Call it before anything is printed. Files and pipes get UTF-8.</summary>
    public static void Set()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (!OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = utf8;
            return;
        }

        // Any encoding but UTF-16 changes the console's code page, which outlives the process, even a killed one.
        Console.OutputEncoding = Encoding.Unicode;
        if (Console.IsOutputRedirected)
        {
            Console.SetOut(new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = true });
        }

        if (Console.IsErrorRedirected)
        {
            Console.SetError(new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true });
        }
    }
}
