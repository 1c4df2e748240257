using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Statistics.Inference;

/// <summary>Which limits an interval has. A one-sided interval runs to the end of the target's range on its other side.</summary>
internal enum Side
{
    Two,

    /// <summary>A lower confidence bound.</summary>
    Lower,

    /// <summary>An upper confidence bound.</summary>
    Upper,
}

/// <summary>A limit that is wanted, with the probability <paramref name="Tail"/> left beyond it.</summary>
internal readonly record struct End(bool IsUpper, double Tail)
{
    /// <summary>The probability below the limit.</summary>
    public double Below => IsUpper ? 1 - Tail : Tail;

    public double Above => IsUpper ? Tail : 1 - Tail;

    /// <summary>The normal quantile of <see cref="Below"/>.</summary>
    public double Z => IsUpper ? -StandardNormal.Quantile(Tail) : StandardNormal.Quantile(Tail);
}
