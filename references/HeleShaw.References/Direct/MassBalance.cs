namespace HeleShaw.References.Direct;

/// <summary>
/// The mass that a flow has gained, by its source. Each part is summed from its own terms, so they add up to the change
/// of mass only if the fluxes between cells cancel.
/// </summary>
/// <param name="Grown">By the growth law; below 0 if tissue died.</param>
/// <param name="Entered">Through the walls, less what left through them.</param>
internal readonly record struct MassBalance(double Grown, double Entered)
{
    public static MassBalance operator +(MassBalance a, MassBalance b) => new(a.Grown + b.Grown, a.Entered + b.Entered);

    public static MassBalance operator *(double factor, MassBalance a) => new(factor * a.Grown, factor * a.Entered);
}
