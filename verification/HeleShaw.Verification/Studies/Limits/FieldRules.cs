namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// What the errors of a whole field must do. Their size tells little, as a right solver that smears its front is further
/// off than many a wrong one. So they must keep falling, or be small.
/// </summary>
internal static class FieldRules
{
    // A first-order scheme smears a jump at order ½, and reaches even that slowly. So half of that is enough.
    private const double ShareOfOrder = 0.25;

    // The cells by which noise may misplace a flat front. Along a curved one, most of that cancels.
    private const double FlatCells = 2.5;
    private const double CurvedCells = 0.6;

    // A fixed exponent m lowers the density by log(1/p)/m and spreads the rest: several times its 2/m in growth.
    private const double ModelErrorInFields = 4;

    // As shares of the peak. No stored right solver keeps a spike of a fifth of the first. The entropic step's kernel
    // is cut off at a wall, which leaves a layer in dilute tissue of up to 0.26.
    private const double LeastSpike = 0.02;
    private const double EntropicLayer = 1.0 / 3;

    /// <summary>The error of a front that noise has misplaced, over the change of the density.</summary>
    public static double MisplacedFront(ErrorSeries series) =>
        (series.IsFlat ? FlatCells : CurvedCells) * Math.Pow(series.Cell, Math.Min(1, series.Order));

    public static double SpikeOf(FieldPair field) => field.Spike(LeastSpike).Height;

    /// <summary>The finest run's error in L¹.</summary>
    public static Measurement Mean(FieldErrors field, ErrorSeries series)
    {
        // The cells keep the errors of the solver's own start, which are judged on their own.
        FieldErrors? start = series.Fields.FirstOrDefault(one => one.Name == Names.Start && one != field);
        double small =
            LimitEstimate.Floor
            + MisplacedFront(series)
            + (start?.Errors[^1] ?? series.StartError)
            + (ModelErrorInFields * series.ModelError * field.Gain);

        // A pressure grows with the square of a tumour's size.
        small *= field.Name == Names.Pressure ? 2 : 1;
        double falling = series.Follow(field.Name, field.Errors).Last(4).Envelope(Order(series));
        double cells = series.IsFlat ? FlatCells : CurvedCells;
        return new Measurement(
            $"{field.Name} in each cell: error of the finest run",
            field.Errors[^1],
            MeasurementKind.Error
        )
        {
            Tolerance = small / 100,
        }.AtMost(
            Math.Max(small + field.ReferenceError, falling),
            Invariant($"it falls at order {Order(series)} or more from a coarser run, or is no more than ")
                + Invariant(
                    $"a front that is {cells} cells off, the reference's own error and what the solver declares"
                )
        );
    }

    /// <summary>The spike that all of the three finest runs have; null for a field whose spikes are not judged.</summary>
    public static Measurement? Spike(FieldErrors field, ErrorSeries series)
    {
        if (field.Spikes.Length == 0)
        {
            return null;
        }

        bool hasLayer = series.IsEntropic && field.Name == Names.Density;
        double lasting = field.Spikes.Min() > 0 ? field.Spikes[^1] : 0;
        double falling = series.Follow(field.Name, field.Spikes).Envelope(Order(series));
        return new Measurement($"{field.Name}: height of a lasting spike", lasting, MeasurementKind.Margin).AtMost(
            Math.Max(hasLayer ? EntropicLayer : LeastSpike, falling),
            Invariant($"a cell that stands out from its neighbours on the three finest grids does so less at order ")
                + Invariant($"{Order(series)} or more, or by no more than ")
                + (
                    hasLayer
                        ? "a third of the peak, since the entropic step leaves a layer beside each wall by its nature"
                        : Invariant($"{LeastSpike:0%} of the peak")
                )
        );
    }

    private static double Order(ErrorSeries series) => ShareOfOrder * Math.Min(1, series.Order);
}
