namespace HeleShaw.Verification.Studies.Limits;

/// <summary>A field on the cells of a run, beside the true one.</summary>
internal sealed record FieldPair(
    string Name,
    Domain Domain,
    ImmutableArray<double> Computed,
    ImmutableArray<double> True
)
{
    /// <summary>The computed field less the true one; 0 on obstacles, where a pressure has no meaning.</summary>
    public double[] Error { get; } = Difference(Domain, Computed, True);

    /// <summary>The mean size of the error over all cells.</summary>
    public double MeanError => Error.Average(Math.Abs);

    private static double[] Difference(Domain domain, ImmutableArray<double> computed, ImmutableArray<double> truth)
    {
        var error = new double[computed.Length];
        for (int cell = 0; cell < error.Length; cell++)
        {
            error[cell] = domain.Obstacles[cell] ? 0 : computed[cell] - truth[cell];
        }

        return error;
    }
}

/// <summary>One run of a limit study: what the solver was given and what it gave, beside the truth.</summary>
internal sealed class RunFields
{
    private readonly Ladder ladder;
    private readonly TrueFlow truth;

    public RunFields(Ladder ladder, Scenario run, FlowState state, TrueFlow truth)
    {
        this.ladder = ladder;
        this.truth = truth;
        Run = run;
        State = state;
        End = ladder.Flatten(state);
        EndState exact = truth.On(End.Grid);
        Density = new FieldPair("density", state.Domain, state.Density, Spread(exact.Density));
        Pressure = state.HasPressure
            ? new FieldPair("pressure", state.Domain, state.Pressure, Spread(exact.Pressure))
            : null;
    }

    public Scenario Run { get; }

    public FlowState State { get; }

    /// <summary>The answer on the scenario's own axes, as the gauges read it.</summary>
    public EndState End { get; }

    public FieldPair Density { get; }

    public FieldPair? Pressure { get; }

    /// <summary>The initial density that the solver was given.</summary>
    public ImmutableArray<double> Given => field.IsDefault ? field = Run.Draw().Density : field;

    /// <summary>The solver's own start beside the given one, which stands in for it if there is none.</summary>
    public FieldPair Start => new("start", State.Domain, State.OwnStart.IsEmpty ? Given : State.OwnStart, Given);

    /// <summary>
    /// The true flows from the solver's own start and from the given one. Both are on the run's cells, so that the
    /// reference's error cancels between them.
    /// </summary>
    public (EndState Own, EndState Given) FlowsFromStarts(CancellationToken cancellationToken)
    {
        Domain domain = ladder.Slab is null
            ? State.Domain
            : (Run with { Grid = End.Grid, Obstacles = ladder.Unit.Obstacles }).DrawDomain();
        double most = Math.Max(1, Given.Max());
        EndState From(ImmutableArray<double> start)
        {
            ImmutableArray<double> flat = ladder.Slab?.Profile(State.Grid, start) ?? start;
            return truth
                .Sensitivity(cancellationToken)
                .From(
                    domain,
                    [.. flat.Select((density, cell) => domain.Obstacles[cell] ? 0 : Math.Clamp(density, 0, most))],
                    cancellationToken
                );
        }

        return (From(Start.Computed), From(Given));
    }

    private ImmutableArray<double> Spread(ImmutableArray<double> profile) =>
        ladder.Slab is { } slab
            ?
            [
                .. Enumerable
                    .Range(0, State.Grid.CellCount)
                    .Select(cell => profile[State.Grid.IndexAlong(cell, slab.Axis)]),
            ]
            : profile;
}
