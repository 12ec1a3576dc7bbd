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
        if (model.Equations.HasTransport || model.Equations.Nutrient?.Boundary.IsOpen == true)
        {
            throw Unposable(
                json.Optional("potential") ?? json.Optional("velocity") ?? json.Required("boundary"),
                "the studies have boxes of their own, so they cannot be posed for a drift or a boundary that is tied to "
                    + "yours. Run a scenario of this model on three grids or more, and judge the runs with `heleshaw "
                    + "converge SCENARIO FILE...`. Without this key, `verify` tests the rest of your solver."
            );
        }

        if (!double.IsFinite(scales.Rate))
        {
            throw json.Required("growth")
                .Error(
                    Invariant($"it is {scales.Rate:G6} where there is no pressure, and the studies need a finite rate.")
                );
        }

        if (model.IsHard && scales.Rate <= 0)
        {
            throw Unposable(
                json.Required("growth"),
                Invariant(
                    $"it is {scales.Rate + 0:G6} where there is no pressure. Under the hard constraint nothing moves "
                )
                    + "without a rate above 0, so no study can be posed. `heleshaw converge` judges runs of a scenario of "
                    + "your own, which may have a drift."
            );
        }

        if (!(scales.Pressure > 0) && !model.IsHard)
        {
            throw json.Required("pressure").Error("it must rise with rho from 0 on. Check the formula's signs.");
        }

        if (!double.IsNormal(scales.Length * scales.Length * scales.Pressure * scales.Density))
        {
            throw json.Error(
                "its lengths, pressures or densities are too large or small for a number. Check its units."
            );
        }

        // A small flow refuses a law that is NaN or rises with p once, rather than in every study.
        const int Cells = 16;
        double pace =
            scales.Rate != 0
                ? Math.Abs(scales.Rate)
                : model.Equations.Mobility * scales.Pressure / (scales.Length * scales.Length);
        var line = new Domain(new Grid([Cells], [2 * scales.Length]), []);
        double[] density = [.. Enumerable.Range(0, Cells).Select(cell => cell < Cells / 2 ? scales.Density : 0)];
        var trial = new Reference(model, line, [.. density], 0.1 / pace) { Steps = 2 };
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

    /// <summary>Whether an error says that a model is sound, but that no study can be posed under it.</summary>
    public static bool IsUnposable(InputException error) => error.InnerException is NotSupportedException;

    /// <summary>
    /// False under a law such as log ρ, whose pressure is not 0 outside the tissue. Its errors there would outweigh the
    /// rest, and it follows from the density, which is judged.
    /// </summary>
    public static bool HasPressureToJudge(DeclaredModel? model) => model?.HasPressureToJudge ?? true;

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

    private static InputException Unposable(JsonInput where, string why) =>
        new(where.Error(why).Message, new NotSupportedException(why));
}
