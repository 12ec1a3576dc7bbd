using System.Text.Json.Nodes;
using FsCheck;

namespace HeleShaw.Verification.Properties.Cases;

/// <summary>What every family of steps shares: how its cases are classified, shrunk and saved.</summary>
internal abstract class StepCases : ICases<StepCase>
{
    // The dense certificate holds two matrices of this many cells squared: 270 MB.
    protected virtual int MostReplayedCells => 4096;

    public abstract Gen<StepCase> Generate(int index, SolverInfo solver);

    public virtual IEnumerable<StepCase> Shrink(StepCase item) =>
        StepShrinker.All(item.Problem).Select(problem => item with { Problem = problem });

    public virtual StepCase? WithoutOption(StepCase item) =>
        StepShrinker.FewerOptions(item.Problem).FirstOrDefault() is { } plainer
            ? item with
            {
                Problem = plainer,
            }
            : null;

    public IEnumerable<(string Aspect, string Kind)> Classify(StepCase item)
    {
        var domain = item.Problem.Domain;
        var parameters = item.Problem.Parameters;
        var grid = domain.Grid;
        string parity = grid.Cells.Any(int.IsOddInteger) ? "some odd" : "all even";
        double stepSize = 1 - parameters.Kappa;
        return
        [
            ("Dimension", $"{grid.Dimension}-D"),
            (
                "Cells",
                grid.CellCount switch
                {
                    <= 16 => "1 to 16",
                    <= 128 => "17 to 128",
                    <= 1024 => "over 128",
                    <= 16384 => "over 1,024",
                    _ => "over 16,384",
                }
            ),
            ("Axes", $"{(grid.Cells.Distinct().Count() > 1 ? "unequal" : "equal")}, {parity}"),
            ("Width", grid.Size.Max() > Math.PI / 2 ? "over π/2" : "up to π/2"),
            ("Density", DensityKind(item.Problem)),
            ("Obstacles", !domain.HasObstacles ? "none" : JsonInput.Word(domain.Walls)),
            ("Cost", parameters.Debias ? "debiased" : "the paper's"),
            (
                "λ",
                parameters.Lambda switch
                {
                    < 1 => "0.1 to 1",
                    1 => "1",
                    _ => "1 to 10",
                }
            ),
            (
                "2τλ",
                stepSize switch
                {
                    < 0.1 => "0 to 0.1",
                    < 0.5 => "0.1 to 0.5",
                    < 0.9 => "0.5 to 0.9",
                    _ => "0.9 to 0.95",
                }
            ),
            (
                "ε/h²",
                (parameters.Epsilon / (grid.Spacing * grid.Spacing)) switch
                {
                    < 0.1 => "0.01 to 0.1",
                    < 1 => "0.1 to 1",
                    < 10 => "1 to 10",
                    _ => "over 10",
                }
            ),
        ];
    }

    public JsonObject Save(StepCase item) =>
        new()
        {
            ["scenario"] = JsonNode.Parse(ScenarioWriter.ToText(Scenario.Of(item.Problem))),
            ["variant"] = item.Variant,
        };

    public StepCase Load(JsonInput json)
    {
        var node = json.Keys("scenario", "variant").Required("scenario");
        var scenario = ScenarioReader.Read(node);
        return scenario.Grid.CellCount <= MostReplayedCells
            ? new(scenario.Rasterize(), json.Optional("variant")?.Integer(0) ?? 0)
            : throw node.Error(
                $"properties use dense matrices, so a case has at most {MostReplayedCells} cells. Take a coarser grid."
            );
    }

    /// <summary>
    /// The solver's dimensions, lowest first, in which it takes a grid with enough cells along each axis.
    /// </summary>
    protected static int[] DimensionsThatFit(SolverInfo solver, Func<int, int> cellsPerAxis)
    {
        double Needed(int dimension) => Math.Pow(cellsPerAxis(dimension), dimension);
        int[] fitting =
        [
            .. solver.Dimensions.Where(dimension => Needed(dimension) <= (solver.MaxCells ?? int.MaxValue)).Order(),
        ];
        return fitting.Length > 0
            ? fitting
            : throw new NotSupportedException(
                $"These cases need {solver.Dimensions.Min(Needed)} cells, and the solver takes {solver.MaxCells}."
            );
    }

    private static string DensityKind(StepProblem problem)
    {
        int open = problem.Domain.Obstacles.Count(blocked => !blocked);
        int occupied = problem.Density.Count(value => value > 0);
        int saturated = problem.Density.Count(value => value == 1);
        if (occupied == 0)
        {
            return "empty";
        }

        if (saturated == open)
        {
            return "full";
        }

        if (problem.Density.Max() <= 0.5)
        {
            return "dilute";
        }

        return 3 * saturated > occupied ? "saturated" : "rough";
    }
}
