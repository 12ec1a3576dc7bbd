using HeleShaw.Verification.Properties.Cases;
using HeleShaw.Verification.Properties.Statements;
using static HeleShaw.Verification.Faults.PlantedFault;

namespace HeleShaw.Verification.Faults;

/// <summary>Mistakes in the pressure law p = ρᵐ. A step with the hard constraint is left alone.</summary>
internal static class SoftFaults
{
    public static IReadOnlyList<PlantedFault> All { get; } =
    [
        .. new PlantedFault[]
        {
            OnProblem("stiffness-ignored", "The stiffness is ignored.", problem =>
                problem.WithDensity((alpha, _) => Math.Min(1, alpha)).WithStiffness(null)
            ),
            OnProblem("stiffness-off-by-one", "The pressure is ρ^(m+1), the energy's power.", problem =>
                problem.WithStiffness(
                    problem.Parameters.Stiffness is double m ? Math.Min(m + 1, StepParameters.MostStiffness) : null
                )
            ),
            OnDensity("soft-density-capped", "The density is still cut off at 1.", (_, output, cell) =>
                Math.Min(1, output.Density[cell])
            ),
            OnDensity(
                "soft-density-hard-formula",
                "The density is γ²/κ, as it is where the hard constraint has no pressure.",
                (problem, output, cell) =>
                    problem.Parameters.Stiffness is null
                        ? output.Density[cell]
                        : output.Density[cell]
                            * (1 + (2 * problem.Parameters.Tau * output.Pressure[cell] / problem.Parameters.Kappa))
            ),
            OnProblem(
                "soft-normalized",
                "The old density is divided by its peak, to keep the power in range.",
                problem =>
                {
                    double peak = problem.Parameters.Stiffness is null ? 0 : problem.Density.Max();
                    return peak > 0 ? problem.WithDensity((alpha, _) => alpha / peak) : problem;
                }
            ),
        }.Select(fault => fault with { Properties = PropertyCatalogue.Soft }),
    ];
}
