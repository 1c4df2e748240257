using System.Reflection;
using System.Runtime.Intrinsics;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Compilation;

/// <summary>The runtime's vector intrinsics of one width, which generated code calls.</summary>
internal sealed class VectorMethods
{
    private static readonly Lazy<VectorMethods> Of128 = new(() => new(typeof(Vector128), typeof(Vector128<double>), 16));
    private static readonly Lazy<VectorMethods> Of256 = new(() => new(typeof(Vector256), typeof(Vector256<double>), 32));
    private static readonly Lazy<VectorMethods> Of512 = new(() => new(typeof(Vector512), typeof(Vector512<double>), 64));

    private VectorMethods(Type functions, Type vector, int bytes)
    {
        MethodInfo Generic(string name) => functions.GetMember(name).OfType<MethodInfo>().First(method => method.IsGenericMethod).MakeGenericMethod(typeof(double));
        MethodInfo Binary(string name) => vector.GetMethod(name, [vector, vector])!;

        (Vector, Bytes) = (vector, bytes);
        (Add, Subtract, Multiply, Divide) = (Binary("op_Addition"), Binary("op_Subtraction"), Binary("op_Multiply"), Binary("op_Division"));
        Negate = vector.GetMethod("op_UnaryNegation")!;
        Create = functions.GetMethod(nameof(Vector128.Create), [typeof(double)])!;
        Fma = functions.GetMethod(nameof(Vector128.FusedMultiplyAdd), [vector, vector, vector])!;
        (Sqrt, Abs) = (Generic(nameof(Vector128.Sqrt)), Generic(nameof(Vector128.Abs)));
        (MinNative, MaxNative) = (Generic(nameof(Vector128.MinNative)), Generic(nameof(Vector128.MaxNative)));
        (Less, Select) = (Generic(nameof(Vector128.LessThan)), Generic(nameof(Vector128.ConditionalSelect)));
    }

    public Type Vector { get; }

    public int Bytes { get; }

    public MethodInfo Add { get; }

    public MethodInfo Subtract { get; }

    public MethodInfo Multiply { get; }

    public MethodInfo Divide { get; }

    public MethodInfo Negate { get; }

    public MethodInfo Create { get; }

    public MethodInfo Fma { get; }

    public MethodInfo Sqrt { get; }

    public MethodInfo Abs { get; }

    public MethodInfo MinNative { get; }

    public MethodInfo MaxNative { get; }

    public MethodInfo Less { get; }

    public MethodInfo Select { get; }

    public static VectorMethods Of(VectorWidth width) => (width switch
    {
        VectorWidth.Bits512 => Of512,
        VectorWidth.Bits256 => Of256,
        _ => Of128,
    }).Value;
}
