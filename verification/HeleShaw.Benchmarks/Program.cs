using System.Globalization;
using HeleShaw.Benchmarks;

if (args is [ProcessBenchmarks.PeakCommand, .. string[] cells])
{
    ProcessBenchmarks.PrintPeak([.. cells.Select(count => int.Parse(count, CultureInfo.InvariantCulture))]);
    return 0;
}

if (args is [FileBenchmarks.PeakCommand, string path, string side, string dimension])
{
    FileBenchmarks.PrintPeak(
        path,
        int.Parse(side, CultureInfo.InvariantCulture),
        int.Parse(dimension, CultureInfo.InvariantCulture)
    );
    return 0;
}

if (args is [TruthBenchmarks.PeakCommand, string model, string count])
{
    TruthBenchmarks.PrintPeak(model, int.Parse(count, CultureInfo.InvariantCulture));
    return 0;
}

var benchmarks = new OrderedDictionary<string, Func<IEnumerable<Row>>>
{
    ["scaling"] = StepBenchmarks.AgainstScaling,
    ["growth"] = StepBenchmarks.Growth,
    ["memory"] = ProcessBenchmarks.Memory,
    ["epsilon"] = StepBenchmarks.SmallEpsilon,
    ["threads"] = StepBenchmarks.Threads,
    ["vectors"] = KernelBenchmarks.Vectors,
    ["bandwidth"] = KernelBenchmarks.Bandwidth,
    ["paper"] = ProcessBenchmarks.PapersStudy,
    ["start-up"] = ToolBenchmarks.StartUp,
    ["solve"] = ToolBenchmarks.SolveOverhead,
    ["history"] = ToolBenchmarks.History,
    ["converge"] = ConvergeBenchmarks.AgainstGrade,
    ["hard"] = StepBenchmarks.HardCases,
    ["meshes"] = FileBenchmarks.Meshes,
    ["tables"] = FileBenchmarks.Tables,
    ["series"] = SeriesBenchmarks.Run,
    ["direct"] = () =>
        DirectBenchmarks.AgainstAStep().Concat(DirectBenchmarks.Largest()).Concat(DirectBenchmarks.Memory()),
    ["direct-hard"] = DirectBenchmarks.HardCases,
    ["models"] = DirectBenchmarks.AnyModel,
    ["truth-threads"] = TruthBenchmarks.Threads,
    ["truth-growth"] = TruthBenchmarks.TenTimesTheCells,
    ["scipy"] = TruthBenchmarks.AgainstSciPy,
    ["transport"] = TransportBenchmarks.EachTerm,
    ["jam"] = TransportBenchmarks.Jam,
    ["accuracy"] = DirectBenchmarks.AccuracyAgainstTime,
    ["stiffness"] = StiffnessBenchmarks.AgainstHard,
    ["partition"] = PartitionBenchmarks.Scattered,
};
if (args is [ReleaseBenchmarks.Command, string other, .. string[] names])
{
    return Print(ReleaseBenchmarks.Against(other, names));
}

if (args.FirstOrDefault(name => !benchmarks.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine(
        $"error: There is no benchmark '{unknown}'. Name any of {string.Join(", ", benchmarks.Keys)}, or none for all."
    );
    return 2;
}

return Print((args.Length > 0 ? args : [.. benchmarks.Keys]).SelectMany(name => benchmarks[name]()));

static int Print(IEnumerable<Row> rows)
{
    Console.WriteLine("| Measure | Result | Detail |\n|---|---|---|");
    foreach (Row row in rows)
    {
        Console.WriteLine(row);
    }

    return 0;
}
