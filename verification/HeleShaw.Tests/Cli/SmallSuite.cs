namespace HeleShaw.Tests.Cli;

/// <summary>Suites of cheap studies, for tests of the tool around the checks.</summary>
internal static class SmallSuite
{
    /// <summary>study/ball-0 and study/ball-1.</summary>
    public static string Text { get; } = Of(2);

    /// <summary>Each study has its own ε, so that none shares a solve with another.</summary>
    public static string Of(int count) =>
        $$"""{ "studies": [{{string.Join(",\n", Enumerable.Range(0, count).Select(Study))}}] }""";

    private static string Study(int i) =>
        $$"""
            { "id": "ball-{{i}}", "kind": "convergence", "scenario": "builtin:paper-ball-1d",
              "steps": [1, 2, 4], "epsilon": {{1000 + i}}e-9 }
            """;
}
