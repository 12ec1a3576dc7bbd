namespace HeleShaw.References.Laws;

/// <summary>The pressure as a function of the density, which does not fall as the density rises.</summary>
internal abstract record PressureLaw
{
    // The densities and pressures of any system of units lie between this and its inverse.
    private const double Least = 1e-100;

    /// <summary>The law of a formula of ρ: a <see cref="PowerLaw"/> if it is one, however it was written.</summary>
    public static PressureLaw Of(Law formula)
    {
        var law = new PressureFormula(formula);
        double middle = law.DensityAt(1);
        double step = Math.Log(law.At(1.01 * middle) / law.At(middle)) / Math.Log(1.01);

        // The slope has about 13 digits, and an exponent such as 40 should come out whole.
        double exponent = Math.Abs(step - Math.Round(step, 6)) < 1e-11 * step ? Math.Round(step, 6) : step;
        var power = new PowerLaw(law.At(middle) / Math.Pow(middle, exponent), exponent);
        power = Math.Abs(law.At(1) / power.Coefficient - 1) < 1e-9 ? power with { Coefficient = law.At(1) } : power;
        if (!(exponent > 0 && power.Coefficient > 0 && double.IsNormal(power.Coefficient)))
        {
            return law;
        }

        double widest = -Math.Log(Least) / Math.Max(1, exponent);
        IEnumerable<double> densities = Enumerable.Range(-1000, 2001).Select(k => middle * Math.Exp(k * widest / 1000));
        return densities.All(density => Math.Abs((law.At(density) / power.At(density)) - 1) < 1e-9) ? power : law;
    }

    /// <summary>p for a density of at least 0. It is −∞ at 0 for a law such as log ρ.</summary>
    public abstract double At(double density);

    /// <summary>The least ρ at which p reaches a value, or stops rising; at most 1e100.</summary>
    public virtual double DensityAt(double pressure)
    {
        bool Reaches(double low, double high) =>
            !(At(high) < pressure) || At(high) < At(low) - (1e-12 * Math.Abs(At(low)));
        double low = Least;
        while (low < 1 / Least && !Reaches(low, 1.0625 * low))
        {
            low *= 1.0625;
        }

        for (double step = low / 32; low + step > low; step /= 2)
        {
            low += Reaches(low, low + step) ? 0 : step;
        }

        return low;
    }
}

/// <summary>p = κρᵐ, with κ and m above 0.</summary>
internal sealed record PowerLaw(double Coefficient, double Exponent) : PressureLaw
{
    public override double At(double density) => Coefficient * Math.Pow(density, Exponent);

    /// <summary>ρ for a pressure of at least 0. In some units p/κ would underflow.</summary>
    public override double DensityAt(double pressure) =>
        Math.Exp((Math.Log(pressure) - Math.Log(Coefficient)) / Exponent);
}

/// <summary>Any other law. It may have a pole, and need only hold at the densities that a flow reaches.</summary>
internal sealed record PressureFormula(Law Formula) : PressureLaw
{
    public override double At(double density) => Formula.At(default(Local) with { Rho = density });
}
