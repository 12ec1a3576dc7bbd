using System.Collections.Concurrent;
using HeleShaw.Reports;
using HeleShaw.Tests.Runs;
using PuppeteerSharp;
using PuppeteerSharp.Media;

namespace HeleShaw.Tests.Reports;

/// <summary>The report in headless Chromium. Every test also fails on a console error or a request.</summary>
internal sealed class BrowserTests
{
    private const string VisibleChecks =
        "[...document.querySelectorAll('.check')].filter(e => e.checkVisibility()).map(e => e.id)";
    private const string OpenChecks =
        "[...document.querySelectorAll('.claim')].filter(e => e.checkVisibility()).map(e => e.parentElement.id)";
    private const string TargetIsAtTheTop =
        "(top => top >= 0 && top < 100)(document.querySelector(':target').getBoundingClientRect().top)";
    private const string VisibleFrames =
        "[...document.querySelectorAll('.frame')].filter(e => getComputedStyle(e).display != 'none').map(e => "
        + "e.textContent)";

    private readonly ConcurrentQueue<string> complaints = new();
    private TempFolder folder = null!;
    private IBrowser browser = null!;
    private IPage page = null!;

    private string Address => new Uri(folder.PathOf("report.html")).AbsoluteUri;

    [OneTimeSetUp]
    public async Task StartTheBrowser()
    {
        string chromium = Prerequisite.Program("chromium", "chromium-browser", "google-chrome");
        folder = new TempFolder();
        folder.Write("report.html", HtmlReport.Render(Sample.Everything(Sample.Awkward + new string('w', 200))));
        folder.Write("report.html.full.html", HtmlReport.Render(SampleSuite.Full));

        // Chromium's sandbox refuses to start as root.
        string[] arguments = ["--disable-gpu", "--disable-quic", "--disable-component-update"];
        browser = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = chromium,
                Timeout = 120_000,
                Args =
                    Environment.IsPrivilegedProcess && OperatingSystem.IsLinux()
                        ? [.. arguments, "--no-sandbox"]
                        : arguments,
            }
        );

        // One page serves every test, since each would start a process.
        page = await browser.NewPageAsync();
        page.Console += (_, e) => complaints.Enqueue(e.Message.Text);
        page.PageError += (_, e) => complaints.Enqueue(e.Message);
        page.Request += (_, e) =>
        {
            if (
                !e.Request.Url.StartsWith(Address, StringComparison.Ordinal)
                && !e.Request.Url.StartsWith("data:", StringComparison.Ordinal)
            )
            {
                complaints.Enqueue(e.Request.Url);
            }
        };
    }

    [OneTimeTearDown]
    public void StopTheBrowser()
    {
        page?.Dispose();
        browser?.Dispose();
        folder?.Dispose();
    }

    [SetUp]
    public async Task OpenTheReport()
    {
        complaints.Clear();
        await page.SetJavaScriptEnabledAsync(true);
        await page.EmulateMediaTypeAsync(MediaType.Screen);
        await page.SetViewportAsync(new ViewPortOptions { Width = 1280, Height = 800 });
        await page.GoToAsync(Address);
    }

    [TearDown]
    public void NothingWasLoggedOrRequested() => Assert.That(complaints, Is.Empty);

    [Test]
    public async Task TheVerdictComesFirstAndTheFailuresNext() =>
        Assert.That(
            await Texts("[...document.querySelectorAll('h1, h2')].map(e => e.textContent)"),
            Is.EqualTo(
                new[]
                {
                    "Failed",
                    "Failures",
                    "1 Other flows",
                    "2 The theorems",
                    "3 The planted faults",
                    "Not tested",
                    "Appendix",
                }
            )
        );

    [Test]
    public async Task EveryLinkLeadsToExactlyOneTarget() =>
        Assert.That(
            await page.EvaluateExpressionAsync<int[]>(
                "[...document.links].map(a => document.querySelectorAll(a.hash).length)"
            ),
            Is.Not.Empty.And.All.EqualTo(1)
        );

    [Test]
    public async Task OnlyFailuresAreOpenUntilAllIsUnfolded([Values] bool scripts)
    {
        await Reload(scripts);
        string[] before = await Texts(OpenChecks);

        await page.ClickAsync("#unfold");

        using var scope = Assert.EnterMultipleScope();
        Assert.That(before, Is.EqualTo(new[] { "check-property-mass" }));
        Assert.That(await Texts(OpenChecks), Has.Length.EqualTo(5));
        Assert.That(await Texts(VisibleFrames), Is.EqualTo(new[] { "t = 2" }));
        Assert.That(await Holds("document.querySelector('.slider').hidden"), Is.EqualTo(!scripts));
        Assert.That(await Holds("document.querySelector('#search').hidden"), Is.EqualTo(!scripts));
    }

    [Test]
    public async Task ALinkUnfoldsItsTargetAndScrollsToIt([Values] bool scripts)
    {
        await Reload(scripts);

        await page.ClickAsync("a.panel");

        using var scope = Assert.EnterMultipleScope();
        Assert.That(await Texts(OpenChecks), Does.Contain("check-study-ball"));
        Assert.That(await Holds(TargetIsAtTheTop));
    }

    [Test]
    public async Task AnAddressOpensASkippedCheck([Values] bool scripts)
    {
        await page.SetJavaScriptEnabledAsync(scripts);
        await page.GoToAsync($"{Address}?anew#check-snapshot-line");

        Assert.That(await Texts(OpenChecks), Does.Contain("check-snapshot-line"));
    }

    [Test]
    public async Task TheBoxLeavesOnlyTheFailures([Values] bool scripts)
    {
        await Reload(scripts);
        string[] before = await Texts(VisibleChecks);

        await page.FocusAsync("#failures-only");
        await page.Keyboard.PressAsync("Space");

        using var scope = Assert.EnterMultipleScope();
        Assert.That(before, Is.EqualTo(new[] { "check-property-mass", "check-property-order" }));
        Assert.That(await Texts(VisibleChecks), Is.EqualTo(new[] { "check-property-mass" }));
    }

    [Test]
    public async Task TextFindsFoldedChecksUntilALinkLeadsElsewhere()
    {
        string[] before = await Texts(VisibleChecks);

        await page.TypeAsync("#search", "CLAMP fault");
        string[] found = await Texts(VisibleChecks);
        string[] rest = await Texts(
            "[...document.querySelectorAll('h2, #matches')].filter(e => e.checkVisibility()).map(e => e.textContent)"
        );
        await page.ClickAsync("nav a[href='#theorems']");

        using var scope = Assert.EnterMultipleScope();
        Assert.That(found, Is.EqualTo(new[] { "check-study-planted-fault-clamp" }));
        Assert.That(rest, Is.EqualTo(new[] { "1 of 5 checks match.", "3 The planted faults" }));
        Assert.That(await Texts(VisibleChecks), Is.EqualTo(before));
    }

    [TestCase(1280, 800)]
    [TestCase(390, 844)]
    public async Task TheFullSuiteFitsInFifteenScreens(int width, int height)
    {
        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = height });
        await page.GoToAsync($"{Address}.full.html");

        using var scope = Assert.EnterMultipleScope();
        Assert.That(await Number("document.documentElement.scrollHeight"), Is.LessThan(15 * height));
        Assert.That(
            await Number("document.querySelector('#bessel svg').getBoundingClientRect().bottom"),
            Is.LessThan(height)
        );
    }

    [Test]
    public async Task TheSliderStepsThroughTime()
    {
        await page.ClickAsync("a.panel");
        await page.FocusAsync(".slider input");
        await page.Keyboard.PressAsync("ArrowLeft");

        using var scope = Assert.EnterMultipleScope();
        Assert.That(await Texts(VisibleFrames), Is.EqualTo(new[] { "t = 1" }));
        Assert.That(await Holds("document.activeElement.ariaValueText == 't = 1'"));
    }

    [Test]
    public async Task NothingOverflowsThePage([Values(320, 800, 1280)] int width)
    {
        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 800 });
        await page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach(e => e.open = true)");

        Assert.That(await Number("document.documentElement.scrollWidth"), Is.LessThanOrEqualTo(width));
    }

    [Test]
    public async Task PrintListsEveryCheckWithTheEvidenceOfFailuresAndNoControls()
    {
        await page.EmulateMediaTypeAsync(MediaType.Print);

        using var scope = Assert.EnterMultipleScope();
        Assert.That(await Texts(VisibleChecks), Has.Length.EqualTo(5));
        Assert.That(await Texts(OpenChecks), Is.EqualTo(new[] { "check-property-mass" }));
        Assert.That(
            await Holds("[...document.querySelectorAll('nav, input')].some(e => e.checkVisibility())"),
            Is.False
        );
    }

    [Test]
    public async Task EveryFigureHasATextAlternativeAndEveryPictureDecodes()
    {
        const string Decode =
            "Promise.all([...document.querySelectorAll('image')].map(async e => "
            + "{ const i = new Image(); i.src = e.href.baseVal; await i.decode(); return i.naturalHeight; }))";

        using var scope = Assert.EnterMultipleScope();
        Assert.That(
            await Texts("[...document.querySelectorAll('svg')].map(e => e.role + ': ' + e.ariaLabel)"),
            Has.Length.EqualTo(4).And.All.Match(@"^img: .+\. .+")
        );
        Assert.That(await page.EvaluateExpressionAsync<int[]>(Decode), Is.EqualTo(new[] { 2, 2, 2, 255 }));
    }

    [Test]
    public async Task UsersTextStaysText()
    {
        using var scope = Assert.EnterMultipleScope();
        Assert.That(await Holds("document.getElementById('planted') === null"));
        Assert.That(
            await Texts(
                "['.failure .message', '.command', '.note', 'td.text', '.context strong + strong'].map(s => "
                    + "document.querySelector(s).textContent)"
            ),
            Has.All.StartWith(
                "=1+1 <b id=\"planted\">bold</b> & ]]> | *a* [b](c) `d` {{ e }} \uFFFD\uFFFD[31m\uFFFD\uFFFD"
            )
        );
    }

    [Test]
    public async Task CurvesStayApartForColourBlindReaders(
        [Values(VisionDeficiency.Protanopia, VisionDeficiency.Deuteranopia, VisionDeficiency.Tritanopia)]
            VisionDeficiency deficiency
    )
    {
        string swatches = string.Concat(
            HeleShaw.Reports.Figures.Pen.Colours.Select(colour => $"<div style='height:1px;background:{colour}'></div>")
        );
        await page.SetViewportAsync(new ViewPortOptions { Width = 100, Height = 100 });
        await page.EvaluateFunctionAsync(
            "html => document.body.innerHTML = `<div style='position:fixed;inset:0'>${html}</div>`",
            swatches
        );
        await page.EmulateVisionDeficiencyAsync(deficiency);

        var image = StbImageSharp.ImageResult.FromMemory(
            await page.ScreenshotDataAsync(),
            StbImageSharp.ColorComponents.RedGreenBlue
        );

        // A tenth of a channel's range is plain to see; pure red and green of one lightness come to almost nothing.
        byte[][] seen =
        [
            .. image
                .Data.Chunk(3 * image.Width)
                .Take(HeleShaw.Reports.Figures.Pen.Colours.Length)
                .Select(row => row[..3]),
        ];
        Assert.That(
            seen.SelectMany((a, i) => seen.Take(i).Select(b => a.Zip(b, (x, y) => Math.Abs(x - y)).Max())),
            Has.All.GreaterThan(25)
        );
    }

    private async Task Reload(bool scripts)
    {
        await page.SetJavaScriptEnabledAsync(scripts);
        await page.ReloadAsync();
    }

    private Task<double> Number(string expression) => page.EvaluateExpressionAsync<double>(expression);

    private Task<string[]> Texts(string expression) => page.EvaluateExpressionAsync<string[]>(expression);

    private Task<bool> Holds(string expression) => page.EvaluateExpressionAsync<bool>(expression);
}
