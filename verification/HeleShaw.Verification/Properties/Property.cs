using HeleShaw.Verification.Checks;
using HeleShaw.Verification.Solvers;

namespace HeleShaw.Verification.Properties;

/// <summary>A statement that must hold on every case of a family.</summary>
internal interface IProperty
{
    CheckInfo Info { get; }

    /// <summary>The check that tries the statement on random cases.</summary>
    /// <param name="cases">How many.</param>
    /// <param name="shrink">Whether a failing case is shrunk before it is reported.</param>
    ICheck Check(int cases, bool shrink = true);

    /// <summary>The check that tries the statement on one saved case.</summary>
    ICheck Replay(JsonInput savedCase);
}

/// <summary>The base of every property. Derive from it, and add a line to PropertyCatalogue.</summary>
internal abstract class Property<TCase> : IProperty
    where TCase : class
{
    public abstract CheckInfo Info { get; }

    /// <summary>Completes "A case is non-trivial if …".</summary>
    public abstract string NonTrivialIf { get; }

    /// <summary>Rough seconds for one case.</summary>
    public virtual double CaseCost => 0.002;

    /// <summary>Whether it needs more than steps, which no outside solver can offer.</summary>
    public virtual bool IsSelfTest => false;

    /// <summary>The form that the statement takes under the solver's pressure law.</summary>
    /// <exception cref="NotSupportedException">It has none.</exception>
    public virtual Property<TCase> InModelOf(SolverInfo solver) => this;

    /// <summary>The cases for a solver.</summary>
    /// <exception cref="NotSupportedException">The property does not apply to it; the message says why.</exception>
    public abstract ICases<TCase> CasesFor(IStepSolver solver);

    /// <summary>Solves one case and measures it.</summary>
    public abstract Observation Examine(TCase item, CheckContext context);

    public ICheck Check(int cases, bool shrink = true) => new PropertyCheck<TCase>(this, cases, shrink);

    // A suite is read before its solver starts. Every property applies to the built-in one, and its families read cases
    // alike.
    public ICheck Replay(JsonInput savedCase) =>
        new ReplayCheck<TCase>(this, CasesFor(new BuiltInSolver(new NewtonEngine())).Load(savedCase));
}
