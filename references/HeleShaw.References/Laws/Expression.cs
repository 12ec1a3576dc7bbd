using System.Reflection.Emit;

namespace HeleShaw.References.Laws;

/// <summary>A formula as a tree, whose named constants have been replaced by their values.</summary>
internal abstract record Expression
{
    public abstract Inputs Uses { get; }

    /// <summary>An operation on one or two arguments. If they are all numbers, so is the result.</summary>
    public static Expression Of(Operation operation, params Expression[] arguments) =>
        arguments.All(argument => argument is Number)
            ? new Number(operation.At(((Number)arguments[0]).Value, ((Number)arguments[^1]).Value))
            : new Call(operation, [.. arguments]);

    /// <summary>Bounds its values over the box between two corners.</summary>
    public abstract Interval Over(in Local low, in Local high);

    /// <summary>The formula as one compiled method, since a flow calls it for every cell.</summary>
    public Law ToLaw() => new(Compile(), Uses) { Formula = this };

    protected abstract void Emit(ILGenerator code);

    private Rate Compile()
    {
        if (this is Number { Value: double value })
        {
            return (in _) => value;
        }

        // A delegate that is bound to an object is called without a shuffle of its arguments.
        Type[] parameters = [typeof(object), typeof(Local).MakeByRefType()];
        var method = new DynamicMethod("Formula", typeof(double), parameters, typeof(Local), skipVisibility: true);
        ILGenerator code = method.GetILGenerator();
        Emit(code);
        code.Emit(OpCodes.Ret);
        return method.CreateDelegate<Rate>(this);
    }

    public sealed record Number(double Value) : Expression
    {
        public override Inputs Uses => Inputs.None;

        public override Interval Over(in Local low, in Local high) => new(Value, Value);

        protected override void Emit(ILGenerator code) => code.Emit(OpCodes.Ldc_R8, Value);
    }

    /// <summary>One part of a <see cref="Local"/>.</summary>
    public sealed record Variable(string Property, Rate Read, Inputs Input) : Expression
    {
        /// <summary>By the names that formulas use.</summary>
        public static IReadOnlyDictionary<string, Variable> Named { get; } =
            new Dictionary<string, Variable>
            {
                ["p"] = new(nameof(Local.P), (in at) => at.P, Inputs.Pressure),
                ["rho"] = new(nameof(Local.Rho), (in at) => at.Rho, Inputs.Density),
                ["c"] = new(nameof(Local.C), (in at) => at.C, Inputs.Nutrient),
                ["x"] = new(nameof(Local.X), (in at) => at.X, Inputs.Place),
                ["y"] = new(nameof(Local.Y), (in at) => at.Y, Inputs.Place),
                ["z"] = new(nameof(Local.Z), (in at) => at.Z, Inputs.Place),
                ["t"] = new(nameof(Local.T), (in at) => at.T, Inputs.Time),
            };

        public override Inputs Uses => Input;

        public override Interval Over(in Local low, in Local high) => new(Read(low), Read(high));

        protected override void Emit(ILGenerator code)
        {
            code.Emit(OpCodes.Ldarg_1);
            code.Emit(OpCodes.Call, typeof(Local).GetProperty(Property)!.GetMethod!);
        }
    }

    public sealed record Call(Operation Operation, ImmutableArray<Expression> Arguments) : Expression
    {
        public override Inputs Uses { get; } = Arguments[0].Uses | Arguments[^1].Uses;

        public override Interval Over(in Local low, in Local high) =>
            Operation.Bounds(
                Arguments[0].Over(low, high),
                Arguments.Length > 1 ? Arguments[1].Over(low, high) : default
            );

        protected override void Emit(ILGenerator code)
        {
            foreach (Expression argument in Arguments)
            {
                argument.Emit(code);
            }

            code.Emit(OpCodes.Call, Operation.Value.Method);
        }
    }
}
