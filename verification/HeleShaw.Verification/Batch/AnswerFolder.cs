using System.Collections.Concurrent;
using HeleShaw.Fields;
using HeleShaw.Scenarios.Models;
using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers.External;

namespace HeleShaw.Verification.Batch;

/// <summary>A solver that has already run: it answers each flow from that problem's folder.</summary>
internal sealed class AnswerFolder : IFlowSolver
{
    private readonly IReadOnlyList<FolderName> folders;
    private readonly AnswerFiles files;
    private readonly ConcurrentQueue<FieldNote> notes = new();

    /// <exception cref="InputException">Its solver.json is missing or wrong.</exception>
    public AnswerFolder(string root)
    {
        SolverFile solver = SolverFile.Read(root);
        Root = root;
        Info = AsExported(solver.Info);
        folders = FolderName.In(root);
        files = new AnswerFiles(solver, notes.Enqueue);
    }

    /// <summary>The folder as the user named it.</summary>
    public string Root { get; }

    public SolverInfo Info { get; }

    /// <summary>
    /// How the files were read. One program wrote them all, so notes that differ only in numbers come once.
    /// </summary>
    public IEnumerable<string> Notes =>
        from note in notes.Distinct().OrderBy(note => note.Text, StringComparer.Ordinal)
        let text = folders.Aggregate(note.Text, (rest, name) => rest.Replace(name.Text, "", StringComparison.Ordinal))
        group note by string.Concat(text.Where(char.IsLetter)) into alike
        let others = alike.Count() - 1
        select others == 0 ? $"{alike.First()}" : $"{alike.First()} Likewise in {Grading.Count(others, "other file")}.";

    /// <exception cref="UnusableAnswerException">The answer is missing, unreadable, or to another problem.</exception>
    public StepOutput Solve(FlowProblem flow, CancellationToken cancellationToken)
    {
        Protocol.RequireAskable(flow.First, Info);
        var problem = new Problem(flow);
        string folder = FolderOf(problem);
        try
        {
            return problem.IsAskedIn(folder)
                ? files.Read(folder, flow)
                : throw new InputException(
                    $"{folder}: {Problem.RequestFile} has changed since it was exported, so no answer is taken from "
                        + "there. Remove the answer, and run `heleshaw problems` again."
                );
        }
        catch (InputException error)
        {
            throw new UnusableAnswerException(error.Message, missing: false);
        }
    }

    public StepOutput Solve(StepProblem problem, CancellationToken cancellationToken) =>
        throw new NotSupportedException(FlowSurvey.NoSingleSteps);

    /// <summary>Whether an earlier version exported this folder, and asked for none of these problems.</summary>
    public bool Predates(IReadOnlyList<Problem> problems)
    {
        // The list still names a folder that has been lost since, which is a missing answer.
        string list = Path.Combine(Root, ProblemExport.List);
        return ExportRecord.IsIn(Root)
            && ExportRecord.Read(Root).IsOlder
            && File.Exists(list)
            && !File.ReadLines(list)
                .Concat(folders.Select(name => name.Text))
                .Any(name => problems.Any(problem => name.TrimEnd().EndsWith(problem.Key, StringComparison.Ordinal)));
    }

    /// <summary>The folders with answers to problems that a study once asked, and no longer does.</summary>
    public IEnumerable<string> Outdated(ICheck study, IReadOnlyList<Problem> current) =>
        folders
            .Where(name => name.Study == FolderName.WordFor(study) && current.All(problem => problem.Key != name.Key))
            .Select(name => Path.Combine(Root, name.Text))
            .Where(AnswerFiles.AnyIn);

    /// <summary>The solver with the scales by which this folder's problems were posed.</summary>
    private SolverInfo AsExported(SolverInfo solver)
    {
        if (solver.Declared is not { } model || !ExportRecord.IsIn(Root) || !ExportRecord.Read(Root).TakesRichestLevel)
        {
            return solver;
        }

        DeclaredModel richest = NutrientLevel.AtRichest(model);
        if (richest.Scales != model.Scales)
        {
            string advice =
                $"{Root}: an earlier version scaled these problems to a level that the nutrient does not have during "
                + $"them, so their tumours grow little. `heleshaw problems --out {Root}` poses better ones.";
            notes.Enqueue(new FieldNote(advice, IsWarning: true));
        }

        return solver with
        {
            Declared = richest,
        };
    }

    private string FolderOf(Problem problem)
    {
        string[] found =
        [
            .. folders.Where(name => name.Key == problem.Key).Select(name => Path.Combine(Root, name.Text)),
        ];
        return found switch
        {
            [string only] => only,
            [] => throw new UnusableAnswerException(
                $"The folder for the flow of {problem.Flow.Describe()} is missing. Run `heleshaw problems --out "
                    + $"{Root}` again, with this run's profile and suite.",
                missing: true
            ),
            _ => throw new UnusableAnswerException(
                $"{string.Join(" and ", found)} hold the same problem. Keep only one.",
                missing: false
            ),
        };
    }
}
