using HeleShaw.Results.Verdicts;

namespace HeleShaw.Verification.Studies.Limits;

/// <summary>
/// The errors of a whole field in L¹ over the runs of a limit study. Their size tells little, as a right solver that
/// smears its front is further off than many a wrong one. So they must keep falling, or be as small as a cell makes
/// them.
/// </summary>
/// <param name="Errors">Relative errors.</param>
/// <param name="Allowed">The error that needs no trend.</param>
/// <param name="Doubt">The reference's own error.</param>
/// <param name="DeclaredOrder">The solver's.</param>
internal sealed record FieldSeries(Trend Errors, double Allowed, double Doubt, double DeclaredOrder)
{
    // A first-order scheme smears a jump at order ½, and reaches even that slowly. So half of that is enough.
    private const double ShareOfOrder = 0.25;

    private double LeastOrder => ShareOfOrder * Math.Min(1, DeclaredOrder);

    // From the coarsest run it must fall faster, or its large error would excuse finer ones that have stopped falling.
    private double Predicted => Math.Max(Errors.Last(3).Envelope(LeastOrder), Errors.Envelope(4 * LeastOrder / 3));

    public Measurement Measurement =>
        new Measurement($"{Errors.Name} in each cell: error of the finest run", Errors.Finest, MeasurementKind.Error)
        {
            Tolerance = Allowed / 100,
        }.AtMost(
            Math.Max(Allowed + Doubt, Predicted),
            FormattableString.Invariant($"it falls at order {LeastOrder} or more from a coarser run, ")
                + "or is no more than a front misplaced by about a cell and the reference's own error"
        );

    public bool Stalls => !Measurement.Holds;

    public string Summary =>
        $"the {Errors.Name} is off by {string.Join(", ", Errors.Points.Select(point => Percent.Size(point.Value)))}";

    /// <summary>
    /// The error of a front that is misplaced by noise: a flat one by a cell and a half, a curved one less.
    /// </summary>
    /// <param name="cell">The finest run's cell over the distance that the front travels.</param>
    public static double Noise(double cell) => 1e-3 + Math.Min(1.5 * cell, 0.02 + (0.6 * cell));
}
