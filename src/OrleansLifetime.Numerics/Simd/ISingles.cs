namespace OrleansLifetime.Numerics.Simd;

/// <summary>A vector of floats, with the part of <see cref="ILanes{TSelf}"/> that exp and log need.</summary>
internal unsafe interface ISingles<TSelf>
    where TSelf : unmanaged, ISingles<TSelf>
{
    static abstract int Count { get; }

    static abstract implicit operator TSelf(float value);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf Load(float* source);

    static abstract void Store(float* destination, TSelf value);

    static abstract TSelf Fma(TSelf a, TSelf b, TSelf c);

    /// <summary>a &gt; b ? a : b, so b if either is NaN.</summary>
    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf Less(TSelf a, TSelf b);

    static abstract bool All(TSelf mask);

    static abstract TSelf FromBits(int bits);

    static abstract TSelf AddBits(TSelf a, TSelf b);

    static abstract TSelf SubtractBits(TSelf a, TSelf b);

    static abstract TSelf ShiftIntoExponent(TSelf a);

    /// <summary>The lanes' bit patterns, as integers, converted to floats.</summary>
    static abstract TSelf ValueOfBits(TSelf a);
}
