using HeleShaw.Results.Comparing;
using HeleShaw.Results.Storage;

namespace HeleShaw.Results.History;

/// <summary>
/// Holds every run of a history to the first, so that steps which each pass a comparison cannot add up unseen. The last
/// run decides.
/// </summary>
internal sealed class Drift
{
    // These differ from run to run as a matter of course.
    private static readonly string[] Routine = ["Commit", "Solver commit", "Uncommitted changes"];

    public Drift(RunHistory history)
    {
        History = history;
        Shifts = [.. history.Checks.SelectMany(check => Shift.Of(check, history.Runs)), .. ShiftsOfTheWhole()];
    }

    public RunHistory History { get; }

    public IReadOnlyList<Shift> Shifts { get; }

    /// <summary>Whether the last run is worse than the first.</summary>
    public bool Found => Shifts.Any(shift => shift.WorseSince is not null);

    public string Summary
    {
        get
        {
            int worse = Shifts.Count(shift => shift.WorseSince is not null);
            string runs = Grading.Count(History.Runs.Count, "run");
            string others = Grading.Count(Shifts.Count - worse, "other change");
            return Shifts.Min(shift => shift.WorseSince) is int since
                ? $"{Grading.Count(worse, "regression")} from the first of {runs}, the earliest since "
                    + $"{History.Name(since)}; {others}."
                : $"No drift in {runs}; {others}.";
        }
    }

    /// <summary>What is worse in the last run than in the first, earliest first.</summary>
    public Table Regressions =>
        TableOf(
            "Worse than the first run",
            Shifts.Where(shift => shift.WorseSince is not null).OrderBy(shift => shift.WorseSince)
        );

    public Table OtherChanges =>
        TableOf("Other changes", Shifts.Where(shift => shift.WorseSince is null).OrderBy(shift => shift.ChangedAt));

    /// <summary>What else changed from each run to the next, such as the suite or the processor.</summary>
    public Table Circumstances =>
        new(
            "Changes in provenance",
            [new("At"), new("What"), new("Old"), new("New")],
            [
                .. from run in Enumerable.Range(1, History.Runs.Count - 1)
                from row in RunComparer
                    .ProvenanceTable(History.Runs[run - 1].Provenance, History.Runs[run].Provenance)
                    .Rows
                where !Routine.Contains(row[0].Text)
                select (Cell[])[History.Name(run), .. row],
            ]
        );

    public Table Runs =>
        new(
            "Runs",
            [new("Run", "0"), new("Commit"), new("Started"), new("Verdict"), new("Seconds", "F1"), new("File")],
            [
                .. History.Runs.Select(
                    (run, index) =>
                        new Cell[]
                        {
                            index + 1,
                            run.Commit,
                            FormattableString.Invariant($"{run.Provenance.Started.UtcDateTime:u}"),
                            run.Complete ? run.Verdict.Word() : "incomplete",
                            run.Seconds,
                            run.Path,
                        }
                ),
            ]
        );

    /// <summary>Shifts as a table, with a column for <see cref="Shift.WorseSince"/> if any has one.</summary>
    public Table TableOf(string title, IEnumerable<Shift> shifts)
    {
        Column[] columns =
        [
            new("Check"),
            new("What"),
            new("First", "G7"),
            new("Last", "G7"),
            new("Change"),
            new("First changed in"),
            new("Worse since"),
        ];
        Cell[][] rows =
        [
            .. shifts.Select(shift =>
                new Cell[]
                {
                    shift.Check,
                    shift.What,
                    shift.First,
                    shift.Last,
                    shift.Note,
                    History.Name(shift.ChangedAt),
                    shift.WorseSince is int since ? History.Name(since) : null,
                }
            ),
        ];
        return new Table(title, rows.Any(row => row[^1].Text is not null) ? columns : columns[..^1], rows);
    }

    /// <summary>A last run that says nothing must not pass for one that found nothing.</summary>
    private IEnumerable<Shift> ShiftsOfTheWhole()
    {
        int last = History.Runs.Count - 1;
        if (!History.Runs[last].Complete)
        {
            yield return new Shift(RunComparer.Whole, "complete", default, "no", "interrupted", last, last);
        }

        static bool Checked(CheckStatus? status) => status is not (null or CheckStatus.Skip);
        if (!History.Checks.Any(check => Checked(check.Statuses[0]) && Checked(check.Statuses[last])))
        {
            yield return new Shift(
                RunComparer.Whole,
                "checks in common",
                default,
                0,
                "nothing could be compared",
                last,
                last
            );
        }
    }
}
