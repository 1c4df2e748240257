using OrleansLifetime.Numerics.Formulas.Parsing;
using PeterO.Numbers;

namespace OrleansLifetime.Statistics.Tests.Models;

/// <summary>A value with its derivative in x, to about 140 digits. Formulas are worked just as they are written.</summary>
internal sealed record Precise(EFloat Value, EFloat Slope)
{
    private const int Bits = 500;

    private static readonly EContext Context = EContext.ForPrecisionAndRounding(Bits, ERounding.HalfEven);
    private static readonly Precise Pi = new(EFloat.PI(Context), EFloat.Zero);

    public static implicit operator Precise(double number) => new(EFloat.FromDouble(number), EFloat.Zero);

    public static Precise operator +(Precise a, Precise b) => new(a.Value.Add(b.Value, Context), a.Slope.Add(b.Slope, Context));

    public static Precise operator -(Precise a, Precise b) => a + (-1 * b);

    public static Precise operator *(Precise a, Precise b) => new(Times(a.Value, b.Value), Times(a.Slope, b.Value).Add(Times(a.Value, b.Slope), Context));

    public static Precise operator /(Precise a, Precise b)
    {
        var inverse = EFloat.One.Divide(b.Value, Context);
        return a * b.Through(inverse, Times(inverse, inverse).Negate());
    }

    public static Precise Variable(double x) => new(EFloat.FromDouble(x), EFloat.One);

    public static Precise Of(Syntax formula, IReadOnlyDictionary<string, Precise> names) => formula switch
    {
        Syntax.Number number => number.Value,
        Syntax.Name { Text: "pi" } => Pi,
        Syntax.Name name => names[name.Text],
        Syntax.Operation { Operator: '^', Right: Syntax.Number { Value: 2 or 3 } power } whole =>
            Enumerable.Repeat(Of(whole.Left, names), (int)power.Value).Aggregate((a, b) => a * b),
        Syntax.Operation operation => Operate(operation.Operator, Of(operation.Left, names), Of(operation.Right, names)),
        Syntax.Call { Function: "exp" } call => Of(call.Arguments[0], names).Exp(),
        Syntax.Call { Function: "log" } call => Of(call.Arguments[0], names).Log(),
        Syntax.Call { Function: "sin" } call => Of(call.Arguments[0], names).Sin(),
        _ => throw new NotSupportedException(formula.ToString()),
    };

    /// <summary>A logarithm as a double, which needs few digits of a number near 1 only once 1 is taken from it.</summary>
    public static double LogOf(EFloat value)
    {
        var excess = value.Subtract(EFloat.One, Context).ToDouble();
        return Math.Abs(excess) < 1e-6 ? excess - (excess * excess / 2) : Math.Log(value.ToDouble());
    }

    private static EFloat Times(EFloat a, EFloat b) => a.Multiply(b, Context);

    /// <summary>Taylor's series at a 2^30th of z, then squaring. The library's own exp and log are far slower.</summary>
    private static EFloat Exp(EFloat z)
    {
        const int Halvings = 30;
        var (small, sum) = (z.ScaleByPowerOfTwo(-Halvings), EFloat.One);
        for (var order = 20; order >= 1; order--)
        {
            sum = Times(small, sum).Divide(EFloat.FromInt32(order), Context).Add(EFloat.One, Context);
        }

        return Enumerable.Range(0, Halvings).Aggregate(sum, (power, _) => Times(power, power));
    }

    private static Precise Operate(char operation, Precise a, Precise b) => operation switch
    {
        '+' => a + b,
        '-' => a - b,
        '*' => a * b,
        '/' => a / b,
        _ => (b * a.Log()).Exp(),
    };

    /// <summary>The chain rule, given a function's value and derivative here.</summary>
    private Precise Through(EFloat value, EFloat derivative) => new(value, Times(derivative, Slope));

    private Precise Exp()
    {
        var power = Exp(Value);
        return Through(power, power);
    }

    /// <summary>By Halley's method, each step of which triples the digits.</summary>
    private Precise Log()
    {
        var log = EFloat.FromDouble(Math.Log(Value.ToDouble()));
        for (var step = 0; step < 3; step++)
        {
            var power = Exp(log);
            log = log.Add(Value.Subtract(power, Context).Multiply(2).Divide(Value.Add(power, Context), Context), Context);
        }

        return Through(log, EFloat.One.Divide(Value, Context));
    }

    /// <summary>By Taylor's series, which has these many digits for an angle up to π.</summary>
    private Precise Sin()
    {
        Precise sum = 1, square = this * this;
        for (var order = 130; order >= 2; order -= 2)
        {
            sum = 1 - (square * sum / (order * (order + 1)));
        }

        return this * sum;
    }
}
