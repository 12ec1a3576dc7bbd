using HeleShaw.Fields.Meshes;

namespace HeleShaw.Fields.Contents;

/// <summary>An array's values, and where they lie in the file's own coordinates.</summary>
internal abstract record Samples;

/// <summary>An array with no coordinates.</summary>
/// <param name="Field">Its values.</param>
/// <param name="MayBeNodes">Whether one more value than cells along each axis means values at their corners.</param>
internal sealed record PlainSamples(Field Field, bool MayBeNodes = true) : Samples;

/// <summary>One value for each point or each cell of a mesh or a lattice.</summary>
internal abstract record PlacedSamples : Samples
{
    public double[] Values { get; init; } = [];

    public bool OnPoints { get; init; }
}

internal sealed record MeshSamples(Mesh Mesh) : PlacedSamples;
