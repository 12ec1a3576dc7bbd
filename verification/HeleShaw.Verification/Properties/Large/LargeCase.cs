using System.Text.Json;
using System.Text.Json.Nodes;
using FsCheck;
using FsCheck.Fluent;
using HeleShaw.Verification.Properties.Cases;

namespace HeleShaw.Verification.Properties.Large;

/// <summary>The size of a large case. Its data follow from the variant, so they need not be saved.</summary>
internal sealed record LargeCase(IReadOnlyList<int> Cells, int Variant)
{
    public Random Choices() => new(Variant);
}

/// <summary>A statement about the library on large data, with one case in each dimension for a round.</summary>
internal abstract class LargeProperty : Property<LargeCase>, ICases<LargeCase>
{
    public const int CasesInRound = 3;

    public override double CaseCost => 0.1;

    public sealed override bool IsSelfTest => true;

    /// <summary>The fewest cells of a case. It has up to an eighth more along each axis.</summary>
    protected abstract int LeastCells { get; }

    public sealed override ICases<LargeCase> CasesFor(IStepSolver solver) => this;

    public Gen<LargeCase> Generate(int index, SolverInfo solver)
    {
        int dimension = 3 - (index % CasesInRound);
        int side = (int)Math.Ceiling(Math.Pow(LeastCells, 1.0 / dimension));
        return from cells in Gen.Choose(side, side + (side / 8)).ArrayOf(dimension)
            from variant in Draw.Variant
            select new LargeCase(cells, variant);
    }

    public IEnumerable<(string Aspect, string Kind)> Classify(LargeCase item) =>
        [("Dimension", $"{item.Cells.Count}-D")];

    // A fault that needs a large case would not survive shrinking.
    public IEnumerable<LargeCase> Shrink(LargeCase item) => [];

    public JsonObject Save(LargeCase item) =>
        JsonSerializer.SerializeToNode(new { cells = item.Cells, variant = item.Variant })!.AsObject();

    public LargeCase Load(JsonInput json)
    {
        JsonInput list = json.Keys("cells", "variant").Required("cells");
        int[] cells = [.. list.Items().Select(count => count.Integer(8))];
        list.Guarded(() => Lattice.GridOf(cells, 1));
        return new LargeCase(cells, json.Required("variant").Integer(0));
    }
}
