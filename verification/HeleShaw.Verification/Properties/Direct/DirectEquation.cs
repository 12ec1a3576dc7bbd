using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace HeleShaw.Verification.Properties.Direct;

/// <summary>A certificate by dense elimination, which shares nothing with the multigrid solver.</summary>
internal sealed class DirectEquation(DirectMethod method) : DirectProperty(method)
{
    public override CheckInfo Info { get; } =
        new(
            "property/direct-solution/equation",
            "The direct solution solves its equations",
            "Dense elimination recovers w from the density, by (4 − Δ)w = ρ₀ − e^(−4λt)ρ. Then w ≥ 0, ρ ≤ 1 and "
                + "w(1 − ρ) = 0, which only one density satisfies.",
            Source
        );

    public override string NonTrivialIf => "it has pressure and a front";

    protected override StepCases Cases => new RandomSteps(0, 128, Draw.LogUniform(1e-3, 0.4));

    protected override Observation Examine(DirectRequest request, Random choices, Func<DirectRequest, StepOutput> solve)
    {
        StepOutput state = solve(request);
        double growth = Math.Exp(4 * request.Lambda * request.Time);
        double absorption = 4 * request.Grid.Spacing * request.Grid.Spacing;
        Vector<double> source = Vector<double>.Build.Dense(state.Density.Length, cell =>
            (growth * request.Density[cell]) - state.Density[cell]
        );

        // In these units an error of the density moves w by at most as much.
        Vector<double> w = absorption * Operator(request.Domain, absorption).Cholesky().Solve(source);
        return new Observation(
            HasFront(state),
            new Bound("w ≥ 0", Largest(-w), Slack, SlackReason),
            new Bound("ρ ≤ 1", state.Density.Max(), 1, "No slack."),
            new Bound("w(1 − ρ) = 0", Largest(w.Zip(state.Density, (a, rho) => a * (1 - rho))), Slack, SlackReason)
        );
    }

    private static Matrix<double> Operator(Domain domain, double absorption)
    {
        int[][] cells = Lattice.Indices(domain.Grid);
        Matrix<double> faces = Matrix<double>.Build.Dense(cells.Length, cells.Length, (i, j) =>
            Lattice.SquaredDistance(cells[i], cells[j]) == 1 && !domain.Obstacles[i] && !domain.Obstacles[j] ? 1 : 0
        );
        return Matrix<double>.Build.DenseOfDiagonalVector(faces.RowSums() + absorption) - faces;
    }
}
