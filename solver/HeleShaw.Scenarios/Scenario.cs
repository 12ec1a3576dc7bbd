using System.Runtime.InteropServices;
using HeleShaw.Fields;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios;

internal enum EngineKind
{
    Newton,
    Scaling,
}

internal enum TimeScheme
{
    GradientFlow,
    Splitting,

    /// <summary>The reference, which chooses any time steps itself, so τ is only the time between frames.</summary>
    Direct,
}

/// <summary>
/// A flow to compute. It keeps its shapes, so a copy with another grid, τ or ε refines the same problem.
/// </summary>
internal sealed record Scenario
{
    public const int FormatVersion = 1;
    public const int MaxSteps = 1_000_000;

    // A cell that is half covered up to rounding stays open.
    private const double MoreThanHalf = 0.5 + 1e-9;

    /// <summary>For headings only: it is not written, and no part of the hash.</summary>
    public string Name { get; init; } = "scenario";

    public required Grid Grid { get; init; }

    /// <summary>
    /// The box's lower corner in the coordinates of files and formulas; empty for 0. The shapes here are measured
    /// from that corner.
    /// </summary>
    public ImmutableArray<double> Origin { get; init; } = [];

    public Walls Walls { get; init; } = Walls.Permeable;

    public ImmutableArray<Shape> Obstacles { get; init; } = [];

    public required ImmutableArray<Shape> Initial { get; init; }

    public GrowthModel Model { get; init; } = new PapersModel();

    /// <summary>
    /// The model as the paper's schemes take it. Under another model that is λ alone, which no solve uses.
    /// </summary>
    public PapersModel Paper => Model as PapersModel ?? new() { Lambda = Lambda };

    public double Lambda => Model.Lambda;

    public required double Tau { get; init; }

    public required int Steps { get; init; }

    /// <summary>Null for h², on whichever grid.</summary>
    public double? Epsilon { get; init; }

    public EngineKind Engine { get; init; } = EngineKind.Newton;

    public TimeScheme Scheme { get; init; } = TimeScheme.GradientFlow;

    public bool Debias { get; init; }

    public double Tolerance { get; init; } = new SolverOptions().Tolerance;

    public int? MaxIterations { get; init; }

    /// <summary>Steps between saved frames; null to choose by the size of the run.</summary>
    public int? FrameEvery { get; init; }

    public double FinalTime => Steps * Tau;

    /// <summary>The field files that the shapes were read from.</summary>
    public IEnumerable<string> Files =>
        Initial.Concat(Obstacles).OfType<ValuesShape>().Select(shape => shape.Path).OfType<string>();

    /// <summary>The <see cref="Notes"/> that <see cref="Draw"/> does not give as warnings.</summary>
    public IEnumerable<FieldNote> PlainNotes => Notes.Where(note => !note.IsWarning);

    /// <summary>What in its JSON may not say what was meant.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>How its formulas and its field files were read.</summary>
    public IEnumerable<FieldNote> Notes =>
        Initial
            .Concat(Obstacles)
            .OfType<ValuesShape>()
            .SelectMany(shape => shape.Notes)
            .Concat(Warnings.Select(warning => new FieldNote(warning, IsWarning: true)));

    /// <exception cref="ArgumentException">2τλ is not below 1, as the direct scheme allows.</exception>
    public StepParameters Parameters =>
        new(Lambda, Tau, Epsilon ?? (Grid.Spacing * Grid.Spacing), Debias) { Stiffness = Paper.Stiffness };

    /// <summary>One step that starts from exactly this problem.</summary>
    public static Scenario Of(StepProblem problem)
    {
        Domain domain = problem.Domain;
        StepParameters parameters = problem.Parameters;
        return new Scenario
        {
            Grid = domain.Grid,
            Walls = domain.Walls,
            Obstacles = Blocking(domain),
            Initial = [new ValuesShape(domain.Grid.Cells, problem.Density)],
            Model = new PapersModel { Lambda = parameters.Lambda, Stiffness = parameters.Stiffness },
            Tau = parameters.Tau,
            Steps = 1,
            Epsilon = parameters.Epsilon,
            Debias = parameters.Debias,
        };
    }

    /// <summary>Obstacles that cover exactly a domain's blocked cells, on any grid.</summary>
    public static ImmutableArray<Shape> Blocking(Domain domain) =>
        domain.HasObstacles ? [new ValuesShape(domain.Grid.Cells, [.. domain.Obstacles.Select(b => b ? 1.0 : 0)])] : [];

