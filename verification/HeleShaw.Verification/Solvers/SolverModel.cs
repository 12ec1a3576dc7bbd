using HeleShaw.Scenarios.Models;

namespace HeleShaw.Verification.Solvers;

/// <summary>What a model must be for a solver to be verified under it.</summary>
internal static class SolverModel
{
    /// <exception cref="InputException">It has a mistake, or no study could be posed under it.</exception>
    public static DeclaredModel Read(JsonInput json)
    {
        DeclaredModel model = NutrientLevel.DuringFlow(ModelReader.OfSolver(json));
        Scales scales = model.Scales;
        if (!(scales.Rate > 0 && double.IsFinite(scales.Rate)))
        {
            throw json.Required("growth")
                .Error(
                    Invariant($"it is {scales.Rate:G6} where there is no pressure, and the studies need a finite ")
                        + "rate above 0. `heleshaw grade` takes a tumour that does not grow."
                );
        }

        if (!double.IsNormal(scales.Length * scales.Length * scales.Pressure * scales.Density))
        {
            throw json.Error(
                "its lengths, pressures or densities are too large or small for a number. Check its units."
            );
        }

        // A small flow refuses a law that is NaN or rises with p once, rather than in every study.
        const int Cells = 16;
        var line = new Domain(new Grid([Cells], [2 * scales.Length]), []);
        double[] density = [.. Enumerable.Range(0, Cells).Select(cell => cell < Cells / 2 ? scales.Density : 0)];
        var trial = new Reference(model, line, [.. density], 0.1 / scales.Rate) { Steps = 2 };
        try
        {
            trial.Solve(threads: 1, CancellationToken.None);
            return model;
        }
        catch (ConvergenceException error)
        {
            throw json.Error(error.Message);
        }
    }

    /// <summary>Why a solver's other claims do not go with its model, with the cure; null if they do.</summary>
    public static string? Conflict(SolverInfo solver, bool takesFlows) =>
        solver switch
        {
            { Declared: null } => null,
            { Stiffness: not null } => "a model has its own \"pressure\". Leave the stiffness out.",
            { Scheme: SolverScheme.Entropic } =>
                "the entropic step is the paper's model. Declare the scheme \"other\".",
            { Declared.Equations.Nutrient.Steady: false } when !takesFlows =>
                "a single step cannot carry a nutrient that is not steady. Take whole flows, with \"flows\": true.",
            _ => null,
        };
}
