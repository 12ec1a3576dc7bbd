using HeleShaw.Results.Verdicts;
using HeleShaw.Tests.Runs;

namespace HeleShaw.Tests.Verdicts;

/// <summary>The table of features, the power and the likely cause, from made-up results.</summary>
internal sealed class SolverVerdictTests
{
    private static Limit Limit(double value, double growth = 1, double feedback = 0) =>
        new(
            "mass",
            value,
            0.002,
            0.002 + Math.Abs(value),
            new Dictionary<Coefficient, double> { [Coefficient.Growth] = growth, [Coefficient.Feedback] = feedback }
        );

    private static CheckResult Study(Feature feature, int dimension, params Limit[] limits) =>
        Sample.Result(
            $"study/{feature}-{dimension}",
            limits.All(one => Math.Abs(one.Value) <= one.Band) ? CheckStatus.Pass : CheckStatus.Fail
        ) with
        {
            Covers = new Coverage(dimension, [feature]),
            Findings = new Findings { Limits = limits },
        };

    private static CheckResult[] Twice(CheckResult study) => [study, study with { Id = $"{study.Id}-again" }];

    private static CheckResult Skipped(Feature feature, int dimension, SkipCause cause) =>
        Study(feature, dimension) with
        {
            Status = CheckStatus.Skip,
            SkipCause = cause,
        };

    private static SolverVerdict? Of(int[] dimensions, params CheckResult[] checks) =>
        SolverVerdict.Of(
            Sample.Run(checks) with
            {
                Provenance = Sample.Provenance with { Declared = new("other", dimensions, 1, 0) },
            }
        );

    private static string Row(SolverVerdict verdict, Feature feature) =>
        string.Join(
            ", ",
            verdict.Features.Rows.Single(row => row[0].Text == feature.Name()).Skip(1).Select(cell => cell.Text)
        );

    [Test]
    public void EachFeatureShowsItsWorstOutcomeOrItsSharpestPass()
    {
        SolverVerdict verdict = Of(
            [1, 2],
            Study(Feature.Growth, 1, Limit(0.001)),
            Study(Feature.Growth, 1, Limit(0)),
            Study(Feature.Growth, 2, Limit(0), Limit(0.001)),
            Study(Feature.Obstacles, 1, Limit(0)),
            Study(Feature.Obstacles, 1, Limit(1)),
            Study(Feature.Obstacles, 2) with
            {
                Status = CheckStatus.Error,
            },
            Study(Feature.Merging, 1) with
            {
                Status = CheckStatus.Error,
                AnswerMissing = true,
            },
            Skipped(Feature.Merging, 2, SkipCause.TooLarge),
            Study(Feature.ClosingHole, 2, Limit(0)),
            Skipped(Feature.ClosingHole, 2, SkipCause.Declined)
        )!;

        Feature[] shown = [Feature.Growth, Feature.Obstacles, Feature.Merging, Feature.ClosingHole, Feature.Invasion];
        Assert.That(
            shown.Select(feature => Row(verdict, feature)),
            Is.EqualTo([
                "passed (0.21%), passed (0.21%)",
                "FAILED, ERROR",
                "MISSING, too large",
                "–, partly tested (0.21%)",
                "not run, not run",
            ])
        );
        Assert.That(
            verdict.Sentences,
            Has.Some.Contains("merging in 2-D; dilute growth;")
                .And.Some.Contains("Raise maxCells")
                .And.Some.Contains("full profile")
        );
    }

    [TestCase(1, 12)]
    [TestCase(2, 15)]
    [TestCase(3, 14)]
    public void AFullPassListsTheFeaturesOfItsDimensionAndOnlyItsSharpness(int dimension, int rows)
    {
        SolverVerdict verdict = Of(
            [dimension],
            [
                .. Enum.GetValues<Feature>()
                    .Where(one => one.ExistsIn(dimension))
                    .Select(one =>
                        Study(
                            one,
                            dimension,
                            Limit(0) with
                            {
                                Sensitivities = Enum.GetValues<Coefficient>().ToDictionary(key => key, _ => 1.0),
                            }
                        )
                    ),
            ]
        )!;

        Assert.That(verdict.Features.Rows, Has.Count.EqualTo(rows));
        Assert.That(
            verdict.Sentences.SkipLast(1),
            Is.EqualTo([$"This run would have caught an error in growth of 0.21% in {dimension}-D."])
        );
    }

    [Test]
    public void TheBuiltInSolverAndARunWithoutFeaturesHaveNoTable()
    {
        Assert.That(SolverVerdict.Of(Sample.Run(Study(Feature.Growth, 1, Limit(0)))), Is.Null);
        Assert.That(
            Of([1], Sample.Result("property/a"), Skipped(Feature.Growth, 2, SkipCause.OtherDimension)),
            Is.Null
        );
    }

