using System.Runtime.Intrinsics;
using System.Text.Json;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Input;
using HeleShaw.Scenarios.Models;

namespace HeleShaw.Tests.Models;

[Parallelizable(ParallelScope.All)]
internal sealed class FormulaTests
{
    private static DeclaredModel Read(string json) => ModelReader.OfScenario(JsonInput.Parse(json, "s.json"), 2);

    private static Law Growth(string formula) =>
        Read(
            $$"""{ "growth": {{JsonSerializer.Serialize(formula)}}, "constants": { "k": 5, "K": "2 * k" } }"""
        ).Equations.Growth;

    private static string Refusal(Action read) => Assert.Throws<InputException>(read)!.Message;

    [TestCase("k * rho / (0.1 + rho) * max(1 - p, 0)^2 - min(rho, 0.3)^3 / 7 + rho^1.5 * -p")]
    [TestCase("max(rho, -p / rho) - min(0 / rho, 1)")]
    public void FourCellsAtOnceGetTheBitsOfEachAlone(string formula)
    {
        Law law = Growth(formula);
        var random = new Random(1);
        Vector256<double> Draw() =>
            Vector256.Create(0, random.NextDouble(), 2 * random.NextDouble(), random.NextDouble() - 0.5);
        for (int trial = 0; trial < 100; trial++)
        {
            var at = new States(Draw(), Draw(), Draw());
            Vector256<double> wide = WideFormula.Of(law)!(at);
            for (int lane = 0; lane < 4; lane++)
            {
                Assert.That(
                    wide[lane],
                    Is.EqualTo(law.At(new Local(at.P[lane], at.Rho[lane], at.C[lane], 0, 0, 0, 0)))
                );
            }
        }
    }

    [Test]
    public void ALawThatIsNotItsFormulaOfTheStateIsTakenCellByCell()
    {
        Law[] laws = [Growth("1 - p * x"), Growth("exp(-p)"), Growth("1 - p") with { At = (in at) => 2 - at.P }];
        Assert.That(laws.Select(WideFormula.Of), Is.All.Null);
    }

    [TestCase("-2^2", -4)]
    [TestCase("2^-1", 0.5)]
    [TestCase("2^3^2", 512)]
    [TestCase("2**3 + p.^2", 12)]
    [TestCase("2.^p.*rho./4", 3)]
    [TestCase("8 / 4 / 2 - 1 - 1", -1)]
    [TestCase(" 1 - -p + +.5e1 ", 8)]
    [TestCase("K - k", 5)]
    [TestCase("7 – p — 1 ‐ 1e–1\u00A0−\u20091", 2.9)]
    [TestCase("1d-3 + 2.D1 ÷ 4 ⋅ X ∗ Y", 150.001)]
    [TestCase("max(0,5 - p, 0) + 2.^3.^0", 5)]
    [TestCase("4 · (1 − ρ)", -8)]
    [TestCase("max(1 - p, 0, -3) + min(x, y) * t", 35)]
    [TestCase("np.maximum(p, 1) * 4 * np.arctan(1) / np.pi", 2)]
    [TestCase("ln(exp(p)) + sqrt(abs(-9)) + log10(100) + pow(p, 0.5)^2 + tanh(0)", 9)]
    [TestCase("1 + p < 4", 1)]
    [TestCase("(p <= 2) + 2 * (p < 2) + 4 * (p ≥ 2) + 8 * (p > 2)", 5)]
    [TestCase("heaviside(p) + 2 * heaviside(p - 2) + 4 * heaviside(-p)", 1)]
    [TestCase("sqrt(-p) < 1", double.NaN)]
    public void AFormulaHasItsUsualValue(string formula, double value) =>
        Assert.That(
            Growth(formula).At(new Local(P: 2, Rho: 3, C: 0, X: 5, Y: 6, Z: 0, T: 7)),
            Is.EqualTo(value).Within(1e-14)
        );

    [Test]
    public void TheBoundsOfEveryOperationHoldItsValues()
    {
        var random = new Random(1);
        Interval Draw() =>
            random.Next(4) == 0
                ? Point(random.Next(-3, 4))
                : Interval.Between(random.NextDouble() * 8 - 4, random.NextDouble() * 8 - 4)
                    * Point(random.NextDouble());
        static Interval Point(double value) => new(value, value);
        foreach (Operation operation in Operation.Named.Values)
        {
            for (int trial = 0; trial < 2000; trial++)
            {
                (Interval a, Interval b) = (Draw(), Draw());
                (double x, double y) = (a.Low + random.NextDouble() * a.Width, b.Low + random.NextDouble() * b.Width);
                double value = operation.At(x, y);
                Interval bounds = operation.Bounds(a, b);
                Interval tight = operation.Bounds(Point(x), Point(y));
                if (double.IsFinite(value) && x * y != 0)
                {
                    // 1/x³ and x⁻³ differ by rounding.
                    double rounding = 1e-14 * Math.Abs(value);
                    Assert.That(value, Is.InRange(bounds.Low - rounding, bounds.High + rounding), operation.Name);
                    Assert.That(tight.Width, Is.Zero, operation.Name);
                }
            }
        }
    }

    [TestCase("k * pi", Inputs.None)]
    [TestCase("1 - p / K", Inputs.Pressure)]
    [TestCase("rho * sin(x - t)", Inputs.Density | Inputs.Place | Inputs.Time)]
    public void ALawKnowsWhatItDependsOn(string formula, Inputs uses) =>
        Assert.That(Growth(formula).Uses, Is.EqualTo(uses));

