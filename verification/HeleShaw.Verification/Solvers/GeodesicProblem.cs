namespace HeleShaw.Verification.Solvers;

/// <summary>Two densities to join, and the relative gap to which their squared distance is wanted.</summary>
internal sealed record GeodesicProblem(
    Grid Grid,
    ImmutableArray<double> First,
    ImmutableArray<double> Second,
    double Gap
);

/// <summary>A density for each time from 0 to 1.</summary>
internal delegate ImmutableArray<double> Curve(double time);
