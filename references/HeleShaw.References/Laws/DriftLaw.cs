namespace HeleShaw.References.Laws;

/// <summary>The velocity v that carries the tissue, by laws of the place and the time.</summary>
internal abstract record DriftLaw(ImmutableArray<Law> Laws)
{
    /// <summary>The part of v along an axis, at the centre of a face.</summary>
    /// <param name="axis">The face's normal.</param>
    /// <param name="at">The place and the time.</param>
    /// <param name="spacing">The side of a cell.</param>
    /// <param name="inward">On a wall, +1 or −1 for the direction into the box; 0 on any other face.</param>
    /// <exception cref="LawException">It is no number.</exception>
    public abstract double Across(int axis, in Local at, double spacing, int inward);

    /// <summary>v itself, by one law for each axis.</summary>
    public sealed record Velocity(ImmutableArray<Law> Laws) : DriftLaw(Laws)
    {
        public override double Across(int axis, in Local at, double spacing, int inward) => Laws[axis].Finite(at);
    }

    /// <summary>v = −∇V. It is V's difference between the cells' centres, so a kink or a jump of V is not lost.</summary>
    public sealed record Potential(Law Height) : DriftLaw([Height])
    {
        public override double Across(int axis, in Local at, double spacing, int inward)
        {
            Local face = at;
            double V(double cells) => Height.Finite(face.Moved(axis, cells * spacing));

            // V may mean nothing outside the box, so a wall takes a one-sided difference of second order.
            return inward == 0
                ? (V(-0.5) - V(0.5)) / spacing
                : inward * ((6 * V(0)) - (8 * V(0.25 * inward)) + (2 * V(0.5 * inward))) / spacing;
        }
    }
}
