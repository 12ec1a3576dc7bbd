/// <summary>The runtime looks for this name, in no namespace, in a process that is given these tests as a hook.</summary>
internal static class StartupHook
{
    public static void Initialize() => HeleShaw.Tests.WarmTool.Serve();
}
