using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Special;

/// <summary>The arithmetic of a continued fraction, which runs either on plain values or on values with derivatives.</summary>
internal interface IShapeNumber<T, V>
    where T : struct, IShapeNumber<T, V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The sum of the absolute values of all that it carries.</summary>
    V Size { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator +(T a, V b);

    static abstract T operator *(T a, T b);

    static abstract T operator *(T a, V b);

    /// <summary>A value that is linear in the two shapes, with these slopes.</summary>
    static abstract T Linear(V value, V slopeInA, V slopeInB);

    static abstract T Reciprocal(T a);

    static abstract T Select(V mask, T then, T otherwise);

    /// <summary>The logarithm; a plain number leaves the derivatives zero.</summary>
    ShapeJet<V> Log();
}

internal readonly record struct PlainNumber<V>(V Value) : IShapeNumber<PlainNumber<V>, V>
    where V : unmanaged, ILanes<V>
{
    public V Size
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => V.Abs(Value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainNumber<V> operator +(PlainNumber<V> a, PlainNumber<V> b) => new(a.Value + b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainNumber<V> operator +(PlainNumber<V> a, V b) => new(a.Value + b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainNumber<V> operator *(PlainNumber<V> a, PlainNumber<V> b) => new(a.Value * b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainNumber<V> operator *(PlainNumber<V> a, V b) => new(a.Value * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainNumber<V> Linear(V value, V slopeInA, V slopeInB) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainNumber<V> Reciprocal(PlainNumber<V> a) => new(1.0 / a.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainNumber<V> Select(V mask, PlainNumber<V> then, PlainNumber<V> otherwise) => new(V.Select(mask, then.Value, otherwise.Value));

    public ShapeJet<V> Log() => ShapeJet<V>.Linear(VectorMath.Log(Value), 0.0, 0.0);
}

/// <summary>A value with its first and second derivatives in the first shape argument alone.</summary>
internal readonly record struct SingleJet<V>(V Value, V A, V AA) : IShapeNumber<SingleJet<V>, V>
    where V : unmanaged, ILanes<V>
{
    public V Size
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => V.Abs(Value) + V.Abs(A) + V.Abs(AA);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SingleJet<V> operator +(SingleJet<V> a, SingleJet<V> b) => new(a.Value + b.Value, a.A + b.A, a.AA + b.AA);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SingleJet<V> operator +(SingleJet<V> a, V b) => new(a.Value + b, a.A, a.AA);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SingleJet<V> operator *(SingleJet<V> a, SingleJet<V> b) =>
        new(a.Value * b.Value, V.Fma(a.A, b.Value, a.Value * b.A), V.Fma(a.AA, b.Value, V.Fma(a.A + a.A, b.A, a.Value * b.AA)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SingleJet<V> operator *(SingleJet<V> a, V b) => new(a.Value * b, a.A * b, a.AA * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SingleJet<V> Linear(V value, V slopeInA, V slopeInB) => new(value, slopeInA, 0.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SingleJet<V> Reciprocal(SingleJet<V> a)
    {
        var inverse = 1.0 / a.Value;
        var slope = a.A * inverse;
        return new(inverse, -slope * inverse, V.Fma(slope + slope, slope, -a.AA * inverse) * inverse);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SingleJet<V> Select(V mask, SingleJet<V> then, SingleJet<V> otherwise) =>
        new(V.Select(mask, then.Value, otherwise.Value), V.Select(mask, then.A, otherwise.A), V.Select(mask, then.AA, otherwise.AA));

    public ShapeJet<V> Log() => new ShapeJet<V>(Value, A, 0.0, AA, 0.0, 0.0).Log();
}

/// <summary>A value with its first and second derivatives in two shape arguments, a and b.</summary>
internal readonly record struct ShapeJet<V>(V Value, V A, V B, V AA, V AB, V BB)
    where V : unmanaged, ILanes<V>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ShapeJet<V> operator +(ShapeJet<V> a, ShapeJet<V> b) => new(a.Value + b.Value, a.A + b.A, a.B + b.B, a.AA + b.AA, a.AB + b.AB, a.BB + b.BB);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ShapeJet<V> operator *(ShapeJet<V> a, V b) => new(a.Value * b, a.A * b, a.B * b, a.AA * b, a.AB * b, a.BB * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ShapeJet<V> Linear(V value, V slopeInA, V slopeInB) => new(value, slopeInA, slopeInB, 0.0, 0.0, 0.0);

    /// <summary>Replaces d by n / d in the lanes of the mask, and by 0 in the others. In place, since copying a jet costs more than this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Divide(in ShapeJet<V> n, ref ShapeJet<V> d, in V mask)
    {
        var inverse = 1.0 / d.Value;
        var value = n.Value * inverse;
        var a = V.Fma(-value, d.A, n.A) * inverse;
        var b = V.Fma(-value, d.B, n.B) * inverse;
        var aa = V.Fma(-value, d.AA, V.Fma(a * -2.0, d.A, n.AA)) * inverse;
        var ab = V.Fma(-value, d.AB, V.Fma(-a, d.B, V.Fma(-b, d.A, n.AB))) * inverse;
        var bb = V.Fma(-value, d.BB, V.Fma(b * -2.0, d.B, n.BB)) * inverse;
        d = new(mask & value, mask & a, mask & b, mask & aa, mask & ab, mask & bb);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ShapeJet<V> Select(V mask, in ShapeJet<V> then, in ShapeJet<V> otherwise) => new(
        V.Select(mask, then.Value, otherwise.Value),
        V.Select(mask, then.A, otherwise.A),
        V.Select(mask, then.B, otherwise.B),
        V.Select(mask, then.AA, otherwise.AA),
        V.Select(mask, then.AB, otherwise.AB),
        V.Select(mask, then.BB, otherwise.BB));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ShapeJet<V> Log()
    {
        var r = this * (1.0 / Value);
        return new(VectorMath.Log(Value), r.A, r.B, V.Fma(-r.A, r.A, r.AA), V.Fma(-r.A, r.B, r.AB), V.Fma(-r.B, r.B, r.BB));
    }
}
