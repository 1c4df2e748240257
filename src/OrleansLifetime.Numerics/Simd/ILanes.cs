namespace OrleansLifetime.Numerics.Simd;

/// <summary>
/// A vector of doubles. Every operation is exactly rounded and works on each lane alone, so code written against this
/// gives the same bits at every width. A comparison gives a mask: all bits set where it holds.
/// </summary>
internal unsafe interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract implicit operator TSelf(double value);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf operator |(TSelf a, TSelf b);

    static abstract TSelf operator ~(TSelf a);

    static abstract TSelf Load(double* source);

    static abstract void Store(double* destination, TSelf value);

    /// <summary>a·b + c, rounded once.</summary>
    static abstract TSelf Fma(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Sqrt(TSelf a);

    static abstract TSelf Abs(TSelf a);

    static abstract TSelf Floor(TSelf a);

    /// <summary>a &lt; b ? a : b, so b if either is NaN.</summary>
    static abstract TSelf Min(TSelf a, TSelf b);

    /// <summary>a &gt; b ? a : b, so b if either is NaN.</summary>
    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf Less(TSelf a, TSelf b);

    static abstract TSelf LessOrEqual(TSelf a, TSelf b);

    static abstract TSelf Equal(TSelf a, TSelf b);

    static abstract TSelf Select(TSelf mask, TSelf then, TSelf otherwise);

    /// <summary>One bit for each lane of a mask, the first lane lowest.</summary>
    static abstract uint MaskBits(TSelf mask);

    static abstract bool All(TSelf mask);

    static abstract bool Any(TSelf mask);

    static abstract TSelf FromBits(long bits);

    /// <summary>Adds the lanes' bit patterns as integers.</summary>
    static abstract TSelf AddBits(TSelf a, TSelf b);

    static abstract TSelf SubtractBits(TSelf a, TSelf b);

    /// <summary>Moves the lowest bits into the exponent field.</summary>
    static abstract TSelf ShiftIntoExponent(TSelf a);

    /// <summary>Moves the sign and exponent fields into the lowest bits.</summary>
    static abstract TSelf ShiftOutOfExponent(TSelf a);
}
