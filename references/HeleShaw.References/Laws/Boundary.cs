namespace HeleShaw.References.Laws;

/// <summary>The values that one field is given on the walls of the box, as laws of the place and the time.</summary>
/// <param name="Sides">In the order of <see cref="Names"/>. A wall with no law has no flux.</param>
internal sealed record Boundary(ImmutableArray<Law?> Sides)
{
    /// <summary>Side 2a is the lower wall along axis a, and side 2a + 1 is the upper one.</summary>
    public static ImmutableArray<string> Names { get; } = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"];

    public static Boundary Closed { get; } = new([.. Names.Select(_ => (Law?)null)]);

    public IEnumerable<Law> Laws => Sides.OfType<Law>();

    public bool IsOpen { get; } = Sides.Any(law => law is not null);

    public Boundary With(string side, Law? law) => new(Sides.SetItem(Names.IndexOf(side), law));

    /// <summary>The same, with a value on each wall that has none; unchanged if the value is null.</summary>
    public Boundary Or(double? value) =>
        value is double given ? new([.. Sides.Select(law => law ?? Law.Constant(given))]) : this;
}
