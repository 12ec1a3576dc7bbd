using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HeleShaw.References.Laws;

/// <summary>The pressure, density and nutrient of four cells.</summary>
internal readonly record struct States(Vector256<double> P, Vector256<double> Rho, Vector256<double> C);

/// <summary>A <see cref="Rate"/> of four cells at once.</summary>
internal delegate Vector256<double> WideRate(in States at);

/// <summary>
/// Compiles a formula of the state for four cells at once. It has only the operations that round as they do for one
/// cell, so both ways give the same bits.
/// </summary>
internal static class WideFormula
{
    private static readonly ConditionalWeakTable<Expression, WideRate?> Compiled = [];

    private static readonly Dictionary<string, Func<Vector256<double>, Vector256<double>, Vector256<double>>> Known =
        new()
        {
            ["+"] = Vector256.Add,
            ["-"] = Vector256.Subtract,
            ["*"] = Vector256.Multiply,
            ["/"] = Vector256.Divide,
            ["min"] = Vector256.Min,
            ["max"] = Vector256.Max,
            ["^"] = Power,
        };

    /// <summary>Null for a law that is given as code, or has another input or operation.</summary>
    /// <remarks>A compiled rate is bound to its formula. The law's own formula may be that of a rate it has replaced.</remarks>
    public static WideRate? Of(Law law) =>
        law.At.Target is Expression formula ? Compiled.GetValue(formula, Compile) : null;

    private static WideRate? Compile(Expression formula)
    {
        Type[] parameters = [typeof(object), typeof(States).MakeByRefType()];
        var method = new DynamicMethod("Formula", typeof(Vector256<double>), parameters, typeof(States), true);
        ILGenerator code = method.GetILGenerator();
        bool isKnown = Emit(formula, code);
        code.Emit(OpCodes.Ret);
        return isKnown ? method.CreateDelegate<WideRate>(formula) : null;
    }

    private static bool Emit(Expression formula, ILGenerator code)
    {
        MethodInfo? last = null;
        switch (formula)
        {
            case Expression.Number number:
                code.Emit(OpCodes.Ldc_R8, number.Value);
                last = new Func<double, Vector256<double>>(Vector256.Create).Method;
                break;
            case Expression.Variable variable:
                code.Emit(OpCodes.Ldarg_1);
                last = typeof(States).GetProperty(variable.Property)?.GetMethod;
                break;
            case Expression.Call call when call.Arguments.All(argument => Emit(argument, code)):
                last = Known.GetValueOrDefault(call.Operation.Name)?.Method;
                break;
        }

        if (last is not null)
        {
            code.Emit(OpCodes.Call, last);
        }

        return last is not null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Power(Vector256<double> x, Vector256<double> exponent) =>
        exponent == Vector256.Create(2.0) ? x * x : EachPower(x, exponent);

    private static Vector256<double> EachPower(Vector256<double> x, Vector256<double> exponent)
    {
        double Lane(int lane) => Operation.Power(x[lane], exponent[lane]);
        return Vector256.Create(Lane(0), Lane(1), Lane(2), Lane(3));
    }
}
