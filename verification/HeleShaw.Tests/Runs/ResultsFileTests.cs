using System.Text;
using System.Text.Json;
using HeleShaw.Reports;
using HeleShaw.Results.Storage;

namespace HeleShaw.Tests.Runs;

internal sealed class ResultsFileTests
{
    private static readonly string Text = ResultsFile.Serialize(Sample.Everything());

    [Test]
    public void TheContractsNamesAreThere()
    {
        using var json = JsonDocument.Parse(Text);
        var root = json.RootElement;
        using var scope = Assert.EnterMultipleScope();
        Assert.That(root.GetProperty("formatVersion").GetInt32(), Is.EqualTo(1));
        Assert.That(root.GetProperty("verdict").GetString(), Is.EqualTo("fail"));
        Assert.That(root.GetProperty("provenance").GetProperty("seed").GetUInt64(), Is.EqualTo(ulong.MaxValue));
        Assert.That(root.GetProperty("checks")[0].GetProperty("id").GetString(), Is.EqualTo("study/ball"));
        Assert.That(
            root.GetProperty("checks").EnumerateArray().Select(check => check.GetProperty("status").GetString()),
            Is.EqualTo(new[] { "pass", "fail", "pass", "skip", "pass" })
        );
    }

    [TestCase("utf-8")]
    [TestCase("utf-16")]
    public void EveryBitSurvivesARoundTrip(string encoding)
    {
        using var folder = new TempFolder();
        string text = ResultsFile.Serialize(Sample.Everything(Sample.Awkward));
        File.WriteAllText(folder.PathOf("results.json"), text, Encoding.GetEncoding(encoding));

        var run = ResultsFile.Read(folder.Path);

        var rows = run.Checks[0].Findings.Tables[0].Rows;
        using var scope = Assert.EnterMultipleScope();
        Assert.That(ResultsFile.Serialize(run), Is.EqualTo(text));
        Assert.That(rows[0][1].Number, Is.EqualTo(0.1 + 0.2));
        Assert.That(rows[1], Is.EqualTo(new Cell[] { "NaN", double.NaN }));
        Assert.That(double.IsNegative(rows[2][1].Number!.Value));
        Assert.That(run.Checks[1].Findings.Measurements[0].Value, Is.EqualTo(double.PositiveInfinity));
    }

    [Test]
    public void AFileOfVersionOneStillOpens()
    {
        var run = ResultsFile.Read(Repository.PathOf("verification", "HeleShaw.Tests", "Runs", "results-v1.json"));

        var findings = run.Checks[0].Findings;
        using var scope = Assert.EnterMultipleScope();
        Assert.That(
            run.Checks.Select(check => check.Status.Word()),
            Is.EqualTo(new[] { "pass", "fail", "pass", "skip", "pass" })
        );
        Assert.That(
            findings.Measurements[0],
            Is.EqualTo(new Measurement("order", 1.01, MeasurementKind.Order).AtLeast(0.9, "plain"))
        );
        Assert.That(
            ((FieldMap)findings.Figures[1]).Frames[^1].Levels(8),
            Is.EqualTo(new byte[] { 255, 0, 0, 0, 0, 0, 0, 254 })
        );
        Assert.That(HtmlReport.Render(run), Does.Contain("The error halves with the step."));
    }

    [TestCase("\"formatVersion\": 1", "\"formatVersion\": 2", "newer than this tool")]
    [TestCase("\"formatVersion\": 1", "\"formatVersion\": \"one\"", "no valid formatVersion")]
    [TestCase("\"checks\": [", "\"checks\": [null,", "\"checks\" holds a null")]
    [TestCase("\"checks\": [", "\"checks\": [[", "damaged")]
    [TestCase("\"status\": \"skip\"", "\"status\": \"fine\"", "$.checks[3].status")]
    [TestCase("\"status\": \"skip\"", "\"status\": 0", "$.checks[3].status")]
    [TestCase("\"id\": \"property/order\"", "\"id\": \"study/ball\"", "appears twice")]
    [TestCase("\"id\": \"property/order\"", "\"id\": null", "$.checks[2].id")]
    [TestCase("\"provenance\"", "\"origin\"", "provenance")]
    [TestCase("\"type\": \"map\",", "", "damaged")]
    [TestCase("\"cellsX\": 4", "\"cellsX\": 40", "damaged")]
    [TestCase("\"cellsX\": 4", "\"cellsX\": 2000000000", "impossible size")]
    [TestCase("\"rows\": [[", "\"rows\": [[true,", "damaged")]
    public void ADamagedFileIsRefusedWithTheCause(string part, string replacement, string cause)
    {
        using var folder = new TempFolder();
        Assert.That(Text, Does.Contain(part));
        string path = folder.Write("old.json", Text.Replace(part, replacement, StringComparison.Ordinal));

        Assert.That(
            () => ResultsFile.Read(path),
            Throws.TypeOf<InputException>().With.Message.Contains(cause).And.Message.Contains(path)
        );
    }

    [Test]
    public void AVerdictEditedToPassIsNotBelieved()
    {
        using var folder = new TempFolder();
        string path = folder.Write(
            "old.json",
            Text.Replace("\"verdict\": \"fail\"", "\"verdict\": \"pass\"", StringComparison.Ordinal)
        );

        Assert.That(ResultsFile.Read(path).Verdict, Is.EqualTo(Verdict.Fail));
    }
}
