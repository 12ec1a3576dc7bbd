namespace HeleShaw.Verification.Properties;

/// <summary>Sums up a property's cases: their mix, and each bound's closest approach.</summary>
internal sealed class Tally
{
    private readonly OrderedDictionary<string, Bound> closest = [];
    private readonly Dictionary<(string Aspect, string Kind), (int Cases, int NonTrivial)> mix = [];

    public int Cases { get; private set; }

    public int NonTrivial { get; private set; }

    public Findings Findings =>
        new()
        {
            Measurements = [.. closest.Values.Select(Margin)],
            Notes =
            [
                "Each bound is shown as the largest share of its limit, slack included, that any case took: 1 "
                    + "attains it.",
            ],
            Tables = Tables,
        };

    private IReadOnlyList<Table> Tables =>
        [
            new(
                "Closest approach to each bound",
                [new("Bound"), new("Value", "G9"), new("Limit", "G9"), new("Share of the limit left", "G3")],
                [
                    .. closest.Values.Select(bound =>
                        new Cell[] { bound.Name, bound.Value, bound.Limit, 1 - bound.Share }
                    ),
                ]
            ),
            new(
                "Case mix",
                [new("Aspect"), new("Kind"), new("Cases", "F0"), new("Non-trivial", "F0")],
                [
                    .. mix.OrderBy(row => row.Key.Aspect, StringComparer.Ordinal)
                        .ThenBy(row => row.Key.Kind, StringComparer.Ordinal)
                        .Select(row =>
                            new Cell[] { row.Key.Aspect, row.Key.Kind, row.Value.Cases, row.Value.NonTrivial }
                        ),
                ]
            ),
        ];

    public void Add(IEnumerable<(string Aspect, string Kind)> kinds, Observation observation)
    {
        int nonTrivial = observation.NonTrivial ? 1 : 0;
        Cases++;
        NonTrivial += nonTrivial;
        foreach (var kind in kinds)
        {
            var before = mix.GetValueOrDefault(kind);
            mix[kind] = (before.Cases + 1, before.NonTrivial + nonTrivial);
        }

        foreach (var bound in observation.Bounds)
        {
            if (
                !closest.TryGetValue(bound.Name, out var known)
                || double.IsNaN(bound.Share)
                || bound.Share > known.Share
            )
            {
                closest[bound.Name] = bound;
            }
        }
    }

    private static Measurement Margin(Bound bound) =>
        new Measurement(bound.Name, bound.Share, MeasurementKind.Margin).AtMost(1, bound.Reason);
}
