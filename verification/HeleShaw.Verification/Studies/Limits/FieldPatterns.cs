using HeleShaw.References.Laws;
using HeleShaw.Results.Verdicts;
using HeleShaw.Scenarios.Models;
using MathNet.Numerics;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// Patterns in the fields of a failed study that tell where a mistake lies. Each gives null if it is absent.
/// </summary>
internal static class FieldPatterns
{
    // Within this many cells of a wall, a stencil still meets it.
    private const int NearWall = 3;

    // As a share of the peak: above what interpolation from a mesh leaves.
    private const double LowestTooth = 5e-4;

    /// <summary>
    /// The share of the error that alternates is about 1 for a pure sawtooth, and under 0.05 at a front.
    /// </summary>
    public static Symptom? Sawtooth(FieldPair field)
    {
        Grid grid = field.Domain.Grid;
        ReadOnlySpan<double> computed = field.Computed.AsSpan();
        var teeth = new double[grid.CellCount];
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            int stride = Stride(grid, axis);
            for (int cell = 0; cell < teeth.Length; cell++)
            {
                if (
                    ToWall(grid, cell, axis) > 0
                    && !field.Domain.Obstacles[cell - stride]
                    && !field.Domain.Obstacles[cell + stride]
                    && !field.Domain.Obstacles[cell]
                )
                {
                    double tooth = Math.Min(Tooth(computed, cell, stride), Tooth(field.Error, cell, stride));
                    teeth[cell] = Math.Max(teeth[cell], tooth);
                }
            }
        }

        double share = teeth.Average() / field.MeanError;
        double height = teeth.Sum(tooth => tooth * tooth) / teeth.Sum() / field.True.Max();
        bool atWalls = ShareAtWalls(grid, teeth) > 0.8;

