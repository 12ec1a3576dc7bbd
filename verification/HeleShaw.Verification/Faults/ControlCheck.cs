using HeleShaw.Results;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Faults.Controls;
using HeleShaw.Verification.Results;

namespace HeleShaw.Verification.Faults;

/// <summary>Runs checks on a right solver of another scheme. None may fail it.</summary>
internal sealed class ControlCheck(Control control, IStepSolver solver, IReadOnlyList<ICheck> checks) : ICheck
{
    public CheckInfo Info { get; } =
        new(
            $"study/control/{control.Name}",
            control.Name,
            $"The checks raise no false alarm on {control.Description}, with up to {solver.Info.MaxCells} cells.",
            FaultTrials.Source
        );

    public double Cost => checks.Sum(check => check.Cost) / 10;

    public bool IsSelfTest => true;

    public Findings Run(CheckContext context)
    {
        // Unlike a fault, a control takes the run's seed: it must pass on any.
        var trial = new CheckContext(solver, context.Seed) { Cancellation = context.Cancellation };
        CheckResult[] results = [.. checks.Select(check => CheckRunner.Run(check, trial))];
        CheckResult[] alarms = [.. results.Where(result => result.Failed)];
        int passed = results.Count(result => result.Status == CheckStatus.Pass);
        return new()
        {
            Measurements =
            [
                new Measurement("False alarms", alarms.Length, MeasurementKind.Margin).AtMost(
                    0,
                    "The solver is right."
                ),
                new Measurement("Checks passed", passed, MeasurementKind.Margin).AtLeast(
                    1,
                    "A solver that is never tried shows nothing."
                ),
            ],
            Summary = $"Passed {Grading.Count(passed, "check")}, and failed none.",
            Failure = alarms.Select(first => $"{first.Id} fails a right solver: {first.Message}").FirstOrDefault(),
            Detections =
            [
                .. results
                    .Where(result => result.Covers is not null && result.Status != CheckStatus.Skip)
                    .Select(result => new Detection(result.Id, result.Status)),
            ],
        };
    }
}
