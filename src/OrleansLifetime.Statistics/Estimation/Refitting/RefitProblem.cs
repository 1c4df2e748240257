using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>What every refit of one sample has in common, in search coordinates.</summary>
/// <param name="Box">Where a climb may go.</param>
/// <param name="StartBox">Where a search for other maxima begins.</param>
/// <param name="Maxima">The sample's estimate, then any other maxima that its fit found.</param>
internal sealed record RefitProblem(SearchLaw Law, double[] Constants, Box Box, Box StartBox, LifetimeData Data, IReadOnlyList<double[]> Maxima)
{
    public SampleTerms Terms { get; } = new(Law, Data);

    /// <summary>Whether a maximum of a sample's likelihood is a spike on one observation, and so no estimate.</summary>
    public Func<double[], bool> IsSpike { get; init; } = _ => false;

    public int Dimension => Box.Dimension;

    public double[] Estimate => Maxima[0];

    public LikelihoodSurface Surface(TermPoints[] groups) => new(Dimension, Constants, groups);

    /// <summary>One kind of term at each of its points.</summary>
    public void Tabulate(TermPoints group, ReadOnlySpan<double> point, Span<double> values)
    {
        Span<double> inputs = [.. point, .. Constants];
        group.Kernels.Pointwise.Evaluate(inputs, group.Features, values);
    }
}
