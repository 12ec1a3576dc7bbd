using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using HeleShaw.Scenarios.Input;
using HeleShaw.Solver;

namespace HeleShaw.Verification.Solvers.External;

/// <summary>
/// The lines of JSON that pass between the harness and a user's solver. Keys that it does not know are ignored.
/// </summary>
internal static partial class Protocol
{
    private const int MaxQuoted = 500;

    public static SolverInfo ReadHello(byte[] line)
    {
        try
        {
            var hello = JsonInput.Of(Parse(line), "The solver's first line");
            string name = InputFile.Excerpt(hello.Required("name").Text(), 200);
            SolverScheme scheme = hello.Required("scheme").Choice<SolverScheme>();
            ImmutableArray<int> dimensions =
            [
                .. hello.Required("dimensions").Items().Select(d => d.Integer(1, 3)).Distinct().Order(),
            ];
            int? maxCells = hello.Optional("maxCells") is { Kind: not JsonValueKind.Null } most
                ? most.Integer(1)
                : null;
            return dimensions.IsEmpty
                ? throw hello.Required("dimensions").Error("the list is empty; write at least one of 1, 2 and 3.")
                : new SolverInfo(name, scheme, dimensions, maxCells);
        }
        catch (InputException error)
        {
            throw new ExternalSolverException(Misstep.Broke, error.Message);
        }
    }

    public static byte[] Request(StepProblem problem)
    {
        Domain domain = problem.Domain;
        StepParameters parameters = problem.Parameters;
        var request = new Dictionary<string, object>
        {
            ["cells"] = domain.Grid.Cells,
            ["size"] = domain.Grid.Size,
            ["lambda"] = parameters.Lambda,
            ["tau"] = parameters.Tau,
            ["epsilon"] = parameters.Epsilon,
            ["density"] = problem.Density,
        };
        if (domain.HasObstacles)
        {
            request["obstacle"] = domain.Obstacles.Select(blocked => blocked ? 1 : 0);
        }

        return [.. JsonSerializer.SerializeToUtf8Bytes(request), (byte)'\n'];
    }

    /// <exception cref="NotSupportedException">The solver declined.</exception>
    public static StepOutput ReadReply(byte[] line, int cells)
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
            return reply.Optional("density") is null && reply.Optional("pressure") is null
                ? throw Noise(line)
                : new StepOutput(Numbers(reply.Required("density"), cells), Numbers(reply.Required("pressure"), cells));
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
                + "which is not the JSON object that was due. Write one object a line to standard output, and all "
                + "else to standard error."
        );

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
