using HeleShaw.References.Flows;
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
            OnModel("velocity-y", "The velocity along y is 2% too high.", "gaussian-2d", model =>
                Faster(model, 1, 1.02)
            ),
            OnModel("potential-y", "The potential's slope along y is 5% too high.", "confined-2d", model =>
                Faster(model, 1, 1.05)
            ),
            OnModel("crowd-x", "Under the hard constraint, the drift along x is 10% too fast.", "jam-2d", model =>
                Faster(model, 0, 1.1)
            ),
            OnModel("formula", "A pressure formula is 0.1% too high.", "settling-1d", model =>
                model with
                {
                    Pressure = new PressureFormula(Times(((PressureFormula)model.Pressure!).Formula, 1.001)),
                }
            ),
            OnModel("wall-density", "The density on the wall ymin is 1% too high.", "fisher-2d", model =>
                model with
                {
                    Boundary = Raised(model.Boundary, "ymin", 1.01),
                }
            ),
            OnModel("wall-pressure", "The pressure on the wall ymin is 1% too high.", "exit-2d", model =>
                model with
                {
                    Boundary = Raised(model.Boundary, "ymin", 1.01),
                }
            ),
            OnModel("wall-nutrient", "The nutrient on the wall ymin is 0.5% too high.", "all-terms-2d", model =>
                Fed(model, nutrient => nutrient with { Boundary = Raised(nutrient.Boundary, "ymin", 1.005) })
            ),
            OnModel("initial-nutrient", "The initial nutrient is read 0.02 too far along y.", "all-terms-2d", model =>
                Fed(model, nutrient =>
                    nutrient with
                    {
                        Profile = Changed(nutrient.Profile!, (law, at) => law.At(at.Moved(1, 0.02))),
                    }
                )
            ),
            Trial(
                "balance",
                "A millionth of the mass that crosses the walls is not counted.",
                "exit-1d",
                (request, token) =>
                {
                    FlowEnd end = FlowMethod.Sound.Solve(request, token);
                    return end with { Balance = end.Balance with { Entered = (1 - 1e-6) * end.Balance.Entered } };
                }
            ),
        ];

    private static PowerLaw Power(Equations model) => (PowerLaw)model.Pressure!;

    private static Law Changed(Law law, Func<Law, Local, double> value) =>
        law with
        {
            At = (in Local at) => value(law, at),
            Formula = null,
        };

    private static Law Times(Law law, double factor) => Changed(law, (sound, at) => factor * sound.At(at));

    private static Boundary Raised(Boundary walls, string side, double factor) =>
        walls.With(side, Times(walls.Sides[Boundary.Names.IndexOf(side)]!, factor));

    private static Equations Faster(Equations model, int axis, double factor) =>
        model with
        {
            Drift = new FasterDrift(model.Drift!, axis, factor),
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
    ) => Trial(name, mistake, exact, (request, token) => FlowMethod.Sound.Solve(change(request), token));

    private static FaultTrial Trial(
        string name,
        string mistake,
        string exact,
        Func<FlowRequest, CancellationToken, FlowEnd> planted
    )
    {
        ExactModel model = ExactModels.All.Single(model => model.Id == exact);
        var study = new ReferenceAccuracy(model, new FlowMethod(planted));
        return new FaultTrial(
            FaultTrial.AboutFault($"reference-{name}", $"{mistake} {study.Info.Id} catches this in the reference."),
            study.Cost,
            context => FaultTrial.Try([study], FaultTrial.ContextFor(FaultTrial.Sound(context), context)),
            new Demand("Studies that catch it", "A study that ends in an error does not count.", Demand.FailsStudy)
        );
    }

    private sealed record FasterDrift(DriftLaw Sound, int Axis, double Factor) : DriftLaw(Sound.Laws)
    {
        public override double Across(int axis, in Local at, double spacing, int inward) =>
            (axis == Axis ? Factor : 1) * Sound.Across(axis, at, spacing, inward);
    }
}