        // Low teeth may cause a far larger error than they are. Unlike a rough front's, they cover much of the tumour.
        double peak = field.True.Max();
        bool isWide =
            10 * teeth.Count(tooth => tooth > LowestTooth * peak) > field.True.Count(value => value > peak / 10);
        return share > (isWide ? 0.02 : 0.15) && height > LowestTooth
            ? new Symptom(
                atWalls ? SymptomKind.SawtoothAtWalls : SymptomKind.Sawtooth,
                $"a sawtooth{(atWalls ? " at the walls" : "")}: the {field.Name} alternates from cell to cell, by "
                    + $"about ±{Percent.Size(height)} of its peak",
                share
            )
            : null;
    }

    /// <summary>
    /// With no flux the first two layers of cells have nearly one pressure. If it is 0 on the wall, the first has a
    /// third of the second's, or half.
    /// </summary>
    public static Symptom? Drain(FieldPair pressure)
    {
        Grid grid = pressure.Domain.Grid;
        ImmutableArray<bool> blocked = pressure.Domain.Obstacles;
        var layers = new OrderedDictionary<string, List<(int First, int Second)>>();
        foreach (
            (int axis, int way) in Enumerable
                .Range(0, grid.Dimension)
                .SelectMany(axis => new[] { (axis, -1), (axis, 1) })
        )
        {
            int step = way * Stride(grid, axis);
            bool IsInside(int cell, int steps) => (uint)(grid.IndexAlong(cell, axis) + steps) < grid.Cells[axis];
            foreach (int cell in Enumerable.Range(0, grid.CellCount).Where(cell => IsInside(cell, -way)))
            {
                bool atWall = !IsInside(cell, way);
                if ((atWall || blocked[cell + step]) && !blocked[cell] && !blocked[cell - step])
                {
                    string place = atWall
                        ? $"the {(way < 0 ? "lower" : "upper")} wall along {"xyz"[axis]}"
                        : "obstacles";
                    layers.TryAdd(place, []);
                    layers[place].Add((cell, cell - step));
                }
            }
        }

        double peak = pressure.True.Max();
        bool Drains(List<(int First, int Second)> cells)
        {
            var pressed = cells.FindAll(pair => pressure.True[pair.First] > peak / 4);
            double second = pressed.Sum(pair => pressure.Computed[pair.Second]);
            return second > 0
                && pressed.Sum(pair => pressure.Computed[pair.First]) < 0.6 * second
                && pressed.Sum(pair => pressure.Computed[pair.First] - (pressure.True[pair.First] / 2)) < 0;
        }

        string[] places = [.. layers.Where(layer => Drains(layer.Value)).Select(layer => layer.Key)];
        string where = places.Length > 2 ? "the outer walls" : string.Join(" and ", places);
        return places.Length > 0
            ? new Symptom(
                SymptomKind.Drain,
                $"the pressure falls to 0 at {where}, where nothing may flow out",
                grid.Dimension + (places.Length / 10.0)
            )
            : null;
    }

    public static Symptom? Erased(RunFields run) =>
        run.Given.Max() is < 0.5 and double peak && run.Density.Computed.Sum() < run.Given.Sum() / 2
            ? new Symptom(
                SymptomKind.Erased,
                Invariant($"tissue of density {peak * run.Run.Model.Units.Density:0.#####} vanishes")
                    + ", as under a cutoff of small densities",
                peak
            )
            : null;

    /// <summary>
    /// A law p = κρᵐ that stays the same as the grid is refined, unlike one that stands in for the constraint.
    /// </summary>
    public static Symptom? OtherLaw(RunFields coarser, RunFields finest, double modelError)
    {
        (double coefficient, double exponent) = Law(finest);
        GrowthModel model = finest.Run.Model;
        var declared = model.Equations.Pressure as PowerLaw;
        double atFull = coefficient * model.Units.Pressure;
        bool isFixed = Math.Abs((Law(coarser).Exponent / exponent) - 1) < 0.05;
        bool isDeclared =
            declared is not null
            && Math.Abs((exponent / declared.Exponent) - 1) < 0.02
            && Math.Abs((atFull / declared.At(model.Units.Density)) - 1) < 0.02;
        static string Times(double factor) => Math.Abs(factor - 1) < 0.005 ? "" : Invariant($"{factor:G3} ");
        string factor = Times(atFull / Math.Pow(model.Units.Density, exponent));
        string claim = declared is null
            ? "no pressure law"
            : Invariant($"p = {Times(declared.Coefficient)}ρ^{declared.Exponent:0.##}");
        string cure = factor.Length == 0 && model is PapersModel ? "stiffness" : "model";

        // In place of the constraint, an exponent m moves about 2/m of the mass. That may be allowed for, or too little
        // to be the cause.
        double error = finest.Density.MeanError / finest.Density.True.Average();
        bool matters = declared is not null || (exponent * modelError < 1 && exponent * error < 20);
        return isFixed && !isDeclared && matters
            ? new Symptom(
                SymptomKind.OtherLaw,
                Invariant($"its answers obey p = {factor}ρ^{exponent:0.#}, and it declares {claim}. ")
                    + $"If that law is meant, declare it as its \"{cure}\"",
                finest.Pressure!.Computed.Max()
            )
            : null;
    }

    /// <summary>The tissue has spread by as many cells as there are steps, and the true tissue by more.</summary>
    public static Symptom? HeldFront(RunFields run)
    {
        Grid grid = run.State.Grid;
        int[] distance = [.. run.Given.Select(density => density > 0 ? 0 : grid.CellCount)];
        (int Lower, int Upper)[] faces = [.. Fields.Faces(run.State.Domain)];
        foreach ((int lower, int upper) in faces.Concat(faces.Reverse()))
        {
            distance[upper] = Math.Min(distance[upper], distance[lower] + 1);
            distance[lower] = Math.Min(distance[lower], distance[upper] + 1);
        }

        int Reach(ImmutableArray<double> density, double least) =>
            distance.Where((_, cell) => density[cell] > least).DefaultIfEmpty().Max();
        int steps = run.Run.Steps;
        int held = Reach(run.Density.Computed, 1e-9);
        int free = Reach(run.Density.True, run.Density.True.Max() / 2);
        return held <= steps && held >= steps - 1 && free > steps + 1
            ? new Symptom(
                SymptomKind.HeldFront,
                $"its front is held to one cell a step, while the true one crosses {free} cells in {steps} steps. "
                    + "Take shorter steps of your own within each τ",
                (double)free / steps
            )
            : null;
    }

    /// <summary>Where most of an error lies, as words to follow "mostly".</summary>
    public static string Place(FieldPair field, bool isSlab)
    {
        double[] sizes = [.. field.Error.Select(Math.Abs)];
        double least = field.True.Max() / 10;
        double inside = sizes.Where((_, cell) => Math.Min(field.Computed[cell], field.True[cell]) > least).Sum();
        if (!isSlab && ShareAtWalls(field.Domain.Grid, sizes) > 0.6)
        {
            return "at the walls";
        }

        return 2 * inside > sizes.Sum() ? "inside the tumour" : "around its edge";
    }

    /// <summary>The fit of log p to log ρ where the pressure is high; NaN unless all those cells lie on it.</summary>
    private static (double Coefficient, double Exponent) Law(RunFields run)
    {
        ImmutableArray<double> pressure = run.Pressure?.Computed ?? [0];
        double least = Math.Max(0, pressure.Max() / 3);
        int[] cells = [.. Enumerable.Range(0, pressure.Length).Where(cell => pressure[cell] > least)];
        double[] x = [.. cells.Select(cell => Math.Log(run.Density.Computed[cell]))];
        double[] y = [.. cells.Select(cell => Math.Log(pressure[cell]))];
        if (cells.Length < 8 || !(x.Max() - x.Min() > 1e-5))
        {
            return (double.NaN, double.NaN);
        }

        (double intercept, double slope) = Fit.Line(x, y);
        bool fits = slope > 0 && x.Zip(y, (a, b) => Math.Abs(b - intercept - (slope * a))).Average() < 0.002;
        return fits ? (Math.Exp(intercept), slope) : (double.NaN, double.NaN);
    }

    /// <summary>Half the height by which a cell stands above both its neighbours, or below them.</summary>
    private static double Tooth(ReadOnlySpan<double> field, int cell, int stride)
    {
        double before = field[cell] - field[cell - stride];
        double after = field[cell] - field[cell + stride];
        return before * after > 0 ? Math.Min(Math.Abs(before), Math.Abs(after)) / 2 : 0;
    }

    private static double ShareAtWalls(Grid grid, double[] sizes) =>
        sizes
            .Where((_, cell) => Enumerable.Range(0, grid.Dimension).Any(axis => ToWall(grid, cell, axis) < NearWall))
            .Sum() / sizes.Sum();

    private static int ToWall(Grid grid, int cell, int axis) =>
        Math.Min(grid.IndexAlong(cell, axis), grid.Cells[axis] - 1 - grid.IndexAlong(cell, axis));

    private static int Stride(Grid grid, int axis) => grid.Cells.Skip(axis + 1).Aggregate(1, (a, b) => a * b);
}
