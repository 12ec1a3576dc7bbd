using HeleShaw.Tests.Properties;
using HeleShaw.Verification.Suites;

namespace HeleShaw.Tests.Suites;

internal sealed class SuiteTests
{
    private const string Segment = """
        { "domain": { "size": [1], "cells": [4] }, "initial": [{ "shape": "ball", "center": [0.5], "radius": 0.2 }],
          "tau": 0.1, "steps": 1 }
        """;

    [Test]
    public void ProfilesOfTheBuiltInSuiteGrow()
    {
        var suite = Rig.Suite;
        string[] Ids(Profile profile) => [.. suite.Checks(profile).Select(check => check.Info.Id)];

        Assert.That(
            Ids(Profile.Quick),
            Is.SubsetOf(Ids(Profile.Full)).And.Some.StartsWith("property/").And.Some.StartsWith("snapshot/")
        );
        Assert.That(Ids(Profile.Full), Is.SubsetOf(Ids(Profile.Deep)).And.Unique);
        Assert.That(suite.Checks(Profile.Full).Select(check => check.Cost), Has.All.Positive);
    }

    [Test]
    public void ResolvedSuiteResolvesToItself()
    {
        var suite = Rig.Suite;
        var again = Suite.FromResolved(suite.Resolved);

        Assert.That(again.Resolved.GetRawText(), Is.EqualTo(suite.Resolved.GetRawText()).And.Not.Contain("builtin:"));
        Assert.That(
            again.Checks(Profile.Full).Select(check => check.Info),
            Is.EqualTo(suite.Checks(Profile.Full).Select(check => check.Info))
        );
    }

    [Test]
    public void ResolvedSuiteOutlivesItsFilesAndRunsOnlyItsStudies()
    {
        Suite suite;
        using (var folder = new TempFolder())
        {
            folder.Write("rho.csv", "0\n0.125\n1\n0\n");
            folder.Write(
                "mine.json",
                """
                { "domain": { "size": [1], "cells": [4] }, "initial": [{ "shape": "file", "path": "rho.csv" }], "tau": 0.1, "steps": 2 }
                """
            );
            suite = Suite.Load(
                folder.Write(
                    "suite.json",
                    """
                    { "Studies": [{ "KIND": "Flow", "id": "mine", "scenario": "mine.json", "profiles": ["full"], }] } // any case
                    """
                )
            );
        }

        var again = Suite.FromResolved(suite.Resolved);

        Assert.That(again.Resolved.GetRawText(), Does.Contain("0.125").And.Contain("\"kind\""));
        Assert.That(again.Checks(Profile.Full).Select(check => check.Info.Id), Is.EqualTo(new[] { "study/mine" }));
        Assert.That(again.Checks(Profile.Quick), Is.Empty);
    }

    [TestCase("{}", "checks nothing")]
    [TestCase("""{ "formatVersion": 2, "other": 1 }""", "Install a newer one")]
    [TestCase("""{ "studys": [] }""", "studies")]
    [TestCase("""{ "profiles": { "quik": {} } }""", "quick")]
    [TestCase("""{ "profiles": { "quick": { "cases": -1 } } }""", "profiles.quick.cases")]
    [TestCase("""{ "replay": {}, "studies": [] }""", "nothing else")]
    [TestCase(
        """{ "studies": [{ "id": "a", "kind": "flow", "scenario": S }, { "id": "study/a", "kind": "flow", "scenario": S }] }""",
        "studies[1].id"
    )]
    public void BadSuiteNamesTheCause(string text, string cause) => AssertRefused(text, cause);

    [TestCase(""" "kind": "convergense" """, "convergence")]
    [TestCase(""" "kind": "flow", "scenario": S, "steps": [1, 2] """, "unknown key \"steps\"")]
    [TestCase(""" "kind": "flow", "scenario": "builtin:paper-bal-1d" """, "paper-ball-1d")]
    [TestCase(""" "kind": "flow", "scenario": "absent.json" """, "absent.json")]
    [TestCase(""" "kind": "flow", "scenario": S, "profiles": [] """, "studies[0].profiles")]
    [TestCase(""" "kind": "convergence", "scenario": S, "steps": [2, 1] """, "rising order")]
    [TestCase(""" "kind": "convergence", "scenario": S, "steps": [1, 2], "cells": [8] """, "a list of 2")]
    [TestCase(""" "kind": "convergence", "scenario": S, "steps": [1, 2], "cells": [8, 4] """, "studies[0].cells")]
    [TestCase(""" "kind": "convergence", "scenario": S, "steps": [1, 2], "growthExponent": 2 """, "splitting")]
    [TestCase(
        """ "kind": "convergence", "scenario": S, "steps": [1, 2], "exact": { "solution": "annulus" } """,
        "two dimensions"
    )]
    [TestCase(
        """ "kind": "convergence", "scenario": "builtin:paper-ball-growth-1d", "steps": [1, 2] """,
        "2·tau·lambda"
    )]
    [TestCase(""" "kind": "convergence", "scenario": "builtin:paper-flow-1d", "steps": [1, 2] """, "one ball")]
    [TestCase(""" "kind": "convergence", "scenario": "builtin:paper-obstacles", "steps": [2, 4] """, "obstacles")]
    [TestCase(""" "kind": "sized", "scenario": "builtin:paper-ball-1d", "steps": [1, 2] """, "picks its own grid")]
    [TestCase(""" "kind": "anisotropy", "scenario": S, "steps": [1, 2] """, "centre of a square")]
    [TestCase(""" "kind": "splitting", "scenario": S """, "splitting")]
    [TestCase(""" "kind": "limit", "scenario": S """, "common divisor of 5")]
    [TestCase(""" "kind": "limit", "scenario": "builtin:paper-ball-1d" """, "refines ε")]
    [TestCase(""" "kind": "limit", "scenario": "builtin:limit-small-1d", "features": ["obstacle"] """, "obstacles")]
    [TestCase(
        """ "kind": "limit", "scenario": "builtin:limit-small-2d", "slab": { "dimension": 3, "axis": "x" } """,
        "1-D scenario"
    )]
    public void BadStudyNamesTheCause(string keys, string cause) =>
        AssertRefused($$"""{ "studies": [{ "id": "a", {{keys}} }] }""", cause);

    [Test]
    public void IdIsSafeAsAFileName([Values("../a", "A", "a b", "a//b", "", "a\\n")] string id) =>
        AssertRefused($$"""{ "studies": [{ "id": "{{id}}", "kind": "flow", "scenario": S }] }""", "studies[0].id");

    [Test]
    public void BallThatMeetsAWallIsRefused()
    {
        string wide = Segment.Replace("0.2", "0.45", StringComparison.Ordinal);
        AssertRefused(
            $$"""{ "studies": [{ "id": "a", "kind": "convergence", "steps": [1, 2], "scenario": {{wide}} }] }""",
            "Widen the"
        );
    }

    private static void AssertRefused(string text, string cause)
    {
        using var folder = new TempFolder();
        string path = folder.Write("suite.json", text.Replace(": S", $": {Segment}", StringComparison.Ordinal));

        Assert.That(
            () => Suite.Load(path),
            Throws.TypeOf<InputException>().With.Message.Contains(cause).And.Message.Contains("suite.json")
        );
    }
}
