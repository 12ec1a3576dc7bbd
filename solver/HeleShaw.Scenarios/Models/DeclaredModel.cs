using System.Collections.Concurrent;
using System.Text.Encodings.Web;
using System.Text.Json;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Input;

namespace HeleShaw.Scenarios.Models;

/// <summary>A user's own equations, in the user's units. Two are equal if they were written alike.</summary>
internal sealed record DeclaredModel : GrowthModel
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly JsonInput source;

    // Every study nudges the same constants, and each reading compiles its formulas.
    private readonly ConcurrentDictionary<(string, double), GrowthModel> changed = new();

    public DeclaredModel(JsonInput source, Equations equations, Dictionary<string, double> constants, double? length)
    {
        this.source = source;
        Json = JsonSerializer.Serialize(source.Element, Readable);
        Equations = equations;
        Constants = constants;
        Length = length;
        ScalesAt = Scales.Of(equations, length);
    }

    /// <summary>As it was written, on one line and without comments.</summary>
    public string Json { get; }

    /// <summary>The coordinates, and t, that its formulas may use.</summary>
    public ImmutableArray<string> Coordinates { get; init; } = [];

    public override Equations Equations { get; }

    public override IReadOnlyDictionary<string, double> Constants { get; }

    public override Scales Scales => ScalesAt;

    /// <summary>The <see cref="Scales"/>, which a study may take at another level of the nutrient.</summary>
    public Scales ScalesAt { private get; init; }

    /// <summary>The unit of length that its author chose, if any.</summary>
    public double? Length { get; }

    /// <summary>What in the JSON around it may not say what was meant.</summary>
    public ImmutableArray<string> Warnings => source.Warnings;

    // A user's units may count molecules.
    public override double MostPlausibleDensity => 1e30;

    public override IEnumerable<(string Name, string Value)> Settings => [("model", string.Join("; ", Describe()))];

    public bool Equals(DeclaredModel? other) => base.Equals(other) && Json == other.Json;

    public override int GetHashCode() => Json.GetHashCode(StringComparison.Ordinal);

    public override GrowthModel With(string constant, double value) =>
        changed.GetOrAdd((constant, value), _ => ModelReader.With(source, Coordinates, constant, value)) with
        {
            Lambda = Lambda,
            Units = Units,
        };

    public override InputException Error(LawException fault)
    {
        JsonInput? key = fault.Term switch
        {
            null => null,
            "drift" => source.Optional("potential") ?? source.Optional("velocity"),
            var term => source.Optional(term),
        };
        return new((key ?? source).Error(fault.Message).Message, fault);
    }

    /// <summary>The cases of its laws, the sign of G among them.</summary>
    public IEnumerable<Branch> Branches()
    {
        var formula = new Formula(
            ["p", "rho", "c", .. Coordinates],
            Constants.ToDictionary(one => one.Key, Func<double> (one) => () => one.Value)
        );

        // Under the hard constraint, the pressure cannot pass that at which a law of p alone stops growth.
        bool mayDie = !IsHard || Equations.Growth.UsesAny(~Inputs.Pressure);
        return
        [
            .. mayDie ? [Branch.OfDeath(Equations.Growth)] : Array.Empty<Branch>(),
            .. formula.Branches(source.Required("growth"), BranchedLaw.G),
            .. HasNutrient ? formula.Branches(source.Required("nutrient").Required("reaction"), BranchedLaw.R) : [],
            .. Equations.Pressure is PressureFormula
                ? formula.Branches(source.Required("pressure"), BranchedLaw.P)
                : [],
        ];
    }

    /// <summary>The equations for a reader, one to a line, in ASCII unless the formulas are not.</summary>
    public IEnumerable<string> Describe()
    {
        static string Times(double factor) => factor == 1 ? "" : Invariant($"{factor:G10} ");
        string drift = Equations.Drift is null ? "" : " + div(rho v)";
        yield return $"d(rho)/dt{drift} - {Times(Equations.Mobility)}div(rho grad p) = G rho";
        yield return $"G = {Formula.Written(source.Required("growth"))}";
        yield return Equations.Pressure switch
        {
            PowerLaw law => Invariant($"p = {Times(law.Coefficient)}rho^{law.Exponent:G10}"),
            null => "rho <= 1, p >= 0, p (1 - rho) = 0",
            _ => $"p = {Formula.Written(source.Required("pressure"))}",
        };
        if (Equations.Nutrient is { } nutrient)
        {
            JsonInput written = source.Required("nutrient");
            string first = nutrient.Profile is null
                ? Invariant($"{nutrient.Initial:G10}")
                : Formula.Written(written.Required("initial"));
            string but = nutrient.Boundary.IsOpen ? " but those below" : "";
            yield return $"{(nutrient.Steady ? "0" : "dc/dt")} = {Times(nutrient.Diffusion)}laplacian(c) + R";
            yield return $"R = {Formula.Written(written.Required("reaction"))}";
            yield return (nutrient.Steady ? "" : $"c = {first} at the start, and ")
                + (nutrient.Walls is double c ? Invariant($"c = {c:G10} on the outer walls") : "no c crosses a wall")
                + but;
        }

        foreach (string line in DriftReader.Describe(source).Concat(BoundaryReader.Describe(source)))
        {
            yield return line;
        }

        if (Constants.Count > 0)
        {
            yield return string.Join(", ", Constants.Select(one => Invariant($"{one.Key} = {one.Value:G10}")));
        }
    }
}
