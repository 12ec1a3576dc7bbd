using HeleShaw.Results;
using HeleShaw.Scenarios.Input;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Faults;

/// <summary>Plants faults under a study, one after another, until one fails it.</summary>
internal sealed class StudyFaultCheck(ICheck study, IReadOnlyList<string> faults) : ICheck
{
    /// <summary>Faults that change a flow by more than discretization does, the mildest first.</summary>
    public static IReadOnlyList<string> Suspects { get; } =
    ["short-step", "half-cell-shift", "double-step", "no-growth"];

    public CheckInfo Info { get; } =
        new(
            $"study/fault-fails/{study.Info.Id["study/".Length..]}",
            $"A planted fault fails: {study.Info.Title}",
            $"{study.Info.Id} fails, by what it measures, when the solver holds a planted fault.",
            FaultTrials.Source
        );

    public double Cost => study.Cost;

    public bool IsSelfTest => true;

    public Findings Run(CheckContext context)
    {
        var sound = FaultTrials.Sound(context);
        List<IReadOnlyList<Cell>> rows = [];
        string? caught = null;
        foreach (string name in (study.Suspects ?? faults).TakeWhile(_ => caught is null))
        {
            var result = CheckRunner.Run(
                study,
                FaultTrials.ContextFor(PlantedFaults.Named(name).Plant(sound), context)
            );
            rows.Add([name, JsonInput.Word(result.Status), result.Message]);
            caught =
                result.Status == CheckStatus.Fail && result.Findings.Measurements.Any(m => m.IsBounded && !m.Holds)
                    ? name
                    : null;
        }

        return new()
        {
            Measurements =
            [
                new Measurement("Faults that fail the study", caught is null ? 0 : 1, MeasurementKind.Margin).AtLeast(
                    1,
                    "The search ends at the first. A study that ends in an error does not count."
                ),
            ],
            Summary = $"Failed by {caught}.",
            Tables = [new("Faults tried", [new("Fault"), new("The study's status"), new("What it said")], rows)],
        };
    }
}
