namespace HeleShaw.Fields.Workspaces;

/// <summary>The times that are saved in a workspace, and which arrays they belong to.</summary>
/// <param name="passOver">Told of times that cannot be read, which then count as not there.</param>
internal sealed class Clocks(Action<Address, InputException> passOver)
{
    // What a vector of times is called, the likeliest first. A single T is the final time, and not the state's.
    private static readonly string[] Words =
    [
        "t",
        "time",
        "Time",
        "times",
        "Times",
        "ts",
        "tt",
        "tout",
        "t_out",
        "tsave",
        "t_save",
        "tvec",
        "t_vec",
        "tspan",
        "T",
    ];

    private readonly Dictionary<(string Scope, string Word, int? Member), Clock> clocks = [];

    public static bool IsClock(string word) => Words.Contains(word);

    /// <summary>Keeps the array if its name and its shape are those of times.</summary>
    public void Add(StoredArray array)
    {
        double[]? Read()
        {
            try
            {
                return array.Read(null);
            }
            catch (InputException error)
            {
                passOver(array.Address, error);
                return null;
            }
        }

        if (IsClock(array.Address.Word) && array.Lengths is [] or [> 0])
        {
            Address at = array.Address;
            clocks[(at.Parent!.Name, at.Word, at.Member?.Index)] = new(
                at.Name,
                array.Lengths.FirstOrDefault(1),
                new(Read)
            );
        }
    }

    /// <summary>The time of an array that is no stack: that of its place in a list, or the nearest one.</summary>
    public double? TimeOf(Address address) =>
        address.Member is (int index, > 1 and int count) && TimesAround(address, count) is { } times
            ? times[index]
            : TimesAround(address, 1)?[0];

    /// <summary>The nearest list of so many times.</summary>
    public double[]? TimesAround(Address address, long count) =>
        Around(address, word => count > 1 || TimeChoice.IsTime(word))
            .Where(clock => clock.Count == count)
            .Select(clock => clock.Times.Value)
            .FirstOrDefault();

    /// <summary>The nearest list of several times, however many.</summary>
    public (string Name, long Count)? ListAround(Address address) =>
        Around(address, _ => true).FirstOrDefault(clock => clock.Count > 1) is { } list
            ? (list.Name, list.Count)
            : null;

    private IEnumerable<Clock> Around(Address address, Func<string, bool> counts) =>
        (
            from scope in address.Scopes
            from word in Words.Where(counts)
            from member in new[] { address.Member?.Index, null }
            select clocks.GetValueOrDefault((scope.Name, word, member))
        ).OfType<Clock>();

    private sealed record Clock(string Name, long Count, Lazy<double[]?> Times);
}
