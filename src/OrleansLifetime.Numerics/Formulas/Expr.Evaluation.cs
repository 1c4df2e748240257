using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Formulas;

// A slow scalar interpreter, for formulas that are used too few times to be worth compiling.
internal sealed partial class Expr
{
    /// <summary>The value, given each variable's by name. It fuses no products, so its last bits may differ from a kernel's.</summary>
    public double Evaluate(Func<string, double> variable)
    {
        var values = new Dictionary<Expr, double>();
        foreach (var node in Nodes(this))
        {
            values[node] = node.Op == Op.Variable ? variable(node.Name) : node.Apply(Array.ConvertAll(node.arguments, argument => values[argument]));
        }

        return values[this];
    }

    private double Apply(double[] a) => Op switch
    {
        Op.Constant => Value,
        Op.Add => a[0] + a[1],
        Op.Subtract => a[0] - a[1],
        Op.Multiply => a[0] * a[1],
        Op.Divide => a[0] / a[1],
        Op.Negate => -a[0],
        Op.Exp => Portable.Exp(a[0]),
        Op.Expm1 => Portable.Expm1(a[0]),
        Op.Log => Portable.Log(a[0]),
        Op.Log1p => Portable.Log1p(a[0]),
        Op.Sqrt => Math.Sqrt(a[0]),
        Op.Abs => Math.Abs(a[0]),
        Op.Min => a[0] < a[1] ? a[0] : a[1],
        Op.Max => a[0] > a[1] ? a[0] : a[1],
        Op.IfLess => a[0] < a[1] ? a[2] : a[3],
        _ => ApplyPrimitive(a),
    };

    private unsafe double ApplyPrimitive(double[] a)
    {
        const int length = 8;
        var arrays = a.Length + Primitive!.OutputCount;
        var memory = stackalloc double[arrays * length];
        var pointers = stackalloc double*[arrays];
        for (var i = 0; i < arrays; i++)
        {
            pointers[i] = i < a.Length || i == a.Length + Output ? memory + (i * length) : null;
            new Span<double>(memory + (i * length), length).Fill(i < a.Length ? a[i] : 0);
        }

        Primitive.Apply<Lanes128>(pointers, pointers + a.Length, length);
        return *pointers[a.Length + Output];
    }
}
