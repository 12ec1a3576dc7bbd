using HeleShaw.Fields;
using HeleShaw.Fields.Input;
using HeleShaw.Fields.Reading;
using HeleShaw.Scenarios.Input;
using HeleShaw.Solver;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using static System.FormattableString;

namespace HeleShaw.Verification.Batch;

/// <summary>What the user puts in a problem's folder.</summary>
internal sealed class AnswerFiles(SolverFile solver, Action<FieldNote> notify)
{
    public const string Declined = "declined.txt";

    private const string Density = "density";
    private const string Pressure = "pressure";
    private const string Start = "start";

    // A density only grows, so an answer covers the initial one, but for a blurred rim. One that misses a tenth of it
    // and misses a quarter as much when transposed has its axes swapped.
    private const double Uncovered = 0.1;
    private const double Improvement = 0.25;

    public static bool AnyIn(string folder) =>
        File.Exists(Path.Combine(folder, Declined))
        || Candidates(folder, Density).Length > 0
        || Candidates(folder, Pressure).Length > 0;

    /// <exception cref="NotSupportedException">The problem is declined.</exception>
    /// <exception cref="UnusableAnswerException">There is no answer.</exception>
    /// <exception cref="InputException">The answer cannot be read, or does not fit the problem.</exception>
    public StepOutput Read(string folder, StepProblem problem)
    {
        string? densityFile = Find(folder, Density);
        string declined = Path.Combine(folder, Declined);
        if (File.Exists(declined))
        {
            throw densityFile is null
                ? new NotSupportedException($"The solver declined {folder}: {Reason(declined)}")
                : new InputException($"{folder} has both {Path.GetFileName(densityFile)} and {Declined}. Remove one.");
        }

        if (densityFile is null)
        {
            throw new UnusableAnswerException($"{folder}: the answer is missing.", missing: true);
        }

        var density = Field(densityFile, problem, Quantity.Density, solver.DensityArray, SolverFile.DensityKey);
        RefuseTransposed(densityFile, density, problem);
        string? pressureFile = Find(folder, Pressure) ?? (solver.PressureArray is null ? null : densityFile);
        string? startFile = Find(folder, Start);
        return new StepOutput(
            density,
            pressureFile is null
                ? []
                : Field(pressureFile, problem, Quantity.Pressure, solver.PressureArray, SolverFile.PressureKey)
        )
        {
            Start = startFile is null
                ? []
                : Field(startFile, problem, Quantity.Density, solver.DensityArray, SolverFile.DensityKey),
        };
    }

    private static string[] Candidates(string folder, string name) =>
        [.. CellAverages.Extensions.Select(extension => Path.Combine(folder, name + extension)).Where(File.Exists)];

    private static string? Find(string folder, string name)
    {
        string[] files = Candidates(folder, name);
        return files.Length <= 1
            ? files.SingleOrDefault()
            : throw new InputException(
                $"{folder} has {string.Join(" and ", files.Select(Path.GetFileName))}. Keep only one."
            );
    }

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
                    + Invariant($"axes swapped {swapped:0%}. The first index, or the row of a table, is x.")
            );
        }
    }

    private ImmutableArray<double> Field(
        string path,
        StepProblem problem,
        Quantity quantity,
        string? array,
        string key
    ) =>
        CellAverages.Read(
            path,
            problem.Domain,
            new FieldRequest(quantity, ValueRange.Any)
            {
                Array = array,
                ArrayOption = $"\"{key}\" in {SolverFile.Name}",
                Notify = notify,
            }
        );
}
