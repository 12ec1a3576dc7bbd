namespace HeleShaw.Solver;

/// <summary>What a <see cref="StepWarning"/> is about.</summary>
public enum WarningKind
{
    /// <summary>The front moves much less than a cell in a step and ε is below h², so mass sticks.</summary>
    Locking,

    /// <summary>The mass that ε loses or adds in a step is not small beside the growth.</summary>
    EntropicBias,

    /// <summary>Mass crossed an obstacle under <see cref="Walls.Permeable"/>.</summary>
    Tunnelling,

    /// <summary>The splitting scheme's lagged pressure alternates from step to step.</summary>
    Alternation,
}

/// <summary>A reason to distrust a step that was solved correctly.</summary>
/// <param name="Kind">What it is about.</param>
/// <param name="Message">The cause, with figures, and the cure.</param>
public sealed record StepWarning(WarningKind Kind, string Message);
