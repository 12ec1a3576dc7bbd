using HeleShaw.Scenarios.Output;
using HeleShaw.Verification.Checks;

namespace HeleShaw.Verification.Batch;

/// <summary>Writes a folder for each flow that some studies ask for. It never touches an answer.</summary>
internal sealed class ProblemExport(OutputFolder folder, Action<string> warn)
{
    /// <summary>The folders' names, one a line.</summary>
    public const string List = "folders.txt";

    /// <summary>Returns the folders' names, in the studies' order.</summary>
    /// <exception cref="InputException">No study has a flow for this solver.</exception>
    public IReadOnlyList<string> Write(IEnumerable<ICheck> studies, SolverInfo solver, CancellationToken cancellation)
    {
        var earlier = FolderName.In(folder.Root);
        var asked =
            from study in studies
            from problem in FlowSurvey.Of(study, solver, cancellation)
            let name = earlier.FirstOrDefault(name => name.Key == problem.Key) ?? FolderName.Of(study, problem)
            select (Name: name, Problem: problem);
        (FolderName Name, Problem Problem)[] problems = [.. asked.DistinctBy(one => one.Problem.Key)];
        if (problems.Length == 0)
        {
            throw new InputException(
                $"No study has a flow for the solver that {folder.PathOf(SolverFile.Name)} describes. Give it more "
                    + "cells or other dimensions, or choose other studies."
            );
        }

        foreach ((FolderName name, Problem problem) in problems)
        {
            cancellation.ThrowIfCancellationRequested();
            Pose(name.Text, problem);
        }

        string[] names = [.. problems.Select(one => one.Name.Text)];
        folder.WriteText(List, string.Concat(names.Select(name => name + "\n")));
        Retire([.. earlier.Select(name => name.Text).Except(names)]);
        return names;
    }

    private void Pose(string name, Problem problem)
    {
        string path = folder.PathOf(name);
        bool intact = IsIntact(path, problem);

        // To mend the request would make the answer to another problem look like one to this.
        if (!intact && AnswerFiles.AnyIn(path))
        {
            warn(
                $"{path} has an answer, but its {Problem.RequestFile} has changed. Remove the answer, and export again."
            );
            return;
        }

        // The request holds no model, which may have changed since it was described.
        folder.WriteAll(
            from file in ProblemFiles.Of(problem.Flow)
            let describesModel = file.Name == ProblemFiles.Readme && problem.Flow.Declared is not null
            where !intact || describesModel || !folder.Owns($"{name}/{file.Name}")
            select ($"{name}/{file.Name}", file.Write)
        );
    }

    private static bool IsIntact(string path, Problem problem)
    {
        try
        {
            return !File.Exists(Path.Combine(path, Problem.RequestFile)) || problem.IsAskedIn(path);
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Removes the problems that are no longer asked, unless the user has put something beside them.</summary>
    private void Retire(string[] names)
    {
        HashSet<string> untouched =
        [
            .. names.Where(name =>
                Directory
                    .EnumerateFileSystemEntries(folder.PathOf(name))
                    .All(entry => folder.Owns($"{name}/{Path.GetFileName(entry)}"))
            ),
        ];
        folder.Remove(file => untouched.Contains(file.Split('/')[0]));
        if (names.Length > untouched.Count)
        {
            warn(
                $"Kept {Grading.Count(names.Length - untouched.Count, "folder")} with your files in {folder.Root}, "
                    + $"whose problems are no longer asked. {List} leaves them out."
            );
        }
    }
}
