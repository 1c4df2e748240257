using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>What every refit of one sample has in common, in search coordinates.</summary>
internal sealed class RefitProblem(FitResult original)
{
    public ParameterSpace Space { get; } = original.Space;

    public LifetimeData Data { get; } = original.Data;

    public SampleTerms Terms { get; } = new(original.Space.Law, original.Data);

    /// <summary>The sample's estimate, then any other maxima that its fit found.</summary>
    public double[][] Maxima { get; } = [.. original.Peaks.Select(peak => peak.Point)];

    public int Dimension => Space.Dimension;

    public double[] Estimate => Maxima[0];

    public Landscape Landscape(TermPoints[] groups, CancellationToken cancellation) =>
        new(Space, new LikelihoodSurface(Dimension, Space.Constants, groups), cancellation);

    /// <summary>One kind of term at each of its points.</summary>
    public void Tabulate(TermPoints group, ReadOnlySpan<double> point, Span<double> values)
    {
        Span<double> inputs = [.. point, .. Space.Constants];
        group.Kernels.Pointwise.Evaluate(inputs, group.Features, values);
    }
}
