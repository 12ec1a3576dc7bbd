using System.Text.Json;
using HeleShaw.Results.Storage;

namespace HeleShaw.Results.Comparing;

/// <summary>How closely a rerun matches a stored run, from best to worst.</summary>
internal enum Agreement
{
    Identical,
    WithinTolerance,
    Different,
}

/// <summary>The outcome of a rerun, with the differences that decided it.</summary>
internal sealed record Reproduction(Agreement Agreement, Table Differences)
{
    public static Reproduction Of(RunResult stored, RunResult rerun)
    {
        var again = rerun.Checks.ToDictionary(check => check.Id);
        var differences = stored.Checks.SelectMany(check => Between(check, again.GetValueOrDefault(check.Id))).ToList();
        var worst = differences.Select(difference => difference.Agreement).DefaultIfEmpty(Agreement.Identical).Max();
        return new Reproduction(
            worst,
            new Table(
                "Differences",
                [new("Check"), new("What"), new("Stored", "R"), new("Now", "R")],
                [.. differences.Where(difference => difference.Agreement == worst).Select(difference => difference.Row)]
            )
        );
    }

    private static IEnumerable<(Agreement Agreement, Cell[] Row)> Between(CheckResult stored, CheckResult? rerun)
    {
        if (rerun?.Status != stored.Status)
        {
            yield return (
                Agreement.Different,
                [stored.Id, "status", stored.Status.Word(), rerun?.Status.Word() ?? "no such check"]
            );
            yield break;
        }

        foreach (var (before, after) in ChangeRules.Pair(stored, rerun))
        {
            if (before is null)
            {
                yield return (
                    Agreement.WithinTolerance,
                    [stored.Id, $"{after!.Name}: added since", (double?)null, after.Value]
                );
            }
            else if (after is null || !ChangeRules.Reproduces(before, after))
            {
                yield return (Agreement.Different, [stored.Id, before.Name, before.Value, after?.Value]);
            }
            else if (before.Revision != after.Revision && before.Value != after.Value)
            {
                yield return (
                    Agreement.WithinTolerance,
                    [stored.Id, $"{before.Name}: redefined since, and not judged", before.Value, after.Value]
                );
            }
        }

        foreach (var lost in stored.Findings.Detections.Except(rerun.Findings.Detections))
        {
            var now = rerun.Findings.Detections.FirstOrDefault(detection => detection.CheckId == lost.CheckId);
            yield return (Agreement.Different, [stored.Id, lost.CheckId, lost.Status.Word(), now?.Status.Word()]);
        }

        var older = Numbers(stored.Findings);
        var newer = Numbers(rerun.Findings);
        if (
            older.Except(newer).Concat(newer.Except(older)).Select(number => number.Key).FirstOrDefault()
            is string first
        )
        {
            yield return (Agreement.WithinTolerance, [stored.Id, first, Short(older, first), Short(newer, first)]);
        }
    }

    private static string? Short(Dictionary<string, string> numbers, string key) =>
        key.EndsWith(".data", StringComparison.Ordinal) ? "a picture" : numbers.GetValueOrDefault(key);

    /// <summary>
    /// Every number in the findings by its JSON path, as the shortest text that gives back its bits. Prose is left out,
    /// and so are the rules by which a measurement is compared.
    /// </summary>
    private static Dictionary<string, string> Numbers(Findings findings)
    {
        var numbers = new Dictionary<string, string>();
        Collect(JsonSerializer.SerializeToElement(findings, ResultsJson.Compact), "findings");
        return numbers;

        void Collect(JsonElement element, string path)
        {
            switch (element.ValueKind)
            {
                case JsonValueKind.Object:
                    element
                        .EnumerateObject()
                        .Where(property => property.Name is not ("tolerance" or "revision"))
                        .ToList()
                        .ForEach(property => Collect(property.Value, $"{path}.{property.Name}"));
                    break;
                case JsonValueKind.Array:
                    element
                        .EnumerateArray()
                        .Index()
                        .ToList()
                        .ForEach(item => Collect(item.Item, $"{path}[{item.Index}]"));
                    break;
                case JsonValueKind.Number:
                case JsonValueKind.String when element.GetString() is "NaN" or "Infinity" or "-Infinity":
                case JsonValueKind.String when path.EndsWith(".data", StringComparison.Ordinal):
                    numbers[path] = element.ToString();
                    break;
            }
        }
    }
}
