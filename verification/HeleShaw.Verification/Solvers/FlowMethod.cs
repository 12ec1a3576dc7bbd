using HeleShaw.References.Flows;
using HeleShaw.References.Laws;

namespace HeleShaw.Verification.Solvers;

/// <summary>A flow of any model, in a given number of steps.</summary>
internal sealed record FlowRequest(Equations Equations, FlowStart Start, double Time, int Steps);

/// <summary>The reference for any model as its own checks see it, so that a fault can be planted in it.</summary>
internal sealed record FlowMethod(Func<FlowRequest, CancellationToken, FlowEnd> Solve)
{
    public static FlowMethod Sound { get; } =
        new((asked, token) => new ModelFlow(asked.Equations, asked.Start, 1, token).InSteps(asked.Time, asked.Steps));
}
