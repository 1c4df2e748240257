using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>What every refit of one sample has in common, in search coordinates.</summary>
internal sealed class RefitProblem(FitResult original) : RefitSpace(original)
{
    public LifetimeData Data { get; } = original.Data;

    public SampleTerms Terms { get; } = new(original.Space.Law, original.Data);

    public Landscape Landscape(TermPoints[] groups, CancellationToken cancellation) =>
        new(Space, new LikelihoodSurface(Dimension, Space.Constants, groups), cancellation);

    /// <summary>One kind of term at each of its points.</summary>
    public void Tabulate(TermPoints group, ReadOnlySpan<double> point, Span<double> values)
    {
        Span<double> inputs = [.. point, .. Space.Constants];
        group.Kernels.Pointwise.Evaluate(inputs, group.Features, values);
    }
}
