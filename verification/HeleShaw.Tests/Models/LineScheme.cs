namespace HeleShaw.Tests.Models;

/// <summary>A model as its author would write it down, and the same in code, with a run of the author's own.</summary>
internal sealed record SetUp(string Name, string Model, Func<double, double, double> Growth, double Kappa, double M)
{
    public static IEnumerable<SetUp> All { get; } =
    [
        new("stiff", """{ "growth": "1 - p", "pressure": { "exponent": 40 } }""", (p, _) => 1 - p, 1, 40)
        {
            Factor = "the growth rate G as a whole",
            HalfWidth = 5,
            Time = 2,
            Start = x => 0.8 * Math.Max(0, 1 - (x * x)),
        },
        new(
            "logistic",
            """
            { "growth": "r * (1 - rho / K)", "pressure": { "coefficient": "D", "exponent": 1 },
              "constants": { "r": 0.05, "K": 3100, "D": 0.15 } }
            """,
            (_, rho) => 0.05 * (1 - (rho / 3100)),
            0.15,
            1
        )
        {
            Factor = "r",
            HalfWidth = 800,
            Time = 48,
            Start = x => 1500 * Math.Max(0, 1 - (x * x / 4e4)),
        },
        new(
            "constant",
            """
            { "growth": "g", "pressure": { "coefficient": "m / (m - 1)", "exponent": "m - 1" },
              "constants": { "g": 1, "m": 3 } }
            """,
            (_, _) => 1,
            1.5,
            2
        )
        {
            Factor = "g",
            HalfWidth = 3,
            Time = 0.75,
            Start = x => 0.5 * Math.Sqrt(Math.Max(0, 1 - (x * x))),
        },
    ];

    /// <summary>The name for a factor on its whole growth law.</summary>
    public string Factor { get; private init; } = "";

    public double HalfWidth { get; private init; }

    public double Time { get; private init; }

    public Func<double, double> Start { get; private init; } = _ => 0;

    /// <summary>Half of the least that growth 1% off adds to the mass of these runs.</summary>
    public static double MaxError => 0.0035;

    public override string ToString() => Name;
}

/// <summary>Explicit growth and implicit spreading on a line, in a set-up's own units.</summary>
/// <param name="setUp">The equations.</param>
/// <param name="growth">A factor on the growth law: 1 for a right solver.</param>
internal sealed class LineScheme(SetUp setUp, double growth = 1) : IFlowSolver
{
    public SolverInfo Info { get; } = new("line", SolverScheme.Other, [1], MaxCells: 256) { Model = setUp.Model };

    public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken)
    {
        var (domain, tau) = (flow.First.Domain, flow.First.Parameters.Tau);
        double[] end = Flow([.. flow.First.Density], [.. domain.Obstacles], domain.Grid.Spacing, tau, flow.Steps);
        return new StepOutput([.. end], [.. end.Select(Pressure)]);
    }

    public double[] Flow(double[] start, bool[] blocked, double h, double tau, int steps)
    {
        double[] rho = [.. start];
        double[] faces = [0, .. blocked.Zip(blocked.Skip(1), (left, right) => left || right ? 0 : tau / (h * h)), 0];
        for (int step = 0; step < steps; step++)
        {
            double[] grown =
            [
                .. rho.Select(value => value * (1 + (tau * growth * setUp.Growth(Pressure(value), value)))),
            ];
            while (NewtonStep(rho, grown, faces) > 1e-9) { }
        }

        return rho;
    }

    private double Pressure(double density) => density > 0 ? setUp.Kappa * Math.Pow(density, setUp.M) : 0;

    /// <summary>For ρ − τΔΦ = grown, with Φ = m/(m + 1) ρp. Returns the largest relative change.</summary>
    private double NewtonStep(double[] rho, double[] grown, double[] faces)
    {
        int n = rho.Length;
        double[] slope = [0, .. rho.Select(value => setUp.M * Pressure(value)), 0];
        double Phi(int i) => i < 0 || i == n ? 0 : slope[i + 1] * rho[i] / (setUp.M + 1);
        var upper = new double[n + 1];
        var change = new double[n + 2];
        for (int i = 0; i < n; i++)
        {
            double flux = (faces[i] * (Phi(i - 1) - Phi(i))) + (faces[i + 1] * (Phi(i + 1) - Phi(i)));
            double lower = -faces[i] * slope[i];
            double pivot = 1 + ((faces[i] + faces[i + 1]) * slope[i + 1]) - (lower * upper[i]);
            upper[i + 1] = -faces[i + 1] * slope[i + 2] / pivot;
            change[i + 1] = (grown[i] + flux - rho[i] - (lower * change[i])) / pivot;
        }

        // A stiff law turns a small overshoot of the density into a huge one of the pressure.
        double peak = grown.Max();
        double most = rho.Max() * (1 + (1 / setUp.M));
        for (int i = n; i > 0; i--)
        {
            change[i] -= upper[i] * change[i + 1];
            rho[i - 1] = Math.Clamp(rho[i - 1] + change[i], 0, most);
        }

        return change.Max(Math.Abs) / peak;
    }
}
