namespace HeleShaw.Verification.Studies.Convergence;

/// <summary>
/// One quantity of one run against the exact solution. Errors are signed, and relative to the exact value or peak
/// pressure.
/// </summary>
internal sealed record ErrorPoint
{
    public const string Pressure = "pressure";

    public required string Quantity { get; init; }

    public required Scenario Run { get; init; }

    /// <summary>The computed length, or the peak of the computed pressure.</summary>
    public required double Value { get; init; }

    public required double Error { get; init; }

    /// <summary>
    /// What the solver's residual leaves of the error. As a rate of growth 4(λ − p), it is a pressure over 4τ.
    /// </summary>
    public double Tolerance => Run.Tolerance / (Quantity == Pressure && Value > 0 ? 4 * Run.Tau * Value : 1);

    /// <summary>The error of exact time steps, with no grid and no ε; null where those are not known.</summary>
    public double? TimeError { get; init; }

    /// <summary>The error against exact time steps; null where those are not known.</summary>
    public double? GridError { get; init; }

    /// <summary>The size of the time error: exact where it is known, and otherwise its leading order.</summary>
    public required double TimeScale { get; init; }

    /// <summary>The most that a time error which is not known exactly may be.</summary>
    public required double TimeLimit { get; init; }

    public required Budget Budget { get; init; }

    /// <summary>What a declared model error may add.</summary>
    public double Declared { get; init; }

    /// <summary>
    /// Depends on the parameters alone, so a solver cannot move its points out of a fit.
    /// The bias counts double, since it is always there in full, while the other terms are worst cases.
    /// </summary>
    public bool TimeDominates => TimeScale >= 2 * Math.Max(Budget.Size, 2 * Math.Abs(Budget.Bias));

    public string RuledBy => TimeDominates ? "time" : Budget.LargestTerm;

    /// <summary>The part of the error that theory does not predict.</summary>
    public double Unexplained => (GridError ?? Error) - Budget.Bias;

    public double Allowed => Budget.Doubt + Declared + (GridError is null ? TimeLimit : 0);

    /// <summary>The bound that every point must meet, fitted or not.</summary>
    public Measurement Bounded(string place) =>
        new Measurement($"{Quantity}: unexplained error, {place}", Unexplained, MeasurementKind.Value)
        {
            Tolerance = Tolerance,
        }.Between(
            -Allowed,
            Allowed,
            GridError is null
                ? "a first-order time error, and the budget for the grid and ε"
                : "the budget for the grid and ε"
        );
}
