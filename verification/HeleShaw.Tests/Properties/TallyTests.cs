using HeleShaw.Verification.Properties;

namespace HeleShaw.Tests.Properties;

public class TallyTests
{
    [Test]
    public void TheReportGivesTheMixAndTheClosestApproach()
    {
        var tally = new Tally();
        tally.Add([("Size", "small"), ("Kind", "b")], new(true, new Bound("x", 1, 4, "")));
        tally.Add([("Size", "small"), ("Kind", "a")], new(false, new Bound("x", 6, 8, "")));
        tally.Add([("Size", "small"), ("Kind", "b")], new(true, new Bound("x", 1, 2, "")));
        using (Assert.EnterMultipleScope())
        {
            Assert.That((tally.Cases, tally.NonTrivial), Is.EqualTo((3, 2)));
            Assert.That(tally.Findings.Measurements.Single().Describe(), Is.EqualTo("x is 0.75 (at most 1 allowed)"));
            Assert.That(tally.Findings.Tables[0].Rows.Single(), Is.EqualTo(new Cell[] { "x", 6, 8, 0.25 }));
            Assert.That(
                tally.Findings.Tables[1].Rows,
                Is.EqualTo(new Cell[][] { ["Kind", "a", 1, 0], ["Kind", "b", 2, 2], ["Size", "small", 3, 2] })
            );
        }
    }

    [Test]
    public void NaNIsNeverHiddenByAnotherCase()
    {
        var tally = new Tally();
        tally.Add([], new(true, new Bound("x", 1, 4, ""), new Bound("x", double.NaN, 4, ""), new Bound("x", 3, 4, "")));
        Assert.That(tally.Findings.Measurements.Single().Holds, Is.False);
    }
}
