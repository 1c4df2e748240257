namespace OrleansLifetime.Numerics.Formulas.Parsing;

/// <summary>A part of a formula that is <paramref name="Then"/> where <paramref name="Left"/> &lt; <paramref name="Right"/>.</summary>
internal sealed record Choice(Syntax Left, Syntax Right, Syntax Then, Syntax Otherwise)
{
    public const string Function = "if";

    /// <summary>Null unless it is a call of if, abs, sign, min or max.</summary>
    public static Choice? Of(Syntax part)
    {
        Syntax Number(double value) => new Syntax.Number(part.Position, value);
        return part switch
        {
            Syntax.Call { Function: Function, Arguments: [var left, var right, var then, var otherwise] } => new(left, right, then, otherwise),
            Syntax.Call { Function: "abs", Arguments: [var z] } => new(z, Number(0), new Syntax.Operation(part.Position, '-', Number(0), z), z),
            Syntax.Call { Function: "sign", Arguments: [var z] } => new(z, Number(0), Number(-1), Number(1)),
            Syntax.Call { Function: "min", Arguments: [var y, var z] } => new(y, z, y, z),
            Syntax.Call { Function: "max", Arguments: [var y, var z] } => new(y, z, z, y),
            _ => null,
        };
    }

    public static bool OccursIn(Syntax formula) => formula.Nodes().Any(part => Of(part) is not null);

    /// <summary>Splits a formula into smooth ones at its conditions, the innermost first, and joins what is made of each.</summary>
    public static T Fold<T>(Syntax formula, Func<Syntax, T> ofSmooth, Func<Choice, T, T, T> join)
    {
        bool IsInnermost(Choice choice) => !OccursIn(choice.Left) && !OccursIn(choice.Right);
        if (formula.Nodes().Select(Of).OfType<Choice>().FirstOrDefault(IsInnermost) is not { } first)
        {
            return ofSmooth(formula);
        }

        var condition = (first.Left.Spelling(), first.Right.Spelling());
        T Branch(bool holds) => Fold(Deciding(formula, condition, holds), ofSmooth, join);
        return join(first, Branch(holds: true), Branch(holds: false));
    }

    /// <summary>
    /// The value of the variable at which the two sides are equal. Null unless it occurs just once, under nothing but
    /// arithmetic, powers, exp and log.
    /// </summary>
    public Syntax? Crossing(string variable) => Left.Mentions(variable) ? Solve(Left, Right, variable) : Solve(Right, Left, variable);

    private static Syntax Deciding(Syntax part, (string, string) condition, bool holds) => part switch
    {
        _ when Of(part) is { } choice && (choice.Left.Spelling(), choice.Right.Spelling()) == condition =>
            Deciding(holds ? choice.Then : choice.Otherwise, condition, holds),
        Syntax.Operation operation => operation with { Left = Deciding(operation.Left, condition, holds), Right = Deciding(operation.Right, condition, holds) },
        Syntax.Call call => call with { Arguments = [.. call.Arguments.Select(argument => Deciding(argument, condition, holds))] },
        _ => part,
    };

    /// <summary>Undoes the outermost step of the side that holds the variable, until the variable stands alone.</summary>
    private static Syntax? Solve(Syntax side, Syntax value, string variable)
    {
        Syntax Operate(Syntax left, char operation, Syntax right) => new Syntax.Operation(side.Position, operation, left, right);
        var (inner, undone) = side switch
        {
            Syntax.Operation { Left: var left, Right: var right } operation when left.Mentions(variable) => (left, operation.Operator switch
            {
                _ when right.Mentions(variable) => null,
                '+' => Operate(value, '-', right),
                '-' => Operate(value, '+', right),
                '*' => Operate(value, '/', right),
                '/' => Operate(value, '*', right),

                // An even power meets a value twice.
                _ => right is Syntax.Number ? null : Operate(value, '^', Operate(new Syntax.Number(side.Position, 1), '/', right)),
            }),
            Syntax.Operation { Left: var left, Right: var right } operation => (right, operation.Operator switch
            {
                '+' => Operate(value, '-', left),
                '-' => Operate(left, '-', value),
                '*' => Operate(value, '/', left),
                '/' => Operate(left, '/', value),
                _ => null,
            }),
            Syntax.Call { Function: "log" or "ln" } call => (call.Arguments[0], new Syntax.Call(side.Position, "exp", [value])),
            Syntax.Call { Function: "exp" } call => (call.Arguments[0], new Syntax.Call(side.Position, "log", [value])),
            _ => (side, (Syntax?)null),
        };
        return value.Mentions(variable) ? null
            : side is Syntax.Name ? value
            : undone is null ? null
            : Solve(inner, undone, variable);
    }
}
