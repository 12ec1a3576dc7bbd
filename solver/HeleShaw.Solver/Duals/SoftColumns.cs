using System.Runtime.CompilerServices;
using HeleShaw.Solver.Kernels;
using HeleShaw.Solver.Problems;

namespace HeleShaw.Solver.Duals;

/// <summary>
/// The columns' part of the dual under p = νᵐ. The mass L(φ) that a column should receive has infinite slope at φ = 0,
/// so φ says nothing about a cell with little pressure. Above φ = −ε, L is therefore taken where a sweep would put the
/// cell, which its received mass decides; as m grows, that becomes the hard constraint's choice of free cells.
/// </summary>
internal sealed unsafe class SoftColumns
{
    // A cell that its own law holds this much more firmly than its neighbours do is left out of Newton's equations.
    private const double MostPin = 1e3;
    private readonly Level level;
    private readonly PressureLaw law;
    private readonly double epsilon;
    private readonly double* received;
    private readonly double* limit;
    private readonly double* target;

    public SoftColumns(Level level, Workspace workspace, double epsilon, double scale, double* received, double* limit)
    {
        this.level = level;
        law = level.Model.Law!;
        this.epsilon = epsilon;
        this.received = received;
        this.limit = limit;
        Scale = scale;
        Pin = workspace.Field(double.PositiveInfinity);
        target = workspace.Field<double>();
    }

    /// <summary>
    /// The density that the residual is relative to: a dilute step has pressure too, and must be as accurate.
    /// </summary>
    public double Scale { get; }

    /// <summary>
    /// What the law adds to the diagonal of Newton's equations, −ε dL/dφ less the hard constraint's εL; infinite on
    /// cells that are no unknowns.
    /// </summary>
    public double* Pin { get; }

    /// <summary>
    /// Measures a range of cells, and sets their limit so that limit − received is Newton's right-hand side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Misfit Measure(int from, int to)
    {
        double m = law.Stiffness;
        var misfit = new Misfit(0, 0, 1, 1, 0);
        for (int i = from; i < to; i++)
        {
            double phi = level.Phi[i];
            double got = received[i];
            double room = level.Capacity[i] * level.Model.Kappa;
            limit[i] = got;
            target[i] = 0;
            Pin[i] = double.PositiveInfinity;
            if (phi == 0 && got == 0)
            {
                continue;
            }

            double q = phi < 0 ? PressureLaw.Excess(phi) : 0;
            double held = phi < 0 ? room * Math.Exp(law.LogDensity(q)) : 0;
            double due = held * (1 + q);
            if (phi < -epsilon)
            {
                limit[i] = due;
                Pin[i] = epsilon * due * (1 + q) / (m * q);
            }
            else
            {
                due = Linearize(i, due);
            }

            double gap = Math.Abs(due - got) / Scale;
            double ratio = due > 0 ? got / due : 1;
            misfit = Misfit.Combine(misfit, new Misfit(gap, gap * gap, ratio, ratio, held * q * m / (m + 1)));
        }

        return misfit;
    }

    /// <summary>The scaling update of a range of cells.</summary>
    public void Sweep(int from, int to)
    {
        for (int i = from; i < to; i++)
        {
            level.Phi[i] = Balance(i).Phi;
        }
    }

    /// <summary>Sweeps the cells that are no unknowns, and returns the slope of the dual along that move.</summary>
    public double Settle(int from, int to)
    {
        double slope = 0;
        for (int i = from; i < to; i++)
        {
            if (double.IsPositiveInfinity(Pin[i]))
            {
                slope += (target[i] - level.Phi[i]) * (limit[i] - received[i]);
                level.Phi[i] = target[i];
            }
        }

        return slope;
    }

    /// <summary>A cell's log ν at the last evaluation.</summary>
    public double LogDensity(int i) =>
        level.Phi[i] < -epsilon ? law.LogDensity(PressureLaw.Excess(level.Phi[i])) : Balance(i).LogDensity;

    private Column Balance(int i) =>
        received[i] == 0
            ? new Column(double.NegativeInfinity, 0, 0)
            : law.Balance(
                Math.Log(received[i] / (level.Capacity[i] * level.Model.Kappa)) - (level.Phi[i] / epsilon),
                epsilon
            );

    /// <summary>Replaces L by a line through the point where a sweep would put the cell, and returns L there.</summary>
    private double Linearize(int i, double dueHere)
    {
        double phi = level.Phi[i];
        Column swept = Balance(i);
        target[i] = swept.Phi;
        double move = (swept.Phi - phi) / epsilon;
        double due = move == 0 ? received[i] : received[i] * Math.Exp(move);

        // A tangent near φ = 0 is too steep to describe a cell that comes from much further down.
        double pin =
            swept.Phi > phi / 2
                ? Math.Max(0, dueHere - due) / move
                : epsilon * due * (1 + swept.Excess) / (law.Stiffness * swept.Excess);
        limit[i] = move == 0 ? due : due + (pin * move);
        Pin[i] = pin < MostPin * due ? pin : double.PositiveInfinity;
        return due;
    }
}
