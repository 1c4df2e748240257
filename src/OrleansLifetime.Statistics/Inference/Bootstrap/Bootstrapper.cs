using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>Is shown each refit, outer before its inner ones: number <paramref name="index"/> of the level's last chunk.</summary>
internal delegate void RefitObserver(int outer, int? inner, ResampleLevel level, int index);

/// <summary>
/// The single and double bootstrap of one fit (Efron 1979; Davison and Hinkley 1997, section 5.6).
/// An item is an outer resample with its inner ones.
/// </summary>
/// <param name="plan">How parametric resamples are censored; null to resample cases.</param>
/// <param name="seeding">Seeds in the fit's coordinates that spare it a survey of its own.</param>
internal sealed class Bootstrapper(FitResult fit, IntervalOptions wanted, SamplingPlan? plan, RandomKey key, Seeding? seeding = null) : Simulation
{
    private readonly double[] estimates = [.. wanted.Targets.Select(target => target.Value(fit.Parameters))];
    private readonly int[] counts = fit.Data.Counts();
    private readonly Preparations<Refitter> refitters = new();

    // The rows of parametric resamples, kept for the next batch.
    private readonly ConcurrentQueue<(DrawnSamples Outer, DrawnSamples Inner)> idleRows = [];

    public override SimulationKind Kind => SimulationKind.Bootstrap;

    public override int Count => wanted.Outer;

    public override long FitsPerItem => 1L + wanted.Inner;

    public override byte[] Run(int from, int to, CancellationToken cancellation) => Refit(from, to, null, cancellation).ToBytes();

    public OuterBatch Refit(int from, int to, RefitObserver? observer, CancellationToken cancellation) =>
        refitters.Use(Prepare, refitter => Refit(refitter, from, to, observer, cancellation), cancellation);

    /// <summary>Each target's distribution, from all the outer resamples.</summary>
    public BootstrapDistribution[] Distributions(OuterBatch all, CancellationToken cancellation)
    {
        double[] Accelerations(Refitter refitter)
        {
            var level = new ResampleLevel(refitter, new RefitBlock { Precise = true, KeepsCounts = true }, fit, wanted.Targets, drawn: null);
            return Jackknife.Accelerations(level, counts, key.With("jackknife"), cancellation);
        }

        var accelerations = wanted.Requires(Needs.Jackknife) ? refitters.Use(Prepare, Accelerations, cancellation) : null;
        return [.. all.Replicates.Select((replicates, t) =>
            new BootstrapDistribution(replicates) { Acceleration = accelerations?[t] ?? double.NaN, HasSpikes = all.Spikes > 0 })];
    }

    private Refitter Prepare(CancellationToken cancellation)
    {
        var (bootstrap, nested) = (wanted.Bootstrap, wanted.Inner > 0);
        var options = new RefitOptions(bootstrap.Refit, wanted.Refits, nested)
        {
            AuditShare = bootstrap.Audit,
            FewestAudits = bootstrap.FewestAudits,
            Plan = plan,
            Seeding = seeding,
        };
        return Refitter.Create(fit, options, key.With("refitter"), cancellation);
    }

    private OuterBatch Refit(Refitter refitter, int from, int to, RefitObserver? observer, CancellationToken cancellation)
    {
        var (innerCount, withErrors) = (wanted.Inner, wanted.Requires(Needs.RefitErrors));
        var drawn = plan is null ? default : idleRows.TryDequeue(out var idle) ? idle : (Outer: new DrawnSamples(plan), Inner: new DrawnSamples(plan));
        var showsCounts = plan is null && observer is not null;
        var keepsCounts = showsCounts || (plan is null && innerCount > 0);
        var outer = new ResampleLevel(refitter, new RefitBlock { Precise = true, KeepsCounts = keepsCounts, KeepsFits = withErrors }, fit, wanted.Targets, drawn.Outer);
        var inner = new ResampleLevel(refitter, new RefitBlock { KeepsCounts = showsCounts }, fit, wanted.Targets, drawn.Inner);
        // An observer sees each outer refit before its inner ones.
        var together = observer is null && innerCount > 0 ? inner.ParentsPerChunk(innerCount) : 1;
        var (values, innerValues) = (outer.Table<double>(Math.Min(outer.ChunkSize, to - from)), inner.Table<double>(together * innerCount));
        var replicates = outer.Table<Replicate>(to - from);
        var (sample, innerKey) = (new Parent(key.With("outer"), plan is null ? counts : default, fit.Distribution), key.With("inner"));
        var parents = new List<Parent>();

        bool Nests(int refit) => innerCount > 0 && outer.Block.Outcomes[refit] != FitStatus.NoMaximum;

        Parent AsParent(int refit, int index) => plan is null
            ? new(innerKey.With(index), outer.Block.Counts(refit), null)
            : new(innerKey.With(index), default, new Distribution(fit.Model, outer.Block.ParametersOf(refit)));

        // Parents share a chunk only if all their resamples fit into it.
        void RefitInner(int index)
        {
            for (var first = 0; first < innerCount && parents.Count > 0; first += inner.ChunkSize)
            {
                var size = Math.Min(inner.ChunkSize, innerCount - first);
                inner.Refit(CollectionsMarshal.AsSpan(parents), first, size, cancellation);
                inner.Evaluate(innerValues, first);
                for (var k = 0; observer is not null && k < size; k++)
                {
                    observer(index, first + k, inner, k);
                }
            }
        }

        void Reduce(int refit, int index, int place)
        {
            for (var t = 0; t < estimates.Length; t++)
            {
                var error = withErrors && outer.Block.Fits[refit] is { } result ? WaldIntervals.StandardError(result, wanted.Targets[t]) : double.NaN;
                var replicate = new Replicate(values[t][refit], error);

                // Inner refits are set beside the estimate, which must therefore be finite.
                var compares = Nests(refit) && !double.IsNaN(replicate.Value) && double.IsFinite(estimates[t]);
                replicates[t][index - from] = compares ? replicate.WithInner(innerValues[t].AsSpan(place * innerCount, innerCount), estimates[t]) : replicate;
            }
        }

        for (var first = from; first < to; first += outer.ChunkSize)
        {
            outer.Refit([sample], first, Math.Min(outer.ChunkSize, to - first), cancellation);
            outer.Evaluate(values, 0);
            for (var start = 0; start < outer.Block.Count; start += together)
            {
                var end = Math.Min(start + together, outer.Block.Count);
                observer?.Invoke(first + start, null, outer, start);
                parents.Clear();
                for (var refit = start; refit < end; refit++)
                {
                    if (Nests(refit))
                    {
                        parents.Add(AsParent(refit, first + refit));
                    }
                }

                RefitInner(first + start);
                for (int refit = start, place = 0; refit < end; place += Nests(refit++) ? 1 : 0)
                {
                    Reduce(refit, first + refit, place);
                }
            }
        }

        if (plan is not null)
        {
            idleRows.Enqueue(drawn);
        }

        return new OuterBatch(from, replicates, outer.Tally + inner.Tally, outer.Spikes + inner.Spikes);
    }
}
