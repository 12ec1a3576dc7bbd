using HeleShaw.References.Laws;

namespace HeleShaw.Scenarios.Models;

/// <summary>
/// The equations of a flow, with their scales and their constants. Only the paper's own scheme and theorems, and the
/// formats that store a model, need to know whether it is a <see cref="PapersModel"/> or a <see cref="DeclaredModel"/>.
/// </summary>
internal abstract record GrowthModel
{
    /// <summary>λ of the paper's law G = 4(λ − p). Under another law, it is that of the study which is posed.</summary>
    public double Lambda { get; init; } = 1;

    /// <summary>
    /// From the scenario's units to those of the <see cref="Equations"/>. They differ in a study of a solver that
    /// declares its model, so that studies need to know no units but the paper's.
    /// </summary>
    public Units Units { get; init; } = Units.Same;

    public abstract Equations Equations { get; }

    public abstract Scales Scales { get; }

    /// <summary>Those that its author named.</summary>
    public abstract IReadOnlyDictionary<string, double> Constants { get; }

    /// <summary>What a table of parameters shows of it.</summary>
    public abstract IEnumerable<(string Name, string Value)> Settings { get; }

    /// <summary>A density above this in a scenario is a mistake, even under a pressure law.</summary>
    public abstract double MostPlausibleDensity { get; }

    /// <summary>Whether the pressure keeps ρ ≤ 1, and is no function of it.</summary>
    public bool IsHard => Equations.Pressure is null;

    /// <summary>p where there is no tissue; −∞ under a law such as log ρ.</summary>
    public double EmptyPressure => Equations.Pressure?.At(0) ?? 0;

    /// <summary>
    /// Whether p is 0 where there is no tissue. Otherwise its peak is no measure of its errors, and under a law such as
    /// log ρ the emptiest cells would have the largest.
    /// </summary>
    public bool HasPressureToJudge => EmptyPressure == 0;

    public bool HasNutrient => Equations.Nutrient is not null;

    /// <summary>The growth rate under no pressure.</summary>
    public double Rate => Scales.Rate * Units.Time;

    /// <summary>λ, or what corresponds to it.</summary>
    public double TypicalPressure => Scales.Pressure / Units.Pressure;

    /// <summary>The paper's unit of length, in which a rim is ½ thick; infinite with no feedback.</summary>
    public double FeedbackLength =>
        Scales.HasFeedback
            ? Math.Sqrt(4 * Equations.Mobility * Scales.Pressure / Scales.Rate) / Units.Length
            : double.PositiveInfinity;

    /// <summary>The most that a cell may hold.</summary>
    public double MostDensity => IsHard ? 1 : double.PositiveInfinity;

    /// <summary>The model with another value of one of the <see cref="Constants"/>, which those defined by it follow.</summary>
    /// <exception cref="InputException">That value is out of range.</exception>
    public virtual GrowthModel With(string constant, double value) => throw new KeyNotFoundException(constant);

    /// <summary>A fault that shows only when the model is solved, as an error in the input.</summary>
    public virtual InputException Error(LawException fault) => new(fault.Message, fault);
}
