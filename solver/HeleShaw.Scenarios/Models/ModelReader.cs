using System.Text.Json;
using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Input;

namespace HeleShaw.Scenarios.Models;

/// <summary>Reads the key <c>model</c> of a scenario, a first line or solver.json.</summary>
internal sealed class ModelReader
{
    public static readonly string[] Keys =
    [
        "growth",
        "mobility",
        "pressure",
        "nutrient",
        "potential",
        "velocity",
        "boundary",
        "constants",
        "length",
    ];

    private const int MostConstants = 64;

    private readonly JsonInput json;
    private readonly ImmutableArray<string> coordinates;
    private readonly Dictionary<string, Func<double>> constants = [];
    private readonly Dictionary<string, double> values;
    private readonly HashSet<string> begun = [];

    private ModelReader(JsonInput json, ImmutableArray<string> coordinates, Dictionary<string, double> values)
    {
        this.json = json.Keys(Keys);
        this.coordinates = coordinates;
        this.values = values;
        foreach ((string name, JsonInput value) in json.Optional("constants")?.Entries() ?? [])
        {
            if (!FormulaSyntax.IsName(name) || Formula.IsReserved(name))
            {
                throw value.Error(
                    "a constant's name is letters, digits and _, starts with no digit, and is none of p, rho, c, "
                        + "x, y, z, t and pi. Rename it."
                );
            }

            if (!constants.TryAdd(name, () => Constant(name, value)))
            {
                throw value.Error("this constant is given twice. Keep one.");
            }

            if (constants.Count > MostConstants)
            {
                throw value.Error($"a model has at most {MostConstants} constants.");
            }
        }
    }

    /// <summary>A model whose formulas may use t, and the coordinates of so many axes.</summary>
    public static DeclaredModel OfScenario(JsonInput json, int dimension)
    {
        ImmutableArray<string> coordinates = [.. "xyz"[..dimension].Select(axis => $"{axis}"), "t"];
        return new ModelReader(json, coordinates, []).Read() with { Coordinates = coordinates };
    }

    /// <summary>A model that is the same everywhere and at all times.</summary>
    public static DeclaredModel OfSolver(JsonInput json)
    {
        DeclaredModel model = new ModelReader(json, [], []).Read();
        UnusedConstants.Warn(json, scope: json);
        return model;
    }

    /// <inheritdoc cref="GrowthModel.With"/>
    public static DeclaredModel With(
        JsonInput json,
        ImmutableArray<string> coordinates,
        string constant,
        double value
    ) => new ModelReader(json, coordinates, new() { [constant] = value }).Read();

    private DeclaredModel Read()
    {
        var known = constants.ToDictionary(constant => constant.Key, constant => constant.Value());
        NutrientLaw? nutrient = json.Optional("nutrient") is { } part ? Nutrient(part) : null;
        var equations = new Equations(
            Law(json.Required("growth"), nutrient is null ? ["p", "rho"] : ["p", "rho", "c"]),
            json.Optional("mobility") is { } mobility ? Positive(mobility) : 1,
            json.Optional("pressure") is { } pressure ? Pressure(pressure) : null,
            nutrient
        );

        // A solver's drift and walls are read as well, so that its studies can say why they are not posed.
        int? dimension = coordinates.IsEmpty ? null : coordinates.Length - 1;
        var ofPlace = new Formula(coordinates.IsEmpty ? ["x", "y", "z", "t"] : coordinates, constants);
        equations = equations with { Drift = DriftReader.Read(json, ofPlace, dimension) };
        if (json.Optional("boundary") is { } boundary)
        {
            equations = BoundaryReader.Read(boundary, equations, ofPlace, dimension ?? 3);
        }

        double? length = json.Optional("length") is { } given ? Positive(given) : null;
        return new DeclaredModel(json, equations, known, length);
    }

    private PressureLaw Pressure(JsonInput law)
    {
        if (law.Kind != JsonValueKind.Object)
        {
            return Pressure(law, new Formula(["rho"], constants).Read(law));
        }

        law.Keys("coefficient", "exponent");
        double exponent = Positive(law.Required("exponent"));
        return exponent <= StepParameters.MostStiffness
            ? new PowerLaw(law.Optional("coefficient") is { } coefficient ? Positive(coefficient) : 1, exponent)
            : throw law.Required("exponent")
                .Error(
                    Invariant($"it is {exponent:G6}, and may be at most {StepParameters.MostStiffness}. ")
                        + "For the hard constraint, leave \"pressure\" out."
                );
    }

    private static PressureLaw Pressure(JsonInput json, Law formula) =>
        PressureLaw.Of(formula) switch
        {
            _ when formula.Uses == Inputs.None => throw json.Error(
                "the pressure must rise with rho, and this is a number. Write a formula such as \"rho^2\"."
            ),
            PowerLaw { Exponent: > StepParameters.MostStiffness } => throw json.Error(
                $"a power may be at most {StepParameters.MostStiffness}. For the hard constraint, leave \"pressure\" out."
            ),
            var law => law,
        };

    private NutrientLaw Nutrient(JsonInput law)
    {
        law.Keys("diffusion", "reaction", "steady", "initial", "walls");
        JsonInput? initial = law.Optional("initial");
        Law? profile = initial is null ? null : new Formula(coordinates.Remove("t"), constants).Read(initial);
        profile = profile?.Uses == Inputs.Place ? profile with { Name = "initial nutrient" } : null;
        return new NutrientLaw(
            Positive(law.Required("diffusion")),
            Law(law.Required("reaction"), ["rho", "c"]),
            law.Optional("steady")?.Boolean() ?? false,
            initial is null || profile is not null ? 1 : NotNegative(initial),
            law.Optional("walls") is { } walls ? NotNegative(walls) : null
        )
        {
            Profile = profile,
        };
    }

    private Law Law(JsonInput formula, string[] fields) =>
        new Formula([.. fields, .. coordinates], constants).Read(formula);

    private double Constant(string name, JsonInput definition)
    {
        if (!values.TryGetValue(name, out double value))
        {
            value = begun.Add(name)
                ? Number(definition)
                : throw definition.Error("this constant is defined by itself. Give it a number.");
            values[name] = value;
        }

        return value;
    }

    private double Number(JsonInput formula) => Checked(formula, _ => true, "a finite number");

    private double Positive(JsonInput formula) => Checked(formula, value => value > 0, "a finite number above 0");

    private double NotNegative(JsonInput formula) => Checked(formula, value => value >= 0, "finite, and at least 0");

    private double Checked(JsonInput formula, Func<double, bool> fits, string range)
    {
        double value = new Formula([], constants).Read(formula).At(default);
        return double.IsFinite(value) && fits(value)
            ? value
            : throw formula.Error(Invariant($"it is {value:G6}, and must be {range}."));
    }
}
