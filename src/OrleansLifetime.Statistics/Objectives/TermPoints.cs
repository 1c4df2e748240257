namespace OrleansLifetime.Statistics.Objectives;

/// <summary>The points at which one kind of term is summed.</summary>
internal sealed class TermPoints
{
    /// <param name="kind">The kind of term.</param>
    /// <param name="kernels">Its compiled forms.</param>
    /// <param name="times">The points' times; an interval's ends follow all of their starts.</param>
    /// <param name="weights">How many units each point stands for.</param>
    /// <param name="covariates">Laid out [variable][point].</param>
    public TermPoints(TermKind kind, TermKernels kernels, double[] times, double[] weights, double[]? covariates = null)
    {
        (Kind, Kernels, Times, Weights, Covariates) = (kind, kernels, times, weights, covariates ?? []);
        Features = new double[kernels.FeatureCount * weights.Length];
        kernels.ComputeFeatures(Covariates is [] ? times : [.. times, .. Covariates], Features);
    }

    public TermKind Kind { get; }

    public TermKernels Kernels { get; }

    public double[] Times { get; }

    public double[] Weights { get; }

    /// <summary>Laid out [variable][point]; empty without a regression.</summary>
    public double[] Covariates { get; }

    /// <summary>Laid out [feature][point].</summary>
    public double[] Features { get; }

    public int Count => Weights.Length;

    /// <summary>Those points that have a weight among the new ones.</summary>
    public TermPoints Reweighted(ReadOnlySpan<double> weights)
    {
        var kept = new List<(int, double)>();
        for (var point = 0; point < weights.Length; point++)
        {
            if (weights[point] != 0)
            {
                kept.Add((point, weights[point]));
            }
        }

        return Keeping(kept);
    }

    /// <summary>
    /// About so many points, each the middle one of a run whose weight it takes. Runs shorten towards both extremes,
    /// which decide a law's tails and edges.
    /// </summary>
    public TermPoints Condensed(int size)
    {
        var (longest, meanWeight) = ((Count + size - 1) / size, Weights.Average());
        var kept = new List<(int, double)>();
        for (int first = 0, end; first < Count; first = end)
        {
            var length = Math.Clamp(Math.Min(first / 2, (Count - first) / 3), 1, longest);
            var weight = Weights[first];

            // A point that stands for many units is never moved.
            for (end = first + 1; end < first + length && weight + Weights[end] <= 2 * meanWeight * length; end++)
            {
                weight += Weights[end];
            }

            kept.Add(((first + end - 1) / 2, weight));
        }

        return Keeping(kept);
    }

    private TermPoints Keeping(List<(int Point, double Weight)> kept)
    {
        double[] Of(double[] columns)
        {
            var own = new double[columns.Length / Count * kept.Count];
            for (var i = 0; i < own.Length; i++)
            {
                own[i] = columns[(i / kept.Count * Count) + kept[i % kept.Count].Point];
            }

            return own;
        }

        return new TermPoints(Kind, Kernels, Of(Times), [.. kept.Select(each => each.Weight)], Of(Covariates));
    }
}
