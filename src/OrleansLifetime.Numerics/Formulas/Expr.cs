using System.Globalization;
using OrleansLifetime.Numerics.Randomness;

namespace OrleansLifetime.Numerics.Formulas;

internal enum Op
{
    Constant,
    Variable,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Exp,
    Expm1,
    Log,
    Log1p,
    Sqrt,
    Abs,
    Min,
    Max,
    IfLess,
    Call,
}

/// <summary>
/// An immutable node of an expression graph. Two nodes are equal when their structure is, judged by a 128-bit hash,
/// so common subexpressions are shared without a global table and in the same way in every process.
/// </summary>
internal sealed partial class Expr : IEquatable<Expr>
{
    private readonly Expr[] arguments;
    private readonly ulong low;
    private readonly ulong high;

    private Expr(Op op, Expr[] arguments, double value = 0, string name = "", Primitive? primitive = null, int output = 0)
    {
        (Op, this.arguments, Value, Name, Primitive, Output) = (op, arguments, value, name, primitive, output);
        var label = new RandomKey(BitConverter.DoubleToUInt64Bits(value)).With((int)op + (64 * output));
        low = (name.Length == 0 ? label : label.With(name)).Bits;
        high = RandomKey.Mix(~low);
        foreach (var argument in arguments)
        {
            low = RandomKey.Mix(low + argument.low) ^ high;
            high = RandomKey.Mix(high ^ argument.high) + low;
        }
    }

    public static Expr Zero { get; } = Constant(0);

    public static Expr One { get; } = Constant(1);

    public Op Op { get; }

    /// <summary>Sums and products keep their two arguments in a fixed order, a constant last.</summary>
    public IReadOnlyList<Expr> Arguments => arguments;

    /// <summary>The number, if this is a constant.</summary>
    public double Value { get; }

    /// <summary>The variable's or primitive's name.</summary>
    public string Name { get; }

    public Primitive? Primitive { get; }

    /// <summary>Which of the primitive's outputs this is.</summary>
    public int Output { get; }

    public (ulong High, ulong Low) Identity => (high, low);

    public bool IsConstant => Op == Op.Constant;

    public Expr this[int argument] => arguments[argument];

    public static implicit operator Expr(double value) => Constant(value);

    public static bool operator ==(Expr? a, Expr? b) => a?.Equals(b) ?? b is null;

    public static bool operator !=(Expr? a, Expr? b) => !(a == b);

    /// <summary>Negative zero is read as zero.</summary>
    public static Expr Constant(double value) => new(Op.Constant, [], value == 0 ? 0 : value);

    public static Expr Variable(string name) => new(Op.Variable, [], name: name);

    /// <summary>Every distinct node under the roots, each after its arguments.</summary>
    public static List<Expr> Nodes(params IEnumerable<Expr> roots)
    {
        var seen = new HashSet<Expr>();
        var ordered = new List<Expr>();
        var path = new Stack<(Expr Node, int Next)>();
        foreach (var root in roots.Where(seen.Add))
        {
            path.Push((root, 0));
            while (path.TryPop(out var top))
            {
                if (top.Next == top.Node.arguments.Length)
                {
                    ordered.Add(top.Node);
                    continue;
                }

                path.Push((top.Node, top.Next + 1));
                if (seen.Add(top.Node[top.Next]))
                {
                    path.Push((top.Node[top.Next], 0));
                }
            }
        }

        return ordered;
    }

    public bool Is(double value) => IsConstant && Value == value;

    public bool DependsOn(Expr variable) => Nodes(this).Contains(variable);

    /// <summary>Replaces whole subexpressions, usually variables, all at once, and simplifies the result.</summary>
    public Expr Substitute(IReadOnlyDictionary<Expr, Expr> replacements)
    {
        var rebuilt = new Dictionary<Expr, Expr>();
        foreach (var node in Nodes(this))
        {
            rebuilt[node] = replacements.TryGetValue(node, out var replacement)
                ? replacement
                : node.WithArguments(Array.ConvertAll(node.arguments, argument => rebuilt[argument]));
        }

        return rebuilt[this];
    }

    public Expr Substitute(Expr variable, Expr replacement) => Substitute(new Dictionary<Expr, Expr> { [variable] = replacement });

    public Expr Derivative(Expr variable) => Differentiation.Derivative(this, variable);

    public bool Equals(Expr? other) => other is not null && low == other.low && high == other.high;

    public override bool Equals(object? obj) => Equals(obj as Expr);

    public override int GetHashCode() => (int)low;

    public override string ToString() => Describe(depth: 12);

    private string Describe(int depth) => Op switch
    {
        Op.Constant => Value.ToString(CultureInfo.InvariantCulture),
        Op.Variable => Name,
        _ when depth == 0 => "…",
        Op.Negate => $"-{this[0].Describe(depth - 1)}",
        >= Op.Add and <= Op.Divide => $"({this[0].Describe(depth - 1)} {"+-*/"[Op - Op.Add]} {this[1].Describe(depth - 1)})",
        _ => $"{(Op == Op.Call ? $"{Name}.{Output}" : Op)}({string.Join(", ", arguments.Select(argument => argument.Describe(depth - 1)))})",
    };
}
