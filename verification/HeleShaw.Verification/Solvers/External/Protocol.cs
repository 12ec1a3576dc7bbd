using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using HeleShaw.Fields.Input;

namespace HeleShaw.Verification.Solvers.External;

/// <summary>
/// The lines of JSON that pass between the harness and a user's solver. Keys that it does not know are ignored.
/// </summary>
internal static partial class Protocol
{
    private const int MaxQuoted = 500;

    /// <summary>
    /// Whether a line is for us and not for the log: a JSON object, or a broken one that was meant as a first line or
    /// a reply, whose fault is better named now than waited out.
    /// </summary>
    public static bool IsMessage(ReadOnlySpan<byte> line)
    {
        line = line.StartsWith(Encoding.UTF8.Preamble) ? line[Encoding.UTF8.Preamble.Length..] : line;
        if (!line.TrimStart(" \t\r"u8).StartsWith("{"u8))
        {
            return false;
        }

        try
        {
            return line.IndexOf("\"density\""u8) >= 0
                || line.IndexOf("\"scheme\""u8) >= 0
                || JsonElement.Parse(Encoding.UTF8.GetString(line)).ValueKind == JsonValueKind.Object;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    public static FirstLine ReadHello(byte[] line)
    {
        try
        {
            return FirstLine.Read(JsonInput.Of(Parse(line), "The solver's first line"));
        }
        catch (InputException error) when (!SolverModel.IsUnposable(error))
        {
            throw new ExternalSolverException(Misstep.Broke, error.Message);
        }
    }

    /// <exception cref="NotSupportedException">
    /// The protocol has no words for it, or the solver does not take it.
    /// </exception>
    public static void RequireAskable(StepProblem problem, SolverInfo solver)
    {
        Grid grid = problem.Domain.Grid;
        string? why = problem switch
        {
            { Parameters.Debias: true } => "The protocol cannot ask for a debiased step.",
            { Domain: { Walls: Walls.Solid, HasObstacles: true } } => "The protocol cannot ask for solid walls.",
            _ when !solver.Dimensions.Contains(grid.Dimension) => $"The solver does not work in {grid.Dimension}-D.",
            _ when !solver.Accepts(grid) =>
                $"The solver takes at most {solver.MaxCells} cells, and this needs {grid.CellCount}.",
            _ => null,
        };
        if (why is not null)
        {
            throw new NotSupportedException(why);
        }
    }

    public static byte[] Request(StepProblem problem, bool ownModel = false) => Line(Members(problem, [], ownModel));

    public static byte[] Request(FlowProblem flow) => Line(Members(flow));

    /// <summary>The keys and values of a request for a whole flow.</summary>
    public static Dictionary<string, object> Members(FlowProblem flow)
    {
        var members = new Dictionary<string, object> { ["steps"] = flow.Steps };
        if (flow.Exact is not null)
        {
            JsonElement scenario = ScenarioWriter.ToJson(flow.Exact);
            members["initial"] = scenario.GetProperty("initial");
            members["obstacles"] = scenario.GetProperty("domain").GetProperty("obstacles");
        }

        return Members(flow.First, members, flow.Declared is not null);
    }

    /// <param name="line">The reply.</param>
    /// <param name="cells">The length of each field.</param>
    /// <param name="needsPressure">False for a whole flow, whose reply may lack one, and may have a start.</param>
    /// <param name="hasNutrient">Whether the solver's model has a nutrient, which the reply may then give.</param>
    /// <exception cref="NotSupportedException">The solver declined.</exception>
    public static StepOutput ReadReply(byte[] line, int cells, bool needsPressure, bool hasNutrient)
    {
        var reply = JsonInput.Of(Parse(line), "The solver's reply");
        try
        {
            if (Reason(reply, "error") is string error)
            {
                throw new ExternalSolverException(Misstep.BadReply, $"The solver reported an error: {error}");
            }

            if (Reason(reply, "unsupported") is string why)
            {
                throw new NotSupportedException($"The solver declined: {why}");
            }

            // An object with none of the keys is a log line in JSON, and the real reply is still to come.
            if (reply.Optional("density") is null && reply.Optional("pressure") is null)
            {
                throw Noise(line);
            }

            // Unknown keys are ignored, so a solver may use one of these for something else, such as a time or a mean.
            ImmutableArray<double> IfList(string key) =>
                reply.Optional(key) is { Kind: JsonValueKind.Array } list ? Numbers(list, cells) : [];
            ImmutableArray<double> density = Numbers(reply.Required("density"), cells);
            bool hasPressure = needsPressure || reply.Optional("pressure") is not null;
            return new StepOutput(density, hasPressure ? Numbers(reply.Required("pressure"), cells) : [])
            {
                Start = needsPressure ? [] : IfList("start"),
                Nutrient = hasNutrient ? IfList("nutrient") : [],
            };
        }
        catch (InputException error)
        {
            throw new ExternalSolverException(Misstep.BadReply, error.Message);
        }
    }

    public static ExternalSolverException Noise(byte[] line) =>
        new(
            Misstep.Broke,
            "The solver wrote "
                + $"`{InputFile.Excerpt(Encoding.UTF8.GetString(line, 0, Math.Min(line.Length, MaxQuoted)).Trim(), 120)}`, "
                + "which is not the JSON object that was due. Write one valid object a line, and no other objects "
                + "to standard output."
        );

    // The long arrays come last, so that the start of a request can be read by eye.
    private static Dictionary<string, object> Members(
        StepProblem problem,
        Dictionary<string, object> ofFlow,
        bool ownModel
    )
    {
        Domain domain = problem.Domain;
        StepParameters parameters = problem.Parameters;
        var members = new Dictionary<string, object> { ["cells"] = domain.Grid.Cells, ["size"] = domain.Grid.Size };
        if (!ownModel)
        {
            members["lambda"] = parameters.Lambda;
        }

        members["tau"] = parameters.Tau;
        members["epsilon"] = parameters.Epsilon;
        if (parameters.Stiffness is double stiffness)
        {
            members["stiffness"] = stiffness;
        }

        foreach ((string key, object value) in ofFlow)
        {
            members[key] = value;
        }

        members["density"] = problem.Density;
        if (domain.HasObstacles)
        {
            members["obstacle"] = domain.Obstacles.Select(blocked => blocked ? 1 : 0);
        }

        return members;
    }

    private static byte[] Line(Dictionary<string, object> members) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(members), (byte)'\n'];

    private static JsonElement Parse(byte[] line)
    {
        string text = Encoding.UTF8.GetString(line).TrimStart('\uFEFF');
        try
        {
            return JsonElement.Parse(text) is { ValueKind: JsonValueKind.Object } json ? json : throw Noise(line);
        }
        catch (JsonException)
        {
            // Python and C print these words, which JSON lacks.
            throw text.AsSpan().TrimStart().StartsWith('{') && NotFinite().Match(text) is { Success: true } word
                ? new ExternalSolverException(
                    Misstep.BadReply,
                    $"The solver returned {word.Groups[1].Value}; every value must be finite."
                )
                : Noise(line);
        }
    }

    private static string? Reason(JsonInput reply, string key) =>
        reply.Optional(key) is { Kind: not (JsonValueKind.Null or JsonValueKind.False) } why
            ? InputFile.Excerpt(why.Kind == JsonValueKind.String ? why.Text() : why.Element.GetRawText(), MaxQuoted)
            : null;

    private static ImmutableArray<double> Numbers(JsonInput list, int cells)
    {
        ImmutableArray<double> values =
        [
            .. list.Items()
                .Select(item =>
                    item.Kind switch
                    {
                        JsonValueKind.Null => throw item.Error(
                            "found null, which is how some libraries write NaN; every value must be finite."
                        ),
                        JsonValueKind.Array => throw item.Error(
                            "found a list in a list; flatten the array in C order."
                        ),
                        _ => item.Number(),
                    }
                ),
        ];
        return values.Length == cells
            ? values
            : throw list.Error($"wrong length: {values.Length} values for {cells} cells.");
    }

    [GeneratedRegex(@"[\[,]\s*([-+]?(nan|inf|infinity))\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NotFinite();
}
