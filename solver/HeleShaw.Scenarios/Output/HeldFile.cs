namespace HeleShaw.Scenarios.Output;

/// <summary>
/// Renames and deletes files that another program may hold for a moment. On Windows, virus scanners and indexers open
/// each new file, and neither can be done until they let go.
/// </summary>
internal static class HeldFile
{
    private const int SharingViolation = unchecked((int)0x80070020);
    private const int LockViolation = unchecked((int)0x80070021);

    // The pauses double from 10 ms, and add up to five seconds.
    private const int Retries = 9;
    private const int FirstPauseMilliseconds = 10;

    public static void Move(string from, string to, bool overwrite = false) =>
        Retry(() => File.Move(from, to, overwrite), Thread.Sleep);

    public static void Delete(string path) => Retry(() => File.Delete(path), Thread.Sleep);

    /// <summary>Tries an action again while its file is held, and then lets the last failure through.</summary>
    public static void Retry(Action action, Action<int> pauseMilliseconds)
    {
        for (int retry = 0; ; retry++)
        {
            try
            {
                action();
                return;
            }
            catch (Exception error) when (retry < Retries && IsHeld(error))
            {
                pauseMilliseconds(FirstPauseMilliseconds << retry);
            }
        }
    }

    // Windows reports the replacing of an open file as access denied.
    private static bool IsHeld(Exception error) =>
        error is IOException { HResult: SharingViolation or LockViolation }
        || (error is UnauthorizedAccessException && OperatingSystem.IsWindows());
}
