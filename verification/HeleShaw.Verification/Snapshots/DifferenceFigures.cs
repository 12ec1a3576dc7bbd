using HeleShaw.Verification.Properties.Cases;

namespace HeleShaw.Verification.Snapshots;

/// <summary>Draws a field that no longer matches: old, new and their difference.</summary>
internal static class DifferenceFigures
{
    public static IEnumerable<Figure> Of(FieldDifference field, double spacing) =>
        field.Old.Shape.Length == 1 ? Curves(field) : Maps(field, spacing);

    private static Figure[] Curves(FieldDifference field)
    {
        string name = field.Old.Name;
        double[] index = [.. field.Old.Values.Select((_, position) => (double)position)];
        Series[] both =
        [
            new("old", index, field.Old.Values, SeriesStyle.Reference),
            new("new", index, field.New.Values),
        ];
        Series change = new("new − old", index, Change(field.Old.Values, field.New.Values), SeriesStyle.LineAndMarkers);
        return
        [
            new LinePlot($"{name}: old and new", $"The golden {name}, and this run's.", new("index"), new(name), both),
            new LinePlot($"{name}: difference", $"{field.Describe()}.", new("index"), new("new − old"), [change]),
        ];
    }

    // In 3-D, the layer across z that holds the worst cell.
    private static Figure[] Maps(FieldDifference field, double spacing)
    {
        var name = field.Old.Name;
        var shape = field.Old.Shape;
        int depth = shape.Length == 3 ? shape[2] : 1;
        int layer = field.WorstCell % depth;
        string where = shape.Length == 3 ? $" in layer {layer} along z" : "";
        double[] Layer(SnapshotField of) => [.. of.Values.Where((_, cell) => cell % depth == layer)];
        var plane = new Domain(Lattice.GridOf(shape[..2], spacing));
        var old = Layer(field.Old);
        var fresh = Layer(field.New);
        double[] change = Change(old, fresh);
        double top = Largest([.. old, .. fresh]);
        string caption = $"New less old{where}: {field.Describe()}.";
        return
        [
            Studies.Fields.LevelSets($"{name}: old", $"The golden {name}{where}.", plane, [.. old], top),
            Studies.Fields.LevelSets($"{name}: new", $"This run's {name}{where}.", plane, [.. fresh], top),
            Studies.Fields.Difference($"{name}: difference", caption, plane.Grid, change, Largest(change)),
        ];
    }

    private static double[] Change(IEnumerable<double> old, IEnumerable<double> fresh) =>
        [.. fresh.Zip(old, (after, before) => after - before)];

    private static double Largest(double[] values) =>
        values.Where(value => double.IsFinite(value) && value != 0).Select(Math.Abs).DefaultIfEmpty(1).Max();
}
