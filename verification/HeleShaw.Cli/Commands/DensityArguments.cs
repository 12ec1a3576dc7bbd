using HeleShaw.Cli.Terminal;
using HeleShaw.Fields;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Reading;

namespace HeleShaw.Cli.Commands;

/// <summary>
/// Two density files, their box and the gap of their distance, for the commands that take no scenario.
/// </summary>
internal sealed class DensityArguments
{
    private readonly Argument<string> first = new("A")
    {
        Description = "A density: NPY, a table, MAT, HDF5, XDMF, VTK or PNG.",
    };
    private readonly Argument<string> second = new("B") { Description = "Another density on the same grid." };
    private readonly Option<string> size = Options.Text(
        "--size",
        "X[,Y[,Z]]",
        "The length of each axis of the domain, x first."
    );
    private readonly Option<string> cells = Options.Text(
        "--cells",
        "NX[,NY[,NZ]]",
        "The cells along each axis. A mesh needs them; other files give their own."
    );
    private readonly Option<string> array = Options.Text(
        "--array",
        "NAME",
        "The array or column to take, if the files have several."
    );
    private readonly Option<string> time = Options.Text(
        "--time",
        "T[,T]",
        "The time to take from a series, or one time for each file."
    );

    private readonly Option<string> axes = Options.Axes();
    private readonly Option<string> gap = Options.Text(
        "--gap",
        "GAP",
        "The largest (upper − lower) / lower to accept for the squared distance."
    );

    public void AddTo(Command command)
    {
        size.Required = true;
        gap.DefaultValueFactory = _ => "1e-4";
        axes.Description += " Two orders, like xy,yx, are one for each file.";
        command.Add(first);
        command.Add(second);
        command.Add(size);
        command.Add(cells);
        command.Add(array);
        command.Add(time);
        command.Add(axes);
        command.Add(gap);
    }

    public double Gap(ParseResult parse) =>
        Options.Positive(parse.GetRequiredValue(gap))
        ?? throw new InputException($"--gap is \"{parse.GetValue(gap)}\"; give a number above 0, like 1e-6.");

    /// <summary>The two files, as the user named them.</summary>
    public string[] Paths(ParseResult parse) => [parse.GetRequiredValue(first), parse.GetRequiredValue(second)];

    /// <summary>Reads both files, and prints how.</summary>
    public DensityFiles Read(ParseResult parse)
    {
        double?[] times = parse.GetValue(time) is { } asked ? ReadTimes(asked) : [null];
        AxisOrder?[] orders = ReadOrders(parse.GetValue(axes));
        var request = new FieldRequest(Quantity.Density, ValueRange.NonNegative)
        {
            Array = parse.GetValue(array),
            ArrayOption = $"{array.Name} NAME",
            Time = times[0],
            TimeOption = $"{time.Name} T",
            Axes = orders[0],
            AxesRemark = " (for both files; xy,yx gives each its own order)",
            AxesOption = axes.Name,
            Notify = Printer.Note,
        };
        return DensityFiles.Read(
            parse.GetRequiredValue(first),
            parse.GetRequiredValue(second),
            ReadSize(parse.GetRequiredValue(size)),
            request,
            parse.GetValue(cells) is { } text ? ReadCells(text) : null,
            request with
            {
                Time = times[^1],
                Axes = orders[^1],
            }
        );
    }

    private static AxisOrder?[] ReadOrders(string? text) =>
        text?.Split(',') is [{ Length: > 1 }, { Length: > 1 }] and var each
            ? Array.ConvertAll(each, Options.ReadAxes)
            : [Options.ReadAxes(text)];

    private static double?[] ReadTimes(string text) =>
        text.Split(',').Select(part => NumberText.Parse(part)).ToArray() is ([>= 0] or [>= 0, >= 0]) and var times
            ? times
            : throw new InputException($"--time is \"{text}\"; give one time from 0 up, or two, like 0,0.5.");

    private static double[] ReadSize(string text) =>
        ForEachAxis(text)
        ?? throw new InputException(
            $"--size is \"{text}\"; give 1, 2 or 3 lengths above 0, with decimal points and commas "
                + "between, like 1,0.5."
        );

    private static int[] ReadCells(string text) =>
        ForEachAxis(text) is { } counts && counts.All(count => double.IsInteger(count) && count <= int.MaxValue)
            ? Array.ConvertAll(counts, count => (int)count)
            : throw new InputException($"--cells is \"{text}\"; give 1, 2 or 3 whole numbers above 0, like 64,32.");

    private static double[]? ForEachAxis(string text)
    {
        double[] numbers = [.. text.Split(',').Select(part => Options.Positive(part) ?? 0)];
        return numbers.Length <= 3 && !numbers.Contains(0) ? numbers : null;
    }
}
