using System.Runtime.CompilerServices;
using HeleShaw.References.Laws;
using static System.FormattableString;

namespace HeleShaw.References.Direct;

/// <summary>What a drift and open walls add to a step under the hard constraint, and its account of mass.</summary>
/// <remarks>
/// The drift is taken by the midpoint rule, from a half step that is cut off at 1. Beyond a wall with a pressure above 0
/// there is full tissue, and beyond one with the pressure 0 there is none.
/// </remarks>
/// <param name="medium">The grid.</param>
/// <param name="terms">They have a drift or an open wall.</param>
/// <param name="conductance">μ/h².</param>
/// <param name="workers">The threads.</param>
internal sealed class ConstrainedTransport(Medium medium, Terms terms, double conductance, Workers workers)
{
    private readonly OpenWalls walls = terms.Walls;
    private readonly double[] drift = medium.Graph.Field<double>();
    private readonly double[] half = medium.Graph.Field<double>();

    private double drifted;
    private double tau;
    private double now;

    /// <summary>Each node's conductance to the open walls.</summary>
    public float[] Walls { get; } = terms.Walls.Conductances();

    /// <summary>What each cell gains in the step if it has no pressure.</summary>
    public double[] Supply { get; } = medium.Graph.Field<double>();

    /// <summary>What the last solve's residual left over in each cell. The next step takes it up, so no mass is lost.</summary>
    public double[] Remainder { get; } = medium.Graph.Field<double>();

    public MassBalance Balance { get; private set; }

    public bool HasDrift => terms.Drift is not null;

    public bool IsOpen => walls.Faces.Length > 0;

    private Graph Graph => medium.Graph;

    public void Save(Backup backup)
    {
        MassBalance balance = Balance;
        backup.Keep(() => Balance = balance, Remainder);
    }

    /// <summary>Finds the supply of a step, from the density at its start and the factor by which that grows.</summary>
    public void Find(TimeStep step, double[] density, double[] growth)
    {
        if (terms.Drift is { } term)
        {
            term.Find(density, density, Outside, (step.Start, false), drift);
            workers.Each(Graph.Runs, run => Halfway(run, step.Length, density, growth));
        }

        Find(step.Length, (step.Start + (step.Length / 2), step.IsCertified), half, density);
    }

    /// <summary>Finds the supply of one instant, as if it lasted so long.</summary>
    public void FindAt(double time, double length, double[] density)
    {
        Array.Clear(Remainder);
        Find(length, (time, false), density, density);
    }

    /// <summary>About the rate at which these terms can change the mass, at one time.</summary>
    public double Rate(double time)
    {
        walls.MoveTo(time);
        return Math.Max(conductance * walls.Largest, 1 / terms.Drift?.LongestStep(time) ?? 0) / medium.Cells.Max();
    }

    /// <summary>Adds mass that grew outside the solve.</summary>
    public void Grow(double mass) => Balance += new MassBalance(mass, 0);

    /// <summary>Books what crossed the walls in a solved step.</summary>
    public void BookWalls(double[] potential)
    {
        double pressed = walls
            .Faces.Select((face, k) => Pushed(walls.Values[k]) - (OpenWalls.Conductance * potential[face.Node]))
            .Sum();
        Balance += new MassBalance(0, drifted + pressed);
    }

    /// <summary>For the certificate: a cell's gain through these terms, with its walls found again.</summary>
    public double Gain(int node, double potential) =>
        (tau * drift[node])
        + Remainder[node]
        + walls.Inflow(node, now, potential, pressure => tau * conductance * pressure);

    /// <summary>Whether a full room has an open wall, through which it can shed what it cannot hold.</summary>
    /// <exception cref="LawException">The drift carries tissue in through all its open faces.</exception>
    public bool Vents(List<int> room)
    {
        HashSet<int> nodes = [.. room.Where(node => Walls[node] > 0)];
        int[] faces = [.. Enumerable.Range(0, walls.Faces.Length).Where(k => nodes.Contains(walls.Faces[k].Node))];
        if (faces.Length > 0 && faces.All(k => terms.Drift?.Entering[k] > 0 && walls.Values[k] > 0))
        {
            throw new LawException(
                Invariant($"The drift carries tissue in through {Boundary.Names[walls.Faces[faces[0]].Side]}, but at ")
                    + Invariant($"about t = {now:G4} the room is full and has no exit. Take a shorter time, or give ")
                    + "another wall the pressure 0."
            )
            {
                Term = "boundary",
            };
        }

        return faces.Length > 0;
    }

    private static double Outside(double pressure) => pressure > 0 ? 1 : 0;

    private double Pushed(double pressure) => OpenWalls.Conductance * tau * conductance * pressure;

    private void Find(double length, (double Time, bool IsCertified) at, double[] field, double[] held)
    {
        (tau, now) = (length, at.Time);
        walls.MoveTo(now);
        drifted = tau * terms.Drift?.Find(field, held, Outside, at, drift) ?? 0;
        workers.Each(Graph.Runs, run => Lanes.Add(run, Remainder, tau, drift, Supply));
        foreach ((int k, Face face) in walls.Faces.Index())
        {
            Supply[face.Node] += Pushed(walls.Values[k]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Halfway(Run run, double length, double[] density, double[] growth)
    {
        for (int node = run.From; node < run.To; node++)
        {
            double value = Math.Sqrt(growth[node]) * (density[node] + (0.5 * length * drift[node]));
            half[node] = value < 1 ? value : 1;
        }
    }
}
