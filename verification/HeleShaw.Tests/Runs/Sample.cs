using System.Text.Json;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Tests.Runs;

/// <summary>Made-up results and checks, for testing what handles them without solving anything.</summary>
internal static class Sample
{
    /// <summary>Text that is markup, a formula or a forbidden character in one format or another.</summary>
    public const string Awkward =
        "=1+1 <b id=\"planted\">bold</b> & ]]> | *a* [b](c) `d` {{ e }} \u0001\u001b[31m\uFFFE\u202e";

    public static Provenance Provenance { get; } =
        new()
        {
            Version = "0.1.0",
            Started = new DateTimeOffset(2026, 1, 2, 3, 4, 5, TimeSpan.Zero),
            Runtime = ".NET 10",
            Os = "Linux",
            Cpu = "A processor",
            VectorBits = 256,
            Threads = 2,
            Seed = ulong.MaxValue,
            Profile = "quick",
            Solver = "heleshaw newton",
            Suite = JsonSerializer.SerializeToElement(new { formatVersion = 1 }),
            SuiteHash = "0",
        };

    public static RunResult Run(params CheckResult[] checks) =>
        Grading.Grade(
            new RunResult
            {
                Verdict = Verdict.Fail,
                Summary = "",
                Provenance = Provenance,
                Checks = checks,
            }
        );

    public static CheckResult Result(
        string id,
        CheckStatus status = CheckStatus.Pass,
        params Measurement[] measurements
    ) =>
        new()
        {
            Id = id,
            Status = status,
            Title = $"Title of {id}",
            Claim = "It holds.",
            Source = "Section 4.2",
            Message = $"Message of {id}",
            Findings = new Findings { Measurements = measurements },
        };

    public static Findings Passing { get; } =
        new() { Measurements = [new Measurement("x", 0, MeasurementKind.Value).AtMost(1, "why")] };

    public static ICheck Check(string id, double cost = 1, Func<CheckContext, Findings>? run = null) =>
        new DelegateCheck(new CheckInfo(id, id, "", ""), cost, run ?? (_ => Passing));

    public static LinePlot Convergence { get; } =
        new(
            "Errors",
            "The error halves with the step.",
            new("n", true),
            new("error", true),
            [
                new("radius", [1, 2, 4, 8], [4e-3, 2e-3, 1e-3, 5e-4], SeriesStyle.LineAndMarkers),
                new("left out", [16, 32], [8e-6, -1e-4], SeriesStyle.OpenMarkers),
                new("pressure", [1, 2, 4, 8], [8e-2, 4e-2, double.NaN, 1e-2], SeriesStyle.LineAndMarkers),
                new("slope 1", [1, 32], [1e-2, 1e-2 / 32], SeriesStyle.Reference),
            ]
        );

    /// <summary>
    /// Three frames on 4 × 2 cells: the top right cell fills up, and the bottom left one is an obstacle.
    /// </summary>
    public static FieldMap Map { get; } =
        new(
            "Density",
            "A corner fills.",
            4,
            2,
            2,
            1,
            Palette.Density,
            0,
            1,
            [
                .. Enumerable
                    .Range(0, 3)
                    .Select(t =>
                        Frame.Of(
                            $"t = {t}",
                            [0, 0, 0, 0, 0, 0, 0, t / 2.0],
                            0,
                            1,
                            [true, false, false, false, false, false, false, false]
                        )
                    ),
            ]
        );

    /// <summary>A run with one of everything, and <paramref name="text"/> wherever a user's words can end up.</summary>
    public static RunResult Everything(string text = "plain")
    {
        var study = Result("study/ball") with
        {
            Findings = new Findings
            {
                Measurements =
                [
                    new Measurement("order", 1.01, MeasurementKind.Order).AtLeast(0.9, text),
                    new("tiny", 1e-30, MeasurementKind.Error),
                ],
                Notes = [text],
                Parameters = [new(text, text)],
                Tables =
                [
                    new(
                        text,
                        [new(text), new("error", "E2")],
                        [
                            [text, 0.1 + 0.2],
                            ["NaN", double.NaN],
                            [default, -0.0],
                        ]
                    ),
                ],
                Figures =
                [
                    Convergence,
                    Map,
                    Convergence with
                    {
                        Title = text,
                        Caption = text,
                        X = new(text),
                        Series = [new(text, [0, 1], [1, 2])],
                    },
                ],
            },
        };
        var broken = Result("property/mass", CheckStatus.Fail) with
        {
            Title = text,
            Claim = text,
            Message = text,
            Findings = new Findings
            {
                Measurements = [new Measurement(text, double.PositiveInfinity, MeasurementKind.Margin).AtMost(1, text)],
                Replay = text,
            },
        };
        var fault = Result("study/planted-fault/clamp") with
        {
            Findings = new Findings
            {
                Detections = [new("property/mass", CheckStatus.Fail), new("study/ball", CheckStatus.Pass)],
            },
        };
        var run = Run(study, broken, Result("property/order"), Result("snapshot/line", CheckStatus.Skip), fault);
        return Grading.Grade(
            run with
            {
                Provenance = Provenance with { Solver = $"heleshaw {text}", Filter = text },
                Claims =
                [
                    new("Section 3", "Mass grows.", ["property/mass"], CheckStatus.Fail),
                    new("Section 5", "Untested.", [], CheckStatus.Skip),
                ],
                Baseline = new Comparison(
                    text,
                    false,
                    "No regressions.",
                    [
                        new(
                            "Other changes",
                            [new("What")],
                            [
                                [text],
                            ]
                        ),
                    ]
                ),
            }
        );
    }

    private sealed record DelegateCheck(CheckInfo Info, double Cost, Func<CheckContext, Findings> Body) : ICheck
    {
        public Findings Run(CheckContext context) => Body(context);
    }
}
