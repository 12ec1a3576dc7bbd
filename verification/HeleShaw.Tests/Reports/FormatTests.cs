using System.Globalization;
using System.Xml.Linq;
using HeleShaw.Reports;
using HeleShaw.Reports.Formats;
using HeleShaw.Reports.Text;
using HeleShaw.Tests.Runs;

namespace HeleShaw.Tests.Reports;

internal sealed class FormatTests
{
    private static readonly RunResult Awkward = Sample.Everything(Sample.Awkward + "\uD800\nnext");

    [Test]
    public void JUnitCountsTheChecksAndKeepsTextAsText()
    {
        var root = XDocument.Parse(JUnit.Render(Awkward)).Root!;

        using var scope = Assert.EnterMultipleScope();
        Assert.That(
            new[] { "tests", "failures", "errors" }.Select(name => (int)root.Attribute(name)!),
            Is.EqualTo(new[] { 5, 1, 0 })
        );
        Assert.That(root.Elements().Sum(suite => (int)suite.Attribute("skipped")!), Is.EqualTo(1));
        Assert.That(
            root.Descendants("testcase").Select(test => (string?)test.Attribute("name")),
            Is.EquivalentTo(Awkward.Checks.Select(c => c.Id))
        );
        Assert.That(
            root.Descendants("failure").Single().Value,
            Does.StartWith("=1+1 <b id=\"planted\">bold</b> & ]]>")
        );
    }

    [Test]
    public void JUnitUsesOnlyWhatTheSchemaOfJenkinsAllows()
    {
        // Each is in junit-10.xsd, as parent/element@attribute.
        string[] allowed =
        [
            .. Paths("/testsuites", "name tests failures errors time"),
            .. Paths("testsuites/testsuite", "name tests failures errors skipped time timestamp"),
            .. Paths("testsuite/properties", ""),
            .. Paths("properties/property", "name value"),
            .. Paths("testsuite/testcase", "name classname time"),
            .. Paths("testcase/failure", "message"),
            .. Paths("testcase/skipped", "message"),
            .. Paths("testcase/system-out", ""),
        ];
        static IEnumerable<string> Paths(string element, string attributes) =>
            attributes.Split(' ').Select(attribute => $"{element}@{attribute}");

        var used = XDocument
            .Parse(JUnit.Render(Awkward))
            .Descendants()
            .SelectMany(element =>
                Paths(
                    $"{element.Parent?.Name}/{element.Name}",
                    string.Join(' ', element.Attributes().Select(one => one.Name))
                )
            );

        Assert.That(used.Distinct(), Is.EquivalentTo(allowed));
    }

    [Test]
    public void JUnitIsRedWheneverTheRunIs()
    {
        var good = Sample.Run(Sample.Result("study/a"));
        RunResult[] runs =
        [
            Sample.Run(),
            good with
            {
                Complete = false,
            },
            good with
            {
                Baseline = new("old", true, "1 regression.", []),
            },
        ];

        Assert.That(
            runs.Select(run => XDocument.Parse(JUnit.Render(Grading.Grade(run))).Descendants("failure").Count()),
            Has.All.EqualTo(1)
        );
    }

    [Test]
    public void MarkdownKeepsTextAsText()
    {
        string[] lines = Markdown.Render(Awkward).Split('\n');

        using var scope = Assert.EnterMultipleScope();
        Assert.That(lines[0], Does.EndWith("FAIL"));
        Assert.That(
            lines.Single(line => line.StartsWith("| property/mass", StringComparison.Ordinal)),
            Does.Contain(@"&lt;b id=""planted""&gt;bold&lt;/b&gt; &amp; \]\]&gt; \| \*a\* \[b\](c) \`d\`")
                .And.EndWith(" next |")
        );
        Assert.That(lines, Has.None.Match(@"<(?!/?(details|summary)>)|\p{Cc}"));
    }

    [TestCase("=1+1", "'=1+1")]
    [TestCase(" @SUM(A1)", "' @SUM(A1)")]
    [TestCase("-2+3", "'-2+3")]
    [TestCase("a,\"b\"\nc", "\"a,\"\"b\"\"\nc\"")]
    [TestCase("a;=1", "\"a;=1\"")]
    public void CsvKeepsTextAsTextAndNumbersWhole(string text, string field) =>
        Assert.That(
            Csv.Render(
                new Table(
                    "t",
                    [new(text), new("x", "F1")],
                    [
                        [text, -(0.1 + 0.2)],
                    ]
                )
            ),
            Is.EqualTo($"{field},x\n{field},-0.30000000000000004\n")
        );

    [Test]
    public void EveryTableAndFigureGetsAWellFormedFileOfItsOwn()
    {
        var twin = Awkward.Checks[0] with { Id = "../study-ball" };
        var files = Attachments.Of(Awkward with { Checks = [Awkward.Checks[0], twin] }).ToList();

        using var scope = Assert.EnterMultipleScope();
        Assert.That(
            files.Select(file => file.Path),
            Is.Unique.And.All.Match(@"^(tables|figures)/[a-z0-9][a-z0-9.-]*\.(csv|svg)$")
        );
        Assert.That(
            files.Count(file => file.Path.StartsWith("tables/study-ball", StringComparison.Ordinal)),
            Is.EqualTo(2)
        );
        Assert.That(
            files
                .Where(file => file.Path.EndsWith(".svg", StringComparison.Ordinal))
                .Select(file => XDocument.Parse(file.Text).Root!.Name),
            Is.EqualTo(Enumerable.Repeat(XName.Get("svg", "http://www.w3.org/2000/svg"), 6))
        );
    }

    [TestCase(1e-30, "G4", "1e-30")]
    [TestCase(-2.5e7, "E1", "-2.5e7")]
    [TestCase(0.00416, "+0.00E+00;-0.00E+00", "+4.16e-3")]
    [TestCase(1.23456, "D999999999", "1.235")]
    [TestCase(double.NaN, "F2", "NaN")]
    public void NumbersAreShort(double value, string format, string text) =>
        Assert.That(Display.Number(value, format), Is.EqualTo(text));

    [Test]
    public void TheSameResultsGiveTheSameBytesInAnyCulture()
    {
        static string All()
        {
            // Copies, since a figure is drawn only once.
            var run = Sample.Everything();
            var findings = run.Checks[0].Findings with { Figures = [Sample.Convergence with { }, Sample.Map with { }] };
            run = run with { Checks = [run.Checks[0] with { Findings = findings }] };
            return string.Concat(Attachments.Of(run))
                + HtmlReport.Render(run)
                + JUnit.Render(run)
                + Markdown.Render(run);
        }

        string expected = All();
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        commas.NumberFormat.NegativeSign = "~";
        CultureInfo.CurrentCulture = commas;

        Assert.That(All(), Is.EqualTo(expected));
    }
}
