using HeleShaw.References.Laws;
using HeleShaw.Verification.Solvers;
using HeleShaw.Verification.Studies.Models;

namespace HeleShaw.Verification.Faults;

/// <summary>Mistakes in the reference for any model, each with the exact solution that must expose it.</summary>
internal static class ReferenceFaults
{
    public static IEnumerable<FaultTrial> Trials() =>
        [
            OnModel("growth", "Growth is 0.1% too fast.", "cubic-1d", model =>
                model with
                {
                    Growth = Changed(model.Growth, (law, at) => 1.001 * law.At(at)),
                }
            ),
            OnModel("mobility", "The mobility is 1% too high.", "cubic-1d", model =>
                model with
                {
                    Mobility = 1.01 * model.Mobility,
                }
            ),
            OnModel("uptake", "The reaction takes the density to be 0.1% too low.", "nutrient-1d", model =>
                Fed(model, nutrient =>
                    nutrient with
                    {
                        Reaction = Changed(nutrient.Reaction, (law, at) => law.At(at with { Rho = 0.999 * at.Rho })),
                    }
                )
            ),
            OnModel("steady", "A nutrient that changes in time is taken to be steady.", "logistic", model =>
                Fed(model, nutrient => nutrient with { Steady = true })
            ),
            OnModel("walls", "The nutrient at the walls is 0.1% too high.", "starved", model =>
                Fed(model, nutrient => nutrient with { Walls = 1.001 * nutrient.Walls })
            ),
            OnModel("coefficient", "The pressure law's coefficient is 1% too high.", "barenblatt-1d", model =>
                model with
                {
                    Pressure = Power(model) with { Coefficient = 1.01 * Power(model).Coefficient },
                }
            ),
            OnModel("exponent", "The pressure law's exponent is one too high.", "travelling-front", model =>
                model with
                {
                    Pressure = Power(model) with { Exponent = Power(model).Exponent + 1 },
                }
            ),
            OnRequest("first-order", "Laws are taken at the end of each step, not at its middle.", "starved", request =>
                request with
                {
                    Start = request.Start with { Time = request.Time / request.Steps / 2 },
                }
            ),
            OnRequest("origin", "Laws see the box's corner at 0.", "starved", request =>
                request with
                {
                    Start = request.Start with { Origin = null },
                }
            ),
        ];

    private static PowerLaw Power(Equations model) => (PowerLaw)model.Pressure!;

    private static Law Changed(Law law, Func<Law, Local, double> value) =>
        law with
        {
            At = (in Local at) => value(law, at),
        };

    private static Equations Fed(Equations model, Func<NutrientLaw, NutrientLaw> change) =>
        model with
        {
            Nutrient = change(model.Nutrient!),
        };

    private static FaultTrial OnModel(string name, string mistake, string exact, Func<Equations, Equations> change) =>
        OnRequest(name, mistake, exact, request => request with { Equations = change(request.Equations) });

    private static FaultTrial OnRequest(
        string name,
        string mistake,
        string exact,
        Func<FlowRequest, FlowRequest> change
    )
    {
        var planted = new FlowMethod((request, token) => FlowMethod.Sound.Solve(change(request), token));
        ExactModel model = ExactModels.All.Single(model => model.Id == exact);
        var study = new ReferenceAccuracy(model, planted, ReferenceAccuracy.LevelsInFull);
        return new FaultTrial(
            FaultTrial.AboutFault($"reference-{name}", $"{mistake} {study.Info.Id} catches this in the reference."),
            study.Cost,
            context => FaultTrial.Try([study], FaultTrial.ContextFor(FaultTrial.Sound(context), context)),
            new Demand("Studies that catch it", "A study that ends in an error does not count.", Demand.FailsStudy)
        );
    }
}