    [TestCase("1 - P", 5, "\"P\" is unknown. Known here: p, rho, x, y, t, k, K, pi.")]
    [TestCase("k * c", 5, "give the model a \"nutrient\"")]
    [TestCase("1 - n", 5, "The density is called rho.")]
    [TestCase("u * (1 - u)", 1, "The density is called rho.")]
    [TestCase("1 - RHO", 5, "The density is called rho.")]
    [TestCase("0,5 * p", 2, "If 0,5 is one number, write 0.5.")]
    [TestCase("2 * (1 - 0,5 * p)", 11, "write 0.5.")]
    [TestCase("exp(-0,25 * p)", 7, "takes one argument. If 0,25 is one number, write 0.25.")]
    [TestCase("1 - p²", 6, "as in p^2")]
    [TestCase("Z", 1, "cannot depend on it")]
    [TestCase("z", 1, "cannot depend on it")]
    [TestCase("4(1 - p)", 2, "Write * for a product")]
    [TestCase("2 * k (1 - p)", 5, "Write * for a product")]
    [TestCase("(1 - p", 7, "\")\" is missing")]
    [TestCase("1 - p)", 6, "closes nothing")]
    [TestCase("1 -  * p", 6, "a number, a name or \"(\" is missing")]
    [TestCase("", 1, "a number, a name or \"(\" is missing")]
    [TestCase("1 + max(p)", 5, "takes two arguments")]
    [TestCase("exp(p, 1)", 1, "takes one argument")]
    [TestCase("0 < p <= 1", 7, "do not chain")]
    [TestCase("k * (p == 1)", 8, "no equations")]
    [TestCase("(p > 0) & (p < 1)", 9, "Multiply two comparisons")]
    [TestCase("step(p)", 1, "Known are: min, max")]
    [TestCase("p; 1", 2, "not arithmetic")]
    public void AMistakeIsShownAtItsPlace(string formula, int place, string cure) =>
        Assert.That(
            Refusal(() => Growth(formula)),
            Does.StartWith($"s.json: growth: at character {place}, ")
                .And.Contain(cure)
                .And.EndWith($"\n    {formula}\n    {new string(' ', place - 1)}^")
        );

    [Test]
    public void TheLongestAndDeepestFormulasAreReadAndNoOthers()
    {
        static string Nested(int depth) => new string('(', depth) + "1" + new string(')', depth);
        string signs = new string('-', FormulaSyntax.MostCharacters - 1) + "1";
        Assert.That(Growth(signs).At(default), Is.EqualTo(-1));
        Assert.That(Growth(Nested(FormulaSyntax.MostBrackets)).At(default), Is.EqualTo(1));
        Assert.That(Refusal(() => Growth("-" + signs)), Does.Contain("at most 1000 characters"));
        Assert.That(Refusal(() => Growth(Nested(FormulaSyntax.MostBrackets + 1))), Does.Contain("at most 32 deep"));
    }

    [Test]
    public void ALongChainOfLongConstantsIsRead()
    {
        string ones = string.Concat(Enumerable.Repeat("+1", 490));
        var chain = Enumerable.Range(0, 63).Select(k => $"\"a{k}\": \"a{k + 1}{ones}\"");
        DeclaredModel model = Read($$"""{ "growth": "a0", "constants": { {{string.Join(", ", chain)}}, "a63": 0 } }""");
        Assert.That(model.Constants["a0"], Is.EqualTo(63 * 490));
    }

    [TestCase("\"constants\": { \"a\": \"b\", \"b\": \"a + 1\" }", "constants.a: this constant is defined by itself")]
    [TestCase("\"constants\": { \"rho\": 1 }", "constants.rho: a constant's name")]
    [TestCase("\"constants\": { \"a\": 1, \"a\": 2 }", "given twice")]
    [TestCase("\"constants\": { \"a\": \"1 / 0\" }", "must be a finite number")]
    [TestCase("\"mobility\": \"1 - 1\"", "mobility: it is 0, and must be a finite number above 0")]
    [TestCase("\"mobility\": \"rho\"", "cannot depend on it")]
    [TestCase("\"pressure\": { \"exponent\": 1e5 }", "leave \"pressure\" out")]
    [TestCase("\"nutrient\": { \"diffusion\": 1, \"reaction\": \"p\" }", "Known here: rho, c, x, y, t, pi.")]
    public void ABadModelIsRefusedAtItsKey(string keys, string message) =>
        Assert.That(Refusal(() => Read($$"""{ "growth": 1, {{keys}} }""")), Does.Contain(message));

    [TestCase("\"4 * (1 - p)\"", 4, 1, 1, 1)]
    [TestCase("\"2 - p / 4\", \"mobility\": 9", 2, 8, 1, 12)]
    [TestCase("\"1 - rho / 3000\", \"pressure\": { \"coefficient\": 0.3, \"exponent\": 1 }", 1, 900, 3000, 60)]
    [TestCase("\"1 - rho\", \"pressure\": { \"exponent\": 40 }", 1, 1, 1, 2)]
    [TestCase("1, \"pressure\": { \"coefficient\": 4, \"exponent\": 2 }", 1, 4, 1, 4)]
    [TestCase("\"2^(-2 * p)\"", 1, 1, 1, 2)]
    [TestCase("1, \"length\": 6", 1, 9, 1, 6)]
    [TestCase(
        "\"c\", \"nutrient\": { \"diffusion\": 8, \"reaction\": \"-2 * rho * c\", \"steady\": true, \"walls\": 4 }",
        4,
        4,
        1,
        2
    )]
    public void AModelHasThePapersScales(string growth, double rate, double pressure, double density, double length)
    {
        Scales scales = Read($$"""{ "growth": {{growth}} }""").Scales;
        Assert.That(
            new[] { scales.Rate, scales.Pressure, scales.Density, scales.Length },
            Is.EqualTo(new[] { rate, pressure, density, length }).Within(1e-9).Percent
        );
    }
}
