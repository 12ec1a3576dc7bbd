namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// What is left of a quantity's error as h vanishes, and how far from 0 that may be for a right solver. It is the
/// better of two estimates, by their uncertainties: the parabola through the three finest runs, at h = 0, or the finest
/// run's own error. The second wins where the runs are noisy, since a parabola magnifies noise sevenfold.
/// </summary>
internal sealed class LimitEstimate
{
    /// <summary>The least band. A solver may set its tolerances by a rule that does not tighten with h.</summary>
    public const double Floor = 1e-3;

    // The factors of safety on the parabola's scatter, and on the grid convergence index of the finest run. With 4.5
    // for both, two stored right solvers fail. With 5 for both, a stored wrong one all but passes.
    private const double ScatterSafety = 5;
    private const double IndexSafety = 4.5;

    // Where a solver's own start is taken out, the modes keep a noise that grows with any mistake. Numbers that shared
    // much of it would hide the mistakes that they claim to show.
    private const double SharedAfterStart = 0.125;

    // Where the front crosses only a few cells, no parabola is better than this share of the square of their size.
    private const double Coarseness = 0.125;

    // A mistake moves the front to other places in its cells, and so draws the noise anew. The uncertainty may then be
    // larger by this factor.
    private const double Redrawn = 1.5;

    // The sensitivities are linear, and those of the true model, which a solver's may miss by its model error.
    private const double Margin = 1.25;

    private readonly double allowed;
    private readonly double misplaced;
    private readonly double ofParabola;
    private readonly double ofFinest;

    public LimitEstimate(QuantityErrors quantity, ErrorSeries series)
    {
        Quantity = quantity;

        // A solver of an order q below 1 has errors in powers of h to the q.
        double order = Math.Min(1, series.Order);
        double[] steps = [.. series.Spacings.TakeLast(4).Select(h => Math.Pow(h / series.Spacings[^1], order))];
        double[][] own = quantity.Errors[^steps.Length..];

        // One number lies on a smooth curve by chance too often. The density's modes seldom all do, so their noise is
        // the least that is believed of it. The moments weigh the far cells most, and share a noise of their own.
        double[][][] peers =
        [
            .. from other in series.Quantities
            where IsScalar && (other.Name == Names.Shape || (other.IsMoment && quantity.IsMoment))
            let share = other.Name == Names.Shape && series.HasStart ? SharedAfterStart : 1
            select Array.ConvertAll(other.Errors[^steps.Length..], error =>
                error.Times(share * quantity.Gain / other.Gain)
            ),
        ];
        double Noise(Func<double[], double[][], double> of) =>
            peers.Append(own).Select(errors => of(steps, errors)).Aggregate(Math.Max);
        misplaced = quantity.Gain * FieldRules.MisplacedFront(series);
        double index = Noise(ConvergenceIndex);
        ofParabola = ScatterSafety * Noise(Scatter);
        ofFinest = Math.Max(IndexSafety * index, series.IsFlat ? misplaced : 0);
        Error = IsOfFinest ? own[^1] : AtZero(steps[^3..], own[^3..]);
        double perGrowth = Math.Max(1, quantity.Sensitivities.GetValueOrDefault(Coefficient.Growth)?.Size() ?? 0);

        // A solver that is more exact than that shows it by its index. A sampled start cannot: on grids that nest it
        // may be half a cell off in every run.
        double coarse = IsOfFinest ? 0 : Math.Min(Coarseness * series.Cell * series.Cell, index);
        double ofGrid = Name == Names.Start ? series.Cell / 2 : coarse;
        allowed =
            Floor
            + ofGrid
            + quantity.ReferenceError
            + quantity.FrontError
            + (perGrowth * series.ModelError)
            + (quantity.Gain * series.StartError);
    }

    public QuantityErrors Quantity { get; }

    public string Name => Quantity.Name;

    public bool IsScalar => Quantity.Errors[0].Length == 1;

    /// <summary>Whether the estimate is the finest run's error, and not the parabola's.</summary>
    public bool IsOfFinest => ofFinest < ofParabola;

    /// <summary>The components of the estimate.</summary>
    public double[] Error { get; }

    public double Value => Number(Error);

    /// <summary>Each run's error, as one number like <see cref="Value"/>.</summary>
    public IEnumerable<double> Values => Quantity.Errors.Select(Number);

    /// <summary>The uncertainty, the floors, the reference's own error and what the solver declares.</summary>
    public double Band => Math.Min(ofParabola, ofFinest) + allowed;

    public bool Holds => Math.Abs(Value) <= Band;

    /// <summary>What a report needs of it to say what a pass is worth, and to fit a cause to a failure.</summary>
    public Limit Limit
    {
        get
        {
            double atWorst = Margin * (Quantity.Errors[^1].Size() + (Redrawn * ofFinest) + allowed);
            double smooth = Margin * (Error.Size() + (Redrawn * ofParabola) + allowed);
            double[] way = IsScalar ? [1] : Error.Times(1 / Math.Max(Error.Size(), double.Epsilon));
            double Along(double[] slope) => slope.Dot(way);
            double Across(double[] slope) => slope.Minus(way.Times(Along(slope))).Size();
            static Dictionary<T, double> Parts<T>(Dictionary<T, double[]> slopes, Func<double[], double> part)
                where T : notnull => slopes.ToDictionary(one => one.Key, one => Math.Round(part(one.Value), 3));
            double caught = Redrawn * ofParabola < ofFinest ? smooth : atWorst;
            return new Limit(Name, Value, Band, caught, Parts(Quantity.Sensitivities, Along))
            {
                Constants = Quantity.Constants.Count > 0 ? Parts(Quantity.Constants, Along) : null,
                Across = IsScalar
                    ? null
                    : new(Parts(Quantity.Sensitivities, Across), Parts(Quantity.Constants, Across)),
                Noisy = ofParabola > misplaced,
                CaughtAtCap = atWorst,
            };
        }
    }

    /// <summary>The polynomial through the runs' errors, at h = 0.</summary>
    public static double[] AtZero(double[] steps, double[][] errors) =>
        [.. errors[0].Select((_, part) => new Trend("", [.. steps.Zip(errors.Select(error => error[part]))]).Limit)];

    /// <summary>How far the parabola ends from the line through the two finest runs, or the parabola through coarser ones.</summary>
    private static double Scatter(double[] steps, double[][] errors)
    {
        double[] limit = AtZero(steps[^3..], errors[^3..]);
        double From(Range runs) => limit.Minus(AtZero(steps[runs], errors[runs])).Size();
        return Math.Max(From(^2..), From(..3));
    }

    /// <summary>The finest run's discretization error, by the coarser run that makes it largest (Roache's index).</summary>
    private static double ConvergenceIndex(double[] steps, double[][] errors) =>
        errors[..^1].Select((error, run) => error.Minus(errors[^1]).Size() / (steps[run] - 1)).Aggregate(Math.Max);

    private static double Number(double[] error) => error is [double only] ? only : error.Size();
}
