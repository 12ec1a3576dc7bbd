using System.Globalization;
using HeleShaw.Fields.NumPy;
using HeleShaw.Scenarios.Output;
using HeleShaw.Scenarios.Shapes;
using HeleShaw.Verification.Solvers.External;

namespace HeleShaw.Verification.Batch;

/// <summary>The files that pose a problem, in forms that any language can read.</summary>
internal static class ProblemFiles
{
    public const string Readme = "README.txt";

    /// <summary>Each file's name and what writes it.</summary>
    public static IReadOnlyList<(string Name, Action<Stream> Write)> Of(FlowProblem flow)
    {
        Grid grid = flow.First.Domain.Grid;
        ImmutableArray<double> initial = flow.First.Density;
        ImmutableArray<double> mask = [.. flow.First.Domain.Obstacles.Select(blocked => blocked ? 1.0 : 0)];
        return
        [
            (Readme, AtomicFile.Text(Explanation(flow))),
            ("problem.txt", AtomicFile.Text(PlainText(flow))),
            ("initial.npy", stream => Npy.Write(stream, grid.Cells, initial.AsSpan())),
            ("initial.csv", AtomicFile.Text(Csv(grid, initial))),
            ("obstacle.npy", stream => Npy.Write(stream, grid.Cells, mask.AsSpan())),
            ("obstacle.csv", AtomicFile.Text(Csv(grid, mask))),
            (Problem.RequestFile, stream => stream.Write(Protocol.Request(flow))),
        ];
    }

    private static string Numbers(IEnumerable<double> values, string separator = " ") =>
        string.Join(separator, values.Select(value => value.ToString("R", CultureInfo.InvariantCulture)));

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    private static string Csv(Grid grid, ImmutableArray<double> values) =>
        Lines(values.Chunk(grid.Dimension == 1 ? 1 : grid.Cells[^1]).Select(row => Numbers(row, ",")));

    /// <summary>For languages without JSON: a word and its numbers on each line, always in this order.</summary>
    private static string PlainText(FlowProblem flow)
    {
        Grid grid = flow.First.Domain.Grid;
        StepParameters parameters = flow.First.Parameters;
        return Lines([
            Invariant($"dimension {grid.Dimension}"),
            $"cells {string.Join(' ', grid.Cells)}",
            $"size {Numbers(grid.Size)}",
            .. flow.Declared is null ? [Invariant($"lambda {parameters.Lambda:R}")] : Array.Empty<string>(),
            Invariant($"tau {parameters.Tau:R}"),
            Invariant($"epsilon {parameters.Epsilon:R}"),
            Invariant($"steps {flow.Steps}"),
            .. ShapeLines("initial", flow.Initial ?? []),
            .. ShapeLines("obstacles", flow.Obstacles ?? []),
            .. parameters.Stiffness is double m ? [Invariant($"stiffness {m:R}")] : Array.Empty<string>(),
        ]);
    }

    private static IEnumerable<string> ShapeLines(string word, IReadOnlyList<Shape> shapes)
    {
        static string Ball(BallShape ball) => $"ball {Numbers([ball.Density, .. ball.Center, ball.Radius])}";
        static string Box(BoxShape box) => $"box {Numbers([box.Density, .. box.Min, .. box.Max])}";
        return shapes
            .Select(shape => shape is BallShape ball ? Ball(ball) : Box((BoxShape)shape))
            .Prepend(Invariant($"{word} {shapes.Count}"));
    }

    private static string Explanation(FlowProblem flow)
    {
        static string Short(double value) => value.ToString("G10", CultureInfo.InvariantCulture);
        Grid grid = flow.First.Domain.Grid;
        StepParameters parameters = flow.First.Parameters;
        string domain = string.Join(" x ", grid.Size.Select(length => $"[0, {Short(length)}]"));
        string cells = string.Join(" x ", grid.Cells);
        string time = Short(parameters.Tau * flow.Steps);
        string law = parameters.Stiffness is double m ? $"p = rho^{Short(m)}" : "rho <= 1,   p >= 0,   p (1 - rho) = 0";
        string equations = flow.Declared is { } model
            ? string.Join("\n  ", model.Describe())
            : $"d(rho)/dt - div(rho grad p) = 4 (lambda - p) rho,   {law}";
        string constants = flow.Declared is null
            ? $"with lambda = {Short(parameters.Lambda)}"
            : "in your model's units";
        string nutrient = flow.Declared?.Equations.Nutrient is null
            ? ""
            : "\n  nutrient.npy  Optional: the nutrient then, likewise, or as c beside rho. It is judged too.";
        string text = $"""
            THE PROBLEM

              {equations}

              Solve it on {domain} {constants}, from time 0 to {time}.
              No tissue flows through the outer walls{(flow.First.Domain.HasObstacles ? " or into the obstacles" : "")}.
              Use {cells} cells of side h = {Short(grid.Spacing)}.
              Take steps of tau = {Short(parameters.Tau)}, {flow.Steps} in all.
              A mesh of your own and shorter steps will do, if they are refined in proportion to h and tau.

            WHAT IS HERE

              initial.npy   The average of the initial density over each cell. Also as initial.csv.
              obstacle.npy  1 on blocked cells, and 0 elsewhere. Also as obstacle.csv.
              problem.json  All the data, as one request of the protocol.
              problem.txt   The parameters, as a word and its numbers on each line. "initial N" and "obstacles N" are
                            each followed by N exact shapes: "ball DENSITY CENTRE RADIUS" or "box DENSITY MIN MAX".
                            Where shapes overlap, the greater density holds. "initial 0" means that the data are
                            cell averages only.

              The first index of an array is x. A line of CSV runs along the last axis; in 1-D it has one value.

            WHAT TO PUT HERE

              density.npy   The density at the final time: {cells} cell averages, laid out like initial.npy.
                            density.csv, .mat or .h5 will do, and so will .xdmf, .pvd or .vtu on your own mesh.
              pressure.npy  The pressure then, if you have one, in any of those forms. A density.mat, .h5, .xdmf or
                            .pvd may hold both, as rho and p.{nutrient}
              start.npy     Optional: the initial density as your solver saw it, if it samples the shapes itself.
              declined.txt  In place of these, if your solver cannot do this problem: the reason.

              Then run: heleshaw verify --answers THE-FOLDER-ABOVE

            """;
        return text.ReplaceLineEndings("\n");
    }
}
