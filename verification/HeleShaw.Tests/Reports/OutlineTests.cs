using System.Text.RegularExpressions;
using HeleShaw.Reports;
using HeleShaw.Reports.Formats;
using HeleShaw.Reports.Outline;
using HeleShaw.Results.Comparing;
using HeleShaw.Tests.Runs;
using static HeleShaw.Tests.Reports.SampleSuite;

namespace HeleShaw.Tests.Reports;

/// <summary>What a report says first, and where it puts each check.</summary>
internal sealed class OutlineTests
{
    [Test]
    public void EveryCheckHasOnePlaceWhateverItsId()
    {
        var run = Full.With(CheckStatus.Skip, "study/joint/2d");
        run = run with { Checks = [.. run.Checks, Sample.Result("study/mine"), Sample.Result("new/kind")] };

        var parts = Contents.Of(run).SelectMany(chapter => chapter.Parts).Concat(Skips.Of(run));

        Assert.That(
            parts.SelectMany(part => part.Checks).Select(check => check.Id).Order(),
            Is.EqualTo(run.Checks.Select(check => check.Id).Order())
        );
    }

    [Test]
    public void OnlyTheEstimatesOfErrorsAreLeftOverAsOtherStudies() =>
        Assert.That(
            Contents
                .Of(Full)
                .SelectMany(chapter => chapter.Parts)
                .Single(part => part.Title == "Other studies")
                .Checks.Select(check => check.Id),
            Has.All.StartWith("study/richardson/")
        );

    [Test]
    public void TheOpeningShowsTheRealBesselStudy()
    {
        using var folder = new TempFolder();

        Tool.Run(folder.Path, "verify", "--profile", "quick", "--filter", "study/sized/1d", "--out", "out");

        Assert.That(
            folder.Read("out", "summary.md"),
            Does.Match(@"sized to the solver( \| \d\.\de-\d \| \d\.\de-\d \| [01]\.\d\d){2} \|")
        );
    }

    [Test]
    public void TheOpeningPrefersASetUpThatFailed()
    {
        var study = BesselStudy.Of(Full.With(CheckStatus.Fail, "study/paper/convergence-2d-5e-6"))!;

        using var scope = Assert.EnterMultipleScope();
        Assert.That(study.Finding, Is.EqualTo("1 of 4 checks failed: “The paper's study: 2-D, ε = 5e-6”."));
        Assert.That(
            study.Exhibits.Select(exhibit => exhibit.Figure.Title),
            Is.EqualTo(new[] { "Errors in 1-D", "Errors in 2-D", "The tumour: density" })
        );
    }

    [Test]
    public void AnOutsideSolversFailureIsNotThePapers()
    {
        var ours = Sample.Run(Sample.Result("study/limit/growth-1d")).With(CheckStatus.Fail, "study/limit/growth-1d");
        var stored = ours with { Provenance = ours.Provenance with { SolverCommand = "mine" } };

        using var scope = Assert.EnterMultipleScope();
        Assert.That(HtmlReport.Render(ours), Does.Contain("main theorem"));
        Assert.That(
            HtmlReport.Render(stored) + string.Concat(Attachments.Of(stored)),
            Does.Not.Contain("main theorem")
        );
        Assert.That(Grading.Grade(stored).Claims, Is.Empty);
    }

    [Test]
    public void ARegressionComesFirstAndOpensItsCheck()
    {
        static RunResult Off(double error) =>
            Sample.Run(
                Sample.Result("study/a"),
                Sample.Result("study/b", CheckStatus.Pass, new Measurement("x", error, MeasurementKind.Error))
            );
        var run = Grading.Grade(Off(2) with { Baseline = RunComparer.Compare(Off(1), Off(2)) });

        string page = HtmlReport.Render(run);

        using var scope = Assert.EnterMultipleScope();
        Assert.That(page, Does.Match("(?s)<h1>Regressed</h1>.*Worse than the baseline.*#check-study-b.*Other flows"));
        Assert.That(page, Does.Contain("<details id=\"check-study-b\" class=\"check\" open>"));
        Assert.That(Headings(run), Is.EqualTo(new[] { "Regressions", "Other flows" }));
    }

    [Test]
    public void TheSummaryHasThePagesOrder() =>
        Assert.That(
            Headings(Full.With(CheckStatus.Fail, "property/symmetry").With(CheckStatus.Skip, "study/joint/2d")),
            Is.EqualTo(
                (string[])
                    ["Failures", BesselStudy.Title, .. Contents.Of(Full).Select(chapter => chapter.Title), "Not tested"]
            )
        );

    [Test]
    public void SkipsThatDifferOnlyInSizeShareALine()
    {
        string[] reasons =
        [
            "This needs 8192 cells, and it takes 64.",
            "No 3-D.",
            "This needs 512 cells, and it takes 64.",
        ];
        var run = Sample.Run([
            .. reasons.Select(reason => Sample.Result(reason, CheckStatus.Skip) with { Message = reason }),
        ]);

        Assert.That(
            Skips.Of(run).Select(part => (part.Title, part.Checks.Count)),
            Is.EqualTo(new[] { ("This needs 512 to 8192 cells, and it takes 64.", 2), ("No 3-D.", 1) })
        );
    }

    private static IEnumerable<string> Headings(RunResult run) =>
        Regex.Matches(Markdown.Render(run), "(?<=\n## ).*").Select(match => match.Value);
}