    /// <summary>The same flow up to the same time, in another number of steps.</summary>
    public Scenario InSteps(int steps) => this with { Steps = steps, Tau = Tau * Steps / steps };

    /// <summary>The same flow with another number of cells along x, and the other axes in proportion.</summary>
    public Scenario OnCells(int cells) =>
        this with
        {
            Grid = new Grid([.. Grid.Cells.Select(n => (int)Math.Round((double)n * cells / Grid.Cells[0]))], Grid.Size),
        };

    /// <summary>The same flow in the units of its equations.</summary>
    public Scenario InOwnUnits()
    {
        Units units = Model.Units;
        return this with
        {
            Grid = units.Of(Grid),
            Initial = [.. Initial.Select(shape => units.Of(shape, obstacle: false))],
            Obstacles = [.. Obstacles.Select(shape => units.Of(shape, obstacle: true))],
            Tau = Tau * units.Time,
            Model = Model with { Lambda = Lambda / units.Time, Units = Units.Same },
        };
    }

    public IEngine CreateEngine(int threads)
    {
        var options = new SolverOptions
        {
            Tolerance = Tolerance,
            Threads = threads,
            MaxIterations = MaxIterations,
        };
        return Engine == EngineKind.Newton ? new NewtonEngine(options) : new ScalingEngine(options);
    }

    /// <summary>Refuses a scenario that is too large, before time is spent on its fields.</summary>
    /// <exception cref="InsufficientMemoryException">The machine cannot solve on this grid.</exception>
    public void RequireMemory()
    {
        if (Scheme == TimeScheme.Direct)
        {
            DirectMemory.Require(Grid, 1);
            return;
        }

        // The cells that balls and boxes fill are counted on a grid coarse enough to take no time.
        const int Side = 16;
        int factor = (Grid.Cells.Max() + Side - 1) / Side;
        int[] cells = [.. Grid.Cells.Select(n => (n + factor - 1) / factor)];
        var coarse = new Grid(cells, [.. cells.Select(n => n * factor * Grid.Spacing)]);
        IEnumerable<Shape> filled = Initial.Where(shape => shape is BallShape or BoxShape);
        double occupied =
            Grid.CellCount < 1_000_000 ? 0 : coarse.Mass(Raster.Averages(coarse, filled)) / Grid.CellVolume;
        MemoryBudget.Require(Grid, Parameters.Epsilon, (int)Math.Min(occupied, Grid.CellCount));
    }

    /// <summary>Turns the shapes into the first step's problem.</summary>
    /// <exception cref="InsufficientMemoryException">The machine cannot solve on this grid.</exception>
    public StepProblem Rasterize(Action<string>? warn = null)
    {
        StepParameters parameters = Parameters;
        (Domain domain, ImmutableArray<double> density) = Draw(warn);
        return new StepProblem(domain, density.AsSpan(), parameters);
    }

    /// <summary>Turns the shapes into blocked cells and the initial density.</summary>
    /// <param name="warn">Told of density that is left out, of doubtful files and of idle shapes.</param>
    /// <exception cref="InsufficientMemoryException">The machine cannot solve on this grid.</exception>
    public (Domain Domain, ImmutableArray<double> Density) Draw(Action<string>? warn = null)
    {
        RequireMemory();
        bool[] blocked = BlockedCells();
        double[] density = Raster.Averages(Grid, Initial);
        List<string> idle = warn is null ? [] : [.. IdleShapes.Warnings(this, density, blocked)];
        int cells = 0;
        double lost = 0;
        for (int i = 0; i < blocked.Length; i++)
        {
            if (blocked[i] && density[i] > 0)
            {
                cells = cells + 1;
                lost = lost + (density[i] * Grid.CellVolume);
                density[i] = 0;
            }
        }

        if (warn is not null)
        {
            Notes.Where(note => note.IsWarning).ToList().ForEach(note => warn(note.Text));
            idle.ForEach(warn);
            if (cells > 0)
            {
                warn(
                    Invariant(
                        $"Initial density lies on obstacles in {cells} of the cells, so a mass of {lost:G4} is left out."
                    )
                );
            }
        }

        return (new Domain(Grid, blocked, Walls), ImmutableCollectionsMarshal.AsImmutableArray(density));
    }

    /// <summary>The grid with its blocked cells alone.</summary>
    public Domain DrawDomain() => new(Grid, BlockedCells(), Walls);

    private bool[] BlockedCells() =>
        Obstacles.IsEmpty ? [] : Array.ConvertAll(Raster.Averages(Grid, Obstacles), covered => covered > MoreThanHalf);
}