    [Test]
    public void TheSharpnessIsRoundedUpAndComesFromDimensionsThatPassed() =>
        Assert.That(
            Of(
                [1, 2, 3],
                Study(Feature.Growth, 3, Limit(0.00101, growth: 0.1)),
                Study(Feature.Growth, 1, Limit(-0.00101, growth: 2), Limit(0), Limit(0, growth: 0)),
                Study(Feature.Growth, 2, Limit(0)),
                Study(Feature.Merging, 2, Limit(1))
            )!.Sentences,
            Has.One.EndsWith("growth of 0.16% in 1-D, 3.1% in 3-D.")
        );

    [TestCase(1, "0.21%")]
    [TestCase(2, "3.1%")]
    public void AmongNoisyStudiesANarrowBandClaimsWhatItsCapWould(int noisy, string claim)
    {
        CheckResult wide = Study(Feature.Merging, 1, Limit(0) with { Noisy = true, Caught = 0.05 });
        CheckResult narrow = Study(Feature.Growth, 1, Limit(0) with { CaughtAtCap = 0.03 });

        Assert.That(Of([1], [narrow, .. Enumerable.Repeat(wide, noisy)])!.Sharpness, Does.Contain($" {claim} in 1-D"));
    }

    [Test]
    public void AFailedStudyShowsNoSharpness() =>
        Assert.That(Power.Of([Study(Feature.Growth, 1, Limit(0), Limit(1))], Coefficient.Growth), Is.Null);

    [TestCase(0.01, 0.01, "growth is 1.0% too fast")]
    [TestCase(-0.005, -0.005, "growth is 0.50% too slow")]
    [TestCase(0, 0.01, "growth is 1.0% too fast, in 2-D only")]
    [TestCase(-0.52, -0.52, "growth is roughly 50% too slow")]
    [TestCase(1.196, 1.196, "growth is roughly 100% too fast")]
    [TestCase(0.01, -0.01, null)]
    [TestCase(0.002, 0.002, null)]
    public void AnErrorInGrowthIsNamedWithItsSizeAndScope(double line, double plane, string? cause) =>
        Assert.That(
            WrongCoefficient.Of([
                .. Twice(Study(Feature.Growth, 1, Limit(line))),
                .. Twice(Study(Feature.Growth, 2, Limit(plane))),
            ]),
            Is.EqualTo(cause)
        );

    [Test]
    public void ATinyMistakeKeepsItsDigits() =>
        Assert.That(
            WrongCoefficient.Of([Study(Feature.Growth, 1, Limit(-0.01, growth: 400))]),
            Is.EqualTo("growth is 0.0025% too slow")
        );

    [TestCase(0.2, "passed (1.1%)")]
    [TestCase(0.05, "passed (4.1%)")]
    [TestCase(0.001, "inconclusive")]
    public void APassThatHardlyAnyMistakeWouldSpoilIsInconclusive(double sensitivity, string cell)
    {
        SolverVerdict verdict = Of([1], Study(Feature.Growth, 1, Limit(0, growth: sensitivity)))!;

        Assert.That(Row(verdict, Feature.Growth), Is.EqualTo(cell));
        Assert.That(
            verdict.Sentences.Any(one => one.Contains("raise maxCells", StringComparison.Ordinal)),
            Is.EqualTo(cell == "inconclusive")
        );
    }

    [TestCase(0.22, "passed (25%)")]
    [TestCase(0.23, "inconclusive")]
    public void ThatBeginsAboveAQuarter(double caught, string cell) =>
        Assert.That(
            Row(Of([1], Study(Feature.Growth, 1, Limit(0) with { Caught = caught }))!, Feature.Growth),
            Is.EqualTo(cell)
        );

    [TestCase(0, "the feedback of pressure on growth is 5.1% too high")]
    [TestCase(-0.025, "growth is 2.5% too slow")]
    public void ASmallTumourTellsGrowthFromFeedback(double small, string cause) =>
        Assert.That(
            LikelyCause.Of([
                Study(Feature.Growth, 1, Limit(small)),
                Study(Feature.Feedback, 1, Limit(-0.025, feedback: -0.5)),
            ]),
            Is.EqualTo(cause)
        );

    // In bands. A cause must come near every limit, and reproduce most of those that are broken.
    [TestCase(new[] { 1.25, 1.1, 0.8 }, true)]
    [TestCase(new[] { 1.25, 0.55, 0.2 }, false)]
    [TestCase(new[] { 10.0, 7 }, true)]
    [TestCase(new[] { 10, 4.2 }, false)]
    [TestCase(new[] { 10.0, 10, 10, 10, 10, 10, 10, 2.5 }, false)]
    public void ACauseMustExplainTheLimits(double[] limits, bool named) =>
        Assert.That(
            LikelyCause.Of(Twice(Study(Feature.Growth, 1, [.. limits.Select(bands => Limit(0.002 * bands))]))),
            named ? Does.StartWith("growth is") : Is.Null
        );

