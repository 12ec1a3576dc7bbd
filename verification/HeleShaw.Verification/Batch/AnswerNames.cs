using HeleShaw.Fields;
using HeleShaw.Fields.Input;

namespace HeleShaw.Verification.Batch;

/// <summary>
/// Which of the files in a problem's folder hold the answer. Their content decides how they are read.
/// </summary>
internal sealed class AnswerNames(string folder)
{
    public const string Density = "density";
    public const string Pressure = "pressure";
    public const string Nutrient = "nutrient";
    public const string Start = "start";

    private static readonly string[] SingleFields =
    [
        ".npy",
        ".npz",
        ".csv",
        ".tsv",
        ".txt",
        ".dat",
        ".vtu",
        ".vtk",
        ".vti",
        ".vtr",
        ".png",
    ];

    // Each comes before those that it may list or be converted from, as .xdmf does before .h5.
    private static readonly string[][] Endings =
    [
        SingleFields,
        [".xdmf", ".xmf", ".pvd", ".mat"],
        [".vtm", ".pvtu", ".pvti", ".pvtr", ".pvts"],
        [".h5", ".hdf5", ".vts"],
    ];

    // How hidden files start, and those that the export wrote or that a solver makes of them.
    private static readonly string[] Posed = ["", "readme", "problem", "initial", "obstacle", "mesh"];
    private static readonly string[] ScriptsAndLogs =
    [
        ".log",
        ".out",
        ".err",
        ".sh",
        ".py",
        ".m",
        ".jl",
        ".edp",
        ".md",
    ];

    private readonly string[] files = Directory.Exists(folder)
        ?
        [
            .. Directory
                .GetFileSystemEntries(folder)
                .Where(file => !Posed.Contains(Stem(file).Split('.')[0]))
                .Order(StringComparer.Ordinal),
        ]
        : [];

    /// <summary>Whether something in the folder may be meant as an answer.</summary>
    public bool Any => Strays.Length > 0;

    private string[] Strays =>
        [.. files.Where(file => !ScriptsAndLogs.Contains(Ending(file)) || Stem(file) == Density)];

    /// <summary>
    /// Whether a file is of a kind that solvers save their whole state in, and so may have the other fields too.
    /// </summary>
    public static bool HoldsState(string file) => !SingleFields.Contains(Ending(file));

    /// <summary>The file of this name, or null.</summary>
    public string? Find(string name, Action<FieldNote> notify)
    {
        string[] named = [.. files.Where(file => Stem(file) == name)];
        string[] best = Best(named);
        if (best.Length > 1)
        {
            throw new InputException($"{folder} has {Show(best)}. Keep only one.");
        }

        if (
            best is [var only]
            && (!HoldsState(only) || Ending(only) == ".mat")
            && Best([.. named.Except(best)]) is [_, ..] rest
        )
        {
            notify(
                new FieldNote($"{only}: took this file, and passed over {Show(rest)}. Keep only one.", IsWarning: true)
            );
        }

        return best.SingleOrDefault();
    }

    /// <summary>
    /// For a folder with no density of a known ending: one of another ending, or the only file of a state.
    /// </summary>
    /// <exception cref="InputException">There are files, but none is plainly the answer.</exception>
    public string? FindOther(Action<FieldNote> notify)
    {
        // A cure leaves a second file, such as density.msh.vtu, which must then be renamed.
        string[] densities = Array.FindAll(files, file => Stem(file).Split('.')[0] == Density);
        if (densities is [var density] && Stem(density) == Density && char.IsLetterOrDigit(density[^1]))
        {
            return density;
        }

        // A solver may well name its only file after its model, as nutrient.h5.
        string[] states = [.. files.Where(file => HoldsState(file) && Stem(file) is not (Pressure or Start))];
        string[] others = [.. states.Where(file => Stem(file) != Nutrient)];
        if ((Best(others) is [_, ..] best ? best : Best(states)) is [var state])
        {
            notify(new FieldNote($"{state}: took this file as the answer, since none is named {Density}."));
            return state;
        }

        return Any
            ? throw new InputException(
                $"{folder} has {Show(Strays)}, but no file that is plainly the density. Name that one {Density}, with "
                    + "its own ending."
            )
            : null;
    }

    private static string Stem(string file) => Path.GetFileNameWithoutExtension(file).ToLowerInvariant();

    private static string Ending(string file) => Path.GetExtension(file).ToLowerInvariant();

    private static string[] Best(string[] candidates) =>
        Endings
            .Select(endings => endings.SelectMany(ending => candidates.Where(file => Ending(file) == ending)).ToArray())
            .FirstOrDefault(found => found.Length > 0, []);

    private static string Show(string[] paths) =>
        string.Join(" and ", paths.Take(4).Select(path => InputFile.Excerpt(Path.GetFileName(path), 80)))
        + (paths.Length > 4 ? $" and {paths.Length - 4} more" : "");
}
