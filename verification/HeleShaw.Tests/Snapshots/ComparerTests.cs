using HeleShaw.Verification.Snapshots;

namespace HeleShaw.Tests.Snapshots;

/// <summary>The one comparer of snapshots.</summary>
public class ComparerTests
{
    private const string Golden = "# a comment\n@ mass 2\n1 -64\n\n@ density 2 3\n0 0.5 1\n1 1 0\n";

    [TestCase("1 -64", "1.375 -64", true)]
    [TestCase("1 -64", "0.625 -55.75", true)]
    [TestCase("1 -64", "1.376 -64", false)]
    [TestCase("1 -64", "0.624 -64", false)]
    [TestCase("1 -64", "1 -72.26", false)]
    [TestCase("0 0.5 1", "1e-9 0.5 1", true)]
    [TestCase("0 0.5 1", "2e-9 0.5 1", false)]
    public void EachFieldHasItsOwnAbsolutePlusRelativeTolerance(string old, string changed, bool matches) =>
        Assert.That(
            Failure(Golden, Golden.Replace(old, changed, StringComparison.Ordinal)) is null,
            Is.EqualTo(matches)
        );

    [Test]
    public void AFailureNamesTheWorstCell() =>
        Assert.That(
            Failure(Golden, "@ mass 2\n2 -64\n@ density 2 3\n0 0.5001 1\n1 1 0.25\n"),
            Is.EqualTo("density[1, 2] was 0 and is 0.25; 2 of 6 values are not within 1e-9 + 0e0·|old|")
        );

    [Test]
    public void AValueThatIsNotFiniteFailsOnEitherSideOrBoth(
        [Values("NaN", "Infinity", "-Infinity", "1e999")] string value
    )
    {
        string broken = Golden.Replace("0.5", value, StringComparison.Ordinal);
        Assert.That(
            new[] { Failure(broken, Golden), Failure(Golden, broken), Failure(broken, broken) },
            Is.All.StartsWith("density[0, 1] was")
        );
    }

    [TestCase(null, "missing")]
    [TestCase("", "empty")]
    [TestCase("# only a comment\n \n", "empty")]
    [TestCase("@ mass 2\n1 -64\n@ density 3 2\n0 0.5 1\n1 1 0\n", "density (3 × 2), and are mass (2), density (2 × 3)")]
    [TestCase("@ mass 2\n1 -64\n@ density 6\n0 0.5 1\n1 1 0\n", "density (6)")]
    [TestCase("@ mass 2\n1 -64\n", "were mass (2), and")]
    [TestCase(Golden + "@ extra 1\n0\n", "extra (1)")]
    [TestCase(Golden + "7\n", "the shape 2 × 3, and 7 values")]
    [TestCase("@ mass 2\n1\n", "the shape 2, and 1 values")]
    [TestCase("@ mass 2\n1,5 2\n", "line 2")]
    [TestCase("1 2\n@ mass 2\n", "line 1")]
    [TestCase("<<<<<<< HEAD\n" + Golden, "line 1")]
    [TestCase("@ mass\n1\n", "a name and a shape")]
    [TestCase("@ mass 1 0\n", "a name and a shape")]
    [TestCase("@ mass two\n1 2\n", "a name and a shape")]
    [TestCase("@\n", "a name and a shape")]
    public void AnUnusableGoldenFileFailsWithTheCause(string? golden, string cause) =>
        Assert.That(Failure(golden, Golden), Does.Contain(cause));

    [Test]
    public void CommentsAndLineEndingsDoNotMatter() =>
        Assert.That(Failure("# Reason: another\r\n" + Golden.ReplaceLineEndings("\r\n"), Golden), Is.Null);

    [Test]
    [SetCulture("de-DE")]
    public void TheTextIsTheSameInEveryLocaleAndKeepsItsReason()
    {
        string text = SnapshotText.Write([new("density", [2, 2], [1.0 / 3, 1, 0, 1e-300])], "two\nlines");
        using (Assert.EnterMultipleScope())
        {
            Assert.That(text, Does.EndWith("\n@ density 2 2\n0.33333333333333 1\n0 1E-300\n"));
            Assert.That(SnapshotText.Reason(text), Is.EqualTo("two lines"));
            Assert.That(
                SnapshotText.Read(text).Single().Values,
                Is.EqualTo(new[] { 1.0 / 3, 1, 0, 1e-300 }).Within(1e-14)
            );
        }
    }

    private static string? Failure(string? golden, string received) =>
        SnapshotComparer.Compare(golden, received, field => field == "mass" ? new(0.25, 0.125) : new(1e-9, 0)).Failure;
}
