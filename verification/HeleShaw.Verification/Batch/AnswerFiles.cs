using HeleShaw.Fields;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Reading;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Batch;

/// <summary>What the user puts in a problem's folder.</summary>
internal sealed class AnswerFiles(SolverFile solver, Action<FieldNote> notify)
{
    public const string Declined = "declined.txt";

    // A density only grows, so an answer covers the initial one, but for a blurred rim. One that misses a tenth of it
    // and misses a quarter as much when transposed has its axes swapped.
    private const double Uncovered = 0.1;
    private const double Improvement = 0.25;

    public static bool AnyIn(string folder) => new AnswerNames(folder).Any;

    /// <exception cref="NotSupportedException">The problem is declined.</exception>
    /// <exception cref="UnusableAnswerException">There is no answer.</exception>
    /// <exception cref="InputException">The answer cannot be read, or does not fit the problem.</exception>
    public StepOutput Read(string folder, FlowProblem flow)
    {
        var names = new AnswerNames(folder);
        string? densityFile = names.Find(AnswerNames.Density, notify);
        string declined = Path.Combine(folder, Declined);
        if (File.Exists(declined))
        {
            throw densityFile is null
                ? new NotSupportedException($"The solver declined {folder}: {Reason(declined)}")
                : new InputException($"{folder} has both {Path.GetFileName(densityFile)} and {Declined}. Remove one.");
        }

        densityFile ??= names.FindOther(notify)
            ?? throw new UnusableAnswerException($"{folder}: the answer is missing.", missing: true);
        Domain domain = flow.First.Domain;
        double time = flow.First.Parameters.Tau * flow.Steps;
        FieldRequest ofDensity = Request(Quantity.Density, solver.DensityArray, SolverFile.DensityKey, time);
        FieldRequest ofPressure = Request(Quantity.Pressure, solver.PressureArray, SolverFile.PressureKey, time);
        FieldRequest ofNutrient = Request(Quantity.Nutrient, solver.NutrientArray, SolverFile.NutrientKey, time);
        ImmutableArray<double> Values(string? file, FieldRequest request) =>
            file is null ? [] : CellAverages.Read(file, domain, request);
        string? FileOf(string name, FieldRequest request) =>
            names.Find(name, notify) is { } own && own != densityFile ? own
            : Holds(densityFile, request, domain) ? densityFile
            : null;

        ImmutableArray<double> density = Values(densityFile, ofDensity);
        RefuseTransposed(densityFile, density, flow.First);
        string? nutrientFile = solver.Info.HasNutrient ? FileOf(AnswerNames.Nutrient, ofNutrient) : null;
        ImmutableArray<double> nutrient = Values(nutrientFile, ofNutrient);
        string? pressureFile = SolverModel.HasPressureToJudge(solver.Info.Declared)
            ? FileOf(AnswerNames.Pressure, ofPressure)
            : null;
        return new StepOutput(density, Values(pressureFile, ofPressure))
        {
            // A density of cells is often called c too, and is then found twice.
            Nutrient = nutrientFile == densityFile && nutrient.SequenceEqual(density) ? [] : nutrient,
            Start = Values(names.Find(AnswerNames.Start, notify), ofDensity with { Time = 0 }),
        };
    }

    private static bool Holds(string file, FieldRequest request, Domain domain) =>
        request.Array is not null
        || (AnswerNames.HoldsState(file) && FieldFile.Has(new FieldInput(file, request, domain)));

    private static string Reason(string path)
    {
        string text = InputFile.Decode(InputFile.ReadBytes(path, maxMegabytes: 1), path).Trim();
        return text.Length == 0 ? "no reason given." : InputFile.Excerpt(text, 500);
    }

    private static void RefuseTransposed(string path, ImmutableArray<double> density, StepProblem problem)
    {
        Grid grid = problem.Domain.Grid;
        if (grid.Dimension == 1 || !grid.Cells.SequenceEqual(grid.Cells.Reverse()))
        {
            return;
        }

        double Missed(IEnumerable<double> answer) =>
            problem.Density.Zip(answer, (before, after) => Math.Max(0, before - after)).Sum() / problem.Density.Sum();
        var swap = CellMap.Turn(grid, [.. Enumerable.Range(0, grid.Dimension).Reverse()], new bool[grid.Dimension]);
        double asGiven = Missed(density);
        double swapped = Missed(swap.Apply(density));
        if (asGiven > Uncovered && swapped < Improvement * asGiven)
        {
            throw new InputException(
                Invariant($"{path} looks transposed: it misses {asGiven:0%} of the initial density, and with its ")
                    + Invariant($"axes swapped {swapped:0%}. The first index, or the row of a table, is x, unless ")
                    + $"\"{SolverFile.AxesKey}\" in {SolverFile.Name} gives another order, like \"yx\"."
            );
        }
    }

    private FieldRequest Request(Quantity quantity, string? array, string key, double time) =>
        new(quantity, ValueRange.Any)
        {
            Array = array,
            ArrayOption = $"\"{key}\" in {SolverFile.Name}",
            Time = time,
            Axes = solver.Axes,
            AxesOption = $"\"{SolverFile.AxesKey}\" in {SolverFile.Name} as",
            Notify = notify,
        };
}