    [TestCase(0.1, true)]
    [TestCase(0.5, false)]
    public void ACauseMustHaveTheShapeOfTheError(double across, bool named)
    {
        Slopes rest = new(
            new Dictionary<Coefficient, double> { [Coefficient.Growth] = across },
            new Dictionary<string, double>()
        );
        Assert.That(
            LikelyCause.Of([Study(Feature.Growth, 1, Limit(0.05) with { Across = rest })]),
            named ? Does.StartWith("growth is") : Is.Null
        );
    }

    [Test]
    public void CausesThatFitAlikeAreAllNamed() =>
        Assert.That(
            LikelyCause.Of(Twice(Study(Feature.Feedback, 1, Limit(-0.025, feedback: -0.5)))),
            Is.EqualTo("growth is 2.5% too slow, or the feedback of pressure on growth is 5.1% too high")
        );

    [TestCase(Coefficient.DiluteGrowth, "dilute growth is 5.0% too slow")]
    [TestCase(Coefficient.Mobility, "the mobility is 4.9% too low")]
    [TestCase(Coefficient.FluxY, "the flux along y is 4.9% too low")]
    [TestCase(Coefficient.Pressure, "the pressure that it reports is 4.9% too low")]
    public void EachCoefficientHasItsWords(Coefficient coefficient, string cause) =>
        Assert.That(
            LikelyCause.Of(
                Twice(
                    Study(
                        Feature.Growth,
                        2,
                        Limit(-0.05) with
                        {
                            Sensitivities = new Dictionary<Coefficient, double> { [coefficient] = 1 },
                        }
                    )
                )
            ),
            Is.EqualTo(cause)
        );

    [Test]
    public void AFailureWithoutACauseIsDescribed()
    {
        CheckResult wrong = With(Study(Feature.Obstacles, 1, Limit(0.1)), SymptomKind.Error, "the mass is off");
        SolverVerdict verdict = Of([1], wrong, Study(Feature.Growth, 1, Limit(0)))!;

        Assert.That(
            verdict.Cause,
            Is.EqualTo("What is seen: 1 of 2 limit studies fail (Obstacles-1). In it, the mass is off.")
        );
        Assert.That(verdict.Worst, Is.EqualTo(wrong));
    }

    [Test]
    public void APatternThatOneFailureLacksIsNoCause()
    {
        CheckResult plain = Study(Feature.Obstacles, 1, Limit(0.1));
        Assert.That(
            LikelyCause.Of([With(Study(Feature.Growth, 1, Limit(0.01)), SymptomKind.Sawtooth, "a sawtooth"), plain]),
            Is.Null
        );
    }

    [Test]
    public void AGuessInAnOlderResultIsNotRepeated() =>
        Assert.That(
            LikelyCause.Of([With(Study(Feature.Growth, 1, Limit(1, growth: 0)), SymptomKind.HeldFront, "held")]),
            Is.Null
        );

    [Test]
    public void APatternInTheFieldsComesBeforeACoefficientThatFits()
    {
        CheckResult wrong = With(Study(Feature.Growth, 1, Limit(0.01)), SymptomKind.Sawtooth, "a sawtooth");
        Assert.That(LikelyCause.Of(Twice(wrong)), Is.EqualTo("a sawtooth"));
    }

    [Test]
    public void AWrongPressureAloneFailsItsOwnRow()
    {
        CheckResult wrong = With(Study(Feature.Obstacles, 1, Limit(0)), SymptomKind.PressureAlone, "");
        SolverVerdict verdict = Of([1], wrong with { Status = CheckStatus.Fail })!;

        Assert.That(
            (Row(verdict, Feature.Pressure), Row(verdict, Feature.Obstacles)),
            Is.EqualTo(("FAILED", "passed"))
        );
    }

    [Test]
    public void TheOrderIsTheMedianOfTheStudies()
    {
        CheckResult Measuring(double order) =>
            Study(Feature.Growth, 1) with
            {
                Findings = new() { Orders = new Dictionary<string, double> { ["mass"] = order } },
            };
        Table orders = Of([1, 2], Measuring(3), Measuring(0.9), Measuring(1))!.Orders!;

        Assert.That(orders.Rows.Single().Select(cell => cell.Text), Is.EqualTo(["mass", "1.0", "–"]));
    }

    private static CheckResult With(CheckResult study, SymptomKind kind, string text) =>
        study with
        {
            Findings = study.Findings with { Symptoms = [new(kind, text, 1)] },
        };
}
