using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Studies.Posing;

/// <summary>
/// A slab has the same few cells across in every run, so its runs do not refine an error that depends on their number,
/// as that of h = L/(n − 1) does. One more flow, on a slab twice as wide, tells such an error from one that lasts.
/// </summary>
/// <param name="ladder">The study's flow, which is posed on a slab.</param>
/// <param name="coarsest">Its first run.</param>
internal sealed class SlabWidth(Ladder ladder, Scenario coarsest)
{
    // An error that goes as 1/n is twice the change from n to 2n cells. It must account for most of what was found.
    private const double MostLeft = 0.5;

    // A mistake at the side walls also falls with the width, and it bends the front. Iterative solvers leave this much.
    private const double MostBent = 1e-3;

    private Slab Slab => ladder.Slab!;

    private Scenario Wider => (Slab with { Widening = 2 }).Extrude(ladder.Multiple(coarsest.Steps / ladder.Unit.Steps));

    /// <summary>Null for a study that is not posed on a slab.</summary>
    public static SlabWidth? Of(Ladder ladder, Scenario coarsest) => ladder.Slab is null ? null : new(ladder, coarsest);

    /// <summary>The answer on the wider slab; null if the solver gives none.</summary>
    public FlowState? Ask(CheckContext context)
    {
        try
        {
            return SolverFlows.End(context, Wider);
        }
        catch (Exception error) when (error is NotSupportedException or UnusableAnswerException { Missing: true })
        {
            return null;
        }
    }

    /// <summary>For a study that is about to fail.</summary>
    /// <param name="context">The solver.</param>
    /// <param name="states">The answers to the runs.</param>
    /// <param name="truth">The true end, in 1-D.</param>
    /// <exception cref="UnfitException">The error comes from the few cells across the slab.</exception>
    public void RequireNoCause(CheckContext context, FlowState[] states, EndState truth)
    {
        if (Ask(context) is not { } wider || !IsPlanar(wider))
        {
            return;
        }

        // The mass counts by its change, and the pressure by itself, as it may show a mobility alone.
        (Domain domain, ImmutableArray<double> start) = ladder.Multiple(ladder.Most).Draw();
        double change = Fields.Distance(start, truth.On(domain.Grid).Density);
        bool hasPressure = states.Append(wider).All(state => state.HasPressure) && truth.Pressure.Average() > 0;
        double[] Errors(FlowState state) =>
            [
                (state.Density.Average() - truth.Density.Average()) / change,
                hasPressure ? (state.Pressure.Average() / truth.Pressure.Average()) - 1 : 0,
            ];
        (double[] finest, double[] narrow, double[] wide) = (Errors(states[^1]), Errors(states[0]), Errors(wider));
        double left = finest.Select((error, i) => Math.Abs(error + (2 * (wide[i] - narrow[i])))).Sum();
        if (left < MostLeft * finest.Sum(Math.Abs))
        {
            throw new UnfitException(
                SkipCause.NotPosed,
                "The solver's planar front depends on the number of cells across it, which a thin slab keeps at 4 or "
                    + "6 in every run. Its error there falls about as one over that number, as it would with "
                    + "h = L/(n − 1), so these runs cannot show its limit."
            );
        }
    }

    private bool IsPlanar(FlowState state)
    {
        ImmutableArray<double> profile = Slab.Profile(state.Grid, state.Density);
        double allowed = MostBent * profile.Max();
        return state
            .Density.Index()
            .All(cell => Math.Abs(cell.Item - profile[state.Grid.IndexAlong(cell.Index, Slab.Axis)]) <= allowed);
    }
}
