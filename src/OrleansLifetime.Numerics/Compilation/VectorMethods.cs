using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Compilation;

/// <summary>The runtime's vector intrinsics of one width, which generated code calls.</summary>
internal sealed class VectorMethods
{
    private static readonly ConcurrentDictionary<(VectorWidth, Precision), VectorMethods> Known = [];

    private readonly Lazy<MethodInfo?[]> signedFmas;

    private VectorMethods(VectorWidth width, Precision precision)
    {
        var (functions, vectors) = width switch
        {
            VectorWidth.Bits512 => (typeof(Vector512), typeof(Vector512<>)),
            VectorWidth.Bits256 => (typeof(Vector256), typeof(Vector256<>)),
            VectorWidth.Bits128 => (typeof(Vector128), typeof(Vector128<>)),
        };
        var element = precision == Precision.Single ? typeof(float) : typeof(double);
        var vector = vectors.MakeGenericType(element);
        MethodInfo Generic(string name) =>
            functions.GetMember(name).OfType<MethodInfo>().First(method => method.IsGenericMethod).MakeGenericMethod(element);
        MethodInfo Binary(string name) => vector.GetMethod(name, [vector, vector])!;

        (Vector, Bytes, Precision) = (vector, (int)width / 8, precision);
        (Add, Subtract, Multiply, Divide) = (Binary("op_Addition"), Binary("op_Subtraction"), Binary("op_Multiply"), Binary("op_Division"));
        Negate = vector.GetMethod("op_UnaryNegation")!;
        Create = functions.GetMethod(nameof(Vector128.Create), [element])!;
        Fma = functions.GetMethod(nameof(Vector128.FusedMultiplyAdd), [vector, vector, vector])!;
        var signed = width == VectorWidth.Bits512 ? typeof(Avx512F) : typeof(Fma);
        var hasSigned = width == VectorWidth.Bits512 ? Avx512F.IsSupported : System.Runtime.Intrinsics.X86.Fma.IsSupported;
        MethodInfo? Signed(string name) =>
            hasSigned ? signed.GetMethod(width == VectorWidth.Bits512 ? $"Fused{name}" : name, [vector, vector, vector]) : null;

        signedFmas = new(() => [Fma, Signed("MultiplySubtract"), Signed("MultiplyAddNegated"), Signed("MultiplySubtractNegated")]);
        (Sqrt, Abs) = (Generic(nameof(Vector128.Sqrt)), Generic(nameof(Vector128.Abs)));
        (MinNative, MaxNative) = (Generic(nameof(Vector128.MinNative)), Generic(nameof(Vector128.MaxNative)));
        Less = Generic(nameof(Vector128.LessThan));

        // The runtime spends three instructions on a choice whose mask it has seen before, where one will do.
        Blends = width == VectorWidth.Bits256 && Avx.IsSupported && !Avx512F.IsSupported;
        Select = Blends ? typeof(Avx).GetMethod(nameof(Avx.BlendVariable), [vector, vector, vector])! : Generic(nameof(Vector128.ConditionalSelect));
    }

    public Type Vector { get; }

    public int Bytes { get; }

    public Precision Precision { get; }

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

    /// <summary>Whether <see cref="Select"/> takes its arguments in reverse: otherwise, then, and the mask.</summary>
    public bool Blends { get; }

    public static VectorMethods Of(VectorWidth width, Precision precision) =>
        Known.GetOrAdd((width, precision), _ => new VectorMethods(width, precision));

    /// <summary>±ab ± c in one instruction, with the bits of <see cref="Fma"/> on negated arguments. Null where there is none.</summary>
    public MethodInfo? SignedFma(bool negatesProduct, bool negatesAddend) =>
        negatesProduct || negatesAddend ? signedFmas.Value[(negatesProduct ? 2 : 0) + (negatesAddend ? 1 : 0)] : Fma;
}
