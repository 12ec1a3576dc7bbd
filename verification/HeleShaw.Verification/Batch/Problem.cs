using System.Security.Cryptography;
using System.Text.Json;
using HeleShaw.Verification.Solvers.External;

namespace HeleShaw.Verification.Batch;

/// <summary>A flow as a folder holds it.</summary>
internal sealed class Problem
{
    public const string RequestFile = "problem.json";

    // Two machines' libraries may round the cell averages of one shape differently.
    private const double Rounding = 1e-10;

    public Problem(FlowProblem flow)
    {
        Flow = flow;
        Dictionary<string, object> members = Protocol.Members(flow);
        if (flow.Initial is not null)
        {
            members.Remove("density");
        }

        Key = Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(members)), 0, 4);
    }

    public FlowProblem Flow { get; }

    /// <summary>
    /// Ends the folder's name. It follows from the request, by its shapes where it has them, so a problem that changes
    /// gets a new folder and cannot meet an old answer.
    /// </summary>
    public string Key { get; }

    /// <summary>Whether a folder's request is this one, however it is laid out.</summary>
    /// <exception cref="InputException">The request is missing, or is not JSON.</exception>
    public bool IsAskedIn(string folder) =>
        Same(JsonElement.Parse(Protocol.Request(Flow)), JsonInput.Load(Path.Combine(folder, RequestFile)).Element);

    private static bool Same(JsonElement ours, JsonElement theirs) =>
        ours.ValueKind == theirs.ValueKind
        && ours.ValueKind switch
        {
            JsonValueKind.Number => theirs.TryGetDouble(out double number)
                && Math.Abs(number - ours.GetDouble()) <= Rounding * Math.Max(1, Math.Abs(ours.GetDouble())),
            JsonValueKind.Array => ours.GetArrayLength() == theirs.GetArrayLength()
                && ours.EnumerateArray().Zip(theirs.EnumerateArray(), Same).All(same => same),
            JsonValueKind.Object => ours.GetPropertyCount() == theirs.GetPropertyCount()
                && ours.EnumerateObject()
                    .All(member => theirs.TryGetProperty(member.Name, out var value) && Same(member.Value, value)),
            _ => JsonElement.DeepEquals(ours, theirs),
        };
}
