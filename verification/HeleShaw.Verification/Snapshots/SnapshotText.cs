using System.Globalization;
using System.Text;

namespace HeleShaw.Verification.Snapshots;

/// <summary>
/// The text of a golden file. A line that starts with # is a comment, "@ name 20 17" opens a field and gives its shape,
/// and the lines up to the next field hold its values in C order.
/// </summary>
internal static class SnapshotText
{
    public const string Heading = "# HeleShaw snapshot. Change it only with: heleshaw accept --reason TEXT";

    private const string ReasonPrefix = "# Reason: ";

    // Rounds by 5e-14 at most, far below every tolerance.
    private const string Digits = "G14";

    private const int ValuesInALine = 8;

    public static string Write(IEnumerable<SnapshotField> fields, string? reason = null)
    {
        var text = new StringBuilder(Heading).Append('\n');
        if (reason is not null)
        {
            text.Append(ReasonPrefix).AppendJoin(' ', Words(reason)).Append('\n');
        }

        foreach (var field in fields)
        {
            text.Append("\n@ ").Append(field.Name).Append(' ').AppendJoin(' ', field.Shape).Append('\n');
            foreach (double[] line in field.Values.Chunk(field.Shape.Length == 1 ? ValuesInALine : field.Shape[^1]))
            {
                text.AppendJoin(' ', line.Select(value => value.ToString(Digits, CultureInfo.InvariantCulture)))
                    .Append('\n');
            }
        }

        return text.ToString();
    }

    /// <summary>Why the file was last accepted, if it says.</summary>
    public static string? Reason(string text) =>
        Lines(text)
            .FirstOrDefault(line => line.StartsWith(ReasonPrefix, StringComparison.Ordinal))
            ?[ReasonPrefix.Length..];

    /// <exception cref="FormatException">The text is no snapshot; the message says why.</exception>
    public static IReadOnlyList<SnapshotField> Read(string text)
    {
        List<(string[] Header, List<double> Values)> blocks = [];
        foreach (var (index, line) in Lines(text).Index().Where(line => !line.Item.StartsWith('#')))
        {
            if (line.StartsWith('@'))
            {
                blocks.Add((Words(line[1..]), []));
                continue;
            }

            foreach (string word in Words(line))
            {
                if (
                    blocks.Count == 0
                    || !double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                )
                {
                    throw new FormatException($"line {index + 1} is not a row of a field's numbers");
                }

                blocks[^1].Values.Add(value);
            }
        }

        return blocks.Count > 0
            ? [.. blocks.Select(block => Field(block.Header, block.Values))]
            : throw new FormatException("it is empty");
    }

    private static SnapshotField Field(string[] header, List<double> values)
    {
        ImmutableArray<int> shape =
        [
            .. header
                .Skip(1)
                .Select(word => int.TryParse(word, CultureInfo.InvariantCulture, out int length) ? length : 0),
        ];
        if (shape.IsEmpty || shape.Min() < 1)
        {
            throw new FormatException("a line with @ does not give a name and a shape");
        }

        var field = new SnapshotField(header[0], shape, [.. values]);
        return shape.Aggregate(1.0, (product, length) => product * length) == values.Count
            ? field
            : throw new FormatException($"{field.Name} has the shape {field.ShapeText}, and {values.Count} values");
    }

    private static string[] Lines(string text) => text.Split('\n', StringSplitOptions.TrimEntries);

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
}
