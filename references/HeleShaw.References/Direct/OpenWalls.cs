using HeleShaw.References.Laws;
using static System.FormattableString;

namespace HeleShaw.References.Direct;

/// <summary>The faces of the box on which a field is given, and its values there at one time.</summary>
internal sealed class OpenWalls
{
    /// <summary>That of such a face, since the wall is half a cell from the centre.</summary>
    public const int Conductance = 2;

    private readonly Medium medium;
    private readonly Boundary boundary;
    private readonly bool varies;
    private double? now;

    public OpenWalls(Medium medium, Boundary boundary)
    {
        this.medium = medium;
        this.boundary = boundary;
        varies = boundary.Laws.Any(law => law.UsesAny(Inputs.Time));
        List<Face> faces = [];
        for (int node = medium.Graph.First; boundary.IsOpen && node < medium.Graph.End; node++)
        {
            for (int side = 0; medium.IsOpen(node) && side < 2 * medium.Cells.Length; side++)
            {
                if (IsOpen(node, side))
                {
                    faces.Add(new Face(node, side));
                }
            }
        }

        Faces = [.. faces];
        Values = new double[Faces.Length];
    }

    public Face[] Faces { get; }

    /// <summary>The value on each face, at the time of the last <see cref="MoveTo"/>.</summary>
    public double[] Values { get; }

    public double Largest => Values.DefaultIfEmpty().Max();

    /// <exception cref="LawException">A value is no number, or is below 0.</exception>
    public void MoveTo(double time)
    {
        for (int k = 0; (now is null || (varies && now != time)) && k < Faces.Length; k++)
        {
            Values[k] = ValueOn(Faces[k], time);
        }

        now = time;
    }

    /// <summary>The conductance of each node to the walls.</summary>
    public float[] Conductances()
    {
        float[] field = medium.Graph.Field<float>();
        Array.ForEach(Faces, face => field[face.Node] += Conductance);
        return field;
    }

    /// <summary>The centre of a face.</summary>
    public Local At(Face face, double time) =>
        medium.Place(face.Node, time).Moved(face.Axis, -0.5 * face.Inward * medium.Spacing);

    /// <summary>For certificates: a cell's open faces with their values, found again from the laws alone.</summary>
    public ImmutableArray<(Face Face, double Value)> Around(int node, double time)
    {
        ImmutableArray<(Face, double)> found = [];
        for (int side = 0; side < 2 * medium.Cells.Length; side++)
        {
            found = IsOpen(node, side) ? found.Add((new(node, side), ValueOn(new(node, side), time))) : found;
        }

        return found;
    }

    /// <summary>For certificates: the flow into a cell through its open faces.</summary>
    /// <param name="node">The cell.</param>
    /// <param name="time">When.</param>
    /// <param name="inside">The field in the cell.</param>
    /// <param name="outside">The field that a wall's value stands for.</param>
    public double Inflow(int node, double time, double inside, Func<double, double> outside)
    {
        double inflow = 0;
        foreach ((_, double value) in Around(node, time))
        {
            inflow += (outside(value) - inside) / 0.5;
        }

        return inflow;
    }

    private bool IsOpen(int node, int side) =>
        boundary.Sides[side] is not null
        && medium.IndexAlong(node, side / 2) == (side % 2 == 0 ? 0 : medium.Cells[side / 2] - 1);

    private double ValueOn(Face face, double time)
    {
        Law law = boundary.Sides[face.Side]!;
        Local at = At(face, time);
        double value = law.Finite(at);
        return value >= 0
            ? value
            : throw new LawException(
                Invariant($"The {law.Name} is {value:G6}{law.Where(at)}. It must be at least 0: write max(…, 0).")
            );
    }
}

/// <summary>Where a cell touches a wall of the box.</summary>
/// <param name="Node">The cell.</param>
/// <param name="Side">The wall's place in <see cref="Boundary.Names"/>.</param>
internal readonly record struct Face(int Node, int Side)
{
    public int Axis => Side / 2;

    /// <summary>+1 or −1: the direction along the axis that leads into the box.</summary>
    public int Inward => Side % 2 == 0 ? 1 : -1;
}
