using HeleShaw.Fields.NumPy;
using HeleShaw.Scenarios.Flows;
using HeleShaw.Scenarios.Output;

namespace HeleShaw.Scenarios.Grades;

/// <summary>Where <c>grade</c> keeps its verdict, its figures and the true state.</summary>
internal sealed class GradeFolder(OutputFolder folder) : IDisposable
{
    private const string ReportFile = "report.html";
    private const string GradeFile = "grade.json";
    private const string DensityFile = "true-density.npy";
    private const string PressureFile = "true-pressure.npy";
    private const string NutrientFile = "true-nutrient.npy";

    private static readonly string[] Verdicts = [ReportFile, GradeFile];

    public string ReportPath => folder.PathOf(ReportFile);

    /// <inheritdoc cref="OutputFolder.Supersede"/>
    public static void Supersede(string directory) => OutputFolder.Supersede(directory, "grade", IsOutput, Verdicts);

    /// <summary>Locks the folder, unless writing to it would replace one of the submission's files.</summary>
    public static GradeFolder Open(string directory, Submission submission, Action<string> warn) =>
        new(OutputFolder.OpenFor(directory, submission.Files, IsOutput, warn));

    /// <summary>Replaces an earlier grade's files. The verdict is written last.</summary>
    public void Write(Assessment assessment, IEnumerable<(string Name, string Svg)> figures, string reportHtml)
    {
        TrueState truth = assessment.Grade.Truth;
        folder.Remove(IsOutput);
        folder.Write(DensityFile, stream => Npy.Write(stream, truth.Domain.Grid.Cells, truth.Density.AsSpan()));
        folder.Write(PressureFile, stream => Npy.Write(stream, truth.Domain.Grid.Cells, truth.Pressure.AsSpan()));
        if (!truth.Nutrient.IsEmpty)
        {
            folder.Write(NutrientFile, stream => Npy.Write(stream, truth.Domain.Grid.Cells, truth.Nutrient.AsSpan()));
        }

        foreach ((string name, string svg) in figures)
        {
            folder.WriteText(name, svg);
        }

        folder.WriteText(ReportFile, reportHtml);
        folder.WriteText(GradeFile, assessment.ToJson().ToJsonString() + "\n");
    }

    public void Dispose() => folder.Dispose();

    private static bool IsOutput(string name) =>
        name is DensityFile or PressureFile or NutrientFile
        || Verdicts.Any(verdict => name == verdict || name == OutputFolder.StaleName(verdict))
        || OutputFolder.IsFigure(name);
}
