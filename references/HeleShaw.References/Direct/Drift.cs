using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.References.Laws;

namespace HeleShaw.References.Direct;

/// <summary>
/// The term −∇·(ρv), by upwind fluxes with slopes that the monotonized central rule limits. Nothing crosses a closed
/// wall or enters an obstacle. Fields are on the nodes.
/// </summary>
internal sealed class Drift
{
    // The share of a cell that may leave it in one step. Both schemes are stable up to about ½.
    private const double Courant = 0.4;

    private readonly Medium medium;
    private readonly DriftLaw law;
    private readonly OpenWalls walls;
    private readonly Workers workers;
    private readonly bool varies;

    // For each axis and node: 1 if the face to the next node is open, and v/h across it.
    private readonly (int Axis, int Stride, float[] Open, double[] Speed)[] axes;

    // v/h into the box, on each open face of the walls.
    private readonly double[] entering;
    private readonly double[] halfSlope;
    private readonly double[] flux;
    private double? now;
    private double fastest;

    public Drift(Medium medium, DriftLaw law, OpenWalls walls, Workers workers)
    {
        this.medium = medium;
        this.law = law;
        this.walls = walls;
        this.workers = workers;
        varies = law.Laws.Any(part => part.UsesAny(Inputs.Time));
        float[][] open = Laplacian.OnCells(medium, 0, workers).Faces;
        axes =
        [
            .. Enumerable
                .Range(0, medium.Cells.Length)
                .Where(axis => medium.Cells[axis] > 1)
                .Select((axis, k) => (axis, Graph.Strides[k], open[k], Graph.Field<double>())),
        ];
        entering = new double[walls.Faces.Length];
        halfSlope = Graph.Field<double>();
        flux = Graph.Field<double>();
    }

    /// <summary>v/h into the box on each open face of the walls, at the time that was last asked for.</summary>
    public IReadOnlyList<double> Entering => entering;

    private Graph Graph => medium.Graph;

    /// <summary>The longest stable step at one time; infinite if nothing moves.</summary>
    public double LongestStep(double time)
    {
        MoveTo(time);
        return Courant / fastest;
    }

    /// <summary>Finds −∇·(ρv), and checks it by plain loops if the step is to be certified.</summary>
    /// <param name="field">ρ. A value below 0 counts as 0.</param>
    /// <param name="held">What the cells hold at the step's start. No face takes more than twice that from one.</param>
    /// <param name="outside">The density that a wall's value stands for.</param>
    /// <param name="at">The time, and whether to certify.</param>
    /// <param name="rate">Receives the term.</param>
    /// <returns>The part of its sum that came through the walls.</returns>
    public double Find(
        double[] field,
        double[] held,
        Func<double, double> outside,
        (double Time, bool IsCertified) at,
        double[] rate
    )
    {
        MoveTo(at.Time);
        walls.MoveTo(at.Time);
        workers.Each(Graph.Runs, run => rate.Over(run).Clear());
        foreach ((_, int stride, float[] open, double[] speed) in axes)
        {
            workers.Each(Graph.Runs, run => Limit(run, stride, open, field));
            workers.Each(Graph.Runs, run => Carry(run, stride, speed, field, held));
            workers.Each(Graph.Runs, run => Collect(run, stride, rate));
        }

        double entered = 0;
        foreach ((int k, Face face) in walls.Faces.Index())
        {
            double carried = entering[k] > 0 ? outside(walls.Values[k]) : Capped(field[face.Node], held[face.Node]);
            rate[face.Node] += entering[k] * carried;
            entered += entering[k] * carried;
        }

        if (at.IsCertified)
        {
            Certify(field, held, outside, at.Time, rate);
        }

        return entered;
    }

    private static double Capped(double value, double held) => Math.Max(0, Math.Min(value, 2 * held));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Capped(Vector256<double> value, Vector256<double> held) =>
        Vector256.MaxNative(Vector256.MinNative(value, held + held), Vector256<double>.Zero);

    private void MoveTo(double time)
    {
        if (now == time || (now is not null && !varies))
        {
            return;
        }

        now = null;
        workers.Each(Graph.Runs, run => SetSpeeds(run, time));
        Array.Clear(flux);
        foreach ((int k, Face face) in walls.Faces.Index())
        {
            double across = law.Across(face.Axis, walls.At(face, time), medium.Spacing, face.Inward);
            entering[k] = face.Inward * across / medium.Spacing;
            flux[face.Node] += Math.Max(0, -entering[k]);
        }

        fastest = Math.Max(workers.Max(Graph.Runs, FastestOutflow), entering.DefaultIfEmpty().Max());
        now = time;
    }

