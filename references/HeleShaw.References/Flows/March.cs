using System.Runtime.CompilerServices;
using HeleShaw.References.Direct;
using HeleShaw.References.Laws;
using HeleShaw.References.Porous;

namespace HeleShaw.References.Flows;

/// <summary>One flow in progress: the density and the nutrient, which take each step in turn.</summary>
internal sealed class March
{
    // A certificate costs about as much as a step, and a mistake in the equations shows in any one.
    private const int StepsPerCertificate = 16;

    private readonly Medium medium;
    private readonly Workers workers;
    private readonly Feedback line;
    private readonly Law growth;
    private readonly bool isHard;
    private readonly Signals signals;
    private readonly Drift? drift;
    private readonly IDensitySteps tumour;
    private readonly NutrientSteps? nutrient;
    private readonly Backup backup;
    private readonly double leastDensity;
    private double nutrientSize;

    public March(Medium medium, Equations equations, Feedback line, FlowStart start, double duration, Workers workers)
    {
        this.medium = medium;
        this.workers = workers;
        this.line = line;
        growth = equations.Growth;
        isHard = equations.Pressure is null;
        signals = new Signals(medium, equations, start.Time, duration);
        (leastDensity, nutrientSize) = (signals.LeastDensity, signals.LeastNutrient);
        backup = new Backup(workers);
        double[] first = medium.OnNodes(start.Density, workers);
        nutrient = equations.Nutrient is { } law ? new(medium, law, start.Nutrient, workers) : null;
        nutrient?.Settle(first, start.Time);
        var walls = new OpenWalls(medium, equations.Boundary);
        drift = equations.Drift is { } velocity ? new Drift(medium, velocity, walls, workers) : null;
        var terms = new Terms(equations, line, walls, drift);
        tumour = isHard
            ? new ConstrainedSteps(medium, terms, first, workers)
            : new PorousSteps(medium, terms, first, signals.Reach(equations.Boundary), workers);
    }

    public int Cells => medium.Graph.CellCount;

    /// <summary>A step, marked for a certificate if it is the last or its number is due.</summary>
    public static TimeStep Marked(TimeStep step, int number, double end) =>
        step with
        {
            IsCertified = number % StepsPerCertificate == 0 || end - step.End <= 1e-10 * Math.Abs(end),
        };

    public Schedule Graded(double start, double duration, int steps) =>
        Schedule.Graded(start, duration, steps, tumour.Schedule);

    /// <summary>The longest step that the drift allows at one time; infinite if there is none.</summary>
    public double LongestStep(double time) => drift?.LongestStep(time) ?? double.PositiveInfinity;

    public void Step(TimeStep step)
    {
        if (step.LastLength == 0)
        {
            nutrient?.Settle(tumour.Density(), step.Start);
        }

        tumour.Step(step, nutrient?.Ahead(step, tumour.Lead) ?? []);
        nutrient?.Step(step, tumour.Density());
    }

    /// <summary>Takes the steps of another flow, and cuts those that are too long for the drift on this grid.</summary>
    public FlowEnd Follow(IEnumerable<TimeStep> steps, double end)
    {
        // The limit has a margin, so that a slightly faster drift still takes the same steps.
        int Parts(TimeStep step) =>
            1 + (int)(step.Length / (1.1 * Math.Min(LongestStep(step.Start), LongestStep(step.End))));
        List<TimeStep> taken = [];
        foreach (TimeStep step in Schedule.Split(steps, Parts))
        {
            taken.Add(step);
            Step(Marked(step, taken.Count, end));
        }

        return End(new Schedule([.. taken], end));
    }

    /// <summary>The state at the end of the steps that were taken, after which no more may be.</summary>
    public FlowEnd End(Schedule schedule) =>
        new(
            medium.OnCells(tumour.Density(), workers),
            medium.OnCells(tumour.Pressure(schedule.End, nutrient?.Values ?? []), workers),
            nutrient is null ? [] : medium.OnCells(nutrient.Values, workers),
            Math.Max(1, schedule.Steps.Length)
        )
        {
            Schedule = schedule,
            Balance = Math.Pow(medium.Spacing, medium.Cells.Length) * tumour.Balance,
        };

    /// <summary>Marks the state to which <see cref="Restore"/> goes back.</summary>
    public void Save()
    {
        backup.Clear();
        tumour.Save(backup);
        nutrient?.Save(backup);
    }

    public void Restore() => backup.Restore();

    public Totals Measure(double time)
    {
        nutrientSize = nutrient is null ? 0 : Math.Max(nutrientSize, medium.Graph.Largest(nutrient.Values));
        Totals totals = Totals.Of(
            tumour.Faces,
            time,
            (tumour.Density(), leastDensity),
            (nutrient?.Values ?? [], nutrientSize)
        );
        return tumour.Lead < 1 && growth.UsesAny(Inputs.Density | Inputs.Nutrient)
            ? totals with
            {
                Rate = workers.Sum(medium.Graph.Runs, run => FreeGrowth(run, time)) / Math.Exp(totals.LogMass),
            }
            : totals;
    }

    /// <summary>The laws that vary in time, over the states that the flow now holds.</summary>
    public IEnumerable<Signal> SignalsAt(double time)
    {
        double density = isHard ? 1 : Math.Max(leastDensity, medium.Graph.Largest(tumour.Density()));
        double pressure = Math.Max(tumour.HighestPressure(), double.IsFinite(line.Halting) ? line.Halting : 0);
        return signals.At(new Local(pressure, density, nutrientSize, 0, 0, 0, time));
    }

    [MethodImpl(Lanes.Hot)]
    private double FreeGrowth(Run run, double time)
    {
        (double[] density, double[] food) = (tumour.Density(), nutrient?.Values ?? []);
        double sum = 0;
        for (int node = run.From; node < run.To; node++)
        {
            sum +=
                density[node] > 0
                    ? density[node] * growth.Finite(medium.At(growth, node, 0, density[node], food, time))
                    : 0;
        }

        return sum;
    }
}
