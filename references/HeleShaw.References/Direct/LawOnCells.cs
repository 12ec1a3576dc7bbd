using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HeleShaw.References.Laws;

namespace HeleShaw.References.Direct;

/// <summary>A law on the cells of a grid at one time, four nodes at once.</summary>
internal sealed class LawOnCells(Law law, Medium medium)
{
    private readonly Rate rate = law.At;
    private readonly WideRate? wide = WideFormula.Of(law);
    private readonly bool usesPlace = law.UsesAny(Inputs.Place);

    public Law Law => law;

    public double Time { get; set; }

    /// <summary>The law on the nodes of a mask, and 0 on the others.</summary>
    /// <exception cref="LawException">It is no finite number on one of the former.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Finite(int i, in States at, Vector256<double> mask)
    {
        Vector256<double> values = At(i, at) & mask;
        if (Lanes.Any(~Vector256.IsFinite(values)))
        {
            Refuse(i, at, values);
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> At(int i, in States at) => wide is null ? OneByOne(i, at) : wide(at);

    /// <summary>What the law sees on one of the four nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Local Lane(int i, int lane, in States at) =>
        usesPlace
            ? medium.Place(i + lane, Time) with
            {
                P = at.P[lane],
                Rho = at.Rho[lane],
                C = at.C[lane],
            }
            : new Local(at.P[lane], at.Rho[lane], at.C[lane], 0, 0, 0, Time);

    [MethodImpl(Lanes.Hot)]
    private Vector256<double> OneByOne(int i, in States at) =>
        Vector256.Create(rate(Lane(i, 0, at)), rate(Lane(i, 1, at)), rate(Lane(i, 2, at)), rate(Lane(i, 3, at)));

    private void Refuse(int i, in States at, Vector256<double> values)
    {
        foreach (int lane in Lanes.Where(0, ~Vector256.IsFinite(values)))
        {
            law.Finite(Lane(i, lane, at));
        }
    }
}
