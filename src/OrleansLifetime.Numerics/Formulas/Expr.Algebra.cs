using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Formulas;

// The constructors of compound nodes. Each applies the local identities that save work or precision.
internal sealed partial class Expr
{
    public static Expr operator -(Expr a) => a.Op switch
    {
        Op.Constant => -a.Value,
        Op.Negate => a[0],
        _ => new Expr(Op.Negate, [a]),
    };

    public static Expr operator +(Expr a, Expr b)
    {
        Order(ref a, ref b);
        return a.IsConstant ? a.Value + b.Value
            : b.Is(0) ? a
            : b.Op == Op.Negate ? a - b[0]
            : a.Op == Op.Negate ? b - a[0]
            : a.Op == Op.Expm1 && b.Is(1) ? Exp(a[0])
            : a.Op == Op.Subtract && a[1] == b ? a[0]
            : b.Op == Op.Subtract && b[1] == a ? b[0]
            : new Expr(Op.Add, [a, b]);
    }

    public static Expr operator -(Expr a, Expr b) =>
        a.IsConstant && b.IsConstant ? a.Value - b.Value
        : b.Is(0) ? a
        : a.Is(0) ? -b
        : a == b ? Zero
        : b.Op == Op.Negate ? a + b[0]
        : a.Op == Op.Negate ? -(a[0] + b)
        : b.Op == Op.Subtract && b[0] == a ? b[1]
        : a.Op == Op.Subtract && a[0] == b ? -a[1]
        : a.Op == Op.Add && (a[0] == b || a[1] == b) ? a[a[0] == b ? 1 : 0]
        : b.Op == Op.Add && (b[0] == a || b[1] == a) ? -b[b[0] == a ? 1 : 0]
        : new Expr(Op.Subtract, [a, b]);

    public static Expr operator *(Expr a, Expr b)
    {
        Order(ref a, ref b);
        return a.IsConstant ? a.Value * b.Value
            : b.Is(0) ? Zero
            : b.Is(1) ? a
            : b.IsConstant && b.Value < 0 ? -(a * -b.Value)
            : a.Op == Op.Negate ? -(a[0] * b)
            : b.Op == Op.Negate ? -(a * b[0])
            : new Expr(Op.Multiply, [a, b]);
    }

    public static Expr operator /(Expr a, Expr b) =>
        a.IsConstant && b.IsConstant ? a.Value / b.Value
        : a.Is(0) ? Zero
        : b.IsConstant && double.IsPow2(Math.Abs(b.Value)) && double.IsNormal(1 / b.Value) ? a * (1 / b.Value)
        : a == b ? One
        : a.Op == Op.Negate ? -(a[0] / b)
        : b.Op == Op.Negate ? -(a / b[0])
        : new Expr(Op.Divide, [a, b]);

    public static Expr Exp(Expr a) => a.Op switch
    {
        Op.Constant => Portable.Exp(a.Value),
        Op.Log => a[0],
        Op.Log1p => 1 + a[0],
        _ => new Expr(Op.Exp, [a]),
    };

    public static Expr Expm1(Expr a) => a.Op switch
    {
        Op.Constant => Portable.Expm1(a.Value),
        Op.Log1p => a[0],
        _ => new Expr(Op.Expm1, [a]),
    };

    public static Expr Log(Expr a) => a.Op switch
    {
        Op.Constant => Portable.Log(a.Value),
        Op.Exp => a[0],
        _ => new Expr(Op.Log, [a]),
    };

    public static Expr Log1p(Expr a) => a.Op switch
    {
        Op.Constant => Portable.Log1p(a.Value),
        Op.Expm1 => a[0],
        _ => new Expr(Op.Log1p, [a]),
    };

    public static Expr Sqrt(Expr a) => a.IsConstant ? Math.Sqrt(a.Value) : new Expr(Op.Sqrt, [a]);

    public static Expr Abs(Expr a) => a.Op switch
    {
        Op.Constant => Math.Abs(a.Value),
        Op.Negate => Abs(a[0]),
        Op.Abs or Op.Exp => a,
        _ => new Expr(Op.Abs, [a]),
    };

    /// <summary>−1 below zero, and otherwise 1.</summary>
    public static Expr Sign(Expr a) => IfLess(a, 0, -1, 1);

    /// <summary>Small whole powers are products and take any base; every other power needs a positive one.</summary>
    public static Expr Pow(Expr a, Expr power)
    {
        if (!power.IsConstant || !double.IsInteger(power.Value) || Math.Abs(power.Value) > 16)
        {
            return power.Is(0.5) ? Sqrt(a) : Exp(power * Log(a));
        }

        if (power.Value < 2)
        {
            return power.Is(0) ? One : power.Is(1) ? a : 1 / Pow(a, -power.Value);
        }

        var half = Pow(a, Math.Floor(power.Value / 2));
        return double.IsEvenInteger(power.Value) ? half * half : half * half * a;
    }

    /// <summary>a &lt; b ? a : b, so b if either is NaN.</summary>
    public static Expr Min(Expr a, Expr b) =>
        a == b || (a.IsConstant && b.IsConstant) ? IfLess(a, b, a, b) : new Expr(Op.Min, [a, b]);

    /// <summary>a &gt; b ? a : b, so b if either is NaN.</summary>
    public static Expr Max(Expr a, Expr b) =>
        a == b || (a.IsConstant && b.IsConstant) ? IfLess(b, a, a, b) : new Expr(Op.Max, [a, b]);

    /// <summary>Both branches are computed; the one not taken may be NaN, in value or derivative, without harm.</summary>
    public static Expr IfLess(Expr a, Expr b, Expr then, Expr otherwise) =>
        then == otherwise ? then
        : a.IsConstant && b.IsConstant ? (a.Value < b.Value ? then : otherwise)
        : new Expr(Op.IfLess, [a, b, then, otherwise]);

    public static Expr Call(Primitive primitive, int output, params Expr[] arguments) =>
        new(Op.Call, [.. arguments], name: primitive.Name, primitive: primitive, output: output);

    /// <summary>The same operation on other arguments, simplified.</summary>
    public Expr WithArguments(Expr[] a) => a.AsSpan().SequenceEqual(arguments) ? this : Op switch
    {
        Op.Add => a[0] + a[1],
        Op.Subtract => a[0] - a[1],
        Op.Multiply => a[0] * a[1],
        Op.Divide => a[0] / a[1],
        Op.Negate => -a[0],
        Op.Exp => Exp(a[0]),
        Op.Expm1 => Expm1(a[0]),
        Op.Log => Log(a[0]),
        Op.Log1p => Log1p(a[0]),
        Op.Sqrt => Sqrt(a[0]),
        Op.Abs => Abs(a[0]),
        Op.Min => Min(a[0], a[1]),
        Op.Max => Max(a[0], a[1]),
        Op.IfLess => IfLess(a[0], a[1], a[2], a[3]),
        _ => Call(Primitive!, Output, a),
    };

    private static void Order(ref Expr a, ref Expr b)
    {
        if (a.IsConstant || (!b.IsConstant && a.Identity.CompareTo(b.Identity) > 0))
        {
            (a, b) = (b, a);
        }
    }
}
