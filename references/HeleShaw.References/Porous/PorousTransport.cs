using System.Runtime.CompilerServices;
using HeleShaw.References.Direct;

namespace HeleShaw.References.Porous;

/// <summary>What a drift and open walls add to a step under a pressure law, and its account of mass.</summary>
/// <remarks>The drift is explicit: it is extrapolated from the last two states to the step's end.</remarks>
/// <param name="medium">The grid.</param>
/// <param name="terms">They have a drift or an open wall.</param>
/// <param name="equation">The step's equation.</param>
/// <param name="unit">That of its densities.</param>
/// <param name="workers">The threads.</param>
internal sealed class PorousTransport(Medium medium, Terms terms, ImplicitStep equation, double unit, Workers workers)
{
    private readonly OpenWalls walls = terms.Walls;
    private readonly double[] drift = medium.Graph.Field<double>();
    private readonly double[] olderDrift = medium.Graph.Field<double>();
    private readonly double[] supply = medium.Graph.Field<double>();
    private Account account;

    // The part of this step's gain that is known before its solve.
    private MassBalance known;

    public MassBalance Balance => unit * account.Total;

    private Graph Graph => medium.Graph;

    public void Save(Backup backup)
    {
        Account saved = account;
        backup.Keep(() => account = saved, olderDrift);
    }

    /// <summary>Adds these terms to the formula's known part, before the solve.</summary>
    public void Add(TimeStep step, double[] carried)
    {
        double[] density = equation.Density;
        double mass = workers.Sum(Graph.Runs, run => Lanes.Sum(run, density));
        double grown =
            workers.Sum(Graph.Runs, run => Lanes.Sum(run, carried)) - mass - (step.Memory * (mass - account.Mass));
        double drifted = terms.Drift?.Find(
            density,
            density,
            value => value / unit,
            (step.Start, step.IsCertified),
            drift
        ) ?? 0;
        workers.Each(Graph.Runs, run => Extrapolate(run, step, carried));
        known = (step.Memory * account.Last) + new MassBalance(grown, Extrapolated(step, drifted, account.Drifted));
        account = account with { Mass = mass, Drifted = drifted };

        walls.MoveTo(step.End);
        foreach ((int k, Face face) in walls.Faces.Index())
        {
            carried[face.Node] += OpenWalls.Conductance * equation.PotentialOf(walls.Values[k] / unit);
        }

        workers.Copy(carried, equation.Load);
    }

    /// <summary>For the certificate: a cell's gain through these terms, with its walls found again.</summary>
    public double Gain(int node, double time) =>
        supply[node] + walls.Inflow(node, time, equation.Potential[node], value => equation.PotentialOf(value / unit));

    /// <summary>Books a solved step, and leaves its residual in the cells so that no mass is lost.</summary>
    public void Book(double[] carried)
    {
        double grown = workers.Sum(Graph.Runs, run => Grown(run, carried));
        double entered = walls
            .Faces.Select((face, k) => equation.PotentialOf(walls.Values[k] / unit) - equation.Potential[face.Node])
            .Sum();
        equation.KeepResidual();
        MassBalance gain = known + new MassBalance(grown, OpenWalls.Conductance * entered);
        account = account with { Last = gain, Total = account.Total + gain };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Extrapolated(TimeStep step, double last, double older) =>
        step.Weight * (last + (step.Ratio * (last - older)));

    [MethodImpl(Lanes.Hot)]
    private void Extrapolate(Run run, TimeStep step, double[] carried)
    {
        for (int node = run.From; node < run.To; node++)
        {
            supply[node] = Extrapolated(step, drift[node], olderDrift[node]);
            carried[node] += supply[node];
            olderDrift[node] = drift[node];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private double Grown(Run run, double[] carried)
    {
        double sum = 0;
        for (int node = run.From; node < run.To; node++)
        {
            double lost =
                ((equation.Mass[node] - 1) * equation.Density[node])
                + (equation.Absorption[node] * equation.Potential[node]);
            sum += equation.Load[node] - carried[node] - lost;
        }

        return sum;
    }

    /// <summary>The mass and the drift through the walls at the last step's start, its gain, and the gain so far.</summary>
    private readonly record struct Account(double Mass, double Drifted, MassBalance Last, MassBalance Total);
}
