using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Benchmarks;

/// <summary>A resample, with our estimates for it.</summary>
internal sealed record Refit(bool IsOuter, int[] Counts, double[] Estimates);

/// <summary>Our double bootstrap of one sample of a workload.</summary>
internal sealed class NestedBootstrap(Workload workload, int sample)
{
    public const int Inner = 250;

    private readonly Model model = workload.Model;
    private readonly LifetimeData data = workload.Sample(sample);
    private readonly int[] everyRowOnce = [.. Enumerable.Repeat(1, workload.Size)];

    public long Fits => 1 + (workload.Outer * (1L + Inner));

    public FitResult Fit() => Fitter.Fit(model, data, workload.Options);

    /// <summary>Everything that a study does for a replica's refits: the fit, the survey, the draws, both levels and the audit.</summary>
    public Refitter RunAll() => Run(workload.Outer, Inner, null);

    /// <summary>The first few of the same resamples, each outer one followed by its inner ones.</summary>
    public List<Refit> First(int outer, int inner)
    {
        var refits = new List<Refit>();
        Run(outer, inner, refits);
        return refits;
    }

    private Refitter Run(int outer, int inner, List<Refit>? kept)
    {
        var key = workload.KeyOf(sample);
        var refitter = Refitter.Create(Fit(), new RefitOptions(RefitMode.Seeded, Fits - 1, Nested: true), key.With("survey"));
        var (parents, children) = (new RefitBlock { Precise = true, KeepsCounts = true }, new RefitBlock { KeepsCounts = kept is not null });
        refitter.Draw(everyRowOnce, key.With("outer").Range(0, outer), parents);
        foreach (var together in Enumerable.Range(0, outer).Chunk(kept is null ? ResampleLevel.ChunkSizeFor(workload.Size, isSimulated: false) / inner : 1))
        {
            var (counts, keys) = (new int[together.Length * workload.Size], new RandomKey[together.Length * inner]);
            foreach (var (i, parent) in together.Index())
            {
                parents.Counts(parent).CopyTo(counts.AsMemory(i * workload.Size));
                key.With(parent).Range(0, keys.AsSpan(i * inner, inner));
            }

            refitter.Draw(counts, keys, children);
            kept?.Add(new Refit(true, counts, parents.ParametersOf(together[0])));
            kept?.AddRange(Enumerable.Range(0, inner).Select(child => new Refit(false, children.Counts(child).ToArray(), children.ParametersOf(child))));
        }

        return refitter;
    }
}
