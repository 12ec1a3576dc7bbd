using FsCheck;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace HeleShaw.Verification.Properties;

/// <summary>Keeps FsCheck off standard output, which belongs to the tool's results.</summary>
internal sealed class SilentRunner : IRunner
{
    public void OnStartFixture(Type value) { }

    public void OnArguments(
        int testNumber,
        FSharpList<object> arguments,
        FSharpFunc<int, FSharpFunc<FSharpList<object>, string>> format
    ) { }

    public void OnShrink(FSharpList<object> arguments, FSharpFunc<FSharpList<object>, string> format) { }

    public void OnFinished(string name, TestResult result) { }
}
