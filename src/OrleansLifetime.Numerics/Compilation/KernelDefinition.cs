using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Compilation;

/// <summary>What a <see cref="Kernel"/> computes.</summary>
/// <param name="LaneInputs">Variables with one value for each lane. What depends on these alone is computed once a run.</param>
/// <param name="Columns">Variables with one value for each point of each lane.</param>
internal sealed record KernelDefinition(IReadOnlyList<Expr> LaneInputs, IReadOnlyList<Expr> Columns)
{
    /// <summary>Results with a value for each point of each lane.</summary>
    public IReadOnlyList<Expr> Values { get; init; } = [];

    /// <summary>Results added up over each lane's points, in order. A kernel has these or values, not both.</summary>
    public IReadOnlyList<Product[]> Sums { get; init; } = [];

    /// <summary>How many points lie together in a column, before the next column begins.</summary>
    public int PointsPerTile { get; init; } = Kernel.PointsPerTile;

    /// <summary>How many vectors each loop works on at once: two hide the latency of a long chain of divisions.</summary>
    public int Interleave { get; init; } = 1;

    public Precision Precision { get; init; }
}
