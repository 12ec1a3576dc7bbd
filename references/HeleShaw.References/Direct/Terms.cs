using HeleShaw.References.Laws;

namespace HeleShaw.References.Direct;

/// <summary>The terms of the density's equation on one grid, which either method of steps is given.</summary>
/// <param name="Equations">The model.</param>
/// <param name="Line">The line through its growth law.</param>
/// <param name="Walls">The faces through which tissue can pass; there may be none.</param>
/// <param name="Drift">Null if there is none.</param>
internal sealed record Terms(Equations Equations, Feedback Line, OpenWalls Walls, Drift? Drift);
