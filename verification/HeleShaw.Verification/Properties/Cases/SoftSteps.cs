using System.Text.Json.Nodes;
using FsCheck;
using FsCheck.Fluent;

namespace HeleShaw.Verification.Properties.Cases;

/// <summary>
/// Another family's steps under p = ρᵐ, with the solver's own m or else any. One in four starts above a density of 1.
/// </summary>
internal sealed class SoftSteps(ICases<StepCase> family) : ICases<StepCase>
{
    // Keeps αᵐ a pressure that a flow could have reached.
    private const double MostPressure = 4;

    private static readonly Gen<double> Stiffness = Gen.Frequency(
        (1, Gen.Elements(1, 2, StepParameters.MostStiffness)),
        (3, Draw.LogUniform(1, StepParameters.MostStiffness))
    );

    public Gen<StepCase> Generate(int index, SolverInfo solver) =>
        from item in family.Generate(index, solver)
        from m in solver.Stiffness is double own ? Gen.Constant(own) : Stiffness
        from factor in index % 4 == 3 ? Draw.Uniform(1, Math.Pow(MostPressure, 1 / m)) : Gen.Constant(1.0)
        select item with
        {
            Problem = item.Problem.WithStiffness(m).WithDensity((alpha, _) => factor * alpha),
        };

    public IEnumerable<(string Aspect, string Kind)> Classify(StepCase item) =>
        family
            .Classify(item)
            .Append(
                (
                    "Stiffness",
                    item.Problem.Parameters.Stiffness switch
                    {
                        < 10 => "1 to 10",
                        < 300 => "10 to 300",
                        _ => "300 to 10,000",
                    }
                )
            );

    public IEnumerable<StepCase> Shrink(StepCase item) => family.Shrink(item);

    public StepCase? WithoutOption(StepCase item) => family.WithoutOption(item);

    public JsonObject Save(StepCase item) => family.Save(item);

    public StepCase Load(JsonInput json) =>
        family.Load(json) is { Problem.Parameters.Stiffness: not null } item
            ? item
            : throw json.Required("scenario")
                .Error("this property concerns p = ρᵐ. Give the scenario a \"stiffness\".");
}
