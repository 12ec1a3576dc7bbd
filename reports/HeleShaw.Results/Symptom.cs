namespace HeleShaw.Results;

/// <summary>A pattern in the errors of one limit study. Only all studies together tell whether it is a cause.</summary>
/// <param name="Kind">The pattern.</param>
/// <param name="Text">What is seen, as a clause.</param>
/// <param name="Size">How marked it is, against others of its kind.</param>
internal sealed record Symptom(SymptomKind Kind, string Text, double Size);

internal enum SymptomKind
{
    /// <summary>The first state that the solver hands in does not converge to the data, and nothing else is wrong.</summary>
    WrongStart,

    /// <summary>A field has a sawtooth or a spike that does not shrink.</summary>
    Sawtooth,

    /// <summary>The pressure is a power of the density, and not the declared one.</summary>
    OtherLaw,

    /// <summary>The run ends where the true flow would without a branch of a declared law, which the text names.</summary>
    MissingBranch,

    /// <summary>The errors fall at a lower order than is declared, and nothing else is wrong.</summary>
    LowOrder,

    /// <summary>The error of the nutrient accounts for that of the density. The size is 0 unless it fails itself.</summary>
    Nutrient,

    /// <summary>The nutrient does not converge. The size is its error over what that of the density would cause.</summary>
    NutrientFails,

    /// <summary>The pressure does not converge, and nothing else is wrong.</summary>
    PressureAlone,

    /// <summary>The answer lies to one side of the truth by a number of cells, which is the size.</summary>
    Shift,

    /// <summary>The answer is ahead of the truth by a number of steps, which is the size.</summary>
    Lead,

    /// <summary>How large the errors of a failed study are, and where they lie.</summary>
    Error,

    // Only the results of earlier versions hold these. They were not tested against the errors, so none is named.
    Erased,
    SawtoothAtWalls,
    Drain,
    HeldFront,
    Lobes,
    Diverging,
    DensityStalls,
}
