using HeleShaw.Fields;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Grades;

namespace HeleShaw.Cli.Commands;

/// <summary>The options with which <c>grade</c> and <c>converge</c> take a scenario, and the fields of its results.</summary>
internal sealed class FieldOptions
{
    private readonly Option<string> time = Options.Text(
        "--time",
        "T",
        "The final time, in place of the scenario's tau × steps and of the time in the files."
    );

    private readonly Option<string> axes = Options.Axes();
    private readonly Dictionary<Quantity, Option<string>> arrays = new()
    {
        [Quantity.Density] = Options.Text(
            "--density-array",
            "NAME",
            "The array or column to take as the density, if a file has several."
        ),
        [Quantity.Pressure] = Options.Text(
            "--pressure-array",
            "NAME",
            "The same for the pressure. Without --pressure, it is taken from the density's file."
        ),
        [Quantity.Nutrient] = Options.Text("--nutrient-array", "NAME", "The same for the nutrient."),
    };

    private readonly Option<int?> refinement = new("--refinement")
    {
        Description =
            "How many times finer the reference's grid is: 1, 2, 4, 8 and so on. Chosen by its error and its cost unless given.",
        HelpName = "N",
    };

    public Argument<string> Scenario { get; } =
        new("SCENARIO") { Description = "The scenario, a JSON file.", Validators = { Options.RefuseBlank } };

    /// <summary>Grades against a reference of this refinement, or else against finer and finer ones.</summary>
    public static Grade Measure(
        Submission submission,
        int? refinement,
        double budget,
        CancellationToken cancellation
    ) =>
        refinement is int factor
            ? submission.Measure(factor, Environment.ProcessorCount, cancellation)
            : Refiner.Measure(submission, budget, Environment.ProcessorCount, Console.Error.WriteLine, cancellation);

    public void AddOptionsTo(Command command) =>
        Array.ForEach<Option>([time, .. arrays.Values, axes, refinement], command.Add);

    public double? Time(ParseResult parse) => Options.ReadTime(parse.GetValue(time));

    public int? Refinement(ParseResult parse) =>
        parse.GetValue(refinement) is not int factor || (int.IsPow2(factor) && factor <= TrueState.MostRefinement)
            ? parse.GetValue(refinement)
            : throw new InputException(
                $"--refinement is {factor}; give 1, 2, 4, 8 or another power of 2, up to {TrueState.MostRefinement}."
            );

    /// <summary>A field in a file of its own, or by its name in the density's file; null if neither is given.</summary>
    public FieldSource? Source(ParseResult parse, Quantity quantity, string? path, string densityFile)
    {
        Option<string> array = arrays[quantity];
        var request = new FieldRequest(quantity, ValueRange.Any)
        {
            Array = parse.GetValue(array),
            ArrayOption = $"{array.Name} NAME",
            TimeOption = $"{time.Name} T",
            Axes = Options.ReadAxes(parse.GetValue(axes)),
            AxesOption = axes.Name,
        };
        return path is null && request.Array is null ? null : new FieldSource(path ?? densityFile, request);
    }
}
