using System.Runtime.CompilerServices;
using HeleShaw.References.Laws;
using static System.FormattableString;

namespace HeleShaw.References.Porous;

/// <summary>
/// Φ(ρ) = ∫₀^ρ s p′(s) ds for a pressure formula, as straight pieces. The flux is −μ∇Φ. Straight pieces rise wherever p
/// does, and let a cell's equation be solved by a search, whether or not the law is convex or smooth.
/// </summary>
internal sealed class PotentialTable
{
    // The relative error of ρ at a given Φ, which is far below that of any grid. Tissue that is thinner than Thin times
    // the typical density holds next to no mass, and gets fewer pieces.
    private const double Tolerance = 1e-7;
    private const double Thin = 1e-9;
    private const double ThinTolerance = 1e-3;
    private const double Thinnest = 1e-30;
    private const double WidestPiece = 1.05;
    private const double NarrowestPiece = 1e-12;

    // No step multiplies the highest density by this much.
    private const double Headroom = 8;

    // Within this share of a pole, the tangents to a growth law no longer resolve the pressure.
    private const double Margin = 1e-5;

    private readonly PressureFormula law;
    private readonly double typical;
    private readonly double rounding;
    private readonly List<double> densities = [0];
    private readonly List<double> potentials = [0];
    private double[] rho = [];
    private double[] phi = [];
    private double highest;
    private bool hasEnded;

    /// <param name="law">It is tabulated as far as a flow needs it.</param>
    /// <param name="typical">A density of the flow's size, which is the unit of the table's densities.</param>
    /// <exception cref="LawException">Φ has no finite value.</exception>
    public PotentialTable(PressureFormula law, double typical)
    {
        this.law = law;
        this.typical = typical;
        rounding = double.IsFinite(P(0.5)) ? 1e-13 * Math.Abs(P(0.5)) : 0;
        highest = P(Thinnest);
        Append(Thinnest, Thinnest * (P(2 * Thinnest) - P(Thinnest)));
        Extend(Headroom);
        double last = Math.Min(1, Top);
        if (last > Thin && At(1e-15 * last) > 1e-3 * At(last))
        {
            throw new LawException(
                "The pressure falls too steeply as rho tends to 0: rho·dp/drho has no finite integral there, or nearly "
                    + "none. Take a law that falls far more slowly than -1/rho, such as log(rho)."
            )
            {
                Term = "pressure",
            };
        }
    }

    /// <summary>The highest density in the table.</summary>
    public double Top => rho[^1];

    /// <summary>Makes the table hold a density, and those that a step can reach from it.</summary>
    /// <exception cref="LawException">The law falls, has a pole or is no number below that density.</exception>
    public void Require(double density)
    {
        if (!hasEnded && Top < Headroom * density)
        {
            Extend(2 * Headroom * density);
        }

        if (density > (1 - Margin) * Top)
        {
            throw new LawException(Fault(Invariant($"the density is {typical * density:G6}"))) { Term = "pressure" };
        }
    }

    /// <summary>Φ, for a density of at least 0.</summary>
    public double At(double density)
    {
        int piece = 0;
        return Balance(1, 0, density, ref piece).Potential;
    }

    /// <summary>Solves mass · ρ + drain · Φ(ρ) = supply, which is at least 0.</summary>
    /// <param name="mass">Above 0.</param>
    /// <param name="drain">At least 0.</param>
    /// <param name="supply">At least 0.</param>
    /// <param name="piece">A guess of the piece that holds the answer, and then that piece.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Density, double Potential, double Slope) Balance(
        double mass,
        double drain,
        double supply,
        ref int piece
    )
    {
        int last = rho.Length - 1;
        (int low, int high) = (piece, piece + 1);
        for (int reach = 1; low > 0 && IsAbove(low); reach *= 4)
        {
            (low, high) = (Math.Max(0, low - reach), low);
        }

        for (int reach = 1; high < last && !IsAbove(high); reach *= 4)
        {
            (low, high) = (high, Math.Min(last, high + reach));
        }

        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = IsAbove(middle) ? (low, middle) : (middle, high);
        }

        piece = low;
        double slope = Slope(low);
        double rise = (supply - (mass * rho[low]) - (drain * phi[low])) / (mass + (drain * slope));
        return (rho[low] + rise, phi[low] + (slope * rise), slope);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        bool IsAbove(int knot) => (mass * rho[knot]) + (drain * phi[knot]) > supply;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Slope(int piece) => (phi[piece + 1] - phi[piece]) / (rho[piece + 1] - rho[piece]);

    private double P(double density) => law.At(typical * density);

    private string Fault(string reached)
    {
        double near = P(Top) - P((1 - 1e-6) * Top);
        if (Top > Thin && near > 0 && near > 0.5 * (P((1 - 1e-6) * Top) - P((1 - 1e-3) * Top)))
        {
            return Invariant($"The pressure has a pole at rho = {typical * Top:G6}, and {reached}. Keep the density ")
                + "below the pole, or leave \"pressure\" out: the hard constraint allows full cells.";
        }

        string beyond = Top < Thin ? "from 0" : Invariant($"beyond {typical * Top:G5}");
        return double.IsFinite(P(WidestPiece * Top))
            ? $"The pressure falls as rho rises {beyond}, and {reached}. It must rise with rho, or the flow has no "
                + "stable solution. Check the formula's signs."
            : $"The pressure is no finite number as rho rises {beyond}, and {reached}. Look for a root, power or "
                + "logarithm of a negative number, which max(…, 0) prevents.";
    }

    private void Extend(double density)
    {
        while (!hasEnded && densities[^1] < density)
        {
            hasEnded = !Cover(densities[^1], WidestPiece * densities[^1]);
        }

        (rho, phi) = ([.. densities], [.. potentials]);
    }

    private void Append(double density, double gain)
    {
        densities.Add(density);
        potentials.Add(potentials[^1] + Math.Max(0, gain));
        highest = Math.Max(highest, P(density));
    }

    /// <summary>Appends the pieces between two densities.</summary>
    /// <returns>False if the law ends on the way.</returns>
    private bool Cover(double low, double high)
    {
        double middle = 0.5 * (low + high);
        (double first, double second) = (Gain(low, middle), Gain(middle, high));
        double noise = Math.Max(rounding, 1e-13 * Math.Abs(highest));
        bool holds =
            double.IsFinite(first + second)
            && P(middle) >= highest - noise
            && P(high) >= P(middle) - noise
            && P(high) >= highest - noise;
        double bend = Math.Abs(first - second) - (noise * high);
        double allowed = 2 * (low > Thin ? Tolerance : ThinTolerance) * low * Math.Max(0, first + second);
        if (!(holds && bend * (high - low) <= allowed) && high - low > NarrowestPiece * low)
        {
            return Cover(low, middle) && Cover(middle, high);
        }

        if (holds)
        {
            Append(high, first + second);
        }

        return holds;
    }

    /// <summary>∫ s dp over a short way, by parts and by Simpson's rule.</summary>
    private double Gain(double low, double high)
    {
        (double first, double middle, double last) = (P(low), P(0.5 * (low + high)), P(high));
        return (low * (last - first)) + ((high - low) * (last - first + (4 * (last - middle))) / 6);
    }
}
