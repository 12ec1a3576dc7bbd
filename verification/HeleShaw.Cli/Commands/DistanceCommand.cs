using System.Text.Json.Nodes;
using HeleShaw.Cli.Terminal;
using HeleShaw.Solver;

namespace HeleShaw.Cli.Commands;

/// <summary><c>heleshaw distance</c>: bounds the transport-growth distance between two density files.</summary>
internal static class DistanceCommand
{
    public static Command Create()
    {
        var files = new DensityArguments();
        var json = new Option<bool>("--json") { Description = "Print the bounds of the squared distance as JSON." };
        var command = new Command("distance", "Bounds the transport-growth distance between two densities.") { json };
        files.AddTo(command);
        command.SetAction(
            (parse, cancellationToken) =>
            {
                double relativeGap = files.Gap(parse);
                var bounds = files.Read(parse).SquaredDistance(relativeGap, cancellationToken);
                Console.WriteLine(
                    parse.GetValue(json)
                        ? new JsonObject { ["lower"] = bounds.Lower, ["upper"] = bounds.Upper }.ToJsonString()
                        : Text(bounds)
                );
                return Task.FromResult(ExitCode.Passed);
            }
        );
        return command;
    }

    // All digits are printed, since rounding to nearest would move a bound inwards.
    private static string Text(DistanceBounds bounds)
    {
        double lower = Math.Max(0, Math.BitDecrement(Math.Sqrt(bounds.Lower)));
        double upper = bounds.Upper > 0 ? Math.BitIncrement(Math.Sqrt(bounds.Upper)) : 0;
        return FormattableString.Invariant(
            $"""
            squared distance  from {bounds.Lower} to {bounds.Upper}
            distance          from {lower} to {upper}
            """
        );
    }
}
