namespace HeleShaw.Results;

/// <summary>A pattern in the errors of one limit study. Only all studies together tell whether it is a cause.</summary>
/// <param name="Kind">The pattern.</param>
/// <param name="Text">What is seen, as a clause.</param>
/// <param name="Size">How marked it is, against others of its kind.</param>
internal sealed record Symptom(SymptomKind Kind, string Text, double Size);

internal enum SymptomKind
{
    /// <summary>The first state that the solver hands in does not converge to the data.</summary>
    WrongStart,

    /// <summary>Tissue of low density vanishes.</summary>
    Erased,

    /// <summary>A field alternates from cell to cell.</summary>
    Sawtooth,

    /// <summary>A field alternates from cell to cell, beside the outer walls alone.</summary>
    SawtoothAtWalls,

    /// <summary>The answer lies to one side of the truth by a number of cells, which is the size.</summary>
    Shift,

    /// <summary>The pressure falls to 0 at a wall or an obstacle.</summary>
    Drain,

    /// <summary>The pressure is a power of the density, and not the declared one.</summary>
    OtherLaw,

    /// <summary>The front crosses at most one cell a step.</summary>
    HeldFront,

    /// <summary>A round front gets another shape.</summary>
    Lobes,

    /// <summary>The errors fall steadily, at a lower order than is declared.</summary>
    LowOrder,

    /// <summary>The errors grow as the runs are refined.</summary>
    Diverging,

    /// <summary>The answer is ahead of the truth by a number of steps, which is the size.</summary>
    Lead,

    /// <summary>The density does not converge in each cell.</summary>
    DensityStalls,

    /// <summary>The pressure does not converge, and nothing else is wrong.</summary>
    PressureAlone,

    /// <summary>How large the error of a failed study is, and where it lies.</summary>
    Error,
}
