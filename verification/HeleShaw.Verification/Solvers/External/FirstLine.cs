using System.Text.Json;
using HeleShaw.Fields.Input;

namespace HeleShaw.Verification.Solvers.External;

/// <summary>
/// What an outside solver says of itself: in its first line, or in the solver.json beside its answers.
/// </summary>
/// <param name="Info">Its claims.</param>
/// <param name="Flows">Whether a request may ask for several steps.</param>
internal sealed record FirstLine(SolverInfo Info, bool Flows)
{
    public static readonly string[] Keys =
    [
        "name",
        "scheme",
        "dimensions",
        "maxCells",
        "order",
        "modelError",
        "stiffness",
        "model",
        "flows",
    ];

    /// <exception cref="InputException">A key is missing, or its value cannot be used.</exception>
    public static FirstLine Read(JsonInput json, bool inFiles = false)
    {
        JsonInput? Given(string key) => json.Optional(key) is { Kind: not JsonValueKind.Null } value ? value : null;

        string name = InputFile.Excerpt(json.Required("name").Text(), 200);
        SolverScheme scheme = json.Required("scheme").Choice<SolverScheme>();
        ImmutableArray<int> dimensions =
        [
            .. json.Required("dimensions").Items().Select(d => d.Integer(1, 3)).Distinct().Order(),
        ];
        if (dimensions.IsEmpty)
        {
            throw json.Required("dimensions").Error("the list is empty; write at least one of 1, 2 and 3.");
        }

        var info = new SolverInfo(name, scheme, dimensions, Given("maxCells")?.Integer(1))
        {
            Order = Given("order")?.Number(SolverInfo.LeastOrder, SolverInfo.MostOrder) ?? 1,
            ModelError = Given("modelError")?.Number(0, SolverInfo.MostModelError) ?? 0,
            Stiffness = Given("stiffness")?.Number(1, StepParameters.MostStiffness),
            // Unknown keys of a line are ignored, so an older solver may use this one for a name.
            Declared =
                Given("model") is { } model && (inFiles || model.Kind == JsonValueKind.Object)
                    ? SolverModel.Read(model)
                    : null,
        };
        bool flows = inFiles || (Given("flows")?.Boolean() ?? false);
        return SolverModel.Conflict(info, flows) is { } conflict
            ? throw json.Required("model").Error(conflict)
            : new FirstLine(info, flows);
    }

    /// <summary>Whether two lines differ at most in the name.</summary>
    public bool ClaimsTheSame(FirstLine other) =>
        Info.Dimensions.SequenceEqual(other.Info.Dimensions)
        && this == other with { Info = other.Info with { Name = Info.Name, Dimensions = Info.Dimensions } };
}
