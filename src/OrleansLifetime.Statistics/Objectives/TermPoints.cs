namespace OrleansLifetime.Statistics.Objectives;

/// <summary>The points at which one kind of term is summed.</summary>
internal sealed class TermPoints
{
    /// <param name="kind">The kind of term.</param>
    /// <param name="kernels">Its compiled forms.</param>
    /// <param name="times">The points' times; an interval's ends follow all of their starts.</param>
    /// <param name="weights">How many units each point stands for.</param>
    public TermPoints(TermKind kind, TermKernels kernels, double[] times, double[] weights)
    {
        (Kind, Kernels, Times, Weights) = (kind, kernels, times, weights);
        Features = new double[kernels.FeatureCount * weights.Length];
        kernels.ComputeFeatures(times, Features);
    }

    public TermKind Kind { get; }

    public TermKernels Kernels { get; }

    public double[] Times { get; }

    public double[] Weights { get; }

    /// <summary>Laid out [feature][point].</summary>
    public double[] Features { get; }

    public int Count => Weights.Length;

    /// <summary>Those points that have a weight among the new ones.</summary>
    public TermPoints Reweighted(ReadOnlySpan<double> weights)
    {
        var kept = weights.Length - weights.Count(0.0);
        var (times, keptWeights) = (new double[Times.Length / Count * kept], new double[kept]);
        for (int point = 0, next = 0; next < kept; point++)
        {
            keptWeights[next] = weights[point];
            for (var end = 0; end < Times.Length / Count; end++)
            {
                times[(end * kept) + next] = Times[(end * Count) + point];
            }

            next += weights[point] != 0 ? 1 : 0;
        }

        return new TermPoints(Kind, Kernels, times, keptWeights);
    }
}
