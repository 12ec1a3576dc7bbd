namespace HeleShaw.References.Laws;

/// <summary>The model is at fault, not the method: a law is no number, rises with p, or overfills its room.</summary>
internal sealed class LawException(string message) : ArithmeticException(message)
{
    /// <summary>The part of the model that is at fault, if that is known: "pressure", "drift" or "boundary".</summary>
    public string? Term { get; init; }
}
