using HeleShaw.References.Laws;
using HeleShaw.Scenarios.Models;
using HeleShaw.Scenarios.Shapes;

namespace HeleShaw.Scenarios.Flows;

/// <summary>
/// Finds laws that peak in a narrow band of the density or the nutrient. Steps follow a law in time, and not in these,
/// so a cell may cross such a band within one step.
/// </summary>
internal static class NarrowBands
{
    // Steps are seldom so long that a field crosses more than one of these parts of its range. A prime count keeps round
    // numbers off their ends.
    private const int Parts = 61;

    // A share of the law's size. A smooth maximum or a kink stands out far less within one part.
    private const double Height = 0.05;

    /// <param name="flow">The flow.</param>
    /// <param name="end">Its end, which shows the values that it reaches.</param>
    public static IEnumerable<string> Warnings(Reference flow, EndState end)
    {
        (Equations equations, Units units) = (flow.Model.Equations, flow.Model.Units);
        var most = new Local(
            0,
            units.Density * Math.Max(flow.Density.Max(), end.Density.Max()),
            end.Nutrient.Append(equations.Nutrient?.FirstValue ?? 0).Max(),
            0,
            0,
            0,
            0
        );
        Local typical = Unresolved.Centre(
            flow,
            flow.Density.IndexOf(flow.Density.Max()),
            most with
            {
                T = flow.Duration / 2,
            }
        );
        (string Name, Law? Law)[] laws = [("growth", equations.Growth), ("reaction", equations.Nutrient?.Reaction)];
        return from one in laws
            from field in (string[])["rho", "c"]
            let variable = Expression.Variable.Named[field]
            where one.Law is { Formula: not null } && one.Law.UsesAny(variable.Input) && variable.Read(most) > 0
            let place = Peak(one.Law!, variable, typical)
            where place is not null
            select Invariant($"The {one.Name} has a narrow peak near {field} = {place:G3}. A step may pass over it, ")
                + "and the reference's own error may not show that.";
    }

    /// <summary>Where a law passes its values at both ends of a part by far, from 0 up to the variable's typical value.</summary>
    private static double? Peak(Law law, Expression.Variable variable, Local typical)
    {
        // The quadrature visits every feature of a formula of x, so the variable becomes x, from 0 to 1.
        double range = variable.Read(typical);
        Expression scaled = FormulaShape.Apply("*", Expression.Variable.Named["x"], range);
        Expression formula = FormulaShape.Replaced(law.Formula!, other =>
            other == variable ? scaled : new Expression.Number(other.Read(typical))
        );
        double At(double share) =>
            law.At(
                variable.Input == Inputs.Density
                    ? typical with
                    {
                        Rho = share * range,
                    }
                    : typical with
                    {
                        C = share * range,
                    }
            );
        double[] ends = [.. Enumerable.Range(0, Parts + 1).Select(end => At((double)end / Parts))];
        double least = Height * ends.Where(double.IsFinite).Append(0).Max(Math.Abs);
        double? peak = null;
        double Visit(in Local at)
        {
            double value = At(at.X);
            int part = Math.Min((int)(at.X * Parts), Parts - 1);
            double beyond = Math.Max(
                value - Math.Max(ends[part], ends[part + 1]),
                Math.Min(ends[part], ends[part + 1]) - value
            );
            if (beyond > least)
            {
                (least, peak) = (beyond, at.X * range);
            }

            return double.IsFinite(value) ? value : 0;
        }

        Quadrature.Averages(formula, Visit, new Grid([Parts], [1]), []);
        return peak;
    }
}
