using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace HeleShaw.Verification.Properties.Steps;

/// <summary>Keys for shared work, equal only for inputs that are equal bit for bit.</summary>
internal static class Fingerprint
{
    public static string Of(StepProblem problem)
    {
        var domain = problem.Domain;
        var parameters = problem.Parameters;
        return Of(
            domain.Grid,
            [
                parameters.Lambda,
                parameters.Tau,
                parameters.Epsilon,
                parameters.Debias ? 1 : 0,
                parameters.Stiffness ?? 0,
                (int)domain.Walls,
                .. problem.Density.Select((density, cell) => domain.Obstacles[cell] ? -1 : density),
            ]
        );
    }

    public static string Of(Grid grid, ReadOnlySpan<double> values)
    {
        double[] all = [grid.Dimension, .. grid.Cells, .. grid.Size, .. values];
        return Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(all.AsSpan())));
    }
}