    [MethodImpl(Lanes.Hot)]
    private void SetSpeeds(Run run, double time)
    {
        double h = medium.Spacing;
        for (int node = run.From; node < run.To; node++)
        {
            Local centre = medium.Place(node, time);
            foreach ((int axis, _, float[] open, double[] speed) in axes)
            {
                speed[node] = open[node] > 0 ? law.Across(axis, centre.Moved(axis, h / 2), h, 0) / h : 0;
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private double FastestOutflow(Run run)
    {
        double largest = 0;
        for (int node = run.From; node < run.To; node++)
        {
            double outflow = flux[node];
            foreach ((_, int stride, _, double[] speed) in axes)
            {
                outflow += Math.Max(0, speed[node]) + Math.Max(0, -speed[node - stride]);
            }

            largest = Math.Max(largest, outflow);
        }

        return largest;
    }

    [MethodImpl(Lanes.Hot)]
    private void Limit(Run run, int stride, float[] open, double[] field)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> behind = open.WideAt(i - stride) * (field.At(i) - field.At(i - stride));
            Vector256<double> ahead = open.WideAt(i) * (field.At(i + stride) - field.At(i));
            Vector256<double> central = 0.25 * (behind + ahead);
            Vector256<double> most = Vector256.MaxNative(Vector256.MinNative(behind, ahead), Vector256<double>.Zero);
            Vector256<double> least = Vector256.MinNative(Vector256.MaxNative(behind, ahead), Vector256<double>.Zero);
            halfSlope.Put(i, Vector256.MinNative(Vector256.MaxNative(central, least), most));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Carry(Run run, int stride, double[] speed, double[] field, double[] held)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            Vector256<double> behind = Capped(field.At(i) + halfSlope.At(i), held.At(i));
            Vector256<double> ahead = Capped(field.At(i + stride) - halfSlope.At(i + stride), held.At(i + stride));
            Vector256<double> isForward = Vector256.GreaterThan(speed.At(i), Vector256<double>.Zero);
            flux.Put(i, speed.At(i) * Vector256.ConditionalSelect(isForward, behind, ahead));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Collect(Run run, int stride, double[] rate)
    {
        for (int i = run.From; i < run.To; i += Lanes.Doubles)
        {
            rate.Put(i, rate.At(i) + (flux.At(i - stride) - flux.At(i)));
        }
    }

    /// <summary>Finds each cell's term again, from the law and the cells' indices alone.</summary>
    private void Certify(double[] field, double[] held, Func<double, double> outside, double time, double[] rate)
    {
        double h = medium.Spacing;
        double OnFace(int node, int axis, int towards)
        {
            double ahead = medium.Beside(node, axis, towards) is int next ? field[next] - field[node] : 0;
            double behind = medium.Beside(node, axis, -towards) is int last ? field[node] - field[last] : 0;
            double size = Math.Min(Math.Abs(ahead + behind) / 4, Math.Min(Math.Abs(ahead), Math.Abs(behind)));
            return Capped(
                field[node] + (Math.Sign(ahead) == Math.Sign(behind) ? Math.Sign(ahead) * size : 0),
                held[node]
            );
        }

        double Imbalance(int node, double unused)
        {
            double gain = 0;
            for (int side = 0; side < 2 * medium.Cells.Length; side++)
            {
                (int axis, int towards) = (side / 2, (2 * (side % 2)) - 1);
                if (medium.Beside(node, axis, towards) is int other && field[node] + field[other] != 0)
                {
                    Local face = medium.Place(Math.Min(node, other), time).Moved(axis, h / 2);
                    double leaving = towards * law.Across(axis, face, h, 0);
                    gain -= leaving * (leaving > 0 ? OnFace(node, axis, towards) : OnFace(other, axis, -towards));
                }
            }

            foreach ((Face face, double value) in walls.Around(node, time))
            {
                double speed = face.Inward * law.Across(face.Axis, walls.At(face, time), h, face.Inward);
                gain += speed * (speed > 0 ? outside(value) : Capped(field[node], held[node]));
            }

            return (gain / h) - rate[node];
        }

        double size = Math.Max(Graph.Largest(field), outside(walls.Largest));
        Certificate.Require(medium, workers, halfSlope, Imbalance, 1e-12 * fastest * size, "The drift");
    }
}
